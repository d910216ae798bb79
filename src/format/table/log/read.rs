//! Reads an event log in CSV: finds the header, parses the dates and groups them by transition.

use std::collections::HashSet;

use super::calendar::{self, FieldOrder};
use super::clock::{Clock, Form, Notation};
use super::events::{self, Event, Firings};
use super::hints::Hints;
use super::layout::{self, Shape, header};
use super::rows::{Entry, Rows};
use super::{numerals, zones};
use crate::format::common::error::{Fault, nearest};
use crate::format::common::limits;
use crate::format::table::cells::{DecimalMarks, title, unit};
use crate::format::table::stacked::for_header_and_rows;
use crate::format::table::times::Unit;
use crate::net::TimeUnit;
use crate::ptime::Log;

/// The unrelated events that a warning names.
const NAMED: usize = 5;

/// A log, and how to speak of it in its own terms.
#[cfg_attr(not(feature = "report"), allow(dead_code))]
pub(crate) struct ParsedLog {
    pub(crate) log: Log,
    pub(crate) clock: Clock,
    pub(crate) counts_from_zero: bool,
    /// Whether the last row is taken as the first firing, for its date alone.
    pub(crate) is_reversed: bool,
    /// That of the first column of dates.
    pub(super) unit: Option<Unit>,
}

/// `model` is the unit of the model's times.
pub(in crate::format) fn read(
    text: &str,
    names: &[&str],
    model: Option<TimeUnit>,
    hints: &Hints,
    warnings: &mut Vec<String>,
) -> Result<ParsedLog, Fault> {
    let (delimiter, start) = header(text, names, hints).ok_or_else(|| match hints.titles().next() {
        Some(title) => Fault::whole(format!("--columns names `{title}`, but no header has it")),
        None => Fault::whole(
            "there is no header that names the transitions, nor one with `transition` and `date`; \
             --columns event=TITLE,time=TITLE names other titles",
        ),
    })?;
    let mut rows: Option<Rows<'_>> = None;
    let known: HashSet<String> = names.iter().map(|name| title(name)).collect();
    let is_known = |title: &str| known.contains(title) || layout::is_usual_title(title);
    for_header_and_rows(text, (delimiter, start), limits::CELLS, &is_known, |cells| {
        match &mut rows {
            Some(rows) => rows.push(cells, warnings)?,
            None => rows = Some(Rows::under(cells, names, hints, warnings)?),
        }
        Ok(())
    })?;
    let mut rows = rows.ok_or_else(|| Fault::at(start, "the header cannot be read"))?;
    rows.keep_firings(warnings);
    let mut reader = Reader::new(rows, model, hints, warnings)?;
    let mut events = reader.events(delimiter, warnings)?;
    let is_reversed = reader.arrange(&mut events, warnings);
    reader.finish(events, is_reversed, warnings)
}

struct Reader<'a> {
    rows: Rows<'a>,
    /// By column.
    units: Vec<Option<Unit>>,
    clock: Clock,
}

impl<'a> Reader<'a> {
    /// Settles how the dates are written, from their titles and from all of them together.
    fn new(
        rows: Rows<'a>,
        model: Option<TimeUnit>,
        hints: &Hints,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let (mut units, mut zone) = (vec![None; rows.titles.len()], None);
        let mut is_dated = vec![false; units.len()];
        rows.entries.iter().for_each(|entry| is_dated[entry.column] = true);
        for (column, title) in rows.titles.iter().enumerate().filter(|(at, _)| is_dated[*at]) {
            // The brackets of a transition's own name hold no unit.
            let Some(brackets) = unit(title).filter(|_| rows.indices.get(title).is_none()) else {
                continue;
            };
            match zones::of_title(brackets) {
                Some(named) if zone.as_ref().is_some_and(|other| *other != named) => {
                    return Err(Fault::whole("the titles name different time zones"));
                }
                Some(named) => zone = Some(named),
                None => units[column] = Some(Unit::of(brackets)),
            }
        }
        let format = hints.date_format.clone();
        let mut notation = Notation { format, order: FieldOrder::DayMonthYear, numeral: None };
        if notation.format.is_none() {
            let cells = rows.entries.iter().map(|entry| (rows.text(entry), entry.offset));
            notation.order = calendar::field_order(cells.clone())
                .map_err(|(offset, cause)| Fault::at(offset, cause))?;
            if units.iter().flatten().all(|unit| unit.millis().is_none()) {
                notation.numeral = numerals::recognise(cells.map(|cell| cell.0), model, warnings);
            }
        }
        let mut clock = Clock::new(model, notation);
        clock.zones.usual = zone;
        Ok(Self { rows, units, clock })
    }

    fn events(&mut self, delimiter: u8, warnings: &mut Vec<String>) -> Result<Vec<Event>, Fault> {
        let mut marks = DecimalMarks::new(delimiter);
        let mut events = Vec::with_capacity(self.rows.entries.len());
        for entry in &self.rows.entries {
            let (cell, unit) = ((self.rows.text(entry), entry.offset), &self.units[entry.column]);
            let date = self.clock.read(cell, unit.as_ref(), &mut marks).map_err(|cause| {
                let name = self.rows.indices.names[entry.transition];
                Fault::at(entry.offset, format!("a date of `{name}`: {cause}"))
            })?;
            let &Entry { transition, number, case, mark, row, offset, .. } = entry;
            events.push(Event { transition, date, number, case, mark, row, offset });
        }
        self.rows.entries = Vec::new();
        let foreign = self.units.iter().position(|unit| matches!(unit, Some(Unit::Other(_))));
        if let Some(column) = foreign.filter(|_| self.clock.counts_in_model_unit()) {
            let title = &self.rows.titles[column];
            warnings.push(format!(
                "the unit of `{title}` is unknown, so it is taken to be the model's"
            ));
        }
        self.clock.warn(warnings);
        marks.finish(warnings)?;
        Ok(events)
    }

    fn is_table(&self) -> bool {
        matches!(self.rows.layout.shape, Shape::Columns(_))
    }

    /// Puts the events in order of time, and numbers the rows of a table. Tells if that turned them.
    fn arrange(&self, events: &mut [Event], warnings: &mut Vec<String>) -> bool {
        let (layout, day) = (&self.rows.layout, self.clock.day());
        let lacks_numbers = events.iter().any(|event| event.number.is_none());
        if lacks_numbers {
            events.iter_mut().for_each(|event| event.number = None);
            if layout.counter.is_some() {
                warnings
                    .push("not every firing has a whole number, so they are counted from 1".into());
            }
        }
        let wraps =
            self.clock.form == Some(Form::TimeOfDay) && events.iter().all(|event| event.date < day);
        let is_reversed =
            events::is_newest_first(events, self.rows.indices.names.len(), wraps.then_some(&day));
        if is_reversed {
            events.sort_by_key(|event| std::cmp::Reverse(event.row));
        }
        if (wraps && events::pass_midnights(events, &day, self.is_table()))
            || (self.is_table()
                && self.rows.has_joined
                && events::pass_midnights_in_rows(events, &day))
        {
            warnings.push(
                "the clock falls back by over 12 hours, which is taken as passing midnight".into(),
            );
        }
        let change = |pair: &[Event]| self.clock.change_between(&pair[0].date, &pair[1].date);
        warnings.extend(events.windows(2).find_map(change).map(|date| {
            format!(
                "the clocks may have been changed before {date}, which dates without a time zone \
                 do not show; a title such as `time (Europe/Berlin)` gives them one"
            )
        }));
        // The rows of cases may pass each other.
        for event in events.iter_mut().filter(|_| self.is_table() && layout.case.is_none()) {
            let row = if is_reversed { self.rows.count + 1 - event.row } else { event.row };
            event.number.get_or_insert(row);
        }
        is_reversed && lacks_numbers
    }

    fn finish(
        self,
        events: Vec<Event>,
        is_reversed: bool,
        warnings: &mut Vec<String>,
    ) -> Result<ParsedLog, Fault> {
        let names = self.rows.indices.names;
        let mut by_transition: Vec<Vec<Event>> = names.iter().map(|_| Vec::new()).collect();
        events.into_iter().for_each(|event| by_transition[event.transition].push(event));
        if by_transition.iter_mut().map(events::keep_rising_edges).filter(|&is| is).count() > 0 {
            warnings.push("a tag that goes on and off fires where its value rises to 1".into());
        }
        let silent: Vec<usize> =
            (0..names.len()).filter(|&transition| by_transition[transition].is_empty()).collect();
        self.warn_of_others(&silent, warnings)?;
        if silent.len() == names.len() {
            return Err(Fault::whole("there is no date of a transition under the header"));
        }
        let is_shuffled = |events: &Vec<Event>| {
            !events.is_sorted_by_key(|event| &event.date)
                && (events[0].number, events[0].case) == (None, None)
        };
        if let Some(transition) = by_transition.iter().position(is_shuffled) {
            let name = names[transition];
            warnings
                .push(format!("the rows of `{name}` are not in order of time, so they are sorted"));
        }

        let firings =
            by_transition.into_iter().zip(names).map(|(all, name)| events::firings(all, name));
        let mut firings: Vec<Firings> = firings.collect::<Result<_, _>>()?;
        let least = firings.iter().filter_map(|firings| firings.first).min().unwrap_or(1);
        let dates = firings.iter_mut().map(|firings| std::mem::take(&mut firings.dates));
        let mut log = Log::new(dates.collect());
        for (transition, Firings { first, cases, .. }) in firings.into_iter().enumerate() {
            if cases.is_none() && self.rows.layout.case.is_some() {
                let name = names[transition];
                warnings
                    .push(format!("not every row of `{name}` has a case, so none of them is used"));
            }
            log = log.after(transition, first.unwrap_or(least) - least.min(1));
            log = log.with_cases(transition, cases.unwrap_or_default());
        }
        let column = match &self.rows.layout.shape {
            Shape::Events { date, .. } => Some(*date),
            Shape::Columns(columns) => {
                for &transition in
                    silent.iter().filter(|&&lacking| !columns.contains(&Some(lacking)))
                {
                    let name = names[transition];
                    warnings.push(format!(
                        "there is no column for `{name}`, so its bounds go unchecked"
                    ));
                    log = log.without(transition);
                }
                columns.iter().position(Option::is_some)
            }
        };
        let unit = column.and_then(|column| self.units[column].clone());
        Ok(ParsedLog { log, clock: self.clock, counts_from_zero: least == 0, is_reversed, unit })
    }

    /// An event whose name is near that of a `silent` transition is a slip, and no other event.
    fn warn_of_others(&self, silent: &[usize], warnings: &mut Vec<String>) -> Result<(), Fault> {
        let silent: Vec<&str> =
            silent.iter().map(|&index| self.rows.indices.names[index]).collect();
        let mut listed = Vec::new();
        for (name, &(offset, _)) in self.rows.others.iter().take(100) {
            if nearest(name, &silent).is_some() {
                return Err(self.rows.indices.unknown(name, offset));
            }
            let near =
                nearest(name, self.rows.indices.names).map(|near| format!(" (is it `{near}`?)"));
            listed.push((near.is_none(), format!("`{name}`{}", near.unwrap_or_default())));
        }
        listed.sort_by(Ord::cmp);
        let rows: usize = self.rows.others.values().map(|&(_, count)| count).sum();
        if rows > 0 {
            let names: Vec<String> = listed.into_iter().take(NAMED).map(|(_, name)| name).collect();
            let more = if self.rows.others.len() > NAMED { ", …" } else { "" };
            let count = if rows == 1 { "1 row is".to_owned() } else { format!("{rows} rows are") };
            warnings.push(format!(
                "{count} ignored, since the model has no transition {}{more}",
                names.join(", ")
            ));
        }
        if let Some(name) = silent.first().filter(|_| !self.is_table()) {
            warnings
                .push(format!("there is no date for `{name}`, so it is taken not to have fired"));
        }
        Ok(())
    }
}
