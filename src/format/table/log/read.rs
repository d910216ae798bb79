//! Reads a log.

use std::collections::BTreeMap;

use super::clock::{Clock, Form};
use super::events::{self, Event};
use super::layout::{Indices, Layout, header};
#[cfg(feature = "report")]
use crate::Rational;
use crate::format::error::{Fault, nearest};
use crate::format::limits;
use crate::format::table::cells::{Cell, DecimalMarks, for_each_row, is_blank, unit};
use crate::format::table::times::Unit;
use crate::net::TimeUnit;
use crate::order::Order;
use crate::ptime::Log;

/// The unrelated events that a warning names.
const NAMED: usize = 5;

/// A log, and how to speak of it in its own terms.
#[cfg_attr(not(feature = "report"), allow(dead_code))]
pub(crate) struct Logged {
    pub(crate) log: Log,
    pub(crate) clock: Clock,
    pub(crate) counts_from_zero: bool,
    /// Whether the last row is taken as the first firing, for its date alone.
    pub(crate) is_turned: bool,
    /// That of the first column of dates.
    unit: Option<Unit>,
}

#[cfg(feature = "report")]
impl Logged {
    /// A date that is written as those of the log are. A time of day is the one nearest its end.
    pub(crate) fn date(&mut self, text: &str) -> Result<Rational, String> {
        let last = self.log.dates().iter().flatten().max().cloned().unwrap_or_default();
        let is_time_of_day =
            text.contains(':') && !text.contains(['-', '/']) && text.matches('.').count() < 2;
        let form = self.clock.form;
        if form.is_some_and(|form| form != Form::Number) && !text.contains([':', '-', '/', '.']) {
            return Err("write it as the dates of the log are written".into());
        }
        self.clock.form = form.filter(|_| !is_time_of_day);
        // Beside 08:00:45, 10:00 is ten o'clock.
        let has_hours =
            form.is_some_and(|form| form != Form::Number) && !self.clock.has_short_dates;
        let unit =
            if has_hours && is_time_of_day { Some(Unit::of("hh:mm")) } else { self.unit.clone() };
        let date = self.clock.read((text.trim(), 0), unit.as_ref(), &mut DecimalMarks::new(b','));
        self.clock.form = form;
        let (date, day) = (date?, self.clock.day());
        if !is_time_of_day || form == Some(Form::Number) || date >= day {
            return Ok(date);
        }
        let days = ((last - &date) / &day + Rational::new(1, 2)).floor().max(Rational::ZERO);
        Ok(date + days * day)
    }
}

/// `model` is the unit of the model's times.
pub(in crate::format) fn read(
    text: &str,
    names: &[&str],
    model: Option<TimeUnit>,
    warnings: &mut Vec<String>,
) -> Result<Logged, Fault> {
    let (delimiter, start) = header(text, names).ok_or_else(|| {
        Fault::whole(
            "there is no header that names the transitions, nor one with `transition` and `date`",
        )
    })?;
    let mut reader: Option<Reader<'_>> = None;
    for_each_row(text, start, delimiter, limits::CELLS, |cells| {
        match &mut reader {
            Some(reader) => reader.row(cells)?,
            None => reader = Some(Reader::new(cells, names, model, delimiter, warnings)?),
        }
        Ok(true)
    })?;
    reader.ok_or_else(|| Fault::at(start, "the header cannot be read"))?.finish(warnings)
}

struct Reader<'a> {
    indices: Indices<'a>,
    layout: Layout,
    counter: Option<usize>,
    /// By column.
    titles: Vec<(String, Option<Unit>)>,
    clock: Clock,
    marks: DecimalMarks,
    rows: u32,
    events: Vec<Event>,
    /// The events that are no transitions, with their first place and their count.
    others: BTreeMap<String, (usize, usize)>,
}

impl<'a> Reader<'a> {
    fn new(
        header: &[Cell],
        names: &'a [&'a str],
        model: Option<TimeUnit>,
        delimiter: u8,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let indices = Indices::of(names);
        let (layout, counter) = Layout::new(header, &indices, warnings)?;
        // The brackets of a transition's own name hold no unit.
        let own_unit = |cell: &Cell| {
            unit(&cell.text).filter(|_| indices.get(&cell.text).is_none()).map(Unit::of)
        };
        let titles: Vec<_> =
            header.iter().map(|cell| (cell.text.clone(), own_unit(cell))).collect();
        let is_foreign = |(_, unit): &&(String, Option<Unit>)| matches!(unit, Some(Unit::Other(_)));
        if let Some((title, _)) = titles.iter().find(is_foreign).filter(|_| model.is_some()) {
            warnings.push(format!(
                "the unit of `{title}` is unknown, so it is taken to be the model's"
            ));
        }
        let (clock, marks) = (Clock::new(model), DecimalMarks::new(delimiter));
        Ok(Self {
            indices,
            layout,
            counter,
            titles,
            clock,
            marks,
            rows: 0,
            events: Vec::new(),
            others: BTreeMap::new(),
        })
    }

    fn row(&mut self, cells: &[Cell]) -> Result<(), Fault> {
        let is_comment = cells[0].text.starts_with('#') && cells[1..].iter().all(is_blank);
        if is_comment
            || cells.iter().map(|cell| &cell.text).eq(self.titles.iter().map(|(title, _)| title))
        {
            return Ok(());
        }
        if let Some(stray) = cells.iter().skip(self.titles.len()).find(|cell| !cell.text.is_empty())
        {
            return Err(Fault::at(stray.offset, "this row has more cells than the header"));
        }
        self.rows += 1;
        let number = self.counter.and_then(|counter| cells.get(counter)?.text.parse().ok());
        match self.layout {
            Layout::Columns(ref columns) => {
                let dated =
                    columns.iter().zip(cells).enumerate().filter(|(_, (_, cell))| !is_blank(cell));
                let dated: Vec<_> = dated
                    .filter_map(|(column, (own, cell))| Some(((*own)?, column, cell)))
                    .collect();
                dated.into_iter().try_for_each(|(own, column, cell)| {
                    self.add(own, number, column, (&cell.text, cell.offset))
                })
            }
            Layout::Events { event, date: column, time } => {
                let lacking =
                    || Fault::at(cells[0].offset, "this row lacks its transition or its date");
                let name = cells.get(event).ok_or_else(lacking)?;
                let Some(transition) = self.indices.get(&name.text) else {
                    self.others.entry(name.text.clone()).or_insert((name.offset, 0)).1 += 1;
                    return Ok(());
                };
                let date =
                    cells.get(column).filter(|cell| !cell.text.is_empty()).ok_or_else(lacking)?;
                let time =
                    time.and_then(|time| cells.get(time)).filter(|time| time.text.contains(':'));
                // A workbook gives a day with the time 00:00:00.
                let joined = time.map(|time| {
                    format!("{} {}", date.text.trim_end_matches(" 00:00:00"), time.text)
                });
                self.add(
                    transition,
                    number,
                    column,
                    (joined.as_ref().unwrap_or(&date.text), date.offset),
                )
            }
        }
    }

    fn add(
        &mut self,
        transition: usize,
        number: Option<u32>,
        column: usize,
        cell: (&str, usize),
    ) -> Result<(), Fault> {
        let (offset, name) = (cell.1, self.indices.names[transition]);
        let date = self.clock.read(cell, self.titles[column].1.as_ref(), &mut self.marks);
        let date =
            date.map_err(|cause| Fault::at(offset, format!("a date of `{name}`: {cause}")))?;
        self.events.push(Event { transition, date, number, row: self.rows, offset });
        Ok(())
    }

    /// Puts the events in order of time, and numbers the rows of a table. Tells if that turned them.
    fn arrange(&mut self, warnings: &mut Vec<String>) -> bool {
        let (events, day) = (&mut self.events, self.clock.day());
        let lacks_numbers = events.iter().any(|event| event.number.is_none());
        if lacks_numbers {
            events.iter_mut().for_each(|event| event.number = None);
            if self.counter.is_some() {
                warnings
                    .push("not every firing has a whole number, so they are counted from 1".into());
            }
        }
        let wraps =
            self.clock.form == Some(Form::TimeOfDay) && events.iter().all(|event| event.date < day);
        let is_reversed =
            events::is_newest_first(events, self.indices.names.len(), wraps.then_some(&day));
        if is_reversed {
            events.order_by_key(|event| std::cmp::Reverse(event.row));
        }
        if wraps && events::pass_midnights(events, &day) {
            warnings.push(
                "the clock falls back by over 12 hours, which is taken as passing midnight".into(),
            );
        }
        for event in events.iter_mut().filter(|_| matches!(self.layout, Layout::Columns(_))) {
            event.number.get_or_insert(if is_reversed {
                self.rows + 1 - event.row
            } else {
                event.row
            });
        }
        is_reversed && lacks_numbers
    }

    fn finish(mut self, warnings: &mut Vec<String>) -> Result<Logged, Fault> {
        let is_turned = self.arrange(warnings);
        let names = self.indices.names;
        let mut by_transition: Vec<Vec<Event>> = names.iter().map(|_| Vec::new()).collect();
        std::mem::take(&mut self.events)
            .into_iter()
            .for_each(|event| by_transition[event.transition].push(event));
        let silent: Vec<usize> =
            (0..names.len()).filter(|&own| by_transition[own].is_empty()).collect();
        self.warn_of_others(&silent, warnings)?;
        if silent.len() == names.len() {
            return Err(Fault::whole("there is no date of a transition under the header"));
        }
        let is_shuffled = |own: &Vec<Event>| {
            !own.is_sorted_by_key(|event| &event.date) && own[0].number.is_none()
        };
        if let Some(own) = by_transition.iter().position(is_shuffled) {
            warnings.push(format!(
                "the rows of `{}` are not in order of time, so they are sorted",
                names[own]
            ));
        }
        self.clock.warn(warnings);
        self.marks.finish(warnings)?;

        let firings =
            by_transition.into_iter().zip(names).map(|(own, name)| events::firings(own, name));
        let (dates, firsts): (Vec<_>, Vec<Option<u32>>) = firings.collect::<Result<_, Fault>>()?;
        let (mut log, least) =
            (Log::new(dates), firsts.iter().flatten().min().copied().unwrap_or(1));
        for (transition, first) in firsts.into_iter().enumerate() {
            log = log.after(transition, first.unwrap_or(least) - least.min(1));
        }
        let column = match &self.layout {
            Layout::Events { date, .. } => Some(*date),
            Layout::Columns(columns) => {
                for &transition in silent.iter().filter(|&&own| !columns.contains(&Some(own))) {
                    let name = names[transition];
                    warnings.push(format!(
                        "there is no column for `{name}`, so its bounds go unchecked"
                    ));
                    log = log.without(transition);
                }
                columns.iter().position(Option::is_some)
            }
        };
        let unit = column.and_then(|column| self.titles[column].1.clone());
        Ok(Logged { log, clock: self.clock, counts_from_zero: least == 0, is_turned, unit })
    }

    /// An event whose name is near that of a `silent` transition is a slip, and no other event.
    fn warn_of_others(&self, silent: &[usize], warnings: &mut Vec<String>) -> Result<(), Fault> {
        let silent: Vec<&str> = silent.iter().map(|&own| self.indices.names[own]).collect();
        let mut listed = Vec::new();
        for (name, &(offset, _)) in self.others.iter().take(100) {
            if nearest(name, &silent).is_some() {
                return Err(self.indices.unknown(name, offset));
            }
            let near = nearest(name, self.indices.names).map(|near| format!(" (is it `{near}`?)"));
            listed.push((near.is_none(), format!("`{name}`{}", near.unwrap_or_default())));
        }
        listed.order_by(Ord::cmp);
        let rows: usize = self.others.values().map(|&(_, count)| count).sum();
        if rows > 0 {
            let names: Vec<String> = listed.into_iter().take(NAMED).map(|(_, name)| name).collect();
            let more = if self.others.len() > NAMED { ", …" } else { "" };
            let count = if rows == 1 { "1 row is".to_owned() } else { format!("{rows} rows are") };
            warnings.push(format!(
                "{count} ignored, since the model has no transition {}{more}",
                names.join(", ")
            ));
        }
        if let Some(name) = silent.first().filter(|_| matches!(self.layout, Layout::Events { .. }))
        {
            warnings
                .push(format!("there is no date for `{name}`, so it is taken not to have fired"));
        }
        Ok(())
    }
}
