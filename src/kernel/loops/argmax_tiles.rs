//! The micro-kernels of the product with argmax.
//!
//! [`by_terms`] tracks the index at every term. For a longer inner dimension, [`by_chunks`] runs the plain
//! product and notes the sums after each chunk of indices. Only the chunk in which a sum reached its
//! end is then searched, as the tile is stored.

use fearless_simd::Simd;

use crate::kernel::simd::accumulator::Accumulator;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::Fixed;

/// A tile has up to this many rows of two vectors.
pub(super) const MAX_ROWS: usize = 8;

/// The rows that fit the registers, of which AVX2 has only 16. An index takes as many as its sum.
pub(super) const fn height<S: Simd, T: Lane>(by_chunks: bool) -> usize {
    match (Wide::<S, T>::LEN * size_of::<T>(), by_chunks) {
        (64, true) => MAX_ROWS,
        (32, false) => 2,
        _ => 4,
    }
}

/// The inner indices in a chunk: whole vectors. Near the root of the `depth`, noting the chunks costs
/// about as much as searching one.
pub(super) fn chunk_length(depth: usize, lanes: usize) -> usize {
    let length = match depth {
        ..160 => 8,
        160..640 => 16,
        _ => 32,
    };
    lanes.max(length)
}

/// The sums of a tile, and the [bits](Lane::from_index) of their indices.
pub(super) struct Results<'a, T> {
    pub(super) sums: &'a mut Plane<T>,
    pub(super) indices: &'a mut Plane<T>,
}

type Plane<T> = [[T; 32]; MAX_ROWS];

impl<'a, T> Results<'a, T> {
    pub(super) const NUMBERS: usize = 2 * 32 * MAX_ROWS;

    pub(super) fn within(numbers: &'a mut [T]) -> Self {
        let [sums, indices] = numbers.as_chunks_mut().0.as_chunks_mut().0 else {
            unreachable!("the numbers fill two planes")
        };
        Self { sums, indices }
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
    let accumulator = Accumulator::<S, T, R>::new(simd);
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
                let term = accumulator.term((a, b[v]));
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

/// The plain product, with the start of the first chunk after which each sum is final. `history` has room
/// for the tile's sums after each chunk. The start of a short last chunk is moved back to make it whole.
#[inline(always)]
pub(super) fn by_chunks<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    mut rows: [&[T]; MAX_ROWS],
    panel: &[T],
    (chunk, history): (usize, &mut [T]),
    results: &mut Results<T>,
) {
    let (lanes, height) = (Wide::<S, T>::LEN, const { height::<S, T>(true) });
    let (width, accumulator) = (2 * lanes, Accumulator::<S, T, R>::new(simd));
    let (depth, mut sums) = (panel.len() / width, [[accumulator.start(); 2]; MAX_ROWS]);
    for i in 0..height {
        rows[i] = &rows[i][..depth];
    }
    let mut lines = (0..depth).zip(panel.chunks_exact(width));
    for notes in history.chunks_exact_mut(height * width) {
        for _ in 0..chunk {
            let Some((p, line)) = lines.next() else { break };
            let b = [Pack::load(simd, line), Pack::load(simd, &line[lanes..])];
            let b = [accumulator.biased(b[0]), accumulator.biased(b[1])];
            for i in 0..height {
                let a = Pack::splat(simd, rows[i][p]);
                for v in 0..2 {
                    sums[i][v] = accumulator.update_fused(sums[i][v], (a, b[v]));
                }
            }
        }
        for i in 0..height {
            for v in 0..2 {
                sums[i][v].store(&mut notes[i * width + v * lanes..]);
            }
        }
    }

    // The sums only ever improve, so each chunk that ends short of the final sum moves the start past itself.
    let earlier = &history[..history.len() - height * width];
    for v in 0..2 {
        let mut starts = [Wide::<S, T>::splat(simd, T::ZERO); MAX_ROWS];
        let mut end = 0;
        for notes in earlier.chunks_exact(height * width) {
            end = (end + chunk).min(depth - chunk);
            let next = Pack::splat(simd, T::from_index(end as u32));
            for i in 0..height {
                let then = Pack::load(simd, &notes[i * width + v * lanes..]);
                starts[i] = accumulator.if_beats(sums[i][v], then, next, starts[i]);
            }
        }
        for i in 0..height {
            accumulator.finish(sums[i][v]).store(&mut results.sums[i][v * lanes..]);
            starts[i].store(&mut results.indices[i][v * lanes..]);
        }
    }
}
