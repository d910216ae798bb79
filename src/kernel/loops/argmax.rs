//! The product with witnesses: each entry of A ⊗ B with an inner index p that attains it (its argmax).

use fearless_simd::Simd;

use super::argmax_store as store;
use super::argmax_tiles::{self as tiles, MAX_ROWS, Results};
use crate::kernel::gemm::packing;
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::range::fits;
use crate::kernel::simd::isa::{is_modern, on_modern};
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Rule, Term, with_fixed};
use crate::kernel::target::Target;
use crate::kernel::threshold::{self, Factors};
use crate::number::limits;
use crate::threads;

/// The inner length from which finding each index afterwards is cheaper than carrying it along. It is
/// twice that on AVX-512, whose masks carry an index at less cost.
const LONG: usize = 32;
/// The rows that pay for transposing a panel, which that search needs.
const TALL: usize = 16;
/// The inner length from which a tile runs long enough to fetch its part of C meanwhile.
const PREFETCHING_DEPTH: usize = 128;
/// Updates, times the bytes of a number, below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 22;

/// `c ← a × b`, with the first index that attains each entry other than ε. For an integer ⊤ it is
/// any index that does. False if the operands do not suit the lanes. An error of the call's limits is
/// [deferred](limits::deferred).
pub(in crate::kernel) fn product<T: Lane>(
    factors: Factors<T>,
    c: GridMut<T>,
    at: GridMut<Option<u32>>,
) -> bool {
    let (Factors { level, rule, a, b }, (m, n)) = (factors, c.shape());
    let (k, target) = (a.shape().1, Target { c, at: Some(at) });
    let has_loop = is_modern(level) && m * n > 0 && (1..=i32::MAX as usize).contains(&k);
    if cfg!(unoptimised) || !has_loop || !fits(level, rule, a) || !fits(level, rule, b) {
        return false;
    }
    let workers = threads::worth((m * n).saturating_mul(k * size_of::<T>()), WORK_PER_THREAD);
    threshold::product(factors, workers, target, |rest, target| {
        of_all_terms(rest, workers, target)
    });
    true
}

/// The workers share the panels of B, or the rows of A if there are few panels.
fn of_all_terms<T: Lane>(
    Factors { level, rule, a, b }: Factors<T>,
    workers: usize,
    target: Target<T>,
) {
    let is_ready = a.has_rows() && rule.range::<T>().is_none();
    let rows = (!is_ready).then(|| a.to_rows().mapv_into(|entry| rule.encoded(entry)));
    let a = rows.as_ref().map_or(a, |rows| rows.view().into());
    let ((m, k), n) = (a.shape(), b.shape().1);
    let multiply = |a: Grid<T>, b: Grid<T>, target: Target<T>| {
        on_modern!(level, simd => run(simd, rule, a, b, target), else unreachable!());
    };
    if workers == 1 {
        return multiply(a, b, target);
    }
    // Two vectors of the widest kind.
    let width = 128 / size_of::<T>();
    let by_columns = n >= 2 * workers * width;
    let strips =
        if by_columns { target.t().strips(width) } else { target.strips(m.div_ceil(workers)) };
    let _deferred = threads::share(workers, strips, |strips| {
        for (first, strip) in strips {
            limits::check()?;
            let own = first..first + strip.c.shape().0;
            if by_columns {
                multiply(a, b.block(0..k, own), strip.t());
            } else {
                multiply(a.block(own, 0..k), b, strip);
            }
        }
        Ok(())
    });
}

/// `a` is encoded, and its rows are slices.
#[inline(always)]
fn run<S: Simd, T: Lane>(simd: S, rule: Rule, a: Grid<T>, b: Grid<T>, mut target: Target<T>) {
    let ((m, k), n, lanes) = (a.shape(), b.shape().1, Wide::<S, T>::LEN);
    let long = if size_of::<T::Vector<S>>() == 64 { 2 * LONG } else { LONG };
    let by_chunks = rule.term != Term::Bottleneck && k >= long && m >= TALL;
    let (height, width, mut scratch) =
        (tiles::height::<S, T>(by_chunks), 2 * lanes, Scratch::take());
    let chunk = tiles::chunk_length(k, lanes);
    // The stride is no power of two, so that the columns fall into different sets of the cache.
    let (stride, noted) = match by_chunks {
        true => (k.next_multiple_of(32) + 16, k.div_ceil(chunk) * height),
        false => (0, 0),
    };
    let numbers = scratch.numbers::<T>(Results::<T>::NUMBERS + width * (k + stride + noted));
    let (results, numbers) = numbers.split_at_mut(Results::<T>::NUMBERS);
    let (panel, numbers) = numbers.split_at_mut(width * k);
    let (mut results, (transposed, history)) =
        (Results::within(results), numbers.split_at_mut(width * stride));
    for left in (0..n).step_by(width) {
        let columns = left..n.min(left + width);
        packing::panels(simd, rule, b.block(0..k, columns.clone()), width, panel);
        if by_chunks {
            let packed = GridMut::from_rows(panel, k, width);
            packing::gather(simd, rule.encoder(), packed.read().t(), stride, transposed);
        }
        for top in (0..m).step_by(height) {
            // The last tile overlaps the one before it.
            let top = top.min(m.saturating_sub(height));
            let (own, mut rows) = (top..m.min(top + height), [a.row(m - 1); MAX_ROWS]);
            for i in own.clone() {
                rows[i - top] = a.row(i);
            }
            if by_chunks {
                if k >= PREFETCHING_DEPTH {
                    target.prefetch(own.clone(), columns.clone());
                }
                with_fixed!(rule, [Sum] and products of T, R => {
                    tiles::by_chunks::<S, T, R>(simd, rows, panel, (chunk, history), &mut results)
                });
                let of_b = GridMut::from_rows(transposed, width, stride).into_read();
                let factors = (a.block(own.clone(), 0..k), of_b.block(0..columns.len(), 0..k));
                store::with_chunks(
                    simd,
                    rule,
                    factors,
                    (chunk, &results),
                    target.block(own, columns.clone()),
                );
            } else {
                with_fixed!(rule, [Sum, Bottleneck] and products of T, R => {
                    tiles::by_terms::<S, T, R>(simd, rows, panel, &mut results)
                });
                store::with_indices(simd, rule, &results, target.block(own, columns.clone()));
            }
        }
    }
}
