//! A row vector or a dense matrix times a sparse one: x ⊗ A is the ⊕ of xₖ ⊗ (row k of A), whose
//! terms are scattered over the result. O(nnz) for each row, without a transpose.
//!
//! Threads share the rows of a dense factor. For a single row they share those of A, and each has
//! sums of its own.

use std::ops::Range;

use super::laws::Laws;
use super::rows::{Output, Rows, TERMS_PER_THREAD, bands_of};
use crate::number::limits;
use crate::{Result, threads};

/// The rows of `b` have as many entries as `a` has rows, and neither that nor its width is 0.
pub(super) fn product<L: Laws>(
    laws: L,
    b: &[L::Entry],
    a: Rows<L::Entry>,
    mut c: Output<L::Entry>,
) -> Result<()> {
    let (count, terms) = (b.len() / a.count(), a.entries.len());
    if count == 1 {
        // Another thread's sums must be joined, which should be the lesser part of its work.
        let workers = threads::worth(terms, TERMS_PER_THREAD.max(2 * a.columns));
        return if workers > 1 { shared(laws, workers, b, a, c) } else { alone(laws, b, a, c) };
    }
    let workers = threads::worth(terms.saturating_mul(count), TERMS_PER_THREAD);
    let height = TERMS_PER_THREAD.div_ceil(terms.max(1)).min(count);
    let parts = b.chunks(height * a.count()).map(|b| (b, c.take(b.len() / a.count() * a.columns)));
    threads::share(workers, parts, |parts| {
        for (b, mut c) in parts {
            limits::check()?;
            b.chunks(a.count()).try_for_each(|x| alone(laws, x, a, c.take(a.columns)))?;
        }
        Ok(())
    })
}

fn alone<L: Laws>(laws: L, x: &[L::Entry], a: Rows<L::Entry>, y: Output<L::Entry>) -> Result<()> {
    with_sums(laws, y, &|sums| scatter(laws, x, a, 0..a.count(), sums))
}

fn shared<L: Laws>(
    laws: L,
    workers: usize,
    x: &[L::Entry],
    a: Rows<L::Entry>,
    y: Output<L::Entry>,
) -> Result<()> {
    with_sums(laws, y, &|sums| {
        let mut others = vec![vec![laws.empty(); a.columns]; workers - 1];
        let all = std::iter::once(&mut *sums).chain(others.iter_mut().map(Vec::as_mut_slice));
        let parts = bands_of(a.starts, a.entries.len().div_ceil(workers)).zip(all);
        threads::share(workers, parts, |parts| {
            for (rows, sums) in parts {
                scatter(laws, x, a, rows, sums)?;
            }
            Ok(())
        })?;
        for later in others {
            sums.iter_mut().zip(later).try_for_each(|(sum, later)| laws.join(sum, later))?;
        }
        Ok(())
    })
}

/// Lets `work` add to an empty sum for each entry of `y`, and stores them.
fn with_sums<L: Laws>(
    laws: L,
    mut y: Output<L::Entry>,
    work: &dyn Fn(&mut [L::Sum]) -> Result<()>,
) -> Result<()> {
    if let Some(sums) = laws.as_sums(y.entries) {
        sums.fill(laws.empty());
        let outcome = work(sums);
        laws.finish_in_place(y.entries);
        return outcome;
    }
    let mut sums = vec![laws.empty(); y.entries.len()];
    work(&mut sums)?;
    sums.into_iter().enumerate().try_for_each(|(j, sum)| laws.store(sum, &mut y, j))
}

#[inline(never)]
fn scatter<L: Laws>(
    laws: L,
    x: &[L::Entry],
    a: Rows<L::Entry>,
    rows: Range<usize>,
    sums: &mut [L::Sum],
) -> Result<()> {
    for (k, other) in rows.clone().zip(&x[rows]).filter(|(_, other)| !laws.is_epsilon(other)) {
        for (j, entry) in a.row(k) {
            laws.join(&mut sums[j as usize], laws.term(entry, other, k as u32)?)?;
        }
    }
    Ok(())
}
