//! Converts the dates of a log to numbers in the model's unit, and back to the log's notation.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

use super::calendar::{self, FieldOrder, Formatted, Stamp};
use super::numerals::{self, Numeral};
use super::zones::{self, Reading, Zones};
use crate::Rational;
use crate::format::table::cells::DecimalMarks;
use crate::format::table::times::{Times, Unit, has_two_fields};
use crate::net::TimeUnit;

const DAY_SECONDS: i64 = 86_400;

/// How the dates of a log are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Number,
    /// `8:00:45`.
    TimeOfDay,
    /// Dates count from the midnight that starts this day, so many seconds ahead of UTC if that is said.
    Calendar {
        day: Date,
        offset: Option<i32>,
    },
}

pub(crate) struct Clock {
    /// That of the first date.
    pub(super) form: Option<Form>,
    model: Option<TimeUnit>,
    times: Times,
    /// The unit in a title, where the model has none to convert it to.
    unconverted: Option<Unit>,
    /// Whether some date is like `1:30`.
    pub(super) has_short_dates: bool,
    pub(super) notation: Notation,
    pub(super) zones: Zones,
}

/// What is known of all the dates before one is read.
pub(super) struct Notation {
    /// As for `strftime`.
    pub(super) format: Option<String>,
    pub(super) order: FieldOrder,
    pub(super) numeral: Option<Numeral>,
}

impl Clock {
    pub(super) fn new(model: Option<TimeUnit>, notation: Notation) -> Self {
        let (times, zones) = (Times::in_unit(model), Zones::default());
        Self {
            form: None,
            model,
            times,
            unconverted: None,
            has_short_dates: false,
            notation,
            zones,
        }
    }

    /// In the model's unit.
    fn second(&self) -> Rational {
        Rational::new(1000, self.model.unwrap_or(TimeUnit::Seconds).millis().into())
    }

    /// Whether the dates are plain numbers, beside a model that has a unit.
    pub(super) fn counts_in_model_unit(&self) -> bool {
        self.form == Some(Form::Number) && self.model.is_some()
    }

    pub(super) fn day(&self) -> Rational {
        self.second() * Rational::from(DAY_SECONDS)
    }

    /// `unit` is that of the cell's column.
    pub(super) fn read(
        &mut self,
        (text, offset): (&str, usize),
        unit: Option<&Unit>,
        marks: &mut DecimalMarks,
    ) -> Result<Rational, String> {
        match self.interpret(text)? {
            Some(Formatted::OnCalendar(reading)) => self.on_calendar(text, &reading),
            Some(Formatted::TimeOfDay(time)) => self.without_day((&time, offset), None, marks),
            None => self.without_day((text, offset), unit, marks),
        }
    }

    /// `None` for a number or a time that is read as it stands.
    pub(super) fn interpret(&self, text: &str) -> Result<Option<Formatted>, String> {
        let Notation { format, order, numeral } = &self.notation;
        if let Some(format) = format {
            let found = calendar::formatted(format, text);
            // A workbook's own dates come in ISO 8601, whatever they were shown as.
            if found.is_ok() || text.get(..10).is_none_or(|day| day.parse::<Date>().is_err()) {
                return found.map(Some);
            }
        }
        let reading =
            match (numerals::digits(text), numeral) {
                (Some(_), Some(numeral)) => Some(numeral.read(text).ok_or_else(|| {
                    format!("`{text}` is not written as the dates of the log are")
                })?),
                (Some(_), None) => None,
                (None, _) => Stamp::split(text).map(|stamp| stamp.read(*order)).transpose()?,
            };
        Ok(reading.map(Formatted::OnCalendar))
    }

    fn without_day(
        &mut self,
        (text, offset): (&str, usize),
        mut unit: Option<&Unit>,
        marks: &mut DecimalMarks,
    ) -> Result<Rational, String> {
        let hours = calendar::twenty_four_hours(text);
        let text = hours.as_deref().unwrap_or(text);
        if text.contains(':') && text.trim_start_matches('-').contains(['-', '/', ' ']) {
            return Err(format!(
                "`{text}` is not a date such as 2026-03-01 08:00:45; --date-format can say how to read it"
            ));
        }
        let is_clock = text.contains(':');
        let first = *self.form.get_or_insert(if is_clock { Form::TimeOfDay } else { Form::Number });
        if matches!(first, Form::Calendar { .. }) {
            return Err(format!("`{text}` has no day, but other dates have"));
        }
        if self.model.is_none()
            && unit.is_some()
            && !is_clock
            && !text.contains(char::is_alphabetic)
        {
            self.unconverted = self.unconverted.take().or_else(|| unit.cloned());
            unit = unit.filter(|_| unit != self.unconverted.as_ref());
            if unit.is_some() {
                return Err("the columns have different units, but the model has none".into());
            }
        }
        if has_two_fields(text) {
            // A line that is timed in minutes is often logged by the hours of the day.
            if unit.is_none() && self.model != Some(TimeUnit::Hours) {
                return Err(format!(
                    "`{text}` may be hours or minutes; write h:mm:ss, or put `(hh:mm)` or `(mm:ss)` into the title"
                ));
            }
            self.has_short_dates = true;
        }
        let date = self.times.read((text, offset), unit, marks)?;
        if date.is_finite() { Ok(date) } else { Err("it must be finite".into()) }
    }

    pub(super) fn on_calendar(
        &mut self,
        text: &str,
        reading: &Reading,
    ) -> Result<Rational, String> {
        let (local, zoned) = (reading.local, self.zones.offset(reading)?);
        let first = *self.form.get_or_insert(Form::Calendar { day: local.date(), offset: zoned });
        let Form::Calendar { day, offset } = first else {
            return Err(format!("`{text}` has a day, but other dates have none"));
        };
        if offset.is_some() != zoned.is_some() {
            return Err(format!("of `{text}` and the first date, only one has a time zone"));
        }
        let passed = local.duration_since(day.into());
        let seconds = passed.as_secs() + i64::from(offset.unwrap_or(0) - zoned.unwrap_or(0));
        self.times.has_units = true;
        let fraction = Rational::new(passed.subsec_nanos().into(), 1_000_000_000);
        Ok((Rational::from(seconds) + fraction) * self.second())
    }

    /// Of two dates without a zone, the second, if the step to it looks like a change of the clocks.
    pub(super) fn change_between(&self, earlier: &Rational, later: &Rational) -> Option<DateTime> {
        let Some(Form::Calendar { day, offset: None }) = self.form else { return None };
        let step = ((later - earlier) / self.second()).to_f64();
        if !(-3600.0..-1800.0).contains(&step) && !(3600.0..5400.0).contains(&step) {
            return None;
        }
        let passed = SignedDuration::from_secs((later / self.second()).floor().to_integer()?);
        DateTime::from(day).checked_add(passed).ok().filter(|&at| zones::is_time_of_change(at))
    }

    pub(super) fn warn(&self, warnings: &mut Vec<String>) {
        if self.notation.order == FieldOrder::YearMonthDay {
            warnings.push("years of two digits are taken to come first, as in 26/12/19".into());
        }
        warnings.extend(self.zones.repeated.map(|date| {
            format!(
                "the clocks showed {date} twice, so such dates are placed by the rows before them"
            )
        }));
        let advice = "a title such as `min (min)`, or `unit = \"min\"` in TOML, gives it one";
        if self.model.is_none() && self.times.has_units {
            warnings.push(format!(
                "the model has no unit, so its times are taken as seconds; {advice}"
            ));
        } else if self.unconverted.is_some() {
            warnings.push(format!(
                "the model has no unit, so it is taken to have that of these dates; {advice}"
            ));
        }
    }

    /// A date as the log would write it; `None` if that is as a number.
    #[cfg(feature = "report")]
    pub(crate) fn show(&self, date: &Rational) -> Option<String> {
        let form = self.form.filter(|&form| form != Form::Number && date.is_finite())?;
        let seconds = date / self.second();
        let mut whole: i64 = seconds.floor().to_integer()?;
        if let Form::Calendar { day, offset: Some(first) } = form {
            let moment =
                zones::seconds(day.into()).checked_add(whole)?.checked_sub(first.into())?;
            whole = whole.checked_add((self.zones.offset_at(moment)? - first).into())?;
        }
        let (days, rest) = (whole.div_euclid(DAY_SECONDS), whole.rem_euclid(DAY_SECONDS));
        let millis: i64 =
            ((&seconds - seconds.floor()) * Rational::from(1000)).floor().to_integer()?;
        let fraction = format!(".{millis:03}");
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        let time = format!("{:02}:{:02}:{:02}{fraction}", rest / 3600, rest / 60 % 60, rest % 60);
        Some(match form {
            Form::Calendar { day, .. } => {
                format!("{} {time}", day.checked_add(jiff::Span::new().try_days(days).ok()?).ok()?)
            }
            _ if days == 0 => time,
            _ => format!("{time} on day {}", days + 1),
        })
    }
}
