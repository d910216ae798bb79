//! Collects the rows of a log with their dates still as text, since the notation is inferred from
//! all of them.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::calendar::Stamp;
use super::hints::Hints;
use super::layout::{Indices, Layout, Shape};
use super::numerals;
use crate::format::common::error::Fault;
use crate::format::table::cells::{Cell, is_blank, is_summary, summary_ignored};

/// What a row says of its event, beside the date.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    None,
    Start,
    Complete,
    /// Another stage of a lifecycle, such as `schedule`.
    OtherStage,
    /// The value of a historian's tag.
    Signal(bool),
}

/// A cell with the date of a transition.
pub(super) struct Entry {
    pub(super) transition: usize,
    /// The log's own number of the firing.
    pub(super) number: Option<u32>,
    pub(super) case: Option<usize>,
    pub(super) mark: Mark,
    /// Its row among those that have a date, and its place in the file.
    pub(super) row: u32,
    pub(super) column: usize,
    pub(super) offset: usize,
    text: Range<usize>,
}

pub(super) struct Rows<'a> {
    pub(super) indices: Indices<'a>,
    pub(super) layout: Layout,
    pub(super) titles: Vec<String>,
    pub(super) count: u32,
    pub(super) entries: Vec<Entry>,
    /// Whether some date has its day from another column.
    pub(super) has_joined: bool,
    /// The events that are no transitions, with their first place and their count.
    pub(super) others: BTreeMap<String, (usize, usize)>,
    /// The dates, one after the other.
    texts: String,
    cases: HashMap<String, usize>,
    /// The columns that were of no use in some row.
    unused: BTreeMap<usize, &'static str>,
}

impl<'a> Rows<'a> {
    pub(super) fn under(
        header: &[Cell],
        names: &'a [&'a str],
        hints: &Hints,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let indices = Indices::of(names);
        Ok(Self {
            layout: Layout::new(header, &indices, hints, warnings)?,
            indices,
            titles: header.iter().map(|cell| cell.text.clone()).collect(),
            count: 0,
            entries: Vec::new(),
            has_joined: false,
            others: BTreeMap::new(),
            texts: String::new(),
            cases: HashMap::new(),
            unused: BTreeMap::new(),
        })
    }

    pub(super) fn text(&self, entry: &Entry) -> &str {
        &self.texts[entry.text.clone()]
    }

    pub(super) fn push(&mut self, cells: &[Cell], warnings: &mut Vec<String>) -> Result<(), Fault> {
        let is_comment = cells[0].text.starts_with('#') && cells[1..].iter().all(is_blank);
        if is_comment || cells.iter().map(|cell| &cell.text).eq(&self.titles) {
            return Ok(());
        }
        if let Some(stray) = cells.iter().skip(self.titles.len()).find(|cell| !cell.text.is_empty())
        {
            return Err(Fault::at(stray.offset, "this row has more cells than the header"));
        }
        match self.layout.shape {
            Shape::Columns(ref columns) => {
                let first = cells.iter().position(|cell| !cell.text.is_empty());
                let label = text_of(cells, first.filter(|_| first != self.layout.case));
                if is_summary(label) {
                    warnings.push(summary_ignored(label));
                    return Ok(());
                }
                let filled = |(column, cell): (usize, &Cell)| {
                    Some((columns.get(column).copied()??, column)).filter(|_| !is_blank(cell))
                };
                let dated: Vec<_> = cells.iter().enumerate().filter_map(filled).collect();
                self.count += 1;
                dated.into_iter().try_for_each(|place| self.add(place, Mark::None, cells))
            }
            Shape::Events { event, date, lifecycle, signal } => {
                let lacking =
                    || Fault::at(cells[0].offset, "this row lacks its transition or its date");
                let name = cells.get(event).ok_or_else(lacking)?;
                self.count += 1;
                let Some(transition) = self.indices.get(&name.text) else {
                    self.others.entry(name.text.clone()).or_insert((name.offset, 0)).1 += 1;
                    return Ok(());
                };
                let is_filled = |&column: &usize| !text_of(cells, Some(column)).is_empty();
                let column = Some(date).into_iter().chain(self.layout.day).find(is_filled);
                let mark = self.mark(cells, lifecycle, signal);
                self.add((transition, column.ok_or_else(lacking)?), mark, cells)
            }
        }
    }

    fn mark(&mut self, cells: &[Cell], lifecycle: Option<usize>, signal: Option<usize>) -> Mark {
        let [stage, value] =
            [lifecycle, signal].map(|column| text_of(cells, column).to_lowercase());
        match (&*stage, &*value) {
            ("start" | "started" | "begin", _) => Mark::Start,
            ("complete" | "completed" | "end", _) => Mark::Complete,
            ("", "1" | "1.0" | "true" | "on") => Mark::Signal(true),
            ("", "0" | "0.0" | "false" | "off") => Mark::Signal(false),
            ("", _) => {
                self.unused.extend(signal.map(|column| (column, "is not all 0 and 1, and")));
                Mark::None
            }
            _ => Mark::OtherStage,
        }
    }

    fn add(
        &mut self,
        (transition, mut column): (usize, usize),
        mark: Mark,
        cells: &[Cell],
    ) -> Result<(), Fault> {
        let start = self.texts.len();
        match self.layout.day.filter(|&day| day != column) {
            Some(day) => column = self.add_with_day([day, column], cells)?,
            None => self.texts += &cells[column].text,
        }
        let case = Some(text_of(cells, self.layout.case)).filter(|case| !case.is_empty());
        let case = case.map(|case| {
            let next = self.cases.len();
            *self.cases.entry(case.to_owned()).or_insert(next)
        });
        self.entries.push(Entry {
            transition,
            number: text_of(cells, self.layout.counter).parse().ok(),
            case,
            mark,
            row: self.count,
            column,
            offset: cells[column].offset,
            text: start..self.texts.len(),
        });
        Ok(())
    }

    /// Joins the cells of a day and a time, and tells which of them holds the date.
    fn add_with_day(&mut self, [day, time]: [usize; 2], cells: &[Cell]) -> Result<usize, Fault> {
        let [of_day, of_time] = [day, time].map(|column| text_of(cells, Some(column)));
        let is_event = matches!(self.layout.shape, Shape::Events { .. });
        let stamp = Stamp::split(of_day);
        let is_packed = stamp.is_some()
            && is_event
            && of_time.len() == 6
            && numerals::digits(of_time) == Some((of_time, ""));
        let is_time = is_packed || (of_time.contains(':') && Stamp::split(of_time).is_none());
        if is_time && of_day.is_empty() && is_event {
            return Err(Fault::at(cells[0].offset, "this row lacks its day"));
        } else if is_time && !of_day.is_empty() && !stamp.as_ref().is_some_and(Stamp::has_time) {
            // A workbook gives a day with the time 00:00:00.
            self.texts += of_day.trim_end_matches(" 00:00:00").trim_end_matches("T00:00:00");
            self.texts.push(' ');
            self.texts += of_time;
            self.has_joined = true;
            return Ok(time);
        }
        let is_finer = Stamp::split(of_time).is_some() || stamp.is_some_and(|day| !day.has_time());
        let [used, unused] =
            if is_finer || !is_event || of_day.is_empty() { [time, day] } else { [day, time] };
        self.unused.insert(unused, "adds nothing to the dates, and");
        self.texts += &cells[used].text;
        Ok(used)
    }

    /// Leaves the rows that are firings: of a transition with a lifecycle its starts, if it has any.
    pub(super) fn keep_firings(&mut self, warnings: &mut Vec<String>) {
        let mut has_start = vec![false; self.indices.names.len()];
        let mut stages = 0;
        for entry in &self.entries {
            has_start[entry.transition] |= entry.mark == Mark::Start;
            stages += usize::from(entry.mark == Mark::OtherStage);
        }
        self.entries.retain(|entry| match entry.mark {
            Mark::Complete => !has_start[entry.transition],
            mark => mark != Mark::OtherStage,
        });
        if stages > 0 {
            warnings.push(format!(
                "rows whose lifecycle is neither `start` nor `complete` are ignored: {stages}"
            ));
        }
        let completed = self.entries.iter().find(|entry| entry.mark == Mark::Complete);
        if let Some(entry) = completed.filter(|_| has_start.contains(&true)) {
            let name = self.indices.names[entry.transition];
            warnings
                .push(format!("`{name}` has no row `start`, so it fires when it is `complete`"));
        }
        if let Shape::Events { signal: Some(column), .. } = self.layout.shape
            && self.unused.contains_key(&column)
        {
            self.entries.iter_mut().for_each(|entry| entry.mark = Mark::None);
        }
        for (&column, why) in &self.unused {
            warnings.push(format!("the column `{}` {why} is ignored", self.titles[column]));
        }
    }
}

fn text_of(cells: &[Cell], column: Option<usize>) -> &str {
    column.and_then(|column| cells.get(column)).map_or("", |cell| &cell.text)
}
