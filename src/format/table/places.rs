//! An event graph as a spreadsheet: a row per place.

use std::collections::HashMap;

use super::cells::{Cell, DecimalMarks, find_header, for_each_row, title, unguarded, unit};
use crate::Rational;
use crate::format::error::{Fault, nearest};
use crate::format::{limits, words};
use crate::net::{Net, PlaceSpec, Transition};

pub(in crate::format) const COLUMNS: [&str; 9] =
    ["place", "from", "to", "tokens", "min", "max", "produce", "consume", "capacity"];

fn is_header(titles: &[String]) -> bool {
    ["from", "to"].iter().all(|name| titles.iter().any(|title| title == name))
}

/// Whether it was meant as a header, though `from` or `to` is missing.
fn is_nearly_header(titles: &[String]) -> bool {
    COLUMNS.iter().filter(|name| titles.iter().any(|title| title == *name)).count() >= 3
}

pub(in crate::format) fn is_table(text: &str) -> bool {
    find_header(text, |titles| is_header(titles) || is_nearly_header(titles)).is_some()
}

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    let (delimiter, start) = find_header(text, is_header).ok_or_else(|| {
 if let Some((_, start)) = find_header(text, is_nearly_header) {
 return Fault::at(start, "this header needs the columns `from` and `to`, which name each place's two transitions");
}
        Fault::whole("there is no header with the columns `from` and `to`, which a table of places needs; a matrix goes to `dioid matrix`")
    })?;
    let (mut net, mut marks) = (Net::builder(), DecimalMarks::new(delimiter));
    let (mut header, mut count) = (None::<Header>, 0);
    for_each_row(text, start, delimiter, |cells| {
        let Some(header) = &header else {
            header = Some(Header::new(cells, warnings)?);
            return Ok(());
        };
        let is_comment =
            cells[0].text.starts_with('#') && cells[1..].iter().all(|cell| cell.text.is_empty());
        if is_comment
            || cells.iter().map(|cell| title(&cell.text)).eq(header.titles.iter().cloned())
        {
            return Ok(());
        }
        count += 1;
        if count > limits::PLACES {
            return Err(Fault::at(
                cells[0].offset,
                format!("there are too many places: the limit is {}", limits::PLACES),
            ));
        }
        net.place(header.place(cells, count, &mut marks, warnings)?)
            .map_err(|error| Fault::at(cells[0].offset, error))?;
        Ok(())
    })?;
    marks.finish(warnings)?;
    let net = net.build().map_err(Fault::whole)?;
    let mut seen: HashMap<String, &str> = HashMap::new();
    for name in net.transitions().iter().map(Transition::name) {
        if let Some(other) = seen.insert(look(name), name) {
            warnings.push(format!(
                "`{other}` and `{name}` look alike, but are taken as two transitions"
            ));
        }
    }
    Ok(net)
}

/// What is left of a name without its letter case, its spacing, a last full stop, and the choice
/// among accents.
fn look(name: &str) -> String {
    let mut look = String::new();
    for c in name.trim_end_matches('.').chars().flat_map(char::to_lowercase) {
        match c {
            '\u{300}'..='\u{36f}' => {
                look.pop();
                look.push('\u{300}');
            }
            '\u{e0}'..='\u{17f}' => look.push('\u{300}'),
            _ if c.is_whitespace() || c == '\u{200b}' => {}
            _ => look.push(c),
        }
    }
    look
}

struct Header {
    titles: Vec<String>,
    /// The position of each of [`COLUMNS`].
    positions: [Option<usize>; 9],
}

impl Header {
    fn new(cells: &[Cell], warnings: &mut Vec<String>) -> Result<Self, Fault> {
        let titles: Vec<String> = cells.iter().map(|cell| title(&cell.text)).collect();
        let positions = COLUMNS.map(|name| titles.iter().position(|title| title == name));
        let missing: Vec<&str> = COLUMNS
            .into_iter()
            .zip(positions)
            .filter(|(_, position)| position.is_none())
            .map(|(name, _)| name)
            .collect();
        for (index, (title, cell)) in
            titles.iter().zip(cells).enumerate().filter(|(_, (title, _))| !title.is_empty())
        {
            // A column that may be a misspelt one of ours would change the answer if it were passed over.
            let alike = || {
                nearest(title, &missing)
                    .or_else(|| missing.iter().copied().find(|name| title.starts_with(name)))
            };
            match (COLUMNS.contains(&title.as_str()), positions.contains(&Some(index))) {
                (true, true) => {}
                (true, false) => {
                    return Err(Fault::at(
                        cell.offset,
                        format!("there are two columns `{title}`; keep one"),
                    ));
                }
                (false, _) => match alike() {
                    Some(name) => {
                        let advice =
                            format!("did you mean `{name}`? If not, give it a less similar name");
                        return Err(Fault::at(
                            cell.offset,
                            format!("the column `{}` is unknown; {advice}", cell.text),
                        ));
                    }
                    None => warnings.push(format!(
                        "the column `{}` is ignored; those that count are {}",
                        cell.text,
                        COLUMNS.join(", ")
                    )),
                },
            }
        }
        let [.., least, most, _, _, _] = positions.map(|position| Some(&cells[position?]));
        if let Some((least, most)) = least.zip(most)
            && unit(&least.text)
                .zip(unit(&most.text))
                .is_some_and(|(a, b)| !a.eq_ignore_ascii_case(b))
        {
            let message = format!(
                "`{}` and `{}` are in different units; times are not converted, so use one",
                least.text, most.text
            );
            return Err(Fault::at(most.offset, message));
        }
        Ok(Self { titles, positions })
    }

    fn place(
        &self,
        cells: &[Cell],
        number: usize,
        marks: &mut DecimalMarks,
        warnings: &mut Vec<String>,
    ) -> Result<PlaceSpec, Fault> {
        if let Some(stray) = cells.iter().skip(self.titles.len()).find(|cell| !cell.text.is_empty())
        {
            return Err(Fault::at(
                stray.offset,
                "this row has more cells than the header; put a cell that holds the delimiter in quotes",
            ));
        }
        let [name, from, to, tokens, min, max, produce, consume, capacity] = self
            .positions
            .map(|position| cells.get(position?).filter(|cell| !cell.text.is_empty()));
        let name =
            name.map_or_else(|| format!("p{number}"), |cell| unguarded(&cell.text).to_owned());
        if self.positions.iter().flatten().any(|&position| position >= cells.len()) {
            warnings.push(format!(
                "the row of `{name}` is shorter than the header; its last cells are taken as empty"
            ));
        }
        let end = |cell: Option<&Cell>, column: &str| {
            let fault = || {
                Fault::at(
                    cells[0].offset,
                    format!("place `{name}`: `{column}` is empty, but must name a transition"),
                )
            };
            cell.map(|cell| unguarded(&cell.text).to_owned()).ok_or_else(fault)
        };
        let (from, to) = (end(from, "from")?, end(to, "to")?);

        let mut time = |cell: Option<&Cell>, column: &str, default: Rational| {
            let Some(cell) = cell else { return Ok(default) };
            let parsed = marks.plain(&cell.text, cell.offset).parse::<Rational>();
            parsed.map_err(|error| {
                Fault::at(cell.offset, format!("`{column}` of place `{name}`: {error}"))
            })
        };
        let window = (time(min, "min", Rational::ZERO)?, time(max, "max", Rational::INFINITY)?);
        let capacity = capacity.filter(|cell| cell.text.parse() != Ok(Rational::INFINITY));
        let mut count = |cell: Option<&Cell>, column: &str| {
            let read = |cell: &Cell| {
                let count = words::count(
                    &marks.plain(&cell.text, cell.offset),
                    format_args!("`{column}` of place `{name}`"),
                );
                count.map_err(|message| Fault::at(cell.offset, message))
            };
            cell.map(read).transpose()
        };
        let place = PlaceSpec::new(&name)
            .from_weighted(from, [count(produce, "produce")?.unwrap_or(1)])
            .to_weighted(to, [count(consume, "consume")?.unwrap_or(1)])
            .tokens(count(tokens, "tokens")?.unwrap_or(0))
            .window(window.0, window.1);
        Ok(match count(capacity, "capacity")? {
            Some(capacity) => place.capacity(capacity),
            None => place,
        })
    }
}
