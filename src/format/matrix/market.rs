//! Matrix Market files. An entry that is absent is ε, and 0 is the number 0.

use std::fmt::Write;

use crate::format::error::Fault;
use crate::format::limits;
use crate::format::words::{Words, check_total, lines};
use crate::number::Arithmetic;
use crate::{Scalar, SparseMatrix};

pub(in crate::format) const BANNER: &str = "%%MatrixMarket";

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

pub(in crate::format) fn read<S: Scalar>(text: &str) -> Result<SparseMatrix<S>, Fault> {
    let mut lines = lines(text);
    let mut banner = lines.next().ok_or_else(|| Fault::whole("the file is empty"))?;
    pick(&mut banner, &[BANNER])?;
    pick(&mut banner, &["matrix"])?;
    let is_array = pick(&mut banner, &["coordinate", "array"])? == 1;
    let is_pattern = pick(
        &mut banner,
        &["real", "double", "integer", "pattern"][..if is_array { 3 } else { 4 }],
    )? == 3;
    let symmetry = pick(&mut banner, &["general", "symmetric", "skew-symmetric"])?;
    let (is_mirrored, is_skew) = (symmetry > 0, symmetry == 2);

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
            Some(word) => word.parse().map_err(|error| line.fault(error))?,
        };
        if is_mirrored && i != j && !entry.is_epsilon() {
            let value =
                if is_skew { entry.as_value().opposite() } else { Some(entry.as_value().clone()) };
            let mirrored = value.ok_or_else(S::Value::overflow).and_then(S::from_value);
            triplets.push((j, i, mirrored.map_err(|error| line.fault(error))?));
        }
        line.end("one entry")?;
        triplets.push((i, j, entry));
    }
    check_total("entries", announced, found)?;
    SparseMatrix::from_triplets(rows, columns, triplets).map_err(Fault::whole)
}

/// A sparse matrix as a Matrix Market file in coordinate form.
///
/// Nothing is rounded: a number without a finite decimal is written as a fraction, which only
/// this crate reads.
pub fn write_matrix_market<S: Scalar>(matrix: &SparseMatrix<S>) -> String {
    let (rows, columns) = matrix.shape();
    let mut text = format!(
        "{BANNER} matrix coordinate real general\n% Absent entries are {}.\n{rows} {columns} {}\n",
        S::epsilon(),
        matrix.nnz()
    );
    for (i, j, entry) in matrix.triplets() {
        let _ = writeln!(text, "{} {} {entry:#}", i + 1, j + 1);
    }
    text
}
