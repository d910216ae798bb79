//! The t greatest entries, in the dioid's order, of each row or column (*line*) of a factor, stored
//! as the rows of a sparse matrix, with the next greatest as a bound on the rest.

use std::ops::Range;

use fearless_simd::Level;

use super::selection::{Selection, WORD};
use crate::kernel::gemm::packing;
use crate::kernel::memory::grid::Grid;
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::Rule;
use crate::number::limits;
use crate::{Result, threads};

/// The lines that are copied at a time.
const BATCH: usize = 32;

/// The best entries of some lines: equally many of each, encoded, in the order of their indices.
pub(super) struct Best<T> {
    pub(super) kept: usize,
    pub(super) indices: Vec<u32>,
    pub(super) values: Vec<T>,
    /// No entry of a line that is left out beats its bound.
    pub(super) bounds: Vec<T>,
}

/// Lists of `length` inner indices with their entries, end to end.
#[derive(Clone, Copy)]
pub(super) struct Lists<'a, T> {
    pub(super) length: usize,
    /// The start and the end of the part of each list that is to be multiplied.
    pub(super) part: (usize, usize),
    pub(super) indices: &'a [u32],
    pub(super) values: &'a [T],
}

impl<T: Lane> Best<T> {
    /// Of the rows of `lines`, which are longer than `kept`.
    pub(super) fn of(
        level: Level,
        rule: Rule,
        lines: Grid<T>,
        (kept, workers): (usize, usize),
    ) -> Result<Self> {
        let (count, k) = lines.shape();
        let (mut indices, mut values) = (vec![0; count * kept], vec![T::ZERO; count * kept]);
        let mut bounds = vec![T::ZERO; count];
        let lists = indices.chunks_mut(BATCH * kept).zip(values.chunks_mut(BATCH * kept));
        let batches = lists.zip(bounds.chunks_mut(BATCH)).enumerate();
        threads::share(workers, batches, |batches| {
            // An odd number of cache lines apart, so that the lines fall into different sets.
            let stride = k.next_multiple_of(2 * WORD) + 64 / size_of::<T>();
            let (mut scratch, mut selection) = (Scratch::take(), Selection::new(rule, kept, k));
            let copies = scratch.numbers::<T>(BATCH.min(count) * stride);
            for (batch, ((indices, values), bounds)) in batches {
                limits::check()?;
                let lines = lines.block(batch * BATCH..batch * BATCH + bounds.len(), 0..k);
                on_modern!(level, simd => {
                    if !lines.has_rows() {
                        packing::gather(simd, rule.encoder(), lines, stride, copies);
                    }
                    for (i, bound) in bounds.iter_mut().enumerate() {
                        let line = &mut copies[if lines.has_rows() { 0 } else { i * stride }..];
                        if lines.has_rows() {
                            packing::line(simd, rule, lines.row(i), line);
                            lines.block(i + 1..lines.shape().0.min(i + 2), 0..k).prefetch();
                        }
                        let list = (&mut indices[i * kept..][..kept], &mut values[i * kept..][..kept]);
                        *bound = selection.select(simd, line, list);
                    }
                }, else unreachable!());
            }
            Ok(())
        })?;
        Ok(Self { kept, indices, values, bounds })
    }

    pub(super) fn lists(&self, lines: Range<usize>) -> Lists<'_, T> {
        let (length, indices, values) = (self.kept, &self.indices, &self.values);
        Lists { length, part: (0, length), indices, values }.some(lines)
    }
}

impl<T> Lists<'_, T> {
    /// Those of these lines.
    #[inline(always)]
    pub(super) fn some(self, lines: Range<usize>) -> Self {
        let entries = lines.start * self.length..lines.end * self.length;
        Self { indices: &self.indices[entries.clone()], values: &self.values[entries], ..self }
    }
}
