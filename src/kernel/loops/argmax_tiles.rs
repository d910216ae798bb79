//! The micro-kernels of the product with argmax.
//!
//! [`by_terms`] tracks the index at every term. For a long inner dimension, [`by_chunks`] tracks only
//! the chunk of indices that holds the best term, and [`locate`] then searches that chunk.

use std::hint::black_box;

use fearless_simd::Simd;

use crate::kernel::gemm::tile::{term, update};
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term};

/// A tile has up to this many rows of two vectors.
pub(super) const MAX_ROWS: usize = 8;

/// The rows that fit the registers, of which AVX2 has only 16. An index takes as many as its sum.
pub(super) const fn height<S: Simd, T: Lane>(by_chunks: bool) -> usize {
    match (Wide::<S, T>::LEN * size_of::<T>(), by_chunks) {
        (64, true) => MAX_ROWS,
        (32, true) => 5,
        (32, false) => 2,
        _ => 4,
    }
}

/// The inner indices in a chunk: a multiple of the length of a vector of floats.
pub(super) const CHUNK: usize = 16;

/// The sums of a tile, and the [bits](Lane::from_index) of their indices.
pub(super) struct Results<'a, T> {
    pub(super) sums: &'a mut Plane<T>,
    pub(super) indices: &'a mut Plane<T>,
    /// [`by_chunks`] writes this and `indices` by turns. In place, it would take a masked store, which is slow.
    spare: &'a mut Plane<T>,
}

type Plane<T> = [[T; 32]; MAX_ROWS];

impl<'a, T> Results<'a, T> {
    pub(super) const NUMBERS: usize = 3 * 32 * MAX_ROWS;

    pub(super) fn within(numbers: &'a mut [T]) -> Self {
        let [sums, indices, spare] = numbers.as_chunks_mut().0.as_chunks_mut().0 else {
            unreachable!("the numbers fill three planes")
        };
        Self { sums, indices, spare }
    }
}

/// Carries the index of each best term along in a second vector, which doubles the work.
#[inline(always)]
pub(super) fn by_terms<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    mut rows: [&[T]; MAX_ROWS],
    panel: &[T],
    results: &mut Results<T>,
) {
    let (rule, lanes, height) = (R::RULE, Wide::<S, T>::LEN, const { height::<S, T>(false) });
    let one = Wide::<S, T>::splat(simd, black_box(T::from(true)));
    let mut sums = [[Wide::<S, T>::splat(simd, rule.neutral()); 2]; MAX_ROWS];
    let mut indices = [[Wide::<S, T>::splat(simd, T::ZERO); 2]; MAX_ROWS];
    let depth = panel.len() / (2 * lanes);
    for i in 0..height {
        rows[i] = &rows[i][..depth];
    }
    for (p, line) in (0..depth).zip(panel.chunks_exact(2 * lanes)) {
        let b = [Pack::load(simd, line), Pack::load(simd, &line[lanes..])];
        let index = Pack::splat(simd, T::from_index(p as u32));
        for i in 0..height {
            let a = Pack::splat(simd, rows[i][p]);
            for v in 0..2 {
                let term = term::<S, T, R>(simd, (a, b[v]), one);
                indices[i][v] = rule.if_beats(term, sums[i][v], index, indices[i][v]);
                sums[i][v] = rule.join(term, sums[i][v]);
            }
        }
    }
    for i in 0..height {
        for v in 0..2 {
            sums[i][v].store(&mut results.sums[i][v * lanes..]);
            indices[i][v].store(&mut results.indices[i][v * lanes..]);
        }
    }
}

/// The plain product, which only notes the start of the last chunk that changed each sum. A short
/// last chunk is extended backwards, over terms that change nothing. There is a whole one at least.
#[inline(always)]
pub(super) fn by_chunks<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    mut rows: [&[T]; MAX_ROWS],
    panel: &[T],
    results: &mut Results<T>,
) {
    let (rule, lanes, height) = (R::RULE, Wide::<S, T>::LEN, const { height::<S, T>(true) });
    let one = Wide::<S, T>::splat(simd, black_box(T::from(true)));
    let mut sums = [[Wide::<S, T>::splat(simd, rule.neutral()); 2]; MAX_ROWS];
    let depth = panel.len() / (2 * lanes);
    for i in 0..height {
        rows[i] = &rows[i][..depth];
        results.sums[i][..2 * lanes].fill(rule.neutral());
    }
    let Results { sums: earlier, indices, spare } = results;
    let is_odd = depth.div_ceil(CHUNK) % 2 == 1;
    let (mut starts, mut next_starts) =
        if is_odd { (&mut **spare, &mut **indices) } else { (&mut **indices, &mut **spare) };
    for start in (0..depth).step_by(CHUNK).map(|start| start.min(depth - CHUNK)) {
        let lines = panel[start * 2 * lanes..].chunks_exact(2 * lanes);
        for (p, line) in (start..depth.min(start + CHUNK)).zip(lines) {
            let b = [Pack::load(simd, line), Pack::load(simd, &line[lanes..])];
            for i in 0..height {
                let a = Pack::splat(simd, rows[i][p]);
                for v in 0..2 {
                    sums[i][v] = update::<S, T, R>(simd, sums[i][v], (a, b[v]), one);
                }
            }
        }
        // Through memory, or the earlier sums would take registers too.
        let (earlier, start) =
            (black_box(&mut **earlier), Pack::splat(simd, T::from_index(start as u32)));
        for i in 0..height {
            for v in 0..2 {
                let (old, kept) =
                    (&mut earlier[i][v * lanes..], Pack::load(simd, &starts[i][v * lanes..]));
                rule.if_beats(sums[i][v], Pack::load(simd, old), start, kept)
                    .store(&mut next_starts[i][v * lanes..]);
                sums[i][v].store(old);
            }
        }
        std::mem::swap(&mut starts, &mut next_starts);
    }
}

/// Turns the start of each chunk into the first index that attains the sum; that of an ε into any.
/// `columns` are those of the panel, `stride` apart.
#[inline(always)]
pub(super) fn locate<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    row: &[T],
    (columns, stride): (&[T], usize),
    (sums, indices): (&[T], &mut [T]),
) {
    let (lanes, last) = (Wide::<S, T>::LEN, row.len() - CHUNK);
    for ((index, &sum), column) in indices.iter_mut().zip(sums).zip(columns.chunks_exact(stride)) {
        let start = last.min(index.to_index() as usize);
        let (a, b) = (&row[start..start + CHUNK], &column[start..start + CHUNK]);
        let (sum, mut attained) = (Wide::<S, T>::splat(simd, sum), 0);
        for v in 0..CHUNK / lanes {
            let (a, b): (Wide<S, T>, _) =
                (Pack::load(simd, &a[v * lanes..]), Pack::load(simd, &b[v * lanes..]));
            let terms = if rule.term == Term::Product { a.mul(b) } else { a.add(b) };
            attained |= terms.equal_lanes(sum) << (v * lanes);
        }
        *index = T::from_index(start as u32 + attained.trailing_zeros());
    }
}
