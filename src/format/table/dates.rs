//! Firing dates as CSV: a row per firing, a column per transition.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::cells::{
    Cell, DecimalMarks, find_header, for_each_row, guarded, title, unguarded, write_rows,
};
use crate::Rational;
use crate::format::error::{Fault, suggest};
use crate::format::limits;
use crate::format::names::plain;

/// A table with the header `firing` and then `names`. `dates` has a list for each name, and a
/// shorter list leaves empty cells. Nothing is rounded.
pub fn write_dates(names: &[&str], dates: &[Vec<Rational>]) -> String {
    let header = std::iter::once("firing".to_owned())
        .chain(names.iter().map(|name| guarded(name)))
        .collect();
    let rows = (0..dates.iter().map(Vec::len).max().unwrap_or(0)).map(|firing| {
        let cells = dates
            .iter()
            .map(|dates| dates.get(firing).map(|date| format!("{date:#}")).unwrap_or_default());
        std::iter::once((firing + 1).to_string()).chain(cells).collect()
    });
    write_rows(std::iter::once(header).chain(rows))
}

/// The delimiter, and where the header starts.
pub(in crate::format) fn header(text: &str, names: &[&str]) -> Option<(u8, usize)> {
    let known: HashSet<String> = names.iter().map(|name| title(name)).collect();
    find_header(text, |titles| {
        titles.iter().any(|title| title == "transition" || known.contains(title))
    })
}

/// The transitions by their names, and by the plain forms of those.
struct Indices<'a> {
    names: &'a [&'a str],
    by_name: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Indices<'a> {
    fn of(names: &'a [&'a str]) -> Self {
        let plain = names.iter().map(|name| plain(name)).zip(0..);
        let exact = names.iter().map(|&name| Cow::Borrowed(name)).zip(0..);
        Self { names, by_name: plain.chain(exact).collect() }
    }

    fn get(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).or_else(|| self.by_name.get(&*plain(name))).copied()
    }
}

/// The dates of each of `names`, from a table as [`write_dates`] makes it, or from a log with the
/// columns `transition` and `date` whose rows are in the order of each transition's firings.
pub(in crate::format) fn read(
    text: &str,
    names: &[&str],
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<Rational>>, Fault> {
    let indices = Indices::of(names);
    let (delimiter, start) = header(text, names).ok_or_else(|| {
        Fault::whole(
            "there is no header that names the transitions, nor one with `transition` and `date`",
        )
    })?;
    let unknown = |cell: &Cell| {
        Fault::at(
            cell.offset,
            format!("the model has no transition `{}`{}", cell.text, suggest(&cell.text, names)),
        )
    };

    let (mut dates, mut marks) = (vec![Vec::new(); names.len()], DecimalMarks::new(delimiter));
    let (mut layout, mut row, mut last_number) = (None, 0, None::<u64>);
    for_each_row(text, start, delimiter, limits::CELLS, |cells| {
        let mut add = |index: usize, cell: &Cell, dates: &mut [Vec<Rational>]| {
            let fault = |cause: &dyn std::fmt::Display| {
                Fault::at(cell.offset, format!("a date of `{}`: {cause}", names[index]))
            };
            let date: Rational =
                marks.plain(&cell.text, cell.offset).parse().map_err(|error| fault(&error))?;
            date.is_finite()
                .then(|| dates[index].push(date))
                .ok_or_else(|| fault(&"it must be finite"))
        };
        match &layout {
            None => layout = Some(Layout::new(cells, &indices, warnings).map_err(unknown)?),
            Some(Layout::Log { transition, date }) => {
                let (Some(name), Some(date)) = (cells.get(*transition), cells.get(*date)) else {
                    return Err(Fault::at(
                        cells[0].offset,
                        "this row lacks its transition or its date",
                    ));
                };
                add(
                    indices.get(unguarded(&name.text)).ok_or_else(|| unknown(name))?,
                    date,
                    &mut dates,
                )?;
            }
            Some(Layout::Columns { columns, counter }) => {
                row += 1;
                if let Some(cell) = counter.and_then(|position| cells.get(position))
                    && let Ok(number) = cell.text.parse::<u64>()
                    && let Some(last) = last_number
                        .replace(number)
                        .filter(|last| last.checked_add(1) != Some(number))
                {
                    return Err(Fault::at(
                        cell.offset,
                        format!(
                            "firing {number} follows firing {last}; the rows must be in order, without gaps"
                        ),
                    ));
                }
                for (position, cell) in
                    cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
                {
                    match columns.get(position) {
                        None => {
                            return Err(Fault::at(
                                cell.offset,
                                "this row has more cells than the header",
                            ));
                        }
                        Some(&Some(index)) if dates[index].len() + 1 != row => {
                            return Err(Fault::at(
                                cell.offset,
                                format!(
                                    "`{}` must have one date in each row above this one",
                                    names[index]
                                ),
                            ));
                        }
                        Some(&Some(index)) => add(index, cell, &mut dates)?,
                        Some(None) => {}
                    }
                }
            }
        }
        Ok(true)
    })?;
    marks.finish(warnings)?;
    match names
        .iter()
        .zip(&dates)
        .filter(|(_, dates)| dates.is_empty())
        .map(|(name, _)| *name)
        .collect::<Vec<_>>()[..]
    {
        [] => {}
        ref all if all.len() == names.len() => {
            return Err(Fault::whole("there is no date under the header"));
        }
        [name, ..] => {
            warnings.push(format!("there is no date for `{name}`, so its bounds go unchecked"))
        }
    }
    Ok(dates)
}

enum Layout {
    Columns {
        /// The transition of each column, if it has one.
        columns: Vec<Option<usize>>,
        /// The column that numbers the rows.
        counter: Option<usize>,
    },
    Log {
        transition: usize,
        date: usize,
    },
}

impl Layout {
    /// Fails with a title that is no transition.
    fn new<'a>(
        header: &'a [Cell],
        indices: &Indices<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, &'a Cell> {
        let find = |titles: &[&str]| {
            header.iter().position(|cell| titles.contains(&title(&cell.text).as_str()))
        };
        if let (Some(transition), Some(date)) =
            (find(&["transition"]), find(&["date", "time", "start"]))
        {
            return Ok(Self::Log { transition, date });
        }
        // A title may differ from a name by letter case or a unit, unless two names do.
        let mut by_title: HashMap<String, Option<usize>> = HashMap::new();
        for (index, name) in indices.names.iter().enumerate() {
            by_title
                .entry(name.to_lowercase())
                .and_modify(|own| *own = None)
                .or_insert(Some(index));
        }
        let transition = |cell: &Cell| {
            let name = unguarded(&cell.text);
            indices.get(name).or_else(|| {
                *by_title.get(&name.to_lowercase()).or_else(|| by_title.get(&title(name)))?
            })
        };
        let is_counter = |cell: &Cell| ["firing", "k", "#"].contains(&title(&cell.text).as_str());
        let mut columns: Vec<Option<usize>> = header.iter().map(transition).collect();
        if is_counter(&header[0]) && columns[1..].contains(&columns[0]) {
            columns[0] = None;
        }
        // While a transition lacks its column, another title may be that one misspelt.
        let is_complete = columns.iter().flatten().count() >= indices.names.len();
        let mut counter = None;
        for (position, cell) in
            header.iter().enumerate().filter(|&(position, _)| columns[position].is_none())
        {
            match cell.text.as_str() {
                _ if is_counter(cell) => counter = counter.or(Some(position)),
                "" => {}
                name if is_complete => {
                    warnings.push(format!("the column `{name}` is no transition, and is ignored"))
                }
                _ => return Err(cell),
            }
        }
        Ok(Self::Columns { columns, counter })
    }
}
