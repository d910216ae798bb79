//! Views of a sparse factor and of a product's result, and their division into bands of rows.

use std::ops::Range;
use std::sync::OnceLock;

use crate::kernel::memory::slices::{numbers, numbers_mut};
use crate::number::limits;
use crate::{Carrier, Result, threads};

/// Terms below which another thread costs more than it gives.
pub(super) const TERMS_PER_THREAD: usize = 1 << 15;
/// Bands for each thread, so that one that starts late or is slow takes fewer.
const BANDS_PER_THREAD: usize = 16;
/// The most terms in a band, which is the work between two checks of the time limit.
const MOST_TERMS: usize = 1 << 24;

/// A matrix in compressed sparse rows. The indices of a row ascend, and no entry is ε.
pub(crate) struct Rows<'a, T> {
    pub(crate) columns: usize,
    /// Where each row starts, and where the last one ends.
    pub(crate) starts: &'a [usize],
    pub(crate) indices: &'a [u32],
    pub(crate) entries: &'a [T],
    /// Whether the entries are integers that can be summed without a check. The matrix remembers it.
    pub(crate) is_in_range: &'a OnceLock<bool>,
}

impl<T> Clone for Rows<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<T> Copy for Rows<'_, T> {}

impl<'a, T: 'static> Rows<'a, T> {
    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(super) fn span(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// The (column, entry) of a row.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (u32, &'a T)> + use<'a, T> {
        let span = self.span(row);
        self.indices[span.clone()].iter().copied().zip(&self.entries[span])
    }

    #[inline(always)]
    pub(super) fn numbers<U: Carrier>(self) -> Rows<'a, U> {
        let Self { columns, starts, indices, entries, is_in_range } = self;
        Rows { columns, starts, indices, entries: numbers(entries), is_in_range }
    }

    /// The same pattern, for code that is compiled once for all entries.
    pub(crate) fn pattern(self) -> Rows<'a, ()> {
        let Self { columns, starts, indices, is_in_range, .. } = self;
        Rows { columns, starts, indices, entries: &[], is_in_range }
    }
}

/// Bands of rows for so many `workers`, when each item that `starts` counts takes `weight` terms.
pub(super) fn bands(
    starts: &[usize],
    weight: usize,
    workers: usize,
) -> impl Iterator<Item = Range<usize>> + Send {
    let total = starts[starts.len() - 1];
    let share = if workers > 1 { total.div_ceil(BANDS_PER_THREAD * workers) } else { total };
    bands_of(starts, share.min(MOST_TERMS / weight.max(1)))
}

/// Bands of rows, each but the last with more than `size` of the items that `starts` counts.
pub(super) fn bands_of(starts: &[usize], size: usize) -> impl Iterator<Item = Range<usize>> + Send {
    let (rows, mut top) = (starts.len() - 1, 0);
    std::iter::from_fn(move || {
        let most = starts[top].saturating_add(size);
        let is_last = starts[rows] <= most;
        let end = if is_last { rows } else { starts.partition_point(|&start| start <= most) };
        (top < rows).then(|| std::mem::replace(&mut top, end)..end)
    })
}

/// Where the entries of a product go, in the order of its rows.
pub(crate) struct Output<'a, T> {
    pub(crate) entries: &'a mut [T],
    /// The least inner index that attains each entry; empty if none is wanted.
    pub(crate) argmax: &'a mut [Option<u32>],
    /// Whether the product is joined to the entries by ⊕, or replaces them. Only a sparse factor on
    /// the left of a dense one may ask for it, without argmax.
    pub(crate) accumulates: bool,
}

impl<'a, T: 'static> Output<'a, T> {
    /// Replaces the `entries`.
    #[inline]
    pub(crate) fn to(entries: &'a mut [T]) -> Self {
        Self { entries, argmax: &mut [], accumulates: false }
    }

    /// Splits off the first `length` entries.
    #[inline]
    pub(super) fn take(&mut self, length: usize) -> Self {
        let (entries, argmax);
        (entries, self.entries) = std::mem::take(&mut self.entries).split_at_mut(length);
        let indices = length.min(self.argmax.len());
        (argmax, self.argmax) = std::mem::take(&mut self.argmax).split_at_mut(indices);
        Self { entries, argmax, accumulates: self.accumulates }
    }

    #[inline(always)]
    pub(super) fn numbers<U: Carrier>(self) -> Output<'a, U> {
        let Self { entries, argmax, accumulates } = self;
        Output { entries: numbers_mut(entries), argmax, accumulates }
    }
}

/// What is done with some rows of a sparse factor, and those of a dense result.
pub(super) type Work<'a, T> = dyn Fn(Range<usize>, Output<T>) -> Result<()> + Sync + 'a;

/// Shares the rows of `a` among the threads that pay. Those of `c` have this `width`.
pub(super) fn in_bands<T: Send + Sync + 'static>(
    a: Rows<T>,
    width: usize,
    mut c: Output<T>,
    work: &Work<T>,
) -> Result<()> {
    let vectors = a.entries.len().saturating_mul(width.div_ceil(8));
    let workers = threads::worth(vectors, TERMS_PER_THREAD);
    let parts = bands(a.starts, width, workers).map(|rows| (c.take(rows.len() * width), rows));
    threads::share(workers, parts, |parts| {
        for (c, rows) in parts {
            limits::check()?;
            work(rows, c)?;
        }
        Ok(())
    })
}
