//! The product with argmax that runs the plain product, and notes the sums after each chunk of inner indices.
//!
//! Only the chunk in which a sum reached its end is then searched for the index. A tile is two vectors wide.

use fearless_simd::Simd;

use super::{MAX_ROWS, Results, height, rows_from, starts};
use crate::kernel::gemm::packing;
use crate::kernel::memory::grid::Grid;
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::accumulator::Accumulator;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};
use crate::kernel::target::Target;

/// The inner length from which a tile runs long enough to fetch its part of C meanwhile.
const PREFETCHING_DEPTH: usize = 128;

/// The inner indices in a chunk: whole vectors. Near the root of the `depth`, noting the chunks costs
/// about as much as searching one.
fn chunk_length(depth: usize, lanes: usize) -> usize {
    let length = match depth {
        ..160 => 8,
        160..640 => 16,
        _ => 32,
    };
    lanes.max(length)
}

/// A has at least the rows of a tile, and the columns of a chunk.
#[inline(always)]
pub(super) fn product<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut target: Target<T>,
) {
    let ((m, k), n, lanes) = (a.shape(), b.shape().1, Wide::<S, T>::LEN);
    let (height, width, chunk) = (height::<S, T>(), 2 * lanes, chunk_length(k, lanes));
    // The stride is no power of two, so that the columns fall into different sets of the cache.
    let (stride, noted) = (k.next_multiple_of(32) + 16, k.div_ceil(chunk) * height);
    let mut scratch = Scratch::take();
    let (mut results, numbers) = Results::within(&mut scratch, width * (k + stride + noted));
    let (panel, numbers) = numbers.split_at_mut(width * k);
    let (transposed, history) = numbers.split_at_mut(width * stride);
    for left in (0..n).step_by(width) {
        let columns = left..n.min(left + width);
        packing::panels(simd, rule, b.block(0..k, columns.clone()), width, panel);
        packing::gather(
            simd,
            rule.encoder(),
            Grid::from_rows(panel, k, width).t(),
            stride,
            transposed,
        );
        let of_b = Grid::from_rows(transposed, width, stride);
        for top in starts(m, height) {
            let (own, rows) = (top..top + height, rows_from::<S, T>(a, top));
            if k >= PREFETCHING_DEPTH {
                target.prefetch(own.clone(), columns.clone());
            }
            with_fixed!(rule, [Sum] and products of T, R => {
                multiply::<S, T, R>(simd, rows, panel, (chunk, history), &mut results)
            });
            let factors = (a.block(own.clone(), 0..k), of_b.block(0..columns.len(), 0..k));
            find_indices(simd, rule, factors, chunk, &mut results);
            results.store::<S, 2>(simd, rule, target.block(own, columns.clone()));
        }
    }
}

/// The plain product, with the start of the first chunk after which each sum is final. `history` has room
/// for the tile's sums after each chunk. The start of a short last chunk is moved back to make it whole.
#[inline(always)]
fn multiply<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    rows: [&[T]; MAX_ROWS],
    panel: &[T],
    (chunk, history): (usize, &mut [T]),
    results: &mut Results<T>,
) {
    let (lanes, height) = (Wide::<S, T>::LEN, const { height::<S, T>() });
    let (width, accumulator) = (2 * lanes, Accumulator::<S, T, R>::new(simd));
    let (depth, mut sums) = (rows[0].len(), [[accumulator.start(); 2]; MAX_ROWS]);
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

/// Moves each index from the start of its chunk to the first that attains the sum, given the tile's rows
/// of A and columns of B. An ε gets any index. It is out of line, which leaves it all the registers.
#[inline(never)]
fn find_indices<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    factors: (Grid<T>, Grid<T>),
    chunk: usize,
    results: &mut Results<T>,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let multiplies = const { T::SENTINELS.is_none() } && rule.term == Term::Product;
            match (chunk, multiplies) {
                (8, false) => search(simd, (8, false), factors, results),
                (16, false) => search(simd, (16, false), factors, results),
                other => search(simd, other, factors, results),
            }
        },
    );
}

/// The loop runs once for each entry of C. So the shapes are asserted first, and the compiler drops the checks inside.
#[inline(always)]
fn search<S: Simd, T: Lane>(
    simd: S,
    (chunk, multiplies): (usize, bool),
    (a, columns): (Grid<T>, Grid<T>),
    results: &mut Results<T>,
) {
    let (lanes, height, (n, k)) = (Wide::<S, T>::LEN, height::<S, T>(), columns.shape());
    let (sums, indices) = (&*results.sums, &mut *results.indices);
    assert!(a.shape() == (height, k) && n <= 2 * lanes && chunk <= k);
    let rows = rows_from::<S, T>(a, 0);
    for j in 0..n {
        let column = columns.row(j);
        for i in 0..height {
            let start = indices[i][j].to_index() as usize;
            let (a, b) = (&rows[i][start..start + chunk], &column[start..start + chunk]);
            let (sum, mut attained) = (Wide::<S, T>::splat(simd, sums[i][j]), 0);
            for (v, (a, b)) in a.chunks_exact(lanes).zip(b.chunks_exact(lanes)).enumerate() {
                let (a, b): (Wide<S, T>, _) = (Pack::load(simd, a), Pack::load(simd, b));
                let terms = if multiplies { a.mul(b) } else { a.add(b) };
                attained |= terms.equal_lanes(sum) << (v * lanes);
            }
            indices[i][j] = T::from_index(start as u32 + attained.trailing_zeros());
        }
    }
}
