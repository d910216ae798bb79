//! The micro-kernel of the threshold product: sparse rows times a packed panel.
//!
//! Each term loads its own row of the panel, so the loop runs at the speed of the L2 cache.

use fearless_simd::{Level, Simd};

use super::best::Lists;
use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::accumulator::Accumulator;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};

/// The most numbers in a row of a panel, so that a `u64` has a bit for each.
pub(super) const MAX_WIDTH: usize = 64;
/// The terms in one turn of the loop. With fewer instructions for each, more loads are under way at once.
const UNROLLED: usize = 4;

/// The numbers in a vector.
pub(super) fn lanes<T: Lane>(level: Level) -> usize {
    fn of<S: Simd, T: Lane>(_: S) -> usize {
        Wide::<S, T>::LEN
    }
    on_modern!(level, simd => of::<_, T>(simd), else unreachable!())
}

/// All k rows of some columns of a factor, encoded. A row has two or four vectors.
#[derive(Clone, Copy)]
pub(super) struct Panel<'a, T> {
    pub(super) width: usize,
    pub(super) entries: &'a [T],
}

/// A row of sums, as wide as the panel, for each list. `indices` is empty, or gets the
/// [bits](Lane::from_index) of the first index that attains each sum.
pub(super) struct Sums<'a, T> {
    pub(super) values: &'a mut [T],
    pub(super) indices: &'a mut [T],
}

impl<T: Lane> Sums<'_, T> {
    /// The sums and their indices from this position on.
    #[inline(always)]
    pub(super) fn row(&self, start: usize) -> (&[T], &[T]) {
        (&self.values[start..], self.indices.get(start..).unwrap_or_default())
    }

    /// The same, to be written.
    pub(super) fn from(&mut self, start: usize) -> Sums<'_, T> {
        Sums {
            values: &mut self.values[start..],
            indices: self.indices.get_mut(start..).unwrap_or_default(),
        }
    }

    /// Overwrites the first rows with `lists` times `panel`.
    pub(super) fn compute(&mut self, level: Level, rule: Rule, lists: Lists<T>, panel: Panel<T>) {
        with_fixed!(rule, [Sum, Bottleneck] and products of T, R => {
            on_modern!(level, simd => self.by_shape::<_, R>(simd, lists, panel), else unreachable!())
        });
    }

    #[inline(always)]
    fn by_shape<S: Simd, R: Fixed>(&mut self, simd: S, lists: Lists<T>, panel: Panel<T>) {
        let is_wide =
            const { 4 * Wide::<S, T>::LEN <= MAX_WIDTH } && panel.width > 2 * Wide::<S, T>::LEN;
        match (is_wide, const { size_of::<T>() > 2 } && !self.indices.is_empty()) {
            (false, false) => self.run::<S, R, 2, false>(simd, lists, panel.entries),
            (true, false) => self.run::<S, R, 4, false>(simd, lists, panel.entries),
            (false, true) => self.run::<S, R, 2, true>(simd, lists, panel.entries),
            (true, true) => self.run::<S, R, 4, true>(simd, lists, panel.entries),
        }
    }

    #[inline(always)]
    fn run<S: Simd, R: Fixed, const VECTORS: usize, const ARGMAX: bool>(
        &mut self,
        simd: S,
        lists: Lists<T>,
        panel: &[T],
    ) {
        let (lanes, accumulator) = (Wide::<S, T>::LEN, Accumulator::<S, T, R>::new(simd));
        // A comparison that finds an index needs no bias.
        let start = if ARGMAX { Pack::splat(simd, R::RULE.neutral()) } else { accumulator.start() };
        let (width, part) = (VECTORS * lanes, lists.part.0..lists.part.1);
        let panel = Grid::from_rows(panel, panel.len() / width, width);
        let all =
            lists.indices.chunks_exact(lists.length).zip(lists.values.chunks_exact(lists.length));
        for (i, (indices, values)) in all.enumerate() {
            let mut row = Row::<S, T, VECTORS, ARGMAX> {
                sums: [start; VECTORS],
                at: [Pack::splat(simd, T::ZERO); VECTORS],
            };
            let (indices, values) = (&indices[part.clone()], &values[part.clone()]);
            let (indices, values) =
                (indices.as_chunks::<UNROLLED>(), values.as_chunks::<UNROLLED>());
            for (indices, values) in indices.0.iter().zip(values.0) {
                for term in 0..UNROLLED {
                    row.include(simd, &accumulator, (indices[term], values[term]), panel);
                }
            }
            for (&p, &value) in indices.1.iter().zip(values.1) {
                row.include(simd, &accumulator, (p, value), panel);
            }
            for v in 0..VECTORS {
                let sum = if ARGMAX { row.sums[v] } else { accumulator.finish(row.sums[v]) };
                sum.store(&mut self.values[(i * VECTORS + v) * lanes..]);
                if ARGMAX {
                    row.at[v].store(&mut self.indices[(i * VECTORS + v) * lanes..]);
                }
            }
        }
    }
}

/// The running sums of one list, and their indices.
struct Row<S: Simd, T: Lane, const VECTORS: usize, const ARGMAX: bool> {
    sums: [Wide<S, T>; VECTORS],
    at: [Wide<S, T>; VECTORS],
}

impl<S: Simd, T: Lane, const VECTORS: usize, const ARGMAX: bool> Row<S, T, VECTORS, ARGMAX> {
    /// Joins in `value` times row `p` of the panel.
    #[inline(always)]
    fn include<R: Fixed>(
        &mut self,
        simd: S,
        accumulator: &Accumulator<S, T, R>,
        (p, value): (u32, T),
        panel: Grid<T>,
    ) {
        let (rule, line) = (R::RULE, panel.row(p as usize));
        let (a, index) = (Pack::splat(simd, value), Pack::splat(simd, T::from_index(p)));
        for v in 0..VECTORS {
            let (b, sum) = (Pack::load(simd, &line[v * Wide::<S, T>::LEN..]), self.sums[v]);
            if ARGMAX {
                let term = rule.term(simd, a, b);
                self.at[v] = rule.if_beats(term, sum, index, self.at[v]);
                self.sums[v] = rule.join(term, sum);
            } else {
                self.sums[v] = accumulator.update(sum, (b, accumulator.biased(a)));
            }
        }
    }
}
