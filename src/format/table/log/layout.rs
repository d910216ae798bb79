//! The header of a log: which columns hold the events, their dates and their numbers.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::hints::Hints;
use crate::format::common::error::{Fault, suggest};
use crate::format::common::names::plain;
use crate::format::table::cells::{Cell, find_header, title, unguarded};

// Titles in lower case and without marks. Each list starts with the one that is preferred.
const EVENTS: &str = "transition event activity eventname action step name conceptname activityname \
    activitykey task operation ereignis aktivität";
/// The events of a historian, whose rows may give each change of a signal.
const TAGS: &str = "tagname tag tagpath varname variable signal point itemname";
const DAYS: &str = "date day datum";
const TIMES: &str = "starttimestamp timestart time start timestamp datetime starttime clock t \
    startdate timetimestamp eventtime eventtimestamp eventstamp timestring tstamp ts dateandtime \
    localtime utctime timeutc timestamputc zeitstempel uhrzeit zeit completetimestamp";
const CASES: &str = "case caseid caseconceptname casekey";
const LIFECYCLES: &str = "lifecycletransition lifecycle lifecycleid";
const SIGNALS: &str = "value varvalue val";
const COUNTERS: [&str; 3] = ["firing", "k", "#"];

/// The position of the title that comes first in a list.
fn find(titles: &[String], wanted: &str) -> Option<usize> {
    let is =
        |title: &String, word: &str| title.chars().filter(|c| c.is_alphanumeric()).eq(word.chars());
    wanted.split_whitespace().find_map(|word| titles.iter().position(|title| is(title, word)))
}

pub(super) fn is_usual_title(title: &str) -> bool {
    let titles = [title.to_owned()];
    COUNTERS.contains(&title)
        || [EVENTS, TAGS, DAYS, TIMES, CASES].iter().any(|list| find(&titles, list).is_some())
}

/// The delimiter, and where the header starts.
pub(in crate::format) fn header(text: &str, names: &[&str], hints: &Hints) -> Option<(u8, usize)> {
    let named: Vec<String> = hints.titles().map(title).collect();
    let known: HashSet<String> = names.iter().map(|name| title(name)).collect();
    let has_named = |titles: &[String]| titles.iter().any(|title| named.contains(title));
    let by_hints = if named.is_empty() { None } else { find_header(text, has_named) };
    by_hints.or_else(|| {
        find_header(text, |titles| {
            let has = |wanted: &str| find(titles, wanted).is_some();
            has("transition")
                || ((has(EVENTS) || has(TAGS)) && (has(DAYS) || has(TIMES)))
                || titles.iter().any(|title| known.contains(title))
        })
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
            entry.and_modify(|earlier| *earlier = None).or_insert(Some(index));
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

/// The positions of the columns.
pub(super) struct Layout {
    pub(super) shape: Shape,
    /// The day, where the dates may lack it.
    pub(super) day: Option<usize>,
    pub(super) counter: Option<usize>,
    pub(super) case: Option<usize>,
}

pub(super) enum Shape {
    /// The transition of each column, if it has one.
    Columns(Vec<Option<usize>>),
    Events {
        event: usize,
        date: usize,
        lifecycle: Option<usize>,
        signal: Option<usize>,
    },
}

impl Layout {
    pub(super) fn new(
        header: &[Cell],
        indices: &Indices<'_>,
        hints: &Hints,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let titles: Vec<String> = header.iter().map(|cell| title(unguarded(&cell.text))).collect();
        // A title may differ from a name by a unit.
        let transition = |(cell, title): (&Cell, &String)| {
            indices.get(&cell.text).or_else(|| indices.get(title))
        };
        let mut columns: Vec<Option<usize>> = header.iter().zip(&titles).map(transition).collect();
        if COUNTERS.contains(&&*titles[0]) && columns[1..].contains(&columns[0]) {
            columns[0] = None;
        }
        let named = |hint: &Option<String>| hint.as_deref().map(|hint| column_titled(hint, header));
        let (event, time) = (named(&hints.event).transpose()?, named(&hints.time).transpose()?);
        let case = named(&hints.case).transpose()?;
        let is_event = |&event: &usize| {
            let is_complete = columns.iter().flatten().count() >= indices.names.len();
            columns[event].is_none() || (titles[event] == "transition" && !is_complete)
        };
        let event =
            event.or_else(|| find(&titles, EVENTS).or(find(&titles, TAGS)).filter(is_event));
        let day = find(&titles, DAYS);
        let layout = match (event, time.or(find(&titles, TIMES)).or(day)) {
            (Some(event), Some(date)) => {
                let signal = find(&titles, SIGNALS).filter(|_| find(&titles, TAGS) == Some(event));
                let lifecycle = find(&titles, LIFECYCLES);
                Self {
                    shape: Shape::Events { event, date, lifecycle, signal },
                    day: day.filter(|&day| day != date && day != event),
                    counter: find(&titles, COUNTERS[0]),
                    case: case.or(find(&titles, CASES)),
                }
            }
            _ if hints.event.is_some() || hints.time.is_some() => {
                let role = if event.is_none() { "event" } else { "time" };
                let cause =
                    format!("no column is known to hold the {role}; add {role}=TITLE to --columns");
                return Err(Fault::at(header[0].offset, cause));
            }
            _ => {
                let is_free = |&position: &usize| columns[position].is_none();
                let is_counter = |position: &usize| COUNTERS.contains(&&*titles[*position]);
                Self {
                    day: day.filter(is_free),
                    counter: (0..titles.len()).filter(is_free).find(is_counter),
                    case: case.or(find(&titles, CASES).filter(is_free)),
                    shape: Shape::Columns(columns),
                }
            }
        };
        layout.account_for(header, indices, warnings)?;
        Ok(layout)
    }

    /// Each column is used, warned of or refused.
    fn account_for(
        &self,
        header: &[Cell],
        indices: &Indices<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let shared = [self.day, self.counter, self.case];
        let titled = header.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty());
        let titled = titled.filter(|&(position, _)| !shared.contains(&Some(position)));
        match self.shape {
            Shape::Events { event, date, lifecycle, signal } => {
                let used = [Some(event), Some(date), lifecycle, signal];
                let unused = titled.filter(|&(position, _)| !used.contains(&Some(position)));
                warnings.extend(
                    unused.map(|(_, cell)| format!("the column `{}` is ignored", cell.text)),
                );
            }
            Shape::Columns(ref columns) => {
                // While a transition lacks its column, another title may be that one misspelt.
                let is_complete = columns.iter().flatten().count() >= indices.names.len();
                let mut seen = HashSet::new();
                for (position, Cell { text, offset }) in titled {
                    match columns[position] {
                        Some(index) if !seen.insert(index) => {
                            let name = indices.names[index];
                            return Err(Fault::at(
                                *offset,
                                format!("there are two columns for `{name}`"),
                            ));
                        }
                        Some(_) => {}
                        None if is_complete => warnings
                            .push(format!("the column `{text}` is no transition, and is ignored")),
                        None if text.starts_with(|c: char| c.is_ascii_digit()) => {
                            let cause = format!(
                                "the model has no transition `{text}`; if this is a row of events"
                            );
                            let advice =
                                "--columns event=TITLE,time=TITLE names the titles above it";
                            return Err(Fault::at(*offset, format!("{cause}, {advice}")));
                        }
                        None => return Err(indices.unknown(text, *offset)),
                    }
                }
            }
        }
        Ok(())
    }
}

/// By its whole title, or else without letter case and unit.
fn column_titled(wanted: &str, header: &[Cell]) -> Result<usize, Fault> {
    let titles: Vec<&str> = header.iter().map(|cell| cell.text.as_str()).collect();
    let exact = titles.iter().position(|&other| other == wanted);
    exact.or_else(|| titles.iter().position(|other| title(other) == title(wanted))).ok_or_else(
        || {
            let near = suggest(wanted, &titles);
            Fault::at(
                header[0].offset,
                format!("--columns names `{wanted}`, which the header lacks{near}"),
            )
        },
    )
}
