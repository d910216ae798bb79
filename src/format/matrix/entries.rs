//! What all readers of a matrix share. They pass on the text of each entry, and so are compiled
//! once for all dioids.

use std::borrow::Cow;

use super::labels::Labels;
use crate::format::common::error::{Fault, offset_of};
use crate::format::common::limits;
use crate::format::table::cells::DecimalMarks;
use crate::{MaxPlus, ParseNumberError, Rational};

/// Where the entries that were passed on belong.
pub(super) enum Layout {
    /// Row by row.
    Rows { shape: (usize, usize), labels: Labels },
    /// Each at its position; the others are ε.
    Listed { shape: (usize, usize), positions: Vec<(usize, usize)> },
}

/// A cell's text, and where it starts in the file.
pub(super) type Word<'a> = (&'a str, usize);

/// Takes the entries of a matrix.
pub(super) struct Entries<'a> {
    take: &'a mut dyn FnMut(&str) -> Result<(), ParseNumberError>,
    pub(super) warnings: &'a mut Vec<String>,
    pub(super) marks: DecimalMarks,
    /// The length of the rows so far.
    pub(super) width: Option<usize>,
    /// The labels of the rows, and the last line of words above them.
    pub(super) names: Vec<String>,
    pub(super) titles: Vec<String>,
    count: usize,
    positions: Vec<(usize, usize)>,
}

impl<'a> Entries<'a> {
    pub(super) fn new(
        take: &'a mut dyn FnMut(&str) -> Result<(), ParseNumberError>,
        warnings: &'a mut Vec<String>,
    ) -> Self {
        Self {
            take,
            warnings,
            marks: DecimalMarks::new(b' '),
            width: None,
            names: Vec::new(),
            titles: Vec::new(),
            count: 0,
            positions: Vec::new(),
        }
    }

    fn add(&mut self, (cell, offset): Word<'_>, row: usize, column: usize) -> Result<(), Fault> {
        let fault = |cause: &str| {
            Fault::at(offset, format!("row {}, entry {}: {cause}", row + 1, column + 1))
        };
        self.count += 1;
        if self.count > limits::ENTRIES {
            return Err(Fault::at(
                offset,
                format!("the matrix is too large: the limit is {} entries", limits::ENTRIES),
            ));
        }
        let plain = self.marks.plain(cell, offset);
        let Err(error) =
            (self.take)(&plain).or_else(|error| (self.take)(&unwrapped(&plain).ok_or(error)?))
        else {
            return Ok(());
        };
        Err(if cell.is_empty() {
            fault("the cell is empty; write `eps` where there is no arc")
        } else if is_gap(cell) {
            Fault::at(offset, SHORTENED)
        } else if plain.contains(' ') && plain.split(' ').all(is_number) {
            fault(&format!(
                "`{cell}` is several numbers; use one delimiter, or brackets as in [1 2; 3 4]"
            ))
        } else {
            fault(&error.to_string())
        })
    }

    /// Adds the next row, unless it has no cell.
    pub(super) fn add_row(&mut self, cells: &[Word<'_>]) -> Result<(), Fault> {
        let Some(&(_, start)) = cells.first() else { return Ok(()) };
        let row = self.width.map_or(0, |width| self.count / width);
        for (column, &cell) in cells.iter().enumerate() {
            self.add(cell, row, column)?;
        }
        let (length, width) = (cells.len(), *self.width.get_or_insert(cells.len()));
        if length == width {
            return Ok(());
        }
        let row = row + 1;
        Err(Fault::at(
            start,
            format!(
                "row {row} has {length} entries, but row 1 has {width}; rows must be equally long"
            ),
        ))
    }

    pub(super) fn add_at(
        &mut self,
        cell: Word<'_>,
        row: usize,
        column: usize,
    ) -> Result<(), Fault> {
        self.positions.push((row, column));
        self.add(cell, row, column)
    }

    /// The rows and columns that [`add_row`](Self::add_row) has taken.
    pub(super) fn shape(&self) -> (usize, usize) {
        self.width.map_or((0, 0), |width| (self.count / width, width))
    }

    pub(super) fn into_rows(self) -> Result<Layout, Fault> {
        let shape = self.shape();
        self.marks.finish(self.warnings)?;
        Ok(Layout::Rows { shape, labels: Labels::new(self.names, &self.titles, shape) })
    }

    /// `shape` is the one that the file states. Without one, the matrix ends at its last entries.
    pub(super) fn into_listed(
        self,
        shape: Option<(usize, usize)>,
        text: &str,
    ) -> Result<Layout, Fault> {
        let reach = self.positions.iter().fold((0, 0), |(m, n), &(i, j)| {
            (m.max(i.saturating_add(1)), n.max(j.saturating_add(1)))
        });
        let shape @ (rows, columns) = shape.unwrap_or(reach);
        let most = limits::announced(limits::NODES, text);
        if rows.max(columns) > most {
            return Err(Fault::whole(format!(
                "{rows}×{columns} is too large: the limit is {most} each way"
            )));
        }
        self.marks.finish(self.warnings)?;
        Ok(Layout::Listed { shape, positions: self.positions })
    }
}

pub(super) const SHORTENED: &str =
    "the program that printed this matrix left entries out here; save it, or print it in full";

pub(super) fn is_gap(cell: &str) -> bool {
    ["...", "..", "…", "⋮", "⋱"].contains(&cell)
}

/// A number out of the form that a language gives it: `np.float64(2.5)`, `-np.inf`, `1//3`, `Inf32`.
fn unwrapped(cell: &str) -> Option<Cow<'_, str>> {
    let (sign, rest) = cell.strip_prefix('-').map_or(("", cell), |rest| ("-", rest));
    let rest = ["np.", "numpy.", "math."]
        .iter()
        .find_map(|module| rest.strip_prefix(module))
        .unwrap_or(rest);
    let call = rest.strip_suffix(')').and_then(|rest| rest.split_once('('));
    let bare = match call {
        Some((kind, inside))
            if ["float", "int", "uint"].iter().any(|prefix| kind.starts_with(prefix)) =>
        {
            inside.trim_matches(['\'', '"']).to_owned()
        }
        _ if rest == "⋅" => "eps".to_owned(),
        _ if rest == "Inf32" => "inf".to_owned(),
        _ if rest.starts_with(|c: char| c.is_ascii_digit()) => {
            rest.replacen("//", "/", 1).replacen('f', "e", 1)
        }
        _ => rest.to_owned(),
    };
    Some(Cow::Owned(format!("{sign}{bare}"))).filter(|bare| bare != cell)
}

pub(super) fn is_number(cell: &str) -> bool {
    let reads = |text: &str| text.parse::<MaxPlus<Rational>>().is_ok();
    reads(cell) || unwrapped(cell).is_some_and(|bare| reads(&bare))
}

/// A name or a part of a heading, and not a number or a faulty one.
pub(super) fn is_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic) && !cell.eq_ignore_ascii_case("nan") && !is_number(cell)
}

/// `#N/A` and `5%` are faulty cells, not comments.
pub(super) fn uncommented(line: &str) -> &str {
    const ERRORS: [&str; 7] = ["N/A", "DIV/", "REF!", "VALUE!", "NAME?", "NUM!", "NULL!"];
    let starts_comment = |&(at, mark): &(usize, &str)| {
        let is_cell = mark == "#" && ERRORS.iter().any(|error| line[at + 1..].starts_with(error));
        !is_cell && (at == 0 || line[..at].ends_with([' ', '\t', ';', ']']))
    };
    line.match_indices(['#', '%']).find(starts_comment).map_or(line, |(at, _)| &line[..at])
}

/// The lines that are more than blanks, comments, or a command that was typed at a prompt.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_command = |line: &str| {
        [">>", "julia>", "octave:", "In ["].iter().any(|prompt| line.starts_with(prompt))
    };
    let trimmed = text.split('\n').map(|line| uncommented(line).trim());
    trimmed.map(without_output_number).filter(move |line| !line.is_empty() && !is_command(line))
}

/// A notebook puts `Out[3]:` before a result.
fn without_output_number(line: &str) -> &str {
    line.strip_prefix("Out[")
        .and_then(|rest| rest.split_once("]:"))
        .map_or(line, |(_, rest)| rest.trim_start())
}

/// The words of a line of `text`, between spaces and tabs.
pub(super) fn words<'a>(text: &str, line: &'a str) -> Vec<Word<'a>> {
    let words = line.trim_end_matches(';').split([' ', '\t']).filter(|word| !word.is_empty());
    words.map(|word| (word.trim_matches('"'), offset_of(text, word))).collect()
}

/// The whole numbers in a line of words, such as those of `Columns 1 through 8:`.
pub(super) fn numbers_in(line: &str) -> Vec<usize> {
    line.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}
