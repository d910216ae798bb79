//! Octave's text files, in which comments give the type and the size of each variable.

use super::entries::{Entries, Layout, Word, lines, words};
use crate::format::common::error::Fault;
use crate::format::common::words::{check_total, count};

/// The values of a comment such as `# rows: 3`.
fn stated<'a>(text: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    text.lines().filter_map(move |line| {
        Some(
            line.strip_prefix(['#', '%'])?
                .trim_start()
                .strip_prefix(key)?
                .strip_prefix(':')?
                .trim(),
        )
    })
}

pub(super) fn is_saved(text: &str) -> bool {
    let head =
        &text[..text.lines().take(4).map(|line| line.len() + 1).sum::<usize>().min(text.len())];
    stated(head, "name").next().is_some() && stated(head, "type").next().is_some()
}

pub(super) fn is_sparse(text: &str) -> bool {
    stated(text, "type").next().is_some_and(|kind| kind.contains("sparse"))
}

fn size((word, offset): Word<'_>) -> Result<usize, Fault> {
    let size = count(word, "a size or an index").map_err(|cause| Fault::at(offset, cause))?;
    Ok(usize::try_from(size).unwrap_or(usize::MAX))
}

pub(super) fn read(text: &str, mut entries: Entries<'_>) -> Result<Layout, Fault> {
    if let Some(second) = stated(text, "name").nth(1) {
        return Err(Fault::on(text, second, "this is a second variable; save the matrix alone"));
    }
    let number = |key: &str| {
        let value = stated(text, key)
            .next()
            .and_then(|value| words(text, value).first().map(|&word| size(word)));
        value.unwrap_or_else(|| Err(Fault::whole(format!("the line `# {key}:` is missing"))))
    };
    let kind = stated(text, "type").next().unwrap_or_default();
    let mut rows = lines(text).map(|line| words(text, line));
    let mut found = 0;
    match kind.trim_start_matches("global ").trim_start_matches("float ") {
        "sparse matrix" | "sparse bool matrix" => {
            for cells in rows {
                let [row, column, value] = cells[..] else {
                    return Err(malformed(&cells, "ROW COLUMN VALUE"));
                };
                let (Some(row), Some(column)) =
                    (size(row)?.checked_sub(1), size(column)?.checked_sub(1))
                else {
                    return Err(malformed(&cells, "ROW COLUMN VALUE, from 1"));
                };
                entries.add_at(value, row, column)?;
                found += 1;
            }
            check_total("entries", number("nnz")? as u64, found)?;
            entries.into_listed(Some((number("rows")?, number("columns")?)), text)
        }
        type_name
            if type_name.contains("complex")
                || type_name.contains("diagonal")
                || type_name.contains("permutation") =>
        {
            Err(unsupported(text, kind))
        }
        type_name if type_name.ends_with("matrix") && stated(text, "ndims").next().is_some() => {
            // The size comes first, and then the entries, column by column.
            let first = rows.next().unwrap_or_default();
            let [height, width] = first[..] else { return Err(malformed(&first, "ROWS COLUMNS")) };
            let shape @ (height, width) = (size(height)?, size(width)?);
            for cell in rows.flatten() {
                entries.add_at(cell, found % height.max(1), found / height.max(1))?;
                found += 1;
            }
            check_total("entries", height.saturating_mul(width) as u64, found)?;
            entries.into_listed(Some(shape), text)
        }
        "matrix" | "scalar" => {
            rows.try_for_each(|cells| entries.add_row(&cells))?;
            if kind.ends_with("matrix") {
                let (height, width) = entries.shape();
                check_total("rows", number("rows")? as u64, height)?;
                check_total("columns", number("columns")? as u64, width)?;
            }
            entries.into_rows()
        }
        _ => Err(unsupported(text, kind)),
    }
}

fn malformed(cells: &[Word<'_>], form: &str) -> Fault {
    Fault::at(cells.first().map_or(0, |&(_, offset)| offset), format!("expected `{form}`"))
}

fn unsupported(text: &str, kind: &str) -> Fault {
    Fault::on(text, kind, format!("Octave's type `{kind}` is not read; save `full(real(A))`"))
}
