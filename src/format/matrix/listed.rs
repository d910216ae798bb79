//! Reads a sparse matrix printed with one entry per line: `(2,1) 5` in MATLAB, `(2, 1) -> 5` in
//! Octave, and `(1, 0) 5` in SciPy, which counts from 0.

use super::entries::{Entries, Layout, SHORTENED, numbers_in, words};
use crate::format::common::error::Fault;

/// The position of an entry as it is written, and the rest of its line.
fn entry(line: &str) -> Option<([usize; 2], &str)> {
    let (position, value) = line.trim().strip_prefix('(')?.split_once(')')?;
    let (row, column) = position.split_once(',')?;
    Some(([row.trim().parse().ok()?, column.trim().parse().ok()?], value))
}

pub(super) fn is_listed(text: &str) -> bool {
    text.lines().filter(|line| !line.trim().is_empty()).take(6).any(|line| entry(line).is_some())
}

/// The shape in a line above the entries.
fn stated_shape(line: &str) -> Option<(usize, usize)> {
    let after = ["shape (", "(rows ="].iter().find_map(|key| Some(line.split_once(key)?.1));
    match numbers_in(after.or(line.contains('×').then_some(line))?)[..] {
        [rows, columns, ..] => Some((rows, columns)),
        _ => None,
    }
}

pub(super) fn read(text: &str, mut entries: Entries<'_>) -> Result<Layout, Fault> {
    let (mut shape, mut has_started) = (None, false);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let Some((position, value)) = entry(line) else {
            if has_started {
                let is_gap = line.trim().starts_with(':');
                return Err(Fault::on(
                    text,
                    line,
                    if is_gap { SHORTENED } else { "expected `(row, column) value`" },
                ));
            }
            shape = shape.or(stated_shape(line));
            continue;
        };
        has_started = true;
        let is_scipy = line.contains(", ") && !line.contains("->");
        let [Some(row), Some(column)] =
            position.map(|number| number.checked_sub(usize::from(!is_scipy)))
        else {
            return Err(Fault::on(text, line, "rows and columns count from 1 here"));
        };
        match words(text, value.trim_start().trim_start_matches("->"))[..] {
            [cell] => entries.add_at(cell, row, column)?,
            _ => return Err(Fault::on(text, value, "expected one value")),
        }
    }
    if let Some(factor) = text.lines().find(|line| line.trim_end().ends_with('*')) {
        return Err(Fault::on(
            text,
            factor,
            "a common factor is not read here; use `format long g`",
        ));
    }
    if shape.is_none() {
        entries
            .warnings
            .push("the matrix has no stated size, so it ends at its last entries".into());
    }
    entries.into_listed(shape, text)
}
