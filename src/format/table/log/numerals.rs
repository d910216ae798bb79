//! Numbers that stand for calendar dates: packed digits, Unix time, and the serials of spreadsheets.

use jiff::SignedDuration;

use super::calendar::{FieldOrder, Stamp};
use super::zones::{EPOCH, Reading};
use crate::Rational;
use crate::net::TimeUnit;

/// The serial of 1 January 1970.
const EPOCH_SERIAL: i64 = 25_569;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numeral {
    /// `20261219235800`.
    Packed,
    /// Since 1970, with this many decimal digits to the second.
    Unix { digits: u32 },
    /// Days since 1900, to be rounded to steps of so many milliseconds.
    Serial { step: i64 },
}

/// The digits before and after the decimal mark, if the cell is such a number.
pub(super) fn digits(text: &str) -> Option<(&str, &str)> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let is_number = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    (is_number && !whole.is_empty()).then_some((whole, fraction))
}

/// What all of these `cells` look like, and how a model in this `unit` takes them; with a warning.
///
/// They stay numbers where that is what the model counts in, or where it has no unit.
pub(super) fn recognise<'a>(
    cells: impl Iterator<Item = &'a str> + Clone,
    unit: Option<TimeUnit>,
    warnings: &mut Vec<String>,
) -> Option<Numeral> {
    let first = cells.clone().next()?;
    let (numeral, is_sure) = guess_numeral(cells)?;
    let (what, title) = match numeral {
        Numeral::Packed => ("packed dates, with the year first", ""),
        Numeral::Unix { digits: 0 } if unit.is_none_or(|unit| unit == TimeUnit::Seconds) => {
            return None;
        }
        Numeral::Unix { digits: 3 } if unit.is_some_and(|unit| unit.millis() == 1) => return None,
        Numeral::Serial { .. } if unit == Some(TimeUnit::Days) => return None,
        Numeral::Unix { digits: 0 } => ("seconds since 1970", "time (s)"),
        Numeral::Unix { digits: 3 } => ("milliseconds since 1970", "time (ms)"),
        Numeral::Unix { digits: 6 } => ("microseconds since 1970", ""),
        Numeral::Unix { .. } => ("nanoseconds since 1970", ""),
        Numeral::Serial { .. } => ("a spreadsheet's serials, which count days", "time (d)"),
    };
    // A count of milliseconds passes through the days of eight digits in its sixth hour.
    let is_packed = numeral == Numeral::Packed && first.len() > 8;
    let may_count = numeral == Numeral::Packed && unit == Some(TimeUnit::Milliseconds);
    if is_packed || (is_sure && unit.is_some() && !may_count) {
        warnings.push(format!(
            "numbers such as `{first}` are read as {what}; a unit in the title keeps them as they are"
        ));
        return Some(numeral);
    }
    let advice = match unit {
        Some(_) if title.is_empty() => "--date-format reads them as dates".to_owned(),
        Some(_) => format!("a title such as `{title}` gives theirs"),
        None => "they are converted once the model has a unit".to_owned(),
    };
    warnings.push(format!(
        "numbers such as `{first}` look like {what}, but are taken in the model's unit; {advice}"
    ));
    None
}

/// With whether plain numbers would hardly ever look so.
fn guess_numeral<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<(Numeral, bool)> {
    let is_packed = |text: &str| {
        digits(text).is_some_and(|(whole, fraction)| {
            matches!((whole.len(), fraction.len()), (8 | 12 | 17, 0) | (14, _))
                && (whole.starts_with("199") || whole.starts_with("20"))
        }) && Numeral::Packed.read(text).is_some()
    };
    if cells.clone().all(is_packed) {
        return Some((Numeral::Packed, true));
    }
    let (mut least, mut most, mut count, mut decimals) = (u64::MAX, 0, 0, 0);
    for text in cells.clone() {
        let (whole, fraction) = digits(text)?;
        let whole: u64 = whole.parse().ok()?;
        (least, most) = (least.min(whole), most.max(whole));
        (count, decimals) = (count + 1, decimals.max(fraction.len()));
    }
    // From 2001 to 2096.
    let holds = |digits: &u32| least >= 10_u64.pow(9 + digits) && most < 4 * 10_u64.pow(9 + digits);
    if let Some(digits) = [0, 3, 6, 9].into_iter().find(holds) {
        return Some((Numeral::Unix { digits }, true));
    } else if least < 36_500 || most > 73_000 || most - least >= 7 * count {
        return None;
    }
    // Whole seconds, if they all are that as far as their digits tell.
    let blur = 43_201.0 / 10_f64.powi(decimals.min(9) as i32);
    let is_whole = |text: &str| {
        let seconds = value(text).map_or(0.0, |days| days.to_f64() * 86_400.0);
        (seconds - seconds.round()).abs() <= blur
    };
    let step = if cells.clone().all(is_whole) { 1000 } else { 1 };
    Some((Numeral::Serial { step }, decimals >= 5 && most - least < count))
}

fn value(text: &str) -> Option<Rational> {
    digits(text).and_then(|_| text.replace(',', ".").parse().ok())
}

impl Numeral {
    pub(super) fn read(self, text: &str) -> Option<Reading> {
        let (nanos, offset) = match self {
            Self::Packed => return Stamp::split(text)?.read(FieldOrder::YearMonthDay).ok(),
            Self::Unix { digits } => {
                (value(text)? * Rational::from(10_i64.pow(9 - digits)), Some(0))
            }
            Self::Serial { step } => {
                let days = value(text)? - Rational::from(EPOCH_SERIAL);
                let steps = days * Rational::from(86_400_000 / step) + Rational::new(1, 2);
                (steps.floor() * Rational::from(step * 1_000_000), None)
            }
        };
        let passed = SignedDuration::from_nanos(nanos.floor().to_integer()?);
        Some(Reading { local: EPOCH.checked_add(passed).ok()?, offset, region: None })
    }
}
