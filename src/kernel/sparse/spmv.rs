//! A sparse matrix times a vector (SpMV): yᵢ = ⊕ aᵢₖ ⊗ xₖ over the stored entries of row i, in O(nnz).

use std::ops::Range;

use super::laws::Laws;
use super::rows::{Output, Rows, TERMS_PER_THREAD, in_bands};
use crate::Result;

pub(super) fn product<L: Laws>(
    laws: L,
    a: Rows<L::Entry>,
    x: &[L::Entry],
    y: Output<L::Entry>,
) -> Result<()> {
    if a.entries.len() < TERMS_PER_THREAD {
        return band(laws, a, 0..a.count(), x, y);
    }
    in_bands(a, 1, y, &|rows, y| band(laws, a, rows, x, y))
}

/// Reading x takes most of the time, so vectors gain nothing.
#[inline(never)]
fn band<L: Laws>(
    laws: L,
    a: Rows<L::Entry>,
    rows: Range<usize>,
    x: &[L::Entry],
    mut y: Output<L::Entry>,
) -> Result<()> {
    let entries = &a.entries[..a.indices.len()];
    for (i, ends) in a.starts[rows.start..=rows.end].windows(2).enumerate() {
        let mut sum = laws.empty();
        for (&k, entry) in a.indices[ends[0]..ends[1]].iter().zip(&entries[ends[0]..ends[1]]) {
            laws.join(&mut sum, laws.term(entry, &x[k as usize], k)?)?;
        }
        laws.store(sum, &mut y, i)?;
    }
    Ok(())
}
