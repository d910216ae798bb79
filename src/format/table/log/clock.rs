//! The dates of a log as numbers in the model's unit, and back into the log's own form.

use jiff::civil::Date;
use jiff::fmt::temporal::Pieces;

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
}

impl Clock {
    pub(super) fn new(model: Option<TimeUnit>) -> Self {
        let times = Times::in_unit(model);
        Self { form: None, model, times, unconverted: None, has_short_dates: false }
    }

    /// In the model's unit.
    fn second(&self) -> Rational {
        Rational::new(1000, self.model.unwrap_or(TimeUnit::Seconds).millis().into())
    }

    pub(super) fn day(&self) -> Rational {
        self.second() * Rational::from(DAY_SECONDS)
    }

    /// `unit` is that of the cell's column.
    pub(super) fn read(
        &mut self,
        (text, offset): (&str, usize),
        mut unit: Option<&Unit>,
        marks: &mut DecimalMarks,
    ) -> Result<Rational, String> {
        if let Some(iso) = as_iso(text)? {
            return self.on_calendar(text, &iso);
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
        let hours = twenty_four_hours(text);
        let text = hours.as_deref().unwrap_or(text);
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

    fn on_calendar(&mut self, text: &str, iso: &str) -> Result<Rational, String> {
        let malformed = |_| format!("`{text}` is not a date such as 2026-03-01 08:00:45");
        let pieces = Pieces::parse(iso).map_err(malformed)?;
        let own = pieces.to_numeric_offset().map(|offset| offset.seconds());
        let first = *self.form.get_or_insert(Form::Calendar { day: pieces.date(), offset: own });
        let Form::Calendar { day, offset } = first else {
            return Err(format!("`{text}` has a day, but other dates have none"));
        };
        if offset.is_some() != own.is_some() {
            return Err(format!("of `{text}` and the first date, only one has a time zone"));
        }
        let moment = pieces.date().to_datetime(pieces.time().unwrap_or_default());
        let passed = moment.duration_since(day.into());
        let seconds = passed.as_secs() + i64::from(offset.unwrap_or(0) - own.unwrap_or(0));
        self.times.has_units = true;
        let fraction = Rational::new(passed.subsec_nanos().into(), 1_000_000_000);
        Ok((Rational::from(seconds) + fraction) * self.second())
    }

    pub(super) fn warn(&self, warnings: &mut Vec<String>) {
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
        let whole: i64 = seconds.floor().to_integer()?;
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

/// The ISO form of a cell that starts with a day, as in `2026-03-01`, `2026/3/1` or `1.3.2026`.
fn as_iso(text: &str) -> Result<Option<String>, String> {
    let (day, time) = text.split_once([' ', 'T']).unwrap_or((text, ""));
    let mut fields = day.split(['-', '/', '.']);
    let (Some(a), Some(b), Some(c), None) =
        (fields.next(), fields.next(), fields.next(), fields.next())
    else {
        return Ok(None);
    };
    if ![a, b, c]
        .iter()
        .all(|field| !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit()))
    {
        return Ok(None);
    }
    let [year, month, day] = match (a.len(), c.len()) {
        (4, _) => [a, b, c],
        (_, 4) if day.contains('.') => [c, b, a],
        _ => {
            return Err(format!(
                "in `{text}` the day and the month may be either way round; write 2026-03-01"
            ));
        }
    };
    let time =
        twenty_four_hours(time).unwrap_or_else(|| time.replace(" UTC", "Z").replace(' ', ""));
    let padding = if time.find(':') == Some(1) { "0" } else { "" };
    let joint = if time.is_empty() { "" } else { "T" };
    Ok(Some(format!("{year}-{month:0>2}-{day:0>2}{joint}{padding}{time}")))
}

/// `1:05:00 PM` as `13:05:00`.
fn twenty_four_hours(text: &str) -> Option<String> {
    let (time, half) = text.split_at_checked(text.len().checked_sub(2)?)?;
    let later = ["am", "pm"].iter().position(|own| own.eq_ignore_ascii_case(half))?;
    let (hour, rest) = time.trim().split_once(':')?;
    let seconds = if rest.contains(':') { "" } else { ":00" };
    Some(format!(
        "{}:{rest}{seconds}",
        hour.parse::<usize>().ok().filter(|&hour| hour <= 12)? % 12 + 12 * later
    ))
}
