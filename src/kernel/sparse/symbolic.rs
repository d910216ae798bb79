//! The symbolic phase of sparse ⊗ sparse: the length of each row of the result.
//!
//! With it the result is allocated once and exactly, or refused before it is made.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::columns::{Marks, look_ahead};
use super::rows::{Rows, bands};
use crate::memory::require_entries;
use crate::number::limits;
use crate::{Result, threads};

/// Terms below which another thread costs more than it gives.
const TERMS_PER_THREAD: usize = 1 << 14;

/// Both lists have a running total before each row, and after the last.
pub(crate) struct Sizes {
    /// Of the terms.
    pub(super) terms: Vec<usize>,
    /// Of the result's entries.
    pub(crate) starts: Vec<usize>,
}

impl Sizes {
    /// Fails if entries of so many `bytes` would be too many for the memory.
    pub(crate) fn of(a: Rows<()>, b: Rows<()>, bytes: usize) -> Result<Self> {
        let shape = (a.count(), b.columns);
        let (mut terms, mut least) = (Vec::with_capacity(a.starts.len()), 0_usize);
        terms.push(0_usize);
        for i in 0..a.count() {
            let (sum, longest) = rows_used(a, i, b)
                .fold((0, 0), |(sum, longest), row| (sum + row.len(), row.len().max(longest)));
            terms.push(terms[i].saturating_add(sum));
            least = least.saturating_add(longest);
        }
        require_entries(least, bytes, shape)?;

        let mut sizes = Self { terms, starts: Vec::new() };
        let mut lengths = vec![0; a.starts.len()];
        let (mut rest, found) = (&mut lengths[1..], AtomicUsize::new(0));
        let parts = sizes.bands().map(|rows| (rest.split_off_mut(..rows.len()), rows));
        threads::share(sizes.workers(), parts, |parts| {
            let mut marks = (b.columns / 4 <= sizes.total()).then(|| Marks::new(b.columns));
            for (lengths, rows) in parts {
                limits::check()?;
                let lengths = lengths.expect("the bands cover each row once");
                sizes.count(a, b, rows, marks.as_mut(), lengths);
                let more = lengths.iter().sum();
                require_entries(found.fetch_add(more, Ordering::Relaxed) + more, bytes, shape)?;
            }
            Ok(())
        })?;
        for i in 1..lengths.len() {
            lengths[i] += lengths[i - 1];
        }
        sizes.starts = lengths;
        Ok(sizes)
    }

    fn count(
        &self,
        a: Rows<()>,
        b: Rows<()>,
        rows: Range<usize>,
        mut marks: Option<&mut Marks>,
        lengths: &mut [usize],
    ) {
        let mut columns: Vec<u32> = Vec::new();
        for (i, length) in rows.zip(lengths) {
            look_ahead(a, i, b);
            *length = match &mut marks {
                _ if a.span(i).len() <= 1 => self.terms_of(i),
                Some(marks) => marks.count_distinct(rows_used(a, i, b)),
                None => {
                    columns.clear();
                    rows_used(a, i, b).for_each(|row| columns.extend(row));
                    columns.sort_unstable();
                    columns.chunk_by(u32::eq).count()
                }
            };
        }
    }

    #[inline]
    pub(super) fn terms_of(&self, row: usize) -> usize {
        self.terms[row + 1] - self.terms[row]
    }

    fn total(&self) -> usize {
        self.terms[self.terms.len() - 1]
    }

    pub(super) fn workers(&self) -> usize {
        threads::worth(self.total(), TERMS_PER_THREAD)
    }

    pub(super) fn bands(&self) -> impl Iterator<Item = Range<usize>> + Send {
        bands(&self.terms, 1, self.workers())
    }
}

/// The columns of each row of `b` that row `i` of `a` has an entry for.
#[inline(always)]
fn rows_used<'a>(a: Rows<'a, ()>, i: usize, b: Rows<'a, ()>) -> impl Iterator<Item = &'a [u32]> {
    a.indices[a.span(i)].iter().map(move |&k| &b.indices[b.span(k as usize)])
}
