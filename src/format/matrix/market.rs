//! Matrix Market files. An entry that is absent is ε, and 0 is the number 0.

use std::collections::HashMap;
use std::fmt::Write;

use super::read::assemble;
use crate::format::common::error::Fault;
use crate::format::common::limits;
use crate::format::common::words::{Words, check_total, lines};
use crate::number::Arithmetic;
use crate::{Rational, Scalar, SparseMatrix};

pub(in crate::format) const BANNER: &str = "%%MatrixMarket";

/// Starts a comment that gives a rounded entry's row, column and exact value.
const EXACT: &str = "% exact ";

/// The position of the banner's next word among `known`.
fn pick(banner: &mut Words<'_>, known: &[&str]) -> Result<usize, Fault> {
    let word = banner.next().unwrap_or_default();
    let found = known.iter().position(|name| name.eq_ignore_ascii_case(word));
    found.ok_or_else(|| {
        banner.fault(format!(
            "the first line has `{word}` where only {} is supported",
            known.join(" or ")
        ))
    })
}

pub(in crate::format) fn read<S: Scalar>(
    text: &str,
    warnings: &mut Vec<String>,
) -> Result<SparseMatrix<S>, Fault> {
    let mut lines = lines(text);
    let mut banner = lines.next().ok_or_else(|| Fault::whole("the file is empty"))?;
    pick(&mut banner, &[BANNER])?;
    pick(&mut banner, &["matrix"])?;
    let is_array = pick(&mut banner, &["coordinate", "array"])? == 1;
    let fields = ["real", "double", "integer", "unsigned-integer", "pattern"];
    let is_pattern = pick(&mut banner, &fields[..if is_array { 4 } else { 5 }])? == 4;
    let symmetry = pick(&mut banner, &["general", "symmetric", "skew-symmetric"])?;
    let (is_mirrored, is_skew) = (symmetry > 0, symmetry == 2);

    if is_pattern && "2".parse::<S>().is_ok() {
        warnings.push(format!(
            "the file is a pattern without weights, so every entry is {:#}",
            S::unit()
        ));
    }

    let mut lines =
        lines.filter(|line| line.clone().next().is_some_and(|word| !word.starts_with('%')));
    let mut sizes =
        lines.next().ok_or_else(|| Fault::whole("the line `ROWS COLUMNS ENTRIES` is missing"))?;
    let rows = sizes.size("the number of rows", limits::announced(limits::NODES, text))?;
    let columns = sizes.size("the number of columns", limits::announced(limits::NODES, text))?;
    if is_mirrored && rows != columns {
        return Err(sizes.fault("a symmetric matrix must be square"));
    }
    // An array runs down its columns, from the diagonal or below it if it is mirrored.
    let first_row = move |j: usize| if is_mirrored { j + usize::from(is_skew) } else { 0 };
    let mut positions = (0..columns).flat_map(|j| (first_row(j)..rows).map(move |i| (i, j)));
    let in_array = || (0..columns).map(|j| rows.saturating_sub(first_row(j)) as u64).sum();
    let announced = if is_array { in_array() } else { sizes.natural("the number of entries")? };
    sizes.end(if is_array { "ROWS COLUMNS" } else { "ROWS COLUMNS ENTRIES" })?;

    let exact = exact_entries(text);
    let (mut triplets, mut found) = (Vec::new(), 0);
    for mut line in lines {
        found += 1;
        if triplets.len() >= limits::ENTRIES {
            return Err(
                line.fault(format!("there are too many entries: the limit is {}", limits::ENTRIES))
            );
        }
        let (i, j) = match is_array {
            true => positions
                .next()
                .ok_or_else(|| line.fault(format!("the array has only {announced} entries")))?,
            false => (line.index("the row", 1, rows)?, line.index("the column", 1, columns)?),
        };
        let entry: S = match if is_pattern { None } else { Some(line.next().unwrap_or_default()) } {
            None => S::unit(),
            Some("") => return Err(line.fault("the entry's value is missing")),
            Some(word) => {
                // An entry that was edited since no longer goes with its comment.
                let is_current =
                    |fraction: &&&str| rounded(fraction).is_some_and(|decimal| decimal == word);
                let word = exact.get(&(i, j)).filter(is_current).unwrap_or(&word);
                word.parse().map_err(|error| line.fault(error))?
            }
        };
        if is_mirrored && i != j && (is_skew || !entry.is_epsilon()) {
            let value =
                if is_skew { entry.as_value().opposite() } else { Some(entry.as_value().clone()) };
            let mirrored = value.ok_or_else(S::Value::overflow).and_then(S::from_value);
            triplets.push((j, i, mirrored.map_err(|error| line.fault(error))?));
        }
        line.end("one entry")?;
        triplets.push((i, j, entry));
    }
    check_total("entries", announced, found)?;
    if is_skew && is_array {
        // An array has no absent entries, and a = −a leaves only 0.
        let zero: S = "0".parse().map_err(Fault::whole)?;
        triplets.extend((0..rows).map(|i| (i, i, zero.clone())));
    }
    assemble((rows, columns), triplets, warnings)
}

fn exact_entries(text: &str) -> HashMap<(usize, usize), &str> {
    let comments = text.lines().take_while(|line| line.starts_with('%'));
    let entries = comments.filter_map(|line| {
        let mut words = line.strip_prefix(EXACT)?.split(' ');
        let mut index = || words.next()?.parse::<usize>().ok()?.checked_sub(1);
        Some(((index()?, index()?), words.next()?))
    });
    entries.collect()
}

/// The decimal nearest to a fraction such as `1/3`, to the precision of an `f64`.
fn rounded(fraction: &str) -> Option<String> {
    let (above, below) = fraction.split_once('/')?;
    let value = fraction.parse::<Rational>().ok()?.to_f64();
    if value.is_normal() {
        return Some(format!("{value:?}"));
    }
    // Beyond the range of a float, the leading digits are divided.
    let digits = above.trim_start_matches('-');
    let leading = |digits: &str| format!("0.{digits}").parse::<f64>().ok();
    let exponent = digits.len() as i64 - below.len() as i64;
    Some(format!("{}e{exponent}", (leading(digits)? / leading(below)?).copysign(value)))
}

/// Whether [`write_matrix_market`] rounds an entry for other programs.
#[cfg(feature = "report")]
pub(crate) fn has_fraction(written: &str) -> bool {
    written.lines().take_while(|line| line.starts_with('%')).any(|line| line.starts_with(EXACT))
}

/// A sparse matrix as a Matrix Market file in coordinate form.
///
/// The format has no fractions. A number without a finite decimal is rounded as for an `f64`, and
/// a comment holds its exact value, which this crate reads back.
pub fn write_matrix_market<S: Scalar>(matrix: &SparseMatrix<S>) -> String {
    let (mut comments, mut entries) = (String::new(), String::new());
    for (i, j, entry) in matrix.triplets() {
        let (row, column, mut value) = (i + 1, j + 1, format!("{entry:#}"));
        if let Some(decimal) = rounded(&value) {
            let _ = writeln!(comments, "{EXACT}{row} {column} {value}");
            value = decimal;
        }
        let _ = writeln!(entries, "{row} {column} {value}");
    }
    let ((rows, columns), count, epsilon) = (matrix.shape(), matrix.nnz(), S::epsilon());
    let head =
        format!("{BANNER} matrix coordinate real general\n% Absent entries are {epsilon}.\n");
    format!("{head}{comments}{rows} {columns} {count}\n{entries}")
}
