//! Parses calendar dates in their regional forms. Each is rewritten in ISO 8601 for jiff.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::Pieces;

use super::zones::{self, Reading};

/// How each month's name begins, in English and the languages of western Europe.
const MONTHS: [&str; 12] = [
    "jan jän ene gen",
    "feb fév fev",
    "mar mär mrz maa mrt",
    "apr avr abr",
    "may mai mag mei maj",
    "jun juin giu",
    "jul juil lug",
    "aug aoû aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez déc dic",
];

/// The order of the fields in `01/02/03`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FieldOrder {
    DayMonthYear,
    MonthDayYear,
    YearMonthDay,
}

const ORDERS: [FieldOrder; 3] =
    [FieldOrder::DayMonthYear, FieldOrder::MonthDayYear, FieldOrder::YearMonthDay];

/// A cell that has a day, cut into its parts.
pub(super) struct Stamp<'a> {
    text: &'a str,
    day: Day<'a>,
    time: &'a str,
    is_afternoon: Option<bool>,
    zone: &'a str,
    region: Option<&'a str>,
}

/// The three fields of a day, as they come.
#[derive(Clone, Copy)]
struct Day<'a>([&'a str; 3]);

impl<'a> Stamp<'a> {
    /// `None` if the cell has no day.
    pub(super) fn split(text: &'a str) -> Option<Self> {
        let bare = text.rsplit('#').next()?;
        let (bare, region) = match bare.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
            Some((bare, region)) => (bare, Some(region)),
            None => (bare, None),
        };
        let (before, time, after) = around_time(bare);
        let mut stamp =
            Self { text, day: Day([""; 3]), time, is_afternoon: None, zone: "", region };
        let mut rest = "";
        // What follows the time in brackets only spells out its zone.
        for word in after.split(" (").next()?.split_whitespace() {
            if let Some(is_afternoon) = half_of_day(word) {
                stamp.is_afternoon = Some(is_afternoon);
            } else if word.starts_with(|c: char| c.is_ascii_digit()) || month(word).is_some() {
                rest = &after[after.find(word)?..];
                break;
            } else if word.contains('/') {
                stamp.region = Some(word);
            } else if stamp.zone.is_empty() || word.starts_with(['+', '-']) {
                stamp.zone = word.trim_matches(['(', ')', ',']);
            }
        }
        stamp.day = Day::of(before.trim_end_matches('T'), rest)?;
        Some(stamp)
    }

    /// `order` is that of the column, for a day that does not show its own.
    pub(super) fn read(&self, order: FieldOrder) -> Result<Reading, String> {
        let malformed = || format!("`{}` is not a date such as 2026-03-01 08:00:45", self.text);
        let mut others = ORDERS.into_iter().filter(|_| !self.day.is_open());
        let day = self.day.date(order).or_else(|| others.find_map(|order| self.day.date(order)));
        let day = day.ok_or_else(malformed)?;
        let (hour, rest) = iso_time(self.time, self.is_afternoon).ok_or_else(malformed)?;
        let day = if hour == 24 { day.tomorrow().map_err(|_| malformed())? } else { day };
        let iso = format!("{day}T{:02}{rest}{}", hour % 24, zones::iso_offset(self.zone)?);
        let pieces = Pieces::parse(&iso).map_err(|_| malformed())?;
        Ok(Reading {
            local: day.to_datetime(pieces.time().unwrap_or_default()),
            offset: pieces.to_numeric_offset().map(|offset| offset.seconds()),
            region: self.region.map(str::to_owned),
        })
    }

    pub(super) fn has_time(&self) -> bool {
        self.time.contains(|c: char| ('1'..='9').contains(&c))
    }
}

/// The text before the time of day, that time, and the text after it.
fn around_time(text: &str) -> (&str, &str, &str) {
    let digits = |part: &str| part.bytes().take_while(u8::is_ascii_digit).count();
    let from = |start: usize| {
        let rest = &text[start..];
        let end = rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c));
        let time = rest[..end.unwrap_or(rest.len())].trim_end_matches(['.', ',']);
        (&text[..start], time, &rest[time.len()..])
    };
    // Packed, as in 20261219235800 and 20261219T235800.
    if digits(text) >= 8 {
        let start = 8 + usize::from(text[8..].starts_with([' ', 'T', '_', '-']));
        let (day, time, after) = from(start);
        let is_number = time.is_empty() || after.contains(|c: char| c.is_lowercase() || c == '/');
        return if is_number { (text, "", "") } else { (day, time, after) };
    }
    let hour_before = |(colon, _): (usize, &str)| {
        let start = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
        ((1..=2).contains(&(colon - start)) && !text[..start].ends_with('+')).then_some(start)
    };
    // With no colon, as in 19.12.2026 23.58.00.
    let after_day = || {
        let mut starts = text.match_indices([' ', 'T', '_', '-']).map(|(mark, _)| mark + 1).take(8);
        starts
            .find(|&start| digits(&text[start..]) > 0 && Day::of(&text[..start - 1], "").is_some())
    };
    text.match_indices(':').find_map(hour_before).or_else(after_day).map_or((text, "", ""), from)
}

/// The hour from 0 to 24, and what follows it in ISO 8601.
fn iso_time(time: &str, is_afternoon: Option<bool>) -> Option<(u8, String)> {
    let mut fields: Vec<&str> = time.split([':', '.', ',']).collect();
    if fields[0].len() >= 4 {
        let (hour, rest) = fields[0].split_at(2);
        let (minute, rest) = rest.split_at(2);
        let (second, fraction) = rest.split_at(rest.len().min(2));
        fields.splice(..1, [hour, minute, second, fraction].into_iter().filter(|f| !f.is_empty()));
    } else if time.matches(':').count() == 1 && fields.len() > 2 {
        // In 58:00.5, the hour is lost.
        return None;
    }
    let hour = match (if time.is_empty() { 0 } else { fields[0].parse().ok()? }, is_afternoon) {
        (hour @ 0..=24, None) | (hour @ 13..=23, Some(true)) => hour,
        (hour @ 0..=12, Some(is_afternoon)) => hour % 12 + 12 * u8::from(is_afternoon),
        _ => return None,
    };
    let rest = match fields[1..] {
        [] => ":00".to_owned(),
        [minute] => format!(":{minute:0>2}"),
        [minute, second] => format!(":{minute:0>2}:{second:0>2}"),
        // After a third colon come milliseconds.
        [minute, second, millis] if time.matches(':').count() == 3 => {
            format!(":{minute:0>2}:{second:0>2}.{millis:0>3}")
        }
        [minute, second, fraction] => format!(":{minute:0>2}:{second:0>2}.{fraction}"),
        _ => return None,
    };
    Some((hour, rest))
}

/// Whether a word such as `PM` or `a.m.` means the afternoon.
fn half_of_day(word: &str) -> Option<bool> {
    let is = |spellings: [&str; 2]| spellings.iter().any(|half| half.eq_ignore_ascii_case(word));
    (is(["am", "a.m."]) || is(["pm", "p.m."])).then(|| is(["pm", "p.m."]))
}

/// `1:05:00 PM` as `13:05:00`.
pub(super) fn twenty_four_hours(text: &str) -> Option<String> {
    let (time, half) = text.split_at(text.find(char::is_alphabetic)?);
    let (hour, rest) = iso_time(time.trim(), Some(half_of_day(half)?))?;
    let seconds = if rest.len() > 3 { "" } else { ":00" };
    time.contains(':').then(|| format!("{hour}{rest}{seconds}"))
}

fn month(word: &str) -> Option<i8> {
    let word = word.starts_with(char::is_alphabetic).then(|| word.to_lowercase())?;
    let begins = |starts: &&str| starts.split(' ').any(|start| word.starts_with(start));
    MONTHS.iter().position(begins).map(|index| index as i8 + 1)
}

impl<'a> Day<'a> {
    /// From the text before and after the time.
    fn of(before: &'a str, after: &'a str) -> Option<Self> {
        let is_mark = |c: char| c.is_whitespace() || "-/.,:_年月日".contains(c);
        let words = before.split(is_mark).chain(after.split(is_mark));
        let mut words: Vec<&str> =
            words.filter(|word| !["", "at", "de", "of"].contains(word)).take(5).collect();
        let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        if words.len() == 4 && words[0].starts_with(char::is_alphabetic) {
            // The day of the week.
            words.remove(0);
        }
        let fields = match words[..] {
            [a, b, c] => [a, b, c].map(without_ordinal),
            [packed] if packed.len() == 8 && is_number(packed) => {
                [&packed[..4], &packed[4..6], &packed[6..]]
            }
            // As in 19DEC2026.
            [run] if run.is_ascii() && run.len() >= 7 && month(&run[2..5]).is_some() => {
                [&run[..2], &run[2..5], &run[5..]]
            }
            _ => return None,
        };
        let names = fields.iter().filter(|field| !is_number(field));
        let is_day = names.clone().count() <= 1 && names.clone().all(|name| month(name).is_some());
        // Such as -1/2 and 1 234,5.
        let is_amount = before.starts_with('-') || (is_number(fields[1]) && fields[1].len() == 3);
        (is_day && !is_amount).then_some(Self(fields))
    }

    fn date(self, order: FieldOrder) -> Option<Date> {
        let Self([a, b, c]) = self;
        let [year, name, day] = match order {
            FieldOrder::DayMonthYear => [c, b, a],
            FieldOrder::MonthDayYear => [c, a, b],
            FieldOrder::YearMonthDay => [a, b, c],
        };
        let year = match (year.len(), year.parse::<i16>().ok()?) {
            (2, year) => year + if year < 69 { 2000 } else { 1900 },
            (4, year) => year,
            _ => return None,
        };
        let day = day.parse().ok().filter(|_| day.len() <= 2)?;
        Date::new(year, name.parse().ok().or_else(|| month(name))?, day).ok()
    }

    /// Whether its form leaves the order of its fields open.
    fn is_open(self) -> bool {
        let has_name = self.0.iter().any(|field| month(field).is_some());
        self.0[0].len() != 4 && !(has_name && self.0[2].len() == 4) && month(self.0[0]).is_none()
    }
}

/// `19th` as `19`.
fn without_ordinal(word: &str) -> &str {
    let number = ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end));
    number.filter(|number| number.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(word)
}

/// The one order in which all `cells` are days. Each comes with its place, and so does an error.
///
/// Points mean that the day comes before the month. A year of two digits comes last, unless the log
/// is shorter the other way.
pub(super) fn field_order<'a>(
    cells: impl Iterator<Item = (&'a str, usize)>,
) -> Result<FieldOrder, (usize, String)> {
    // The first and the last day in each order that is still possible.
    let mut spans = [Some((Date::MAX, Date::MIN)); 3];
    let (mut doubtful, mut previous) = (None, [""; 3]);
    for (text, offset) in cells {
        if text.bytes().take_while(u8::is_ascii_digit).count() >= 4 {
            continue;
        }
        let Some(Stamp { day, .. }) = Stamp::split(text) else { continue };
        if day.0 == previous || !day.is_open() {
            continue;
        }
        previous = day.0;
        let dates = ORDERS.map(|order| day.date(order));
        if dates == [None; 3] {
            continue;
        }
        for (span, date) in spans.iter_mut().zip(dates) {
            *span = span.zip(date).map(|((first, last), date)| (first.min(date), last.max(date)));
        }
        if spans == [None; 3] {
            let cause = "has its day and its month in another order than the dates above it";
            return Err((offset, format!("`{text}` {cause}")));
        }
        if dates[0] != dates[1] && !text.contains(&format!("{}.{}.", day.0[0], day.0[1])) {
            doubtful.get_or_insert((text, offset));
        }
    }
    let [day_first, month_first, year_first] =
        spans.map(|span| span.map(|(first, last)| last.duration_since(first)));
    let year_last = day_first.into_iter().chain(month_first).min();
    match (doubtful, day_first, month_first) {
        _ if year_first.is_some_and(|span| year_last.is_none_or(|other| span < other)) => {
            Ok(FieldOrder::YearMonthDay)
        }
        (Some((text, offset)), Some(_), Some(_)) => Err((
            offset,
            format!(
                "in `{text}` the day and the month may be either way round, and no other date tells; \
                 say which with --date-format, as in \"%d/%m/%Y %H:%M:%S\" or \"%m/%d/%Y %H:%M:%S\""
            ),
        )),
        (_, Some(_), _) => Ok(FieldOrder::DayMonthYear),
        _ => Ok(FieldOrder::MonthDayYear),
    }
}

/// What a `strftime` format finds in a cell.
pub(super) enum Formatted {
    OnCalendar(Reading),
    /// As `h:mm:ss`.
    TimeOfDay(String),
}

pub(super) fn formatted(format: &str, text: &str) -> Result<Formatted, String> {
    let unfit =
        |error: jiff::Error| format!("`{text}` does not fit the format `{format}`: {error}");
    let parsed = BrokenDownTime::parse(format, text).map_err(unfit)?;
    if let Some(moment) = parsed.timestamp() {
        let local = jiff::tz::Offset::UTC.to_datetime(moment);
        return Ok(Formatted::OnCalendar(Reading { local, offset: Some(0), region: None }));
    }
    if parsed.year().is_none() && parsed.day().is_none() && parsed.day_of_year().is_none() {
        return Ok(Formatted::TimeOfDay(parsed.to_time().map_err(unfit)?.to_string()));
    }
    Ok(Formatted::OnCalendar(Reading {
        local: parsed.to_datetime().map_err(unfit)?,
        offset: parsed.offset().map(|offset| offset.seconds()),
        region: parsed.iana_time_zone().map(str::to_owned),
    }))
}
