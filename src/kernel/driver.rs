//! Picks the loop for a shape, splits the work among threads, and dispatches on the instruction set.

use fearless_simd::Level;

use super::gemm::blocks::{self, TILE_BYTES, TILE_ROWS};
use super::loops::gemv_vector::Column;
use super::loops::unoptimised::{self, ScalarTile};
use super::loops::{direct, gemv};
use super::memory::grid::{Grid, GridMut};
use super::range::{both_fit, fits};
use super::simd::isa::{is_modern, on_modern};
use super::simd::lanes::Lane;
use super::simd::rule::{Rule, Term, with_fixed};
use super::target::Target;
use super::threshold::{self, Factors};
use crate::threads;

/// Updates, times the bytes of a number, below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 23;
/// Updates below which packing costs more than it gives.
const SMALL: usize = 32 * 32 * 32;

/// The entries from which a matrix times a vector has a loop of its own.
const LEAST_GEMV_ENTRIES: usize = 1 << 13;
/// Bytes in a row of C up to which a packed tile would be mostly padding.
const THIN: usize = 160;

/// Loops that only speed up some shapes are not compiled for rare cases. Processors without AVX2
/// have [`Loop::Packed`] alone, and the residual of max-min or min-max has that and [`Loop::Dots`].
fn has_all_loops(level: Level, rule: Rule) -> bool {
    rule.commutes() && is_modern(level) && !cfg!(unoptimised)
}

/// As [`product`], unless integers that are summed leave their lane's range; then `c` is untouched.
pub(super) fn checked_product<T: ScalarTile>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
) -> bool {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let (matrix, vector) = if n == 1 { (a, b) } else { (b.t(), a.t()) };
    if (n == 1 || m == 1)
        && has_all_loops(level, rule)
        && k >= gemv::LEAST_LENGTH
        && (matrix.has_rows() || matrix.shape().0 >= gemv::LEAST_LENGTH)
        && m * n * k >= LEAST_GEMV_ENTRIES
        && (matrix.has_rows() || matrix.t().has_rows())
        && fits(level, rule, vector)
        && try_gemv(
            level,
            rule,
            matrix,
            vector,
            if n == 1 { c.reborrow() } else { c.reborrow().t() },
        )
    {
        return true;
    }
    let is_in_range = both_fit(level, rule, [a, b]);
    if is_in_range {
        product(level, rule, a, b, c);
    }
    is_in_range
}

/// A matrix times a column. False, with `c` untouched, if its integers do not suit that loop.
fn try_gemv<T: ScalarTile>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    x: Grid<T>,
    c: GridMut<T>,
) -> bool {
    let Some(column) = Column::new(rule, x) else { return false };
    let (m, mut sums) = (c.shape().0, vec![rule.neutral(); c.shape().0]);
    launch(
        level,
        rule,
        Loop::Gemv,
        a,
        column.rows.view().into(),
        GridMut::from_rows(&mut sums, m, 1),
    );
    column.finish(level, a, &mut sums, c)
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
        row_major_product(level, rule, b.t(), a.t(), c.t());
    } else if c.read().has_rows() {
        row_major_product(level, rule, a, b, c);
    } else {
        let mut copy = c.read().to_rows();
        row_major_product(level, rule, a, b, copy.view_mut().into());
        c.assign(copy);
    }
}

#[derive(Clone, Copy)]
enum Loop {
    Dots,
    Rows,
    Packed,
    Gemv,
}

fn row_major_product<T: ScalarTile>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
) {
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
    } else if has_all_loops(level, rule) && rule.is_common() && is_small_or_thin {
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

/// Runs a loop on as many threads as pay.
fn launch<T: ScalarTile>(
    level: Level,
    rule: Rule,
    kind: Loop,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    // Only large products run in 16 bits, so the other loops need not be compiled for those.
    let is_packed = const { size_of::<T>() == 2 } || matches!(kind, Loop::Packed);
    // A thin product is bound by memory, where an update takes some eight times as long.
    let weight = size_of::<T>() * if is_packed { 1 } else { 8 };
    let parts = match (m * n).saturating_mul(k).saturating_mul(weight) / WORK_PER_THREAD {
        0 | 1 => 1,
        most => most.min(threads::count()),
    };
    if cfg!(unoptimised) {
        in_parallel(parts, a, b, c, &|a, b, c| unoptimised::product(rule, a, b, c));
    } else if is_packed {
        let (factors, target) = (Factors { level, rule, a, b }, Target { c, at: None });
        threshold::product(factors, parts, target, |Factors { a, b, .. }, Target { c, .. }| {
            blocks::product(level, rule, parts, (a, b), c);
        });
    } else if const { size_of::<T>() > 2 } {
        in_parallel(parts, a, b, c, &|a, b, c| run(level, rule, kind, a, b, c));
    }
}

/// What is done with a part of A, B and C.
type Work<'a, T> = dyn Fn(Grid<T>, Grid<T>, GridMut<T>) + Sync + 'a;

/// Splits C recursively into `parts` blocks, and runs `work` on them in parallel.
fn in_parallel<T: Lane>(parts: usize, a: Grid<T>, b: Grid<T>, c: GridMut<T>, work: &Work<T>) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    if m == 0 || n == 0 {
        return;
    } else if parts == 1 {
        return work(a, b, c);
    }
    let (first, second) = (parts / 2, parts - parts / 2);
    let cut =
        |length: usize, step: usize| (length * first / parts).next_multiple_of(step).min(length);
    if n > 2 * m {
        let j = cut(n, TILE_BYTES / size_of::<T>());
        let (left, right) = c.t().split_rows(j);
        threads::join(
            || in_parallel(first, a, b.block(0..k, 0..j), left.t(), work),
            || in_parallel(second, a, b.block(0..k, j..n), right.t(), work),
        );
    } else {
        // The gemv of a column-major A needs a whole vector of rows in each part.
        let step = if a.has_rows() { TILE_ROWS } else { 2 * TILE_ROWS };
        let i =
            Some(cut(m, step)).filter(|i| m - i >= gemv::LEAST_LENGTH || a.has_rows()).unwrap_or(m);
        let (upper, lower) = c.split_rows(i);
        threads::join(
            || in_parallel(first, a.block(0..i, 0..k), b, upper, work),
            || in_parallel(second, a.block(i..m, 0..k), b, lower, work),
        );
    }
}

/// For [`Loop::Gemv`], `b` holds the rows of a [`Column`].
fn run<T: ScalarTile>(
    level: Level,
    rule: Rule,
    kind: Loop,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
) {
    match kind {
        Loop::Gemv => {
            let (x, y) = ([b.row(0), b.row(1)], c.flat().expect("the sums are a copy"));
            with_fixed!(rule, [Sum, Bottleneck] and products of T, R => {
                on_modern!(level, simd => gemv::product::<_, T, R>(simd, a, x, y), else unreachable!())
            });
        }
        Loop::Rows => with_fixed!(rule, [Sum, Bottleneck], R => {
            on_modern!(level, simd => direct::by_rows::<_, T, R>(simd, a, b, c), else unreachable!())
        }),
        _ => with_fixed!(rule, [Sum, Bottleneck, Residual] and products of T, R => {
            on_modern!(level, simd => direct::by_dots::<_, T, R>(simd, a, b, c), else unreachable!())
        }),
    }
}
