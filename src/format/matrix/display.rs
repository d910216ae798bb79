//! A matrix as Julia, MATLAB and Octave show it: under a line with its size or its name, after a
//! common factor, and in blocks of columns where it is wide.

use super::entries::{Entries, Layout, lines, numbers_in, words};
use crate::format::common::error::Fault;

/// A line that is not a row.
enum Heading<'a> {
    /// `A =`.
    Name,
    /// `2×3 Matrix{Float64}:` or `3-element Vector{Int64}:`.
    Shape(usize, usize),
    /// `1.0e+03 *`, as its exponent with the `e`.
    Factor(&'a str),
    /// `Columns 9 through 12`, as the index of the first.
    Columns(usize),
}

fn heading(line: &str) -> Option<Heading<'_>> {
    let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
    let is_titled = rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '(');
    if let Some(factor) = line.strip_suffix('*') {
        let (one, exponent) = factor.trim().split_at(factor.find('e')?);
        return (one.parse::<f64>() == Ok(1.0)).then_some(Heading::Factor(exponent));
    }
    match numbers_in(first)[..] {
        [rows, columns] if is_titled && first.contains('×') => Some(Heading::Shape(rows, columns)),
        [rows] if is_titled && first.ends_with("-element") => Some(Heading::Shape(rows, 1)),
        [] if ["Column", "Columns"].contains(&first) && !rest.contains([',', ';', '\t']) => {
            numbers_in(rest).first()?.checked_sub(1).map(Heading::Columns)
        }
        _ => (line.ends_with('=') || line == "Diagonal Matrix").then_some(Heading::Name),
    }
}

pub(super) fn is_display(text: &str) -> bool {
    let mut lines = lines(text).take(4);
    let is_delimited = |line: &str| heading(line).is_none() && line.contains([',', ';']);
    lines.clone().any(|line| heading(line).is_some()) && !lines.any(is_delimited)
}

pub(super) fn read(text: &str, mut entries: Entries<'_>) -> Result<Layout, Fault> {
    let (mut stated, mut factor) = (None, "");
    // The size of the blocks before this one, and of this one.
    let ((mut rows, mut left), (mut row, mut width)) = ((None, 0), (0, 0));
    let uneven = |line: &str| Fault::on(text, line, "the blocks of columns do not fit together");
    for line in lines(text) {
        match heading(line) {
            Some(Heading::Columns(first)) => {
                if first != left + width || (row > 0 && *rows.get_or_insert(row) != row) {
                    return Err(uneven(line));
                }
                (left, row, width) = (first, 0, 0);
            }
            Some(_) if left + row > 0 => {
                return Err(Fault::on(text, line, "this starts a second matrix; a file holds one"));
            }
            Some(Heading::Name) => {}
            Some(Heading::Shape(rows, columns)) => stated = Some((rows, columns)),
            Some(Heading::Factor(exponent)) => factor = exponent,
            None => {
                let cells = words(text, line);
                for (column, &(cell, offset)) in cells.iter().enumerate() {
                    let scaled =
                        if cell.ends_with(|c: char| c.is_ascii_digit()) { factor } else { "" };
                    entries.add_at((&format!("{cell}{scaled}"), offset), row, left + column)?;
                }
                if row > 0 && cells.len() != width {
                    let (number, length) = (row + 1, cells.len());
                    return Err(Fault::on(
                        text,
                        line,
                        format!(
                            "row {number} has {length} entries, but row 1 has {width}; rows must be equally long"
                        ),
                    ));
                }
                (row, width) = (row + 1, cells.len());
            }
        }
    }
    let shape = (row, left + width);
    if rows.is_some_and(|rows| rows != row) || row == 0 {
        return Err(Fault::at(text.trim_end().len(), "rows are missing here"));
    }
    if let Some((rows, columns)) = stated.filter(|&stated| stated != shape) {
        return Err(Fault::whole(format!(
            "the matrix is said to be {rows}×{columns}, but {row}×{} are shown",
            shape.1
        )));
    }
    if !factor.is_empty() {
        entries.warnings.push(format!(
            "the entries are multiplied by 1{factor}, and have only the digits that were shown"
        ));
    }
    entries.into_listed(Some(shape), text)
}
