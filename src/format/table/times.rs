//! Times with units, as in `90 s`, `2.5 min` and `0:01:30`, converted exactly.

use super::cells::DecimalMarks;
use crate::Rational;
use crate::format::common::names::plain;
use crate::net::TimeUnit;

/// Each unit's spellings, and its milliseconds.
const UNITS: [(&str, u32); 5] = [
    ("ms msec millisecond milliseconds", 1),
    ("s sec secs second seconds sek seg с сек 秒", 1000),
    ("min mins minute minutes minuten mn мин 分", 60_000),
    ("h hr hrs hour hours std ч", 3_600_000),
    ("d day days", 86_400_000),
];
const SECOND: u32 = 1000;
const MINUTE: u32 = 60 * SECOND;
const HOUR: u32 = 60 * MINUTE;

/// What a title says of the times under it.
#[derive(Clone, PartialEq)]
pub(super) enum Unit {
    Known {
        millis: u32,
    },
    /// Such as `mm:ss`. Times are in seconds, and the first of two fields is in this unit.
    Clock {
        leading: u32,
    },
    /// Such as `ticks`. Nothing can be converted to it.
    Other(String),
}

impl Unit {
    pub(super) fn of(text: &str) -> Self {
        let text = plain(text);
        let word =
            text.trim_matches(|c: char| c.is_whitespace() || "()[].".contains(c)).to_lowercase();
        let word = word.strip_prefix("in ").unwrap_or(&word);
        let listed = UNITS
            .iter()
            .find(|(spellings, _)| spellings.split(' ').any(|spelling| spelling == word));
        match (listed, word) {
            (Some(&(_, millis)), _) => Self::Known { millis },
            (_, "m:ss" | "mm:ss" | "min:s" | "min:sec") => Self::Clock { leading: MINUTE },
            (_, "h:mm" | "hh:mm" | "h:min" | "h:mm:ss" | "hh:mm:ss") => {
                Self::Clock { leading: HOUR }
            }
            _ => Self::Other(word.to_owned()),
        }
    }

    pub(super) fn millis(&self) -> Option<u32> {
        match self {
            Self::Known { millis } => Some(*millis),
            Self::Clock { .. } => Some(SECOND),
            Self::Other(_) => None,
        }
    }

    /// The unit of the 1 in `1:30`.
    fn leading(&self) -> Option<u32> {
        match *self {
            Self::Clock { leading } => Some(leading),
            Self::Known { millis: SECOND | MINUTE } => Some(MINUTE),
            Self::Known { millis: HOUR } => Some(HOUR),
            _ => None,
        }
    }
}

/// A unit by any of its names.
pub(in crate::format) fn time_unit(name: &str) -> Option<TimeUnit> {
    TimeUnit::of_millis(Unit::of(name).millis()?)
}

/// Whether it is like `1:30`, which may be hours or minutes.
pub(super) fn has_two_fields(text: &str) -> bool {
    text.matches(':').count() == 1
}

/// A time that is given beside a model: a number in the `model`'s unit, `2.5 min` or `0:02:30`.
#[cfg(feature = "report")]
pub(crate) fn parse_time(text: &str, model: Option<TimeUnit>) -> Result<Rational, String> {
    let text = text.trim();
    if !text.contains(':') && with_units(text).is_none() {
        return text.parse().map_err(|error: crate::ParseNumberError| error.to_string());
    } else if has_two_fields(text) {
        return Err(format!("`{text}` may be hours or minutes; write h:mm:ss"));
    }
    let model = model.ok_or_else(|| format!("`{text}` has a unit, but the model has none"))?;
    Times::in_unit(Some(model)).read((text, 0), None, &mut DecimalMarks::new(b','))
}

/// Reads the times of a table into the model's unit.
#[derive(Default)]
pub(super) struct Times {
    /// The model's unit, if a title gives it. Otherwise it is seconds.
    pub(super) unit: Option<Unit>,
    /// The first cell in another unit than seconds, and the first in none.
    converted: Option<String>,
    pub(super) has_units: bool,
    bare: Option<String>,
}

impl Times {
    pub(super) fn in_unit(model: Option<TimeUnit>) -> Self {
        Self { unit: model.map(|unit| Unit::Known { millis: unit.millis() }), ..Self::default() }
    }

    /// `column_unit` is the unit of the cell's column.
    pub(super) fn read(
        &mut self,
        (text, offset): (&str, usize),
        column_unit: Option<&Unit>,
        marks: &mut DecimalMarks,
    ) -> Result<Rational, String> {
        let column_unit = column_unit.or(self.unit.as_ref());
        let mut number = |part: &str| {
            marks.plain(part.trim(), offset).parse::<Rational>().map_err(|error| error.to_string())
        };
        let (value, millis) = if text.contains(':') {
            clock(text, column_unit.and_then(Unit::leading), &mut number)?
        } else if let Some(parts) = with_units(text) {
            let mut total = Rational::ZERO;
            for (digits, millis) in &parts {
                total += finite(number(digits)?, text)? * Rational::from(*millis);
            }
            if parts.iter().any(|&(_, millis)| millis != SECOND) {
                self.converted.get_or_insert_with(|| text.to_owned());
            }
            (total, 1)
        } else {
            let value = number(text)?;
            if value.is_finite() && value.is_positive() {
                self.bare.get_or_insert_with(|| text.to_owned());
            }
            let Some(millis) = column_unit.and_then(Unit::millis) else { return Ok(value) };
            return self.in_model_unit(value, millis, text);
        };
        self.has_units = true;
        self.in_model_unit(value, millis, text)
    }

    fn in_model_unit(&self, value: Rational, millis: u32, text: &str) -> Result<Rational, String> {
        let model = self.unit.as_ref().map_or(Some(SECOND), Unit::millis);
        let model = model
            .ok_or_else(|| format!("`{text}` cannot be converted to the unit in the title"))?;
        Ok(value * Rational::new(millis.into(), model.into()))
    }

    /// The unit that the times were converted to, if there is one.
    pub(super) fn time_unit(&self) -> Option<TimeUnit> {
        TimeUnit::of_millis(
            self.unit.as_ref().map_or(self.has_units.then_some(SECOND), Unit::millis)?,
        )
    }

    pub(super) fn finish(self, warnings: &mut Vec<String>) {
        if self.unit.is_some() || !self.has_units {
            return;
        }
        let advice = "a title such as `min (min)` sets another unit";
        if let Some(bare) = self.bare {
            warnings.push(format!(
                "some times have a unit but `{bare}` has none, so it is taken as seconds; {advice}"
            ));
        } else if let Some(converted) = self.converted {
            let change = "are converted to seconds, and so is the answer";
            warnings.push(format!("times such as `{converted}` {change}; {advice}"));
        }
    }
}

fn finite(value: Rational, text: &str) -> Result<Rational, String> {
    if value.is_finite() && !value.is_negative() {
        Ok(value)
    } else {
        Err(format!("`{text}` is not a time"))
    }
}

/// `2 min 30 s` as its numbers, each with the milliseconds of its unit.
fn with_units(text: &str) -> Option<Vec<(&str, u32)>> {
    let (mut parts, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(char::is_alphabetic).filter(|&at| at > 0)?);
        let (unit, after) =
            after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        parts.push((digits, Unit::of(unit).millis()?));
        rest = after;
    }
    Some(parts)
}

/// `h:mm:ss`, or two fields of which the first is in the unit `leading`; with its unit.
fn clock(
    text: &str,
    leading: Option<u32>,
    number: &mut dyn FnMut(&str) -> Result<Rational, String>,
) -> Result<(Rational, u32), String> {
    let fields: Vec<&str> = text.splitn(4, ':').collect();
    if fields[0].contains(['-', '/']) {
        return Err(format!(
            "`{text}` is a date or negative, but a time is needed; format the cell as a number"
        ));
    }
    let unit = match (fields.len(), leading) {
        (3, _) => SECOND,
        (2, Some(leading)) => leading / 60,
        (2, None) => {
            return Err(format!(
                "`{text}` may be hours or minutes; write h:mm:ss, or give the title a unit, as in `min (s)`"
            ));
        }
        _ => return Err(format!("`{text}` is not a time")),
    };
    let (mut total, sixty) = (Rational::ZERO, Rational::from(60));
    for (position, field) in fields.into_iter().enumerate() {
        let value = finite(number(field)?, text)?;
        if position > 0 && value >= sixty {
            return Err(format!("`{text}` is not a time: `{field}` is 60 or more"));
        }
        total = total * &sixty + value;
    }
    Ok((total, unit))
}
