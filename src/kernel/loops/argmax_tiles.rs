//! The micro-kernels of the product with argmax.
//!
//! [`by_terms`] tracks the index at every term. For a long inner dimension, [`by_chunks`] tracks only
//! the chunk of indices that holds the best term, and [`locate`] then searches that chunk.

use std::hint::black_box;

use fearless_simd::Simd;

use crate::kernel::gemm::tile::update;
use crate::kernel::memory::grid::GridMut;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term};

/// A tile has up to this many rows of two vectors.
pub(in crate::kernel) const ROWS: usize = 4;

/// The rows of [`by_terms`], which fit the registers with their indices: AVX2 has only 16.
pub(in crate::kernel) const fn height<S: Simd, T: Lane>() -> usize {
    if Wide::<S, T>::LEN * size_of::<T>() == 32 { ROWS / 2 } else { ROWS }
}

/// The inner indices in a chunk: a multiple of the length of a vector of floats.
pub(super) const CHUNK: usize = 16;

/// For each row, its sums and their indices.
pub(in crate::kernel) type Results<T> = [[[T; 32]; 2]; ROWS];

/// Carries the index of each best term along in a second vector, which doubles the work.
#[inline(always)]
pub(super) fn by_terms<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    rows: [&[T]; ROWS],
    panel: &[T],
    results: &mut Results<T>,
) {
    let (rule, lanes) = (R::RULE, Wide::<S, T>::LEN);
    let (mut index, one) =
        (Wide::<S, T>::splat(simd, T::default()), Pack::splat(simd, T::from(true)));
    let (mut sums, mut indices) =
        ([[Wide::<S, T>::splat(simd, rule.neutral()); 2]; ROWS], [[index; 2]; ROWS]);
    let depth = panel.len() / (2 * lanes);
    let rows = [&rows[0][..depth], &rows[1][..depth], &rows[2][..depth], &rows[3][..depth]];
    for (p, line) in (0..depth).zip(panel.chunks_exact(2 * lanes)) {
        let b = [Pack::load(simd, line), Pack::load(simd, &line[lanes..])];
        for i in 0..const { height::<S, T>() } {
            let a = Pack::splat(simd, rows[i][p]);
            for v in 0..2 {
                let kept = (sums[i][v], indices[i][v]);
                (sums[i][v], indices[i][v]) =
                    better::<_, R>((rule.term(simd, a, b[v]), index), kept);
            }
        }
        index = index.add(one);
    }
    for i in 0..const { height::<S, T>() } {
        for v in 0..2 {
            sums[i][v].store(&mut results[i][0][v * lanes..]);
            indices[i][v].store(&mut results[i][1][v * lanes..]);
        }
    }
}

/// The better of two sums, with its index; `kept` in a tie.
#[inline(always)]
fn better<P: Pack, R: Fixed>((term, index): (P, P), (kept, kept_index): (P, P)) -> (P, P) {
    // A float's join drops a NaN. An integer has none, so one comparison serves for both.
    let is_integer = const { P::Lane::SENTINELS.is_some() };
    let candidate = if is_integer { term } else { R::RULE.join(term, kept) };
    let (low, high) = if R::RULE.maximises { (candidate, kept) } else { (kept, candidate) };
    let has_join = !is_integer || size_of::<P::Lane>() < 8;
    let sum = if has_join { R::RULE.join(term, kept) } else { low.if_le(high, kept, term) };
    (sum, low.if_le(high, kept_index, index))
}

/// The plain product, which only notes the number of the last chunk that changed each sum.
#[inline(always)]
pub(super) fn by_chunks<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    rows: [&[T]; ROWS],
    panel: &[T],
    results: &mut Results<T>,
) {
    let (rule, lanes) = (R::RULE, Wide::<S, T>::LEN);
    let one = Wide::<S, T>::splat(simd, black_box(T::from(true)));
    let mut sums = [[Wide::<S, T>::splat(simd, rule.neutral()); 2]; ROWS];
    let (mut number, zero) = (T::default(), Pack::splat(simd, T::default()));
    *results = [[[rule.neutral(); 32], [number; 32]]; ROWS];
    for (chunk, lines) in panel.chunks(CHUNK * 2 * lanes).enumerate() {
        let span = chunk * CHUNK..chunk * CHUNK + lines.len() / (2 * lanes);
        let row = |i: usize| &rows[i][span.clone()];
        let rows = [row(0), row(1), row(2), row(3)];
        for (p, line) in (0..span.len()).zip(lines.chunks_exact(2 * lanes)) {
            let b = [Pack::load(simd, line), Pack::load(simd, &line[lanes..])];
            for i in 0..ROWS {
                let a = Pack::splat(simd, rows[i][p]);
                for v in 0..2 {
                    sums[i][v] = update::<S, T, R>(simd, sums[i][v], (a, b[v]), one);
                }
            }
        }
        // Through memory, or the results would take the registers of the sums.
        let (results, index) = (black_box(&mut *results), Pack::splat(simd, number));
        for i in 0..ROWS {
            for v in 0..2 {
                let [earlier, indices] =
                    results[i].each_mut().map(|values| &mut values[v * lanes..]);
                let (new, old) = (sums[i][v], Pack::load(simd, earlier));
                let (low, high) = if rule.maximises { (new, old) } else { (old, new) };
                // A plain choice would become a masked store, which is slow.
                low.if_le(high, zero, index).max(Pack::load(simd, indices)).store(indices);
                new.store(earlier);
            }
        }
        number += T::from(true);
    }
}

/// Turns the number of each chunk into the first index that attains the sum. `columns` are those of
/// the panel, end to end.
#[inline(never)]
pub(super) fn locate<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    (rows, columns): ([&[T]; ROWS], &[T]),
    results: &Results<T>,
    mut at: GridMut<Option<u32>>,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (depth, lanes) = (rows[0].len(), Wide::<S, T>::LEN);
            let is_product = rule.term == Term::Product;
            for (i, [sums, _]) in results[..at.shape().0].iter().enumerate() {
                for (j, (at, &sum)) in at.row(i).iter_mut().zip(sums).enumerate() {
                    let Some(at) = at else { continue };
                    // A short last chunk is extended backwards, over terms that do not attain the sum.
                    let start = (*at as usize * CHUNK).min(depth - CHUNK);
                    let a = &rows[i][start..][..CHUNK];
                    let b = &columns[j * depth + start..][..CHUNK];
                    let (sum, mut attained) = (Wide::<S, T>::splat(simd, sum), 0);
                    for v in 0..CHUNK / lanes {
                        let (a, b): (Wide<S, T>, _) =
                            (Pack::load(simd, &a[v * lanes..]), Pack::load(simd, &b[v * lanes..]));
                        let terms = if is_product { a.mul(b) } else { a.add(b) };
                        attained |= terms.equal_lanes(sum) << (v * lanes);
                    }
                    *at = start as u32 + attained.trailing_zeros();
                }
            }
        },
    );
}
