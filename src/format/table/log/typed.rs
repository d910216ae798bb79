//! Parses a date that the user types in a log's notation, such as the end of the observation.

use super::calendar::{Formatted, Stamp};
use super::clock::Form;
use super::read::ParsedLog;
use super::zones;
use crate::Rational;
use crate::format::table::cells::DecimalMarks;
use crate::format::table::times::Unit;

impl ParsedLog {
    /// A date that is written as those of the log are. It may lack their zone, or even their day: a
    /// time of day is the one nearest to the log's end.
    pub(crate) fn date(&mut self, text: &str) -> Result<Rational, String> {
        let text = text.trim();
        if self.clock.interpret(text).is_err() {
            self.clock.notation.format = None;
        }
        let form = self.clock.form.unwrap_or(Form::Number);
        let is_time_of_day = match self.clock.interpret(text)? {
            Some(Formatted::OnCalendar(mut reading)) => {
                if reading.offset.is_none() && reading.region.is_none() {
                    reading.offset = self.offset_near(zones::seconds(reading.local));
                }
                return self.clock.on_calendar(text, &reading);
            }
            Some(Formatted::TimeOfDay(_)) => true,
            None => text.contains(':') && Stamp::split(text).is_none(),
        };
        if form != Form::Number && !is_time_of_day {
            return Err("write it as the dates of the log are written".into());
        }
        // Beside 08:00:45, 10:00 is ten o'clock.
        let has_hours = form != Form::Number && !self.clock.has_short_dates;
        let unit = if has_hours { Some(Unit::of("hh:mm")) } else { self.unit.clone() };
        self.clock.form = None;
        let date = self.clock.read((text, 0), unit.as_ref(), &mut DecimalMarks::new(b','));
        self.clock.form = Some(form);
        let (mut date, day) = (date?, self.clock.day());
        if form == Form::Number || date >= day {
            return Ok(date);
        }
        if let Form::Calendar { offset: Some(first), .. } = form {
            let change = first - self.clock.zones.offset_at(i64::MAX).unwrap_or(first);
            date += &(&day * Rational::new(change.into(), 86_400));
        }
        let last = self.log.dates().iter().flatten().max().cloned().unwrap_or_default();
        let days = ((last - &date) / &day + Rational::new(1, 2)).floor().max(Rational::ZERO);
        Ok(date + days * day)
    }

    /// The offset of the log's dates where its clock shows these seconds since 1970.
    fn offset_near(&self, local: i64) -> Option<i32> {
        let roughly = self.clock.zones.offset_at(local)?;
        self.clock.zones.offset_at(local - i64::from(roughly))
    }
}
