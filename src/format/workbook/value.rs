//! What a cell holds, with as much of its format as bears on the meaning.

use crate::Rational;
use crate::format::common::error::column_letters;
use crate::format::table::time_unit;
use crate::net::TimeUnit;

#[derive(Clone, PartialEq)]
pub(super) enum Value {
    Text(String),
    /// With the unit that its format shows.
    Number(f64, Option<TimeUnit>),
    /// A time of day or a duration. `is_short` if it is shown as hours and minutes alone.
    Time {
        seconds: f64,
        is_short: bool,
    },
    /// Such as `#DIV/0!`.
    Error(String),
    /// A formula that no spreadsheet has worked out yet.
    NotComputed,
}

impl Value {
    /// `literal` is the text that the format puts beside the digits.
    pub(super) fn number(value: f64, literal: &str, is_formula: bool) -> Self {
        // Dates are held to about a microsecond, which shows in a formula such as (B2-A2)*86400.
        let rounded = (value * 10.0).round() / 10.0;
        let is_noise = is_formula && rounded != 0.0 && (value - rounded).abs() < 2e-6;
        let has_many_digits = (value * 1e8).round() / 1e8 != value;
        Self::Number(if is_noise && has_many_digits { rounded } else { value }, time_unit(literal))
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub(super) fn shown(self) -> String {
        match self {
            Self::Text(text) => text.replace(['\n', '\r', '\0'], " "),
            Self::Number(value, None) => digits(value),
            Self::Number(value, Some(unit)) => format!("{} {unit}", digits(value)),
            Self::Time { seconds, .. } => clock(seconds),
            Self::Error(error) => format!("(the error {})", error.replace(['\n', '\r', '\0'], " ")),
            Self::NotComputed => "(a formula without its value)".to_owned(),
        }
    }
}

/// A number as a spreadsheet shows it at most: to 15 digits, so that =0.1+0.2 is 0.3.
fn digits(value: f64) -> String {
    format!("{value:.14e}").parse::<f64>().unwrap_or(value).to_string()
}

/// To the microsecond. A difference of two dates is a few of those off its millisecond.
pub(super) fn micros(seconds: f64) -> i64 {
    let (micros, rounded) = ((seconds * 1e6).round(), (seconds * 1e3).round() * 1e3);
    (if rounded != 0.0 && (micros - rounded).abs() <= 3.0 { rounded } else { micros }) as i64
}

/// A time as `h:mm:ss`.
fn clock(seconds: f64) -> String {
    let micros = micros(seconds.abs());
    let (hours, minutes) = (micros / 3_600_000_000, micros / 60_000_000 % 60);
    let rest = Rational::new(micros % 60_000_000, 1_000_000);
    let sign = if seconds < 0.0 { "-" } else { "" };
    let zero = if rest < Rational::from(10) { "0" } else { "" };
    format!("{sign}{hours}:{minutes:02}:{zero}{rest:#}")
}

/// A cell's name, such as `B7`, from its row and column counted from 0.
pub(super) fn address((row, column): (u32, u32)) -> String {
    format!("{}{}", column_letters(column as usize), u64::from(row) + 1)
}
