//! A dense matrix as text: delimited rows, or a MATLAB literal.

use crate::format::error::{Fault, offset_of};
use crate::format::limits;
use crate::format::table::cells::{DecimalMarks, announced_delimiter, for_each_row, has_unquoted};
use crate::number::Arithmetic;
use crate::{Matrix, MaxPlus, Rational, Scalar};

/// Collects rows of equal length.
struct Rows<'a, S> {
    entries: Vec<S>,
    width: Option<usize>,
    /// The empty columns to the left of the first row.
    indent: usize,
    /// Whether each row starts with its name.
    has_labels: bool,
    marks: DecimalMarks,
    warnings: &'a mut Vec<String>,
}

pub(in crate::format) fn read<S: Scalar>(
    text: &str,
    warnings: &mut Vec<String>,
) -> Result<Matrix<S>, Fault> {
    if let Some(line) = text.split('\n').find(|line| line.len() > limits::LINE_BYTES) {
        return Err(Fault::on(
            text,
            line,
            format!("the line is too long: the limit is {} bytes", limits::LINE_BYTES),
        ));
    }
    let lines =
        || text.split('\n').map(|line| uncommented(line).trim()).filter(|line| !line.is_empty());
    let is_literal = lines().next().is_some_and(|line| {
        line.split_once('[')
            .is_some_and(|(before, _)| before.is_empty() || before.trim_end().ends_with('='))
    });
    // A title may hold any punctuation, so only the rows show the delimiter.
    let body = || {
        lines().skip_while(|line| {
            line.split([';', ',', '\t', ' ', '"']).find(|cell| !cell.is_empty()).is_none_or(is_word)
        })
    };
    // Under a heading, rows that all start with a word have names.
    let has_labels = !is_literal
        && body().next().is_none()
        && lines().next().is_some_and(|line| {
            !line.split([';', ',', '\t', ' ']).any(|cell| cell.parse::<Rational>().is_ok())
        });
    let body = || body().chain(lines().filter(|_| has_labels).skip(1));
    let found = b";\t,"
        .iter()
        .find(|&&delimiter| body().any(|line| has_unquoted(line.trim_end_matches(';'), delimiter)));
    let (delimiter, start) =
        announced_delimiter(text).unwrap_or((found.copied().unwrap_or(b' '), 0));

    let mut rows = Rows {
        entries: Vec::new(),
        width: None,
        indent: 0,
        has_labels,
        marks: DecimalMarks::new(delimiter),
        warnings,
    };
    if is_literal {
        literal(text, &mut rows)?;
    } else if delimiter == b' '
        || (delimiter == b'\t'
            && !text.contains([',', '"'])
            && body().any(|line| line.contains(' ')))
    {
        for line in lines() {
            let words =
                line.trim_end_matches(';').split([' ', '\t']).filter(|word| !word.is_empty());
            rows.push(
                &words
                    .map(|word| (word.trim_matches('"'), offset_of(text, word)))
                    .collect::<Vec<_>>(),
            )?;
        }
    } else {
        for_each_row(text, start, delimiter, |cells| {
            let end = cells.iter().position(|cell| uncommented(&cell.text).len() < cell.text.len());
            let cells = cells.iter().take(end.map_or(usize::MAX, |end| end + 1));
            rows.push(
                &cells
                    .map(|cell| {
                        (uncommented(&cell.text).trim_end().trim_end_matches(';'), cell.offset)
                    })
                    .collect::<Vec<_>>(),
            )
        })?;
    }
    rows.marks.finish(rows.warnings)?;
    if rows.has_labels && rows.width.is_some() {
        rows.warnings
            .push("the first column has no number and was taken for the rows' names".into());
    } else if rows.indent > 0 {
        rows.warnings.push("the empty columns on the left are not part of the matrix; write `eps` for a column without arcs".into());
    }
    let width = rows
        .width
        .or(is_literal.then_some(0))
        .ok_or_else(|| Fault::whole("there is no row of numbers"))?;
    Matrix::from_vec(rows.entries.len().checked_div(width).unwrap_or(0), width, rows.entries)
        .map_err(Fault::whole)
}

fn is_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
        && !cell.eq_ignore_ascii_case("nan")
        && cell.parse::<MaxPlus<Rational>>().is_err()
}

/// `#N/A` and `5%` are faulty cells, not comments.
fn uncommented(line: &str) -> &str {
    let starts_comment = |&(at, mark): &(usize, &str)| {
        let is_cell = mark == "#"
            && ["N/A", "DIV/", "REF!", "VALUE!", "NAME?", "NUM!", "NULL!"]
                .iter()
                .any(|error| line[at + 1..].starts_with(error));
        !is_cell && (at == 0 || line[..at].ends_with([' ', '\t', ';', ']']))
    };
    line.match_indices(['#', '%']).find(starts_comment).map_or(line, |(at, _)| &line[..at])
}

/// `A = [1 2; -Inf 3];`, or NumPy's and JSON's `[[1, 2], [-inf, 3]]`.
fn literal<S: Scalar>(text: &str, rows: &mut Rows<'_, S>) -> Result<(), Fault> {
    let (mut depth, mut is_closed, mut row) = (0_usize, false, Vec::new());
    for line in text.split('\n').map(uncommented) {
        let (line, continues) =
            line.trim_end().strip_suffix("...").map_or((line, false), |line| (line, true));
        let line = if depth == 0 && !is_closed {
            line.find('[').map_or("", |at| &line[at..])
        } else {
            line
        };
        for piece in line.split_inclusive(|c: char| c.is_whitespace() || "[],;".contains(c)) {
            let word = piece.trim_end_matches(|c: char| c.is_whitespace() || "[],;".contains(c));
            let mark = &piece[word.len()..];
            if (is_closed && (!word.is_empty() || mark == "["))
                || (depth == 0 && mark == "]")
                || (depth == 2 && mark == "[")
            {
                return Err(Fault::on(
                    text,
                    piece,
                    "expected one matrix in brackets, and nothing after it",
                ));
            }
            if !word.is_empty() {
                row.push((word.trim_matches('"'), offset_of(text, word)));
            }
            if mark == ";" || mark == "]" {
                rows.add(&std::mem::take(&mut row))?;
            }
            depth = depth + usize::from(mark == "[") - usize::from(mark == "]");
            is_closed |= mark == "]" && depth == 0;
        }
        if depth == 1 && !continues {
            rows.add(&std::mem::take(&mut row))?;
        }
    }
    if is_closed {
        Ok(())
    } else {
        Err(Fault::at(text.trim_end().len(), "the closing `]` is missing"))
    }
}

impl<S: Scalar> Rows<'_, S> {
    /// Adds a row, unless it is blank, or a title or header above the numbers.
    fn push(&mut self, cells: &[(&str, usize)]) -> Result<(), Fault> {
        let cells = &cells
            [..cells.iter().rposition(|(cell, _)| !cell.is_empty()).map_or(0, |last| last + 1)];
        let is_numeric = |cell: &str| !cell.is_empty() && !is_word(cell);
        if self.width.is_none()
            && !cells.is_empty()
            && !cells.iter().any(|(cell, _)| is_numeric(cell))
        {
            let words: Vec<&str> = cells.iter().take(3).map(|(cell, _)| *cell).collect();
            self.warnings.push(format!(
                "the line that starts with `{}` has no number and was taken for a heading",
                words.join(" ")
            ));
            return Ok(());
        }
        let blank = cells.iter().take_while(|(cell, _)| cell.is_empty()).count();
        // A matrix may start anywhere on a sheet.
        if self.width.is_none() {
            self.indent = blank;
        }
        let label = usize::from(self.has_labels && !cells.is_empty());
        self.add(&cells[blank.min(self.indent) + label..])
    }

    fn add(&mut self, cells: &[(&str, usize)]) -> Result<(), Fault> {
        let Some(&(_, start)) = cells.first() else { return Ok(()) };
        if self.entries.len() + cells.len() > limits::ENTRIES {
            return Err(Fault::at(
                start,
                format!("the matrix is too large: the limit is {} entries", limits::ENTRIES),
            ));
        }
        let row = self.width.map_or(0, |width| self.entries.len() / width) + 1;
        for (column, &(cell, offset)) in cells.iter().enumerate() {
            let fault = |cause: &dyn std::fmt::Display| {
                Fault::at(offset, format!("row {row}, entry {}: {cause}", column + 1))
            };
            if cell.is_empty() {
                return Err(fault(&"the cell is empty; write `eps` where there is no arc"));
            }
            let plain = self.marks.plain(cell, offset);
            self.entries.push(plain.parse().map_err(|error| {
                if plain.contains(' ') && plain.split(' ').all(|part| S::Value::parse_text(part).is_ok()) {
                    fault(&format!("`{cell}` is several numbers; use one delimiter, or brackets as in [1 2; 3 4]"))
                } else {
                    fault(&error)
                }
            })?);
        }
        let width = *self.width.get_or_insert(cells.len());
        if cells.len() != width {
            return Err(Fault::at(
                start,
                format!(
                    "row {row} has {} entries, but row 1 has {width}; rows must be equally long",
                    cells.len()
                ),
            ));
        }
        Ok(())
    }
}
