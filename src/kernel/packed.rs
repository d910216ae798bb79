//! The cache-blocked product for one thread.
//!
//! A block of B is packed into panels that stay in the L2 cache. A few rows of A at a time are
//! copied beside them into L1, and a [`Tile`] does the arithmetic. One copy serves all rules.

use std::ops::Range;

use fearless_simd::Simd;

use super::bounds::Bound;
use super::grid::{Grid, GridMut};
use super::lanes::{Lane, Wide};
use super::packing;
use super::rule::Rule;
use super::scratch::Scratch;
use super::tile::{DEPTH, MAX_ROWS, MAX_WIDTH, Tile};

/// The bytes in a row of a packed block of B: with `DEPTH` rows, half of a 1 MB cache.
pub(super) const BLOCK_BYTES: usize = 2048;
/// The most panels in a block: the thinnest have two vectors of 16 bytes.
const MAX_PANELS: usize = BLOCK_BYTES / 32;
/// Tiles' worth of rows that are packed at once from a column-major A, to use whole cache lines.
const STACK: usize = 16;

/// `c ← join(c, a × b)`; the rows of `c` are slices.
#[inline(always)]
pub(super) fn product<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
) {
    let (tile, (m, n), k) = (Tile::<S, T>::of(rule), c.shape(), a.shape().1);
    let width = Tile::<S, T>::WIDTH;
    let block = (BLOCK_BYTES / size_of::<T>()).min(n.next_multiple_of(width));
    let height = if a.has_rows() { tile.rows } else { STACK * tile.rows };
    let mut scratch = Scratch::take();
    let numbers =
        scratch.numbers::<T>(MAX_ROWS * MAX_WIDTH + height * DEPTH + block * k.min(DEPTH));
    let (edge, numbers) = numbers.split_at_mut(MAX_ROWS * MAX_WIDTH);
    let (stack, panels) = numbers.split_at_mut(height * DEPTH);
    let stack: &mut [[T; DEPTH]] = stack.as_chunks_mut().0;
    let mut bounds = [Bound::default(); MAX_PANELS];

    for left in (0..n).step_by(block) {
        let right = n.min(left + block);
        let bounds = &mut bounds[..(right - left).div_ceil(width)];
        for front in (0..k).step_by(DEPTH) {
            let inner = front..k.min(front + DEPTH);
            let (depth, of_b) = (inner.len(), b.block(inner.clone(), left..right));
            packing::panels::<T, Wide<S, T>>(simd, rule, of_b, width, panels);
            let panels = panels.chunks_exact(depth * width);
            for (bound, panel) in bounds.iter_mut().zip(panels.clone()) {
                *bound = Bound::of_panel::<Wide<S, T>>(simd, rule, panel, width);
            }
            if bounds.iter().all(Bound::is_idle) {
                continue;
            }
            let share = depth.div_ceil(bounds.len());
            let (mut top, mut stacked) = (0, height);
            while top < m {
                if stacked == height {
                    let of_a = a.block(top..m.min(top + height), inner.clone());
                    let filled = &mut stack[..of_a.shape().0.next_multiple_of(tile.rows)];
                    packing::rows::<T, Wide<S, T>, DEPTH>(simd, rule, of_a, filled);
                    stacked = 0;
                }
                let rows = &stack[stacked..stacked + tile.rows];
                let own_rows = top..m.min(top + tile.rows);
                let below = own_rows.end..m.min(top + 2 * tile.rows);
                let own = Bound::of_rows::<Wide<S, T>, DEPTH>(simd, rule, rows, depth);
                for (index, (panel, bound)) in panels.clone().zip(&*bounds).enumerate() {
                    let start = left + index * width;
                    let columns = start..right.min(start + width);
                    let target = c.read().block(own_rows.clone(), columns.clone());
                    let span = own.useful::<Wide<S, T>>(simd, rule, bound, target);
                    if span.is_empty() {
                        continue;
                    }
                    // What the next rows need arrives while this tile runs.
                    c.read().block(below.clone(), columns.clone()).prefetch();
                    let share = |index: usize| inner.end.min(front + index * share);
                    a.block(below.clone(), share(index)..share(index + 1)).prefetch();
                    let target = c.block(own_rows.clone(), columns);
                    if target.shape() == (tile.rows, width) {
                        (tile.run)(simd, rows, panel, span, target);
                    } else {
                        at_edge(simd, &tile, rows, panel, span, target, edge);
                    }
                }
                top += tile.rows;
                stacked += tile.rows;
            }
        }
    }
}

/// A tile that the edge of C cuts runs on a copy in `room`. What lies beside it there is not used.
fn at_edge<S: Simd, T: Lane>(
    simd: S,
    tile: &Tile<S, T>,
    rows: &[[T; DEPTH]],
    panel: &[T],
    span: Range<usize>,
    mut c: GridMut<T>,
    room: &mut [T],
) {
    let (m, n) = c.shape();
    let mut whole = GridMut::from_rows(room, tile.rows, Tile::<S, T>::WIDTH);
    for i in 0..m {
        whole.row(i)[..n].copy_from_slice(c.row(i));
    }
    (tile.run)(simd, rows, panel, span, whole.reborrow());
    for i in 0..m {
        c.row(i).copy_from_slice(&whole.row(i)[..n]);
    }
}
