//! Picks the loop for a shape, shares the work among threads, and enters the instruction set.

use fearless_simd::Level;
use ndarray::Array2;

use super::grid::{Grid, GridMut};
use super::isa::{is_modern, on_any, on_modern};
use super::lanes::{Lane, Single};
use super::range::fits;
use super::rule::{Rule, Term, with_fixed};
use super::unoptimised::{self, ScalarTile};
use super::{direct, packed, stream};
use crate::threads;

/// Updates, times the bytes of a number, below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 23;
/// Updates below which packing costs more than it gives.
const SMALL: usize = 32 * 32 * 32;

/// Entries from which a matrix that meets a vector is streamed.
const STREAMED: usize = 1 << 13;
/// Bytes in a row of C up to which a packed tile would be mostly padding.
const THIN: usize = 160;

/// The loops that only gain speed on some shapes are not compiled for what is rare. Old processors
/// have [`Loop::Packed`] alone, and the residual of a bottleneck has that and [`Loop::Dots`].
fn has_all_loops(level: Level, rule: Rule) -> bool {
    rule.commutes() && is_modern(level) && !cfg!(unoptimised)
}

/// As [`product`], unless integers that are summed leave their lane's range; then `c` is untouched.
pub(super) fn checked_product<T: ScalarTile>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
) -> bool {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let (matrix, vector) = if n == 1 { (a, b) } else { (b.t(), a.t()) };
    if (n == 1 || m == 1)
        && has_all_loops(level, rule)
        && k >= stream::LEAST_LENGTH
        && (matrix.has_rows() || matrix.shape().0 >= stream::LEAST_LENGTH)
        && m * n * k >= STREAMED
        && (matrix.has_rows() || matrix.t().has_rows())
    {
        return fits(level, rule, vector)
            && streamed(level, rule, matrix, vector, if n == 1 { c } else { c.t() });
    }
    let is_in_range = fits(level, rule, a) && fits(level, rule, b);
    if is_in_range {
        product(level, rule, a, b, c);
    }
    is_in_range
}

/// A matrix times a column, kept only if the matrix turns out to be in range.
fn streamed<T: ScalarTile>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    x: Grid<T>,
    mut c: GridMut<T>,
) -> bool {
    let x = x.map(|&entry| rule.encoded(entry));
    let mut sums = Array2::from_elem(c.shape(), rule.neutral());
    let was_in_range =
        launch(level, rule, Loop::Stream, a, x.view().into(), sums.view_mut().into());
    for (i, &sum) in sums.iter().enumerate().filter(|_| was_in_range) {
        rule.merge((), Single(sum), std::slice::from_mut(c.at(i, 0)));
    }
    was_in_range
}

/// `c ← join(c, a × b)`. Integers that are summed lie in their lane's range.
pub(super) fn product<T: ScalarTile>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    if m == 0 || n == 0 || k == 0 {
        return;
    }
    // The transposed product is the same one, and may have longer or more orderly rows.
    let by_columns = !c.read().has_rows()
        || (n < m && n < 4 && !a.has_rows())
        || (m < n && m < 4 && !b.has_rows());
    if by_columns && rule.commutes() && c.read().t().has_rows() {
        oriented(level, rule, b.t(), a.t(), c.t());
    } else if c.read().has_rows() {
        oriented(level, rule, a, b, c);
    } else {
        let mut copy = c.read().to_rows();
        oriented(level, rule, a, b, copy.view_mut().into());
        c.assign(copy);
    }
}

#[derive(Clone, Copy)]
enum Loop {
    Dots,
    Rows,
    Packed,
    Stream,
}

fn oriented<T: ScalarTile>(level: Level, rule: Rule, a: Grid<T>, b: Grid<T>, c: GridMut<T>) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let updates = (m * n).saturating_mul(k);
    let is_small_or_thin =
        updates <= SMALL || n * size_of::<T>() <= THIN || (b.has_rows() && (m <= 4 || k <= 4));
    let kind = if is_modern(level)
        && k >= direct::MIN_DOT
        && a.has_rows()
        && (n * size_of::<T>() < 64 || (m < 4 && !b.has_rows()))
    {
        Loop::Dots
    } else if has_all_loops(level, rule) && is_small_or_thin {
        Loop::Rows
    } else {
        Loop::Packed
    };
    let copy;
    let b = match kind {
        Loop::Dots if !b.t().has_rows() => {
            copy = b.t().to_rows();
            Grid::from(copy.view()).t()
        }
        Loop::Rows if !b.has_rows() => {
            copy = b.to_rows();
            copy.view().into()
        }
        _ => b,
    };
    launch(level, rule, kind, a, b, c);
}

/// Runs a loop on as many threads as pay. False if it streamed a matrix that was out of range.
fn launch<T: ScalarTile>(
    level: Level,
    rule: Rule,
    kind: Loop,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
) -> bool {
    let ((m, n), k) = (c.shape(), a.shape().1);
    // A thin product is bound by memory, where an update takes some eight times as long.
    let weight = size_of::<T>() * if matches!(kind, Loop::Packed) { 1 } else { 8 };
    let parts = match (m * n).saturating_mul(k).saturating_mul(weight) / WORK_PER_THREAD {
        0 | 1 => 1,
        most => most.min(threads::count()),
    };
    // Where there are blocks to spare, a thread that is done early can take another's.
    let spare = if parts > 1 && matches!(kind, Loop::Packed) {
        n * size_of::<T>() / packed::BLOCK_BYTES / parts
    } else {
        1
    };
    share(parts * spare.clamp(1, 4), a, b, c, &|a, b, c| run(level, rule, kind, a, b, c))
}

/// Halves C until there are `parts`. Columns go first, since that packs nothing twice.
fn share<T: Lane>(
    parts: usize,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
    work: &(impl Fn(Grid<T>, Grid<T>, GridMut<T>) -> bool + Sync),
) -> bool {
    const TILE_ROWS: usize = 20;
    const TILE_BYTES: usize = 256;
    if parts == 1 {
        return work(a, b, c);
    }
    let ((m, n), k) = (c.shape(), a.shape().1);
    let (first, second) = (parts / 2, parts - parts / 2);
    let cut =
        |length: usize, step: usize| (length * first / parts).next_multiple_of(step).min(length);
    let both = if n * size_of::<T>() >= 2 * packed::BLOCK_BYTES || n > 2 * m {
        let j = cut(n, TILE_BYTES / size_of::<T>());
        let (left, right) = c.t().split_rows(j);
        threads::join(
            || share(first, a, b.block(0..k, 0..j), left.t(), work),
            || share(second, a, b.block(0..k, j..n), right.t(), work),
        )
    } else {
        let i = cut(m, TILE_ROWS);
        let (upper, lower) = c.split_rows(i);
        threads::join(
            || share(first, a.block(0..i, 0..k), b, upper, work),
            || share(second, a.block(i..m, 0..k), b, lower, work),
        )
    };
    both == (true, true)
}

/// False if it streamed a matrix that was out of range.
fn run<T: ScalarTile>(
    level: Level,
    rule: Rule,
    kind: Loop,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
) -> bool {
    if c.shape().0 == 0 || c.shape().1 == 0 {
        return true;
    }
    if cfg!(unoptimised) {
        unoptimised::product(rule, a, b, c);
        return true;
    }
    // Only large products run in 16 bits, so the other loops need not be compiled for those.
    if const { size_of::<T>() == 2 } || matches!(kind, Loop::Packed) {
        on_any!(level, simd => packed::product(simd, rule, a, b, c));
        return true;
    }
    match kind {
        Loop::Stream => {
            let (x, y) = b.flat().zip(c.flat()).expect("both vectors are copies");
            return with_fixed!(rule, [Sum, Bottleneck], R => {
                on_modern!(level, simd => stream::product::<_, T, R>(simd, a, x, y), else false)
            });
        }
        Loop::Rows => with_fixed!(rule, [Sum, Bottleneck], R => {
            on_modern!(level, simd => direct::by_rows::<_, T, R>(simd, a, b, c), else unreachable!())
        }),
        _ => with_fixed!(rule, [Sum, Bottleneck, Residual], R => {
            on_modern!(level, simd => direct::by_dots::<_, T, R>(simd, a, b, c), else unreachable!())
        }),
    }
    true
}
