//! Reads a matrix from delimited text such as CSV, with the headings and labels that spreadsheets
//! and pandas add.

use super::entries::{
    Entries, Layout, SHORTENED, Word, is_gap, is_number, is_word, lines, uncommented, words,
};
use crate::format::common::error::Fault;
use crate::format::common::limits;
use crate::format::table::cells::{DecimalMarks, announced_delimiter, for_each_row, has_unquoted};

const SEPARATORS: [char; 4] = [';', ',', '\t', ' '];

/// What the rows are split by, and where they start.
struct Splitting {
    delimiter: u8,
    start: usize,
    /// Whether spaces and tabs are all the same.
    by_blanks: bool,
}

impl Splitting {
    fn for_each_row(
        &self,
        text: &str,
        visit: &mut dyn FnMut(&[Word<'_>]) -> Result<bool, Fault>,
    ) -> Result<(), Fault> {
        if self.by_blanks {
            // pandas ends a long frame with its size.
            let is_footer = |line: &&str| {
                (line.starts_with('[') && line.ends_with("columns]")) || is_series_footer(line)
            };
            for line in lines(text).filter(|line| !is_footer(line)) {
                if !visit(&words(text, line))? {
                    break;
                }
            }
            return Ok(());
        }
        for_each_row(text, self.start, self.delimiter, limits::CELLS, |cells| {
            let mut row = Vec::new();
            for cell in cells {
                let bare = uncommented(&cell.text);
                row.push((bare.trim_end().trim_end_matches(';'), cell.offset));
                if bare.len() < cell.text.len() {
                    break;
                }
            }
            while row.pop_if(|(cell, _)| cell.is_empty()).is_some() {}
            if row.is_empty() { Ok(true) } else { visit(&row) }
        })
    }
}

/// pandas prints a series as its labels and its values, and then its type.
fn is_series_footer(line: &str) -> bool {
    line.starts_with("dtype: ") || line.contains(", dtype: ")
}

pub(super) fn read(text: &str, mut entries: Entries<'_>) -> Result<Layout, Fault> {
    // A title may hold any punctuation, so only the rows show the delimiter.
    let starts_with_word = |line: &&str| {
        line.split([';', ',', '\t', ' ', '"']).find(|cell| !cell.is_empty()).is_none_or(is_word)
    };
    let numbers = || lines(text).skip_while(starts_with_word);
    // Rows that all start with a word have names, if there are several or they have a heading.
    let has_heading = lines(text).next().is_some_and(|line| !line.split(SEPARATORS).any(is_number));
    let has_names = numbers().next().is_none() && (has_heading || lines(text).nth(1).is_some());
    let named =
        || lines(text).filter(|line| has_names && !is_series_footer(line)).skip(has_heading.into());
    let body = || numbers().filter(|line| !is_series_footer(line)).chain(named());
    // R labels its rows and columns with [1,] and [,1].
    let splits = |&&mark: &&u8| {
        body().any(|line| !line.starts_with('[') && has_unquoted(line.trim_end_matches(';'), mark))
    };
    let found = b";\t,".iter().find(splits).copied().unwrap_or(b' ');
    let (delimiter, start) = announced_delimiter(text).unwrap_or((found, 0));
    let is_mixed =
        delimiter == b'\t' && !text.contains([',', '"']) && body().any(|line| line.contains(' '));
    let splitting = Splitting { delimiter, start, by_blanks: delimiter == b' ' || is_mixed };

    entries.marks = DecimalMarks::new(delimiter);
    let frame = Frame::of(text, &splitting)?;
    let has_names = has_names || lines(text).last().is_some_and(is_series_footer);
    let has_labels = has_names || frame == Some(Frame::Labelled);
    let mut rows = Rows { entries, indent: 0, has_labels, has_titles: frame.is_some() };
    splitting.for_each_row(text, &mut |cells| rows.push(cells).map(|()| true))?;

    let Rows { entries, indent, .. } = rows;
    if entries.width.is_none() {
        return Err(Fault::whole("there is no row of numbers"));
    }
    let guess = match frame {
        Some(Frame::Labelled) => "the first row and the first column were taken for labels",
        Some(Frame::Numbered) => {
            "the first row counts from 0, and was taken for pandas's labels of the columns"
        }
        None if has_names => "the first column was taken for the rows' names",
        None if indent > 0 => {
            "the empty columns on the left are not part of the matrix; write `eps` for a column without arcs"
        }
        None => return entries.into_rows(),
    };
    entries.warnings.push(guess.into());
    entries.into_rows()
}

/// A first row of labels that may be numbers.
#[derive(Clone, Copy, PartialEq)]
enum Frame {
    /// It lacks its first cell, under which the rows have their labels.
    Labelled,
    /// It is 0, 1, 2, … above rows of floats.
    Numbered,
}

impl Frame {
    fn of(text: &str, splitting: &Splitting) -> Result<Option<Self>, Fault> {
        let mut rows: Vec<Vec<(String, usize)>> = Vec::new();
        splitting.for_each_row(text, &mut |cells| {
            rows.push(
                cells
                    .iter()
                    .take(limits::COLUMNS)
                    .map(|&(cell, at)| (cell.to_owned(), at))
                    .collect(),
            );
            Ok(rows.len() < 2)
        })?;
        let [first, second] = &rows[..] else { return Ok(None) };
        let texts = |row: &'_ [(String, usize)]| {
            row.iter().map(|(cell, _)| cell.clone()).collect::<Vec<_>>()
        };
        let column =
            |&(_, offset): &(String, usize)| text[..offset].rsplit('\n').next().map_or(0, str::len);
        let (top, next) = (texts(first), texts(second));
        let (Some(corner), Some(label)) = (top.first(), next.first()) else { return Ok(None) };
        let counts_from = |start: usize| {
            top.iter().zip(start..).all(|(cell, number)| *cell == number.to_string())
        };

        let is_labelled = if splitting.by_blanks {
            // A row that is one short is no header unless it is set in, and is labels.
            let is_labels =
                counts_from(0) || counts_from(1) || !top.iter().any(|cell| is_number(cell));
            next.len() == top.len() + 1 && column(&first[0]) > column(&second[0]) && is_labels
        } else {
            corner.is_empty() && !label.is_empty() && next.len() == top.len() && !top[1].is_empty()
        };
        if let Some((_, offset)) = first.iter().find(|(cell, _)| is_gap(cell) || cell == "\\") {
            return Err(Fault::at(*offset, SHORTENED));
        }
        let is_float =
            |cell: &String| cell.contains('.') && cell.len() > 1 || cell.ends_with("inf");
        let is_numbered = splitting.delimiter == b','
            && top.len() > 1
            && counts_from(0)
            && next.iter().all(is_float)
            && next.iter().any(|cell| cell.ends_with(".0"));
        Ok(if is_labelled { Some(Self::Labelled) } else { is_numbered.then_some(Self::Numbered) })
    }
}

struct Rows<'a> {
    entries: Entries<'a>,
    /// The empty columns to the left of the first row.
    indent: usize,
    /// Whether each row starts with its name.
    has_labels: bool,
    /// Whether the next row has the columns' labels.
    has_titles: bool,
}

impl Rows<'_> {
    /// Adds a row, unless it is a title or a header above the numbers.
    fn push(&mut self, cells: &[Word<'_>]) -> Result<(), Fault> {
        let texts = || cells.iter().map(|(cell, _)| (*cell).to_owned()).collect();
        if std::mem::take(&mut self.has_titles) {
            self.entries.titles = texts();
            return Ok(());
        } else if cells.is_empty() {
            return Ok(());
        }
        let blank = cells.iter().take_while(|(cell, _)| cell.is_empty()).count();
        if self.entries.width.is_none() {
            if cells.iter().all(|(cell, _)| cell.is_empty() || is_word(cell)) {
                // pandas puts the name of its index on a line of its own.
                if cells.len() >= self.entries.titles.len() {
                    self.entries.titles = texts();
                }
                let start: Vec<&str> = cells.iter().take(3).map(|(cell, _)| *cell).collect();
                self.entries.warnings.push(format!(
                    "the line that starts with `{}` has no number and was taken for a heading",
                    start.join(" ")
                ));
                return Ok(());
            }
            // A matrix may start anywhere on a sheet.
            self.indent = blank;
        }
        let cells = &cells[blank.min(self.indent)..];
        let (label, cells) = cells.split_at(usize::from(self.has_labels).min(cells.len()));
        self.entries.names.extend(label.iter().map(|(name, _)| (*name).to_owned()));
        self.entries.add_row(cells)
    }
}
