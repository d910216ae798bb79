//! The header of a log: which columns hold the events, their dates and their numbers.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::format::error::{Fault, suggest};
use crate::format::names::plain;
use crate::format::table::cells::{Cell, find_header, title, unguarded};

/// Each list starts with the title that is preferred.
const EVENTS: [&str; 7] =
    ["transition", "event", "activity", "event name", "action", "step", "name"];
const DATES: [&str; 11] = [
    "date",
    "time",
    "start",
    "timestamp",
    "time stamp",
    "datetime",
    "date time",
    "date/time",
    "start time",
    "clock",
    "t",
];
const COUNTERS: [&str; 3] = ["firing", "k", "#"];

/// The delimiter, and where the header starts.
pub(in crate::format) fn header(text: &str, names: &[&str]) -> Option<(u8, usize)> {
    let known: HashSet<String> = names.iter().map(|name| title(name)).collect();
    find_header(text, |titles| {
        let has = |wanted: &[&str]| titles.iter().any(|title| wanted.contains(&&**title));
        has(&EVENTS[..1])
            || (has(&EVENTS) && has(&DATES))
            || titles.iter().any(|title| known.contains(title))
    })
}

/// The transitions by their names, and by what differs from one name alone in form or letter case.
pub(super) struct Indices<'a> {
    pub(super) names: &'a [&'a str],
    by_name: HashMap<Cow<'a, str>, usize>,
    by_lower_case: HashMap<String, Option<usize>>,
}

impl<'a> Indices<'a> {
    pub(super) fn of(names: &'a [&'a str]) -> Self {
        let mut by_lower_case = HashMap::new();
        for (index, name) in names.iter().enumerate() {
            let entry = by_lower_case.entry(plain(name).to_lowercase());
            entry.and_modify(|own| *own = None).or_insert(Some(index));
        }
        let plain = names.iter().map(|name| plain(name)).zip(0..);
        let exact = names.iter().map(|&name| Cow::Borrowed(name)).zip(0..);
        Self { names, by_name: plain.chain(exact).collect(), by_lower_case }
    }

    pub(super) fn get(&self, cell: &str) -> Option<usize> {
        let name = unguarded(cell);
        let exact = self.by_name.get(name).or_else(|| self.by_name.get(&*plain(name)));
        exact.copied().or_else(|| *self.by_lower_case.get(&plain(name).to_lowercase())?)
    }

    pub(super) fn unknown(&self, name: &str, offset: usize) -> Fault {
        Fault::at(
            offset,
            format!("the model has no transition `{name}`{}", suggest(name, self.names)),
        )
    }
}

pub(super) enum Layout {
    /// The transition of each column, if it has one.
    Columns(Vec<Option<usize>>),
    /// The positions of the columns. The time of day may have one of its own.
    Events { event: usize, date: usize, time: Option<usize> },
}

impl Layout {
    /// With the column that numbers the firings.
    pub(super) fn new(
        header: &[Cell],
        indices: &Indices<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(Self, Option<usize>), Fault> {
        let titles: Vec<String> = header.iter().map(|cell| title(unguarded(&cell.text))).collect();
        let find = |wanted: &[&str]| {
            wanted.iter().find_map(|own| titles.iter().position(|title| title == own))
        };
        // A title may differ from a name by a unit.
        let transition = |(cell, title): (&Cell, &String)| {
            indices.get(&cell.text).or_else(|| indices.get(title))
        };
        let mut columns: Vec<Option<usize>> = header.iter().zip(&titles).map(transition).collect();
        let event =
            find(&EVENTS).filter(|&event| columns[event].is_none() || titles[event] == EVENTS[0]);
        if let Some((event, date)) = event.zip(find(&DATES)) {
            let (time, counter) =
                (find(&["time"]).filter(|&time| time != date), find(&COUNTERS[..1]));
            let used = [Some(event), Some(date), time, counter];
            for (position, cell) in
                header.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
            {
                if !used.contains(&Some(position)) {
                    warnings.push(format!("the column `{}` is ignored", cell.text));
                }
            }
            return Ok((Self::Events { event, date, time }, counter));
        }
        if COUNTERS.contains(&&*titles[0]) && columns[1..].contains(&columns[0]) {
            columns[0] = None;
        }
        // While a transition lacks its column, another title may be that one misspelt.
        let is_complete = columns.iter().flatten().count() >= indices.names.len();
        let (mut counter, mut seen) = (None, HashSet::new());
        for (position, Cell { text, offset }) in header.iter().enumerate() {
            match columns[position] {
                Some(index) if !seen.insert(index) => {
                    return Err(Fault::at(
                        *offset,
                        format!("there are two columns for `{}`", indices.names[index]),
                    ));
                }
                Some(_) => {}
                None if COUNTERS.contains(&&*titles[position]) => {
                    counter = counter.or(Some(position))
                }
                None if text.is_empty() => {}
                None if is_complete => {
                    warnings.push(format!("the column `{text}` is no transition, and is ignored"))
                }
                None => return Err(indices.unknown(text, *offset)),
            }
        }
        Ok((Self::Columns(columns), counter))
    }
}
