//! A matrix times a vector, at the speed at which memory delivers the matrix.
//!
//! Four lines of the matrix are read at once. They lie far apart, so that each is one long stream
//! for the prefetcher. The range of integers is checked on the way, which spares a second pass.

use fearless_simd::Simd;

use super::grid::Grid;
use super::lanes::{Lane, Pack, Single, Wide};
use super::range::Extent;
use super::rule::{Fixed, Term};

/// The least length of the matrix's rows; no vector has more lanes.
pub(super) const LEAST_LENGTH: usize = 32;

/// `y ← join(y, a × x)`, where `x` and `y` are encoded, and the rows or the columns of `a` are
/// slices. False if `a` is out of range, and `y` is then of no use.
#[inline(always)]
pub(super) fn product<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    a: Grid<T>,
    x: &[T],
    y: &mut [T],
) -> bool {
    let lines = if a.has_rows() { a } else { a.t() };
    let (count, length) = lines.shape();
    let mut extent = Extent::<Wide<S, T>>::new(simd);
    let (quarter, whole) = (count.div_ceil(4), length - length % Wide::<S, T>::LEN);
    for first in 0..quarter {
        // Joining a line twice changes nothing, and neither does a last vector that overlaps.
        let line = |part: usize| (first + part * quarter).min(count - 1);
        let at = [line(0), line(1), line(2), line(3)];
        let four = [lines.row(at[0]), lines.row(at[1]), lines.row(at[2]), lines.row(at[3])];
        if a.has_rows() {
            let mut sums = [Wide::<S, T>::splat(simd, R::RULE.neutral()); 4];
            dots::<_, R>(simd, four, x, &mut sums, &mut extent);
            if whole < length {
                let last = length - Wide::<S, T>::LEN;
                let x = Pack::load(simd, &x[last..]);
                for i in 0..4 {
                    update::<_, R>(simd, &four[i][last..], x, &mut sums[i], &mut extent);
                }
            }
            for i in 0..4 {
                let sum = Single(sums[i].reduce(R::RULE.maximises));
                y[at[i]] = R::RULE.join(sum, Single(y[at[i]])).0;
            }
        } else {
            let factors = [x[at[0]], x[at[1]], x[at[2]], x[at[3]]];
            sweep::<_, R>(simd, four, factors, y, &mut extent);
            if whole < length {
                let last = length - Wide::<S, T>::LEN;
                let mut sum = Pack::load(simd, &y[last..]);
                for p in 0..4 {
                    let factor = Pack::splat(simd, factors[p]);
                    update::<_, R>(simd, &four[p][last..], factor, &mut sum, &mut extent);
                }
                sum.store(&mut y[last..]);
            }
        }
    }
    R::RULE.term != Term::Sum || extent.is_in_range()
}

/// `sum ← join(sum, term(entries, other))` for entries of the matrix.
#[inline(always)]
fn update<P: Pack, R: Fixed>(
    token: P::Token,
    entries: &[P::Lane],
    other: P,
    sum: &mut P,
    extent: &mut Extent<P>,
) {
    let entries = P::load(token, entries);
    if const { P::Lane::STAND_INS.is_some() && matches!(R::RULE.term, Term::Sum) } {
        extent.meet(token, entries);
    }
    *sum = R::RULE.join(R::RULE.term(token, R::RULE.encode(token, entries), other), *sum);
}

/// The whole vectors of four lines, side by side.
#[inline(always)]
fn abreast<P: Pack>([a, b, c, d]: [&[P::Lane]; 4]) -> impl Iterator<Item = [&[P::Lane]; 4]> {
    let pairs = a.chunks_exact(P::LEN).zip(b.chunks_exact(P::LEN));
    pairs
        .zip(c.chunks_exact(P::LEN))
        .zip(d.chunks_exact(P::LEN))
        .map(|(((a, b), c), d)| [a, b, c, d])
}

#[inline(always)]
fn dots<P: Pack, R: Fixed>(
    token: P::Token,
    rows: [&[P::Lane]; 4],
    x: &[P::Lane],
    sums: &mut [P; 4],
    extent: &mut Extent<P>,
) {
    for (entries, x) in abreast::<P>(rows).zip(x.chunks_exact(P::LEN)) {
        let x = P::load(token, x);
        for i in 0..4 {
            update::<P, R>(token, entries[i], x, &mut sums[i], extent);
        }
    }
}

#[inline(always)]
fn sweep<P: Pack, R: Fixed>(
    token: P::Token,
    columns: [&[P::Lane]; 4],
    factors: [P::Lane; 4],
    y: &mut [P::Lane],
    extent: &mut Extent<P>,
) {
    for (entries, y) in abreast::<P>(columns).zip(y.chunks_exact_mut(P::LEN)) {
        let mut sum = P::load(token, y);
        for p in 0..4 {
            update::<P, R>(token, entries[p], P::splat(token, factors[p]), &mut sum, extent);
        }
        sum.store(y);
    }
}
