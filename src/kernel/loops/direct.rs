//! Products that read their operands in place: small ones, and thin ones, where each entry is
//! used too few times to pay for packing.
//!
//! The last vector of a row overlaps the one before it. Joining a term twice changes nothing, so
//! there is no scalar tail.

use fearless_simd::Simd;

use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::simd::lanes::{Lane, Pack, Short, Single, Wide};
use crate::kernel::simd::rule::Fixed;

/// Rows of B that one sweep across C covers: few enough streams for the prefetcher.
const SWEEP: usize = 32;

/// Vectors run along the rows of `b` and `c`, which are slices.
#[inline(always)]
pub(in crate::kernel) fn by_rows<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
) {
    let n = c.shape().1;
    if n >= Wide::<S, T>::LEN {
        strips::<Wide<S, T>, R>(simd, a, b, c);
    } else if const { Short::<S, T>::LEN < Wide::<S, T>::LEN } && n >= Short::<S, T>::LEN {
        strips::<Short<S, T>, R>(simd, a, b, c);
    } else {
        by_numbers::<T, R>(a, b, c);
    }
}

/// Rows that fill no vector. One copy serves all instruction sets.
#[inline(never)]
fn by_numbers<T: Lane, R: Fixed>(a: Grid<T>, b: Grid<T>, c: GridMut<T>) {
    strips::<Single<T>, R>((), a, b, c);
}

#[inline(always)]
fn strips<P: Pack, R: Fixed>(
    token: P::Token,
    a: Grid<P::Lane>,
    b: Grid<P::Lane>,
    mut c: GridMut<P::Lane>,
) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let mut front = 0;
    while front < k {
        let back = k.min(front + SWEEP);
        let b = b.block(front..back, 0..n);
        let mut top = 0;
        while top + 1 < m {
            let four = top..m.min(top + 4);
            strip::<P, R, 4>(token, a.block(four.clone(), front..back), b, c.block(four, 0..n));
            top += 4;
        }
        if top < m {
            strip::<P, R, 1>(token, a.block(top..m, front..back), b, c.block(top..m, 0..n));
        }
        front = back;
    }
}

/// With fewer rows than `ROWS`, the last one is done again.
#[inline(always)]
fn strip<P: Pack, R: Fixed, const ROWS: usize>(
    token: P::Token,
    a: Grid<P::Lane>,
    b: Grid<P::Lane>,
    mut c: GridMut<P::Lane>,
) {
    let (rule, (depth, n), last) = (R::RULE, b.shape(), c.shape().0 - 1);
    for index in 0..n.div_ceil(P::LEN) {
        let start = (index * P::LEN).min(n - P::LEN);
        let mut sums = [P::splat(token, rule.neutral()); ROWS];
        for p in 0..depth {
            let line = rule.encode(token, P::load(token, &b.row(p)[start..]));
            for i in 0..ROWS {
                let entry = rule.encode(token, P::splat(token, *a.at(i.min(last), p)));
                sums[i] = rule.join(rule.term(token, entry, line), sums[i]);
            }
        }
        for i in 0..ROWS {
            rule.merge(token, sums[i], &mut c.row(i.min(last))[start..]);
        }
    }
}

/// The least inner length for [`by_dots`]: the most lanes that a vector has.
pub(in crate::kernel) const MIN_DOT: usize = 32;

/// Vectors run along the inner index; the rows of `a` and the columns of `b` are slices.
#[inline(always)]
pub(in crate::kernel) fn by_dots<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
) {
    let (rule, (m, n), k) = (R::RULE, c.shape(), a.shape().1);
    let lanes = Wide::<S, T>::LEN;
    for top in (0..m).step_by(4) {
        let indices = [top, (top + 1).min(m - 1), (top + 2).min(m - 1), (top + 3).min(m - 1)];
        let row = |i: usize| &a.row(indices[i])[..k];
        let rows = [row(0), row(1), row(2), row(3)];
        for j in 0..n {
            let column = &b.t().row(j)[..k];
            let mut sums = [Wide::<S, T>::splat(simd, rule.neutral()); 4];
            for index in 0..k.div_ceil(lanes) {
                let start = (index * lanes).min(k - lanes);
                let line = rule.encode(simd, Pack::load(simd, &column[start..]));
                for i in 0..4 {
                    let entries = rule.encode(simd, Pack::load(simd, &rows[i][start..]));
                    sums[i] = rule.join(rule.term(simd, entries, line), sums[i]);
                }
            }
            for i in 0..4 {
                let sum = Single(sums[i].reduce(rule.maximises));
                rule.merge((), sum, std::slice::from_mut(c.at(indices[i], j)));
            }
        }
    }
}
