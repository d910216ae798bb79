//! A sparse matrix times a vector (SpMV): yᵢ = ⊕ aᵢₖ ⊗ xₖ over the stored entries of row i, in O(nnz).

use std::ops::Range;

use super::laws::Laws;
use super::rows::{Output, Rows, bands};
use crate::number::limits;
use crate::{Result, threads};

/// Terms below which another thread costs more than it gives.
pub(super) const TERMS_PER_THREAD: usize = 1 << 16;

pub(super) fn product<L: Laws>(
    laws: L,
    a: Rows<L::Entry>,
    x: &[L::Entry],
    mut y: Output<L::Entry>,
) -> Result<()> {
    if a.entries.len() < TERMS_PER_THREAD {
        return band(laws, a, 0..a.count(), x, y);
    }
    let workers = threads::worth(a.entries.len(), TERMS_PER_THREAD);
    let parts = bands(a.starts, 1, workers).map(|rows| (y.take(rows.len()), rows));
    threads::share(workers, parts, |parts| {
        for (y, rows) in parts {
            limits::check()?;
            band(laws, a, rows, x, y)?;
        }
        Ok(())
    })
}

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
