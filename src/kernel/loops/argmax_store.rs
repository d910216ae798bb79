//! Writes a finished tile of the product with argmax into C and its argmax.
//!
//! Both functions are out of line, so that one copy serves all rules. Their loops run once for each entry of
//! C, which is much of a small product. So the shapes are asserted first, and the compiler drops the checks inside.

use fearless_simd::Simd;

use super::argmax_tiles::{MAX_ROWS, Results, height};
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Rule, Term};
use crate::kernel::target::Target;

/// For results that have their indices.
#[inline(never)]
pub(super) fn with_indices<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    results: &Results<T>,
    target: Target<T>,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (Target { c, at }, width) = (target, 2 * Wide::<S, T>::LEN);
            let (mut at, indices) = (at.expect("an argmax is wanted"), &*results.indices);
            for i in 0..at.shape().0 {
                let mut write = |count: usize| {
                    for (at, index) in at.row(i)[..count].iter_mut().zip(&indices[i]) {
                        *at = Some(index.to_index());
                    }
                };
                // A constant length is unrolled.
                if c.shape().1 == width { write(width) } else { write(c.shape().1) }
            }
            write_sums(simd, rule, results, c, at);
        },
    );
}

/// For a tile of full height whose results have the start of a `chunk` for each index. The first index
/// in it that attains the sum is found from the `rows` of A and the `columns` of B.
#[inline(never)]
pub(super) fn with_chunks<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    (rows, columns): (Grid<T>, Grid<T>),
    (chunk, results): (usize, &Results<T>),
    target: Target<T>,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (Target { c, at }, factors) = (target, (rows, columns));
            let mut at = at.expect("an argmax is wanted");
            let multiplies = const { T::SENTINELS.is_none() } && rule.term == Term::Product;
            match (chunk, multiplies) {
                (8, false) => search::<S, T>(simd, (8, false), factors, results, at.reborrow()),
                (16, false) => search::<S, T>(simd, (16, false), factors, results, at.reborrow()),
                other => search::<S, T>(simd, other, factors, results, at.reborrow()),
            }
            write_sums(simd, rule, results, c, at);
        },
    );
}

/// An ε gets any index.
#[inline(always)]
fn search<S: Simd, T: Lane>(
    simd: S,
    (chunk, multiplies): (usize, bool),
    (a, columns): (Grid<T>, Grid<T>),
    results: &Results<T>,
    mut at: GridMut<Option<u32>>,
) {
    let (lanes, height, (n, k)) =
        (Wide::<S, T>::LEN, const { height::<S, T>(true) }, columns.shape());
    let (sums, starts) = (&*results.sums, &*results.indices);
    assert!(a.shape() == (height, k) && at.shape() == (height, n) && n <= 2 * lanes && chunk <= k);
    let mut rows: [&[T]; MAX_ROWS] = [&[]; MAX_ROWS];
    for i in 0..height {
        rows[i] = a.row(i);
    }
    for j in 0..n {
        let column = columns.row(j);
        for i in 0..height {
            let start = starts[i][j].to_index() as usize;
            let (a, b) = (&rows[i][start..start + chunk], &column[start..start + chunk]);
            let (sum, mut attained) = (Wide::<S, T>::splat(simd, sums[i][j]), 0);
            for (v, (a, b)) in a.chunks_exact(lanes).zip(b.chunks_exact(lanes)).enumerate() {
                let (a, b): (Wide<S, T>, _) = (Pack::load(simd, a), Pack::load(simd, b));
                let terms = if multiplies { a.mul(b) } else { a.add(b) };
                attained |= terms.equal_lanes(sum) << (v * lanes);
            }
            *at.at(i, j) = Some(start as u32 + attained.trailing_zeros());
        }
    }
}

/// Overwrites `c`, and takes the index of each ε away.
#[inline(always)]
fn write_sums<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    results: &Results<T>,
    mut c: GridMut<T>,
    mut at: GridMut<Option<u32>>,
) {
    let (lanes, (m, n), sums) = (Wide::<S, T>::LEN, c.shape(), &*results.sums);
    let (epsilon, mut epsilons) = (Wide::<S, T>::splat(simd, rule.neutral()), 0);
    let mut spare = [T::ZERO; 32];
    for i in 0..m {
        let row = if n == 2 * lanes { c.row(i) } else { &mut spare };
        for v in 0..2 {
            let entries = rule.decode(simd, Wide::<S, T>::load(simd, &sums[i][v * lanes..]));
            entries.store(&mut row[v * lanes..]);
            epsilons |= entries.equal_lanes(epsilon) << (v * lanes);
        }
        if n < 2 * lanes {
            c.row(i).copy_from_slice(&spare[..n]);
        }
    }
    if epsilons & ((1 << n) - 1) != 0 {
        for i in 0..m {
            for (at, &entry) in at.row(i).iter_mut().zip(c.read().row(i)) {
                *at = at.filter(|_| entry != rule.neutral());
            }
        }
    }
}
