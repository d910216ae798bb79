//! The product with witnesses: each entry of A ⊗ B with an inner index p that attains it (its argmax).
//!
//! - `terms` tracks the index at every term, which suits a short inner dimension.
//! - `chunks` runs the plain product, and searches for each index afterwards.

mod chunks;
mod terms;

use fearless_simd::Simd;

use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::range::both_fit;
use crate::kernel::simd::isa::{is_modern, on_modern};
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Rule, Term};
use crate::kernel::target::Target;
use crate::kernel::threshold::{self, Factors};
use crate::number::limits;
use crate::threads;

/// The rows that pay for transposing a panel, which the search of a chunk needs.
const TALL: usize = 16;
/// The most rows in a tile.
const MAX_ROWS: usize = 8;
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
    if cfg!(unoptimised) || !has_loop || !both_fit(level, rule, [a, b]) {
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
fn run<S: Simd, T: Lane>(simd: S, rule: Rule, a: Grid<T>, b: Grid<T>, target: Target<T>) {
    // A search costs the same for each entry, and tracking the same for each vector of terms. The masks
    // of AVX-512 make tracking cheaper.
    let long = if size_of::<T::Vector<S>>() == 64 { 8 * Wide::<S, T>::LEN } else { 32 };
    let (m, k) = a.shape();
    if rule.term != Term::Bottleneck && k >= long && m >= TALL {
        chunks::product(simd, rule, a, b, target);
    } else {
        terms::product(simd, rule, a, b, target);
    }
}

/// The rows of a tile. AVX-512 has twice the registers of the others.
const fn height<S: Simd, T: Lane>() -> usize {
    if size_of::<T::Vector<S>>() == 64 { MAX_ROWS } else { MAX_ROWS / 2 }
}

/// Where each tile starts along a side. The last one overlaps the one before it.
#[inline(always)]
fn starts(side: usize, tile: usize) -> impl Iterator<Item = usize> {
    (0..side.div_ceil(tile)).map(move |index| (index * tile).min(side.saturating_sub(tile)))
}

/// The rows of A from `top` on. Its last row stands in for those that it lacks.
#[inline(always)]
fn rows_from<'a, S: Simd, T: Lane>(a: Grid<'a, T>, top: usize) -> [&'a [T]; MAX_ROWS] {
    let mut rows: [&[T]; MAX_ROWS] = [&[]; MAX_ROWS];
    for i in 0..const { height::<S, T>() } {
        rows[i] = a.row((top + i).min(a.shape().0 - 1));
    }
    rows
}

/// The sums of a tile, and the [bits](Lane::from_index) of their indices.
struct Results<'a, T> {
    sums: &'a mut Plane<T>,
    indices: &'a mut Plane<T>,
}

type Plane<T> = [[T; 32]; MAX_ROWS];

impl<'a, T: Lane> Results<'a, T> {
    /// Also gives so many `more` numbers of the scratch memory.
    #[inline(always)]
    fn within(scratch: &'a mut Scratch, more: usize) -> (Self, &'a mut [T]) {
        const NUMBERS: usize = 2 * 32 * MAX_ROWS;
        let (numbers, rest) = scratch.numbers(NUMBERS + more).split_at_mut(NUMBERS);
        let [sums, indices] = numbers.as_chunks_mut().0.as_chunks_mut().0 else {
            unreachable!("the numbers fill two planes")
        };
        (Self { sums, indices }, rest)
    }

    /// Writes a tile that is so many `VECTORS` wide, or the part of it that `target` has room for.
    #[inline(always)]
    fn store<S: Simd, const VECTORS: usize>(&self, simd: S, rule: Rule, mut target: Target<T>) {
        let ((m, n), lanes) = (target.c.shape(), Wide::<S, T>::LEN);
        for (i, (sums, indices)) in self.sums[..m].iter().zip(&*self.indices).enumerate() {
            if n < VECTORS * lanes {
                target.start(simd, rule, i, sums, indices);
                continue;
            }
            for j in (0..VECTORS).map(|v| v * lanes) {
                let found = (Wide::<S, T>::load(simd, &sums[j..]), Pack::load(simd, &indices[j..]));
                target.overwrite(simd, rule, (i, j), found);
            }
        }
    }
}
