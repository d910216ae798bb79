//! Time zones, and the changes of the clocks within a log.

use std::collections::BTreeMap;

use jiff::civil::{DateTime, Weekday};
use jiff::tz::{AmbiguousOffset, TimeZone};

/// A reading of a wall clock, and what is said of its zone.
pub(super) struct Reading {
    pub(super) local: DateTime,
    /// Seconds ahead of UTC.
    pub(super) offset: Option<i32>,
    /// Such as `Europe/Berlin`.
    pub(super) region: Option<String>,
}

/// The usual abbreviations. Where one has several meanings it matters little, since a log has at
/// most the winter's and the summer's of one place.
const ABBREVIATIONS: [(&str, &str); 16] = [
    ("Z UTC GMT UT WET", "Z"),
    ("CET MEZ BST WEST", "+01"),
    ("CEST MESZ EET SAST", "+02"),
    ("EEST MSK", "+03"),
    ("IST", "+05:30"),
    ("SGT HKT AWST", "+08"),
    ("JST KST", "+09"),
    ("AEST", "+10"),
    ("AEDT", "+11"),
    ("BRT ADT", "-03"),
    ("EDT AST", "-04"),
    ("EST CDT", "-05"),
    ("CST MDT", "-06"),
    ("MST PDT", "-07"),
    ("PST", "-08"),
    ("UHR H", ""),
];

/// A zone such as `CET`, `UTC+1` or `+0100` as ISO 8601 writes it.
pub(super) fn iso_offset(zone: &str) -> Result<String, String> {
    if let Some(sign) = zone.find(['+', '-']) {
        let (sign, number) = zone[sign..].split_at(1);
        let is_short = number.split(':').next().is_some_and(|hours| hours.len() % 2 == 1);
        return Ok(format!("{sign}{}{number}", if is_short { "0" } else { "" }));
    } else if zone.is_empty() {
        return Ok(String::new());
    }
    let names = |(names, _): &&(&str, &str)| names.split(' ').any(|n| n.eq_ignore_ascii_case(zone));
    ABBREVIATIONS.iter().find(names).map(|&(_, offset)| offset.to_owned()).ok_or_else(|| {
        format!("the time zone `{zone}` is not known; --date-format may have it as plain text")
    })
}

/// The zone that a title such as `time (Europe/Berlin)` names in its brackets.
pub(super) fn of_title(brackets: &str) -> Option<TimeZone> {
    (brackets.contains('/') || brackets == "UTC").then(|| TimeZone::get(brackets).ok())?
}

/// The offsets from UTC of the dates of one log.
#[derive(Default)]
pub(super) struct Zones {
    /// For dates that name none.
    pub(super) usual: Option<TimeZone>,
    /// The last date that was read, in seconds of UTC, and its offset.
    last: Option<(i64, i32)>,
    /// The same from before each change, and from then on.
    changes: BTreeMap<i64, i32>,
    /// The first date in an hour that came twice.
    pub(super) repeated: Option<DateTime>,
}

/// Seconds since 1970 on the same clock.
pub(super) fn seconds(local: DateTime) -> i64 {
    local.with().subsec_nanosecond(0).build().unwrap_or(local).duration_since(EPOCH).as_secs()
}

pub(super) const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

impl Zones {
    /// Of an hour that comes twice, the one is taken that is nearer to the date before.
    pub(super) fn offset(&mut self, reading: &Reading) -> Result<Option<i32>, String> {
        let (local, named) = (reading.local, reading.region.as_deref());
        let zone = match named.filter(|_| reading.offset.is_none()) {
            Some(name) => {
                Some(TimeZone::get(name).map_err(|_| format!("there is no time zone `{name}`"))?)
            }
            None => self.usual.clone(),
        };
        let offset = match (reading.offset, zone) {
            (Some(offset), _) => offset,
            (None, None) => return Ok(None),
            (None, Some(zone)) => match zone.to_ambiguous_timestamp(local).offset() {
                AmbiguousOffset::Unambiguous { offset } => offset.seconds(),
                AmbiguousOffset::Gap { .. } => {
                    return Err(format!("the clocks of its time zone skipped {local}"));
                }
                AmbiguousOffset::Fold { before, after } => {
                    self.repeated.get_or_insert(local);
                    let distance = |offset: i32| {
                        self.last.map(|(last, _)| (seconds(local) - i64::from(offset) - last).abs())
                    };
                    std::cmp::min_by_key(before.seconds(), after.seconds(), |&o| distance(o))
                }
            },
        };
        let now = (seconds(local) - i64::from(offset), offset);
        if let Some(last) = self.last.replace(now).filter(|last| last.1 != offset) {
            // Clocks are changed on the hour.
            let (earlier, (later, offset)) = (last.min(now), last.max(now));
            let change = (later - later.rem_euclid(3600)).max(earlier.0 + 1);
            self.changes.extend([earlier, (change, offset)]);
        }
        Ok(Some(offset))
    }

    /// The offset of the log's dates around this moment, in seconds of UTC.
    #[cfg(feature = "report")]
    pub(super) fn offset_at(&self, moment: i64) -> Option<i32> {
        let change = self.changes.range(..=moment).next_back().or(self.changes.first_key_value());
        change.map(|(_, &offset)| offset).or(self.last.map(|(_, offset)| offset))
    }
}

/// Whether clocks are put forward or back about then, in Europe, North America or Australia.
pub(super) fn is_time_of_change(local: DateTime) -> bool {
    let is_day =
        matches!((local.month(), local.day()), (3, 8..=14) | (3 | 10, 25..) | (4 | 10 | 11, ..=7));
    is_day && local.weekday() == Weekday::Sunday && (1..=4).contains(&local.hour())
}
