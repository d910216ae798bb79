//! The matrix-vector product y ← y ⊕ A ⊗ x, which is bound by the bandwidth of memory.
//!
//! Four rows or columns (*lines*) are read at once. They lie far apart, so that each is one long
//! stream for the prefetcher.

use fearless_simd::Simd;

use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::lanes::{Lane, Pack, Single, Wide};
use crate::kernel::simd::rule::{Fixed, Term};

/// The least length of the matrix's rows; no vector has more lanes.
pub(in crate::kernel) const LEAST_LENGTH: usize = 32;

/// `y ← join(y, a × x)`, where the rows or the columns of `a` are slices. `x` and its `limits` are
/// those of a [`Column`](super::gemv_vector::Column).
#[inline(always)]
pub(in crate::kernel) fn product<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    a: Grid<T>,
    [x, limits]: [&[T]; 2],
    y: &mut [T],
) {
    let lines = if a.has_rows() { a } else { a.t() };
    let ((count, length), lanes) = (lines.shape(), Wide::<S, T>::LEN);
    let (quarter, last) = (count.div_ceil(4), length - lanes);
    for first in 0..quarter {
        // Joining a line twice changes nothing, and neither does a last vector that overlaps.
        let line = |part: usize| (first + part * quarter).min(count - 1);
        let at = [line(0), line(1), line(2), line(3)];
        let four = [lines.row(at[0]), lines.row(at[1]), lines.row(at[2]), lines.row(at[3])];
        let ends = [&four[0][last..], &four[1][last..], &four[2][last..], &four[3][last..]];
        if a.has_rows() {
            let mut sums = [Wide::<S, T>::splat(simd, R::RULE.neutral()); 4];
            dots::<_, R>(simd, four, [x, limits], &mut sums);
            let [x, limit] = [Pack::load(simd, &x[last..]), Pack::load(simd, &limits[last..])];
            for i in 0..4 {
                update::<_, R>(simd, ends[i], [x, limit], &mut sums[i]);
                let sum = Single(sums[i].reduce(R::RULE.maximises));
                y[at[i]] = R::RULE.join(sum, Single(y[at[i]])).0;
            }
        } else {
            let mut factors = [[Wide::<S, T>::splat(simd, T::ZERO); 2]; 4];
            for p in 0..4 {
                factors[p] = [Pack::splat(simd, x[at[p]]), Pack::splat(simd, limits[at[p]])];
            }
            for (entries, y) in zip_chunks::<Wide<S, T>>(four).zip(y.chunks_exact_mut(lanes)) {
                sweep::<_, R>(simd, entries, &factors, y);
            }
            sweep::<_, R>(simd, ends, &factors, &mut y[last..]);
        }
    }
}

/// `sum ← join(sum, term(entries, other))` for entries of the matrix.
#[inline(always)]
fn update<P: Pack, R: Fixed>(
    token: P::Token,
    entries: &[P::Lane],
    [other, limit]: [P; 2],
    sum: &mut P,
) {
    let mut entries = P::load(token, entries);
    if const { P::Lane::SENTINELS.is_some() && matches!(R::RULE.term, Term::Sum) } {
        entries = R::RULE.join(entries, limit);
    }
    *sum = R::RULE.join(R::RULE.term(token, entries, other), *sum);
}

/// The whole vectors of four lines, side by side.
#[inline(always)]
fn zip_chunks<P: Pack>([a, b, c, d]: [&[P::Lane]; 4]) -> impl Iterator<Item = [&[P::Lane]; 4]> {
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
    [x, limits]: [&[P::Lane]; 2],
    sums: &mut [P; 4],
) {
    let others = x.chunks_exact(P::LEN).zip(limits.chunks_exact(P::LEN));
    for (entries, (x, limits)) in zip_chunks::<P>(rows).zip(others) {
        let other = [P::load(token, x), P::load(token, limits)];
        for i in 0..4 {
            update::<P, R>(token, entries[i], other, &mut sums[i]);
        }
    }
}

/// Joins the terms of four columns into one vector of `y`.
#[inline(always)]
fn sweep<P: Pack, R: Fixed>(
    token: P::Token,
    columns: [&[P::Lane]; 4],
    factors: &[[P; 2]; 4],
    y: &mut [P::Lane],
) {
    let mut sum = P::load(token, y);
    for p in 0..4 {
        update::<P, R>(token, columns[p], factors[p], &mut sum);
    }
    sum.store(y);
}
