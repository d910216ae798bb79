//! The product with argmax that carries the index of each best term along in a second vector.
//!
//! That doubles the arithmetic, but leaves nothing to do for an entry except to store it. A tile is one vector
//! wide, so that a small matrix fills it.

use fearless_simd::Simd;

use super::{MAX_ROWS, Results, height, rows_from, starts};
use crate::kernel::gemm::packing;
use crate::kernel::memory::grid::Grid;
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::accumulator::Accumulator;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};
use crate::kernel::target::Target;

#[inline(always)]
pub(super) fn product<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut target: Target<T>,
) {
    let ((m, k), n) = (a.shape(), b.shape().1);
    let (height, lanes, mut scratch) = (height::<S, T>(), Wide::<S, T>::LEN, Scratch::take());
    let (mut results, panel) = Results::within(&mut scratch, lanes * k);
    for left in starts(n, lanes) {
        let columns = left..n.min(left + lanes);
        packing::panels(simd, rule, b.block(0..k, columns.clone()), lanes, panel);
        for top in starts(m, height) {
            let rows = rows_from::<S, T>(a, top);
            with_fixed!(rule, [Sum, Bottleneck] and products of T, R => {
                multiply::<S, T, R>(simd, rows, panel, &mut results)
            });
            let own = target.block(top..m.min(top + height), columns.clone());
            results.store::<S, 1>(simd, rule, own);
        }
    }
}

#[inline(always)]
fn multiply<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    rows: [&[T]; MAX_ROWS],
    panel: &[T],
    results: &mut Results<T>,
) {
    let (rule, accumulator) = (R::RULE, Accumulator::<S, T, R>::new(simd));
    let mut sums = [Wide::<S, T>::splat(simd, rule.neutral()); MAX_ROWS];
    let mut indices = [Wide::<S, T>::splat(simd, T::ZERO); MAX_ROWS];
    for (p, line) in (0..rows[0].len()).zip(panel.chunks_exact(Wide::<S, T>::LEN)) {
        let (b, index) = (Pack::load(simd, line), Pack::splat(simd, T::from_index(p as u32)));
        for i in 0..const { height::<S, T>() } {
            let term = accumulator.term((Pack::splat(simd, rows[i][p]), b));
            indices[i] = rule.if_beats(term, sums[i], index, indices[i]);
            sums[i] = rule.join(term, sums[i]);
        }
    }
    for i in 0..const { height::<S, T>() } {
        sums[i].store(&mut results.sums[i]);
        indices[i].store(&mut results.indices[i]);
    }
}
