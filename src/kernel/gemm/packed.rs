//! The macro-kernel: one pass of the cache-blocked product.
//!
//! A block of B is packed into panels that stay in the L2 cache. A few rows of A at a time are
//! copied beside them into L1, and a [`Tile`] does the arithmetic. One copy serves all rules.

use std::ops::Range;

use fearless_simd::Simd;

use super::packing;
use super::pruning::Bound;
use super::tile::{DEPTH, MAX_ROWS, MAX_WIDTH, Tile};
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::lanes::{Lane, Wide};
use crate::kernel::simd::rule::Rule;

/// The bytes in a row of a packed block of B: with `DEPTH` rows, half of a 1 MB cache.
pub(super) const BLOCK_BYTES: usize = 2048;
/// The most panels in a block: the thinnest have two vectors of 16 bytes.
const MAX_PANELS: usize = BLOCK_BYTES / 32;
/// Tiles' worth of rows that are packed at once from a column-major A, to use whole cache lines.
const STACK: usize = 16;

/// One thread's buffers for a packed block of B, and for the rows of A that multiply it.
pub(in crate::kernel) struct Pass<'a, T> {
    rule: Rule,
    edge: &'a mut [T],
    stack: &'a mut [[T; DEPTH]],
    panels: &'a mut [T],
    bounds: [Bound<T>; MAX_PANELS],
}

impl<'a, T: Lane> Pass<'a, T> {
    /// For blocks of up to this shape.
    pub(in crate::kernel) fn new(
        scratch: &'a mut Scratch,
        rule: Rule,
        (depth, columns): (usize, usize),
    ) -> Self {
        let (edge, stack) = (MAX_ROWS * MAX_WIDTH, STACK * MAX_ROWS * DEPTH);
        let numbers =
            scratch.numbers::<T>(edge + stack + depth * columns.next_multiple_of(MAX_WIDTH));
        let (edge, numbers) = numbers.split_at_mut(edge);
        let (stack, panels) = numbers.split_at_mut(stack);
        Self {
            rule,
            edge,
            stack: stack.as_chunks_mut().0,
            panels,
            bounds: [Bound::default(); MAX_PANELS],
        }
    }

    /// Packs a block of B. False if it holds only ε.
    #[inline(always)]
    pub(super) fn pack<S: Simd>(&mut self, simd: S, b: Grid<T>) -> bool {
        let ((depth, n), width) = (b.shape(), Tile::<S, T>::WIDTH);
        packing::panels(simd, self.rule, b, width, self.panels);
        let bounds = &mut self.bounds[..n.div_ceil(width)];
        for (bound, panel) in bounds.iter_mut().zip(self.panels.chunks_exact(depth * width)) {
            *bound = Bound::of_panel::<Wide<S, T>>(simd, self.rule, panel, width);
        }
        !bounds.iter().all(Bound::is_all_epsilon)
    }

    /// `c ← join(c, a × the packed block)`; the rows of `c` are slices.
    #[inline(always)]
    pub(in crate::kernel) fn multiply<S: Simd>(&mut self, simd: S, a: Grid<T>, mut c: GridMut<T>) {
        let (rule, (m, n), depth) = (self.rule, c.shape(), a.shape().1);
        let (tile, width) = (Tile::<S, T>::of(rule), Tile::<S, T>::WIDTH);
        let height = if a.has_rows() { tile.rows } else { STACK * tile.rows };
        let (panels, bounds) =
            (self.panels.chunks_exact(depth * width), &self.bounds[..n.div_ceil(width)]);
        let share = depth.div_ceil(bounds.len());
        let (mut top, mut stacked) = (0, height);
        while top < m {
            if stacked == height {
                let of_a = a.block(top..m.min(top + height), 0..depth);
                let filled = &mut self.stack[..of_a.shape().0.next_multiple_of(tile.rows)];
                packing::rows(simd, rule, of_a, filled);
                stacked = 0;
            }
            let rows = &self.stack[stacked..stacked + tile.rows];
            let tile_rows = top..m.min(top + tile.rows);
            let below = tile_rows.end..m.min(top + 2 * tile.rows);
            let rows_bound = Bound::of_rows::<Wide<S, T>, DEPTH>(simd, rule, rows, depth);
            for (index, (panel, bound)) in panels.clone().zip(bounds).enumerate() {
                let columns = index * width..n.min((index + 1) * width);
                let target = c.read().block(tile_rows.clone(), columns.clone());
                let span = rows_bound.useful_span::<Wide<S, T>>(simd, rule, bound, target);
                if span.is_empty() {
                    continue;
                }
                // What the next rows need arrives while this tile runs.
                c.read().block(below.clone(), columns.clone()).prefetch();
                let share = |index: usize| depth.min(index * share);
                a.block(below.clone(), share(index)..share(index + 1)).prefetch();
                let target = c.block(tile_rows.clone(), columns);
                if target.shape() == (tile.rows, width) {
                    (tile.run)(simd, rows, panel, span, target);
                } else {
                    at_edge(simd, &tile, rows, panel, span, target, self.edge);
                }
            }
            top += tile.rows;
            stacked += tile.rows;
        }
    }
}

/// A tile that the edge of C cuts runs on a copy in `buffer`. What lies beside it there is not used.
fn at_edge<S: Simd, T: Lane>(
    simd: S,
    tile: &Tile<S, T>,
    rows: &[[T; DEPTH]],
    panel: &[T],
    span: Range<usize>,
    mut c: GridMut<T>,
    buffer: &mut [T],
) {
    let (m, n) = c.shape();
    let mut whole = GridMut::from_rows(buffer, tile.rows, Tile::<S, T>::WIDTH);
    for i in 0..m {
        whole.row(i)[..n].copy_from_slice(c.row(i));
    }
    (tile.run)(simd, rows, panel, span, whole.reborrow());
    for i in 0..m {
        c.row(i).copy_from_slice(&whole.row(i)[..n]);
    }
}
