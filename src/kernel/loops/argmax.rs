//! The product with witnesses: each entry of A ⊗ B with an inner index p that attains it (its argmax).

use fearless_simd::{Level, Simd};
use num_traits::AsPrimitive;

use super::argmax_tiles as tiles;
use super::argmax_tiles::{CHUNK, ROWS, Results};
use super::range::fits;
use crate::kernel::gemm::packing;
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::memory::scratch::Scratch;
use crate::kernel::simd::isa::{is_modern, on_modern};
use crate::kernel::simd::lanes::{Lane, Pack, Single, Wide};
use crate::kernel::simd::rule::{Rule, Term, with_fixed};
use crate::kernel::threshold::{self, Factors, Plan, Target};
use crate::threads;

/// An index is counted in the entries' own type, and `f32` is exact up to here.
const LONGEST: usize = 1 << 24;
/// The inner length from which finding each index afterwards is cheaper than carrying it along.
const LONG: usize = 128;
/// Updates below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 19;

/// `c ← a × b`, with the first index that attains each entry other than ε. For an integer ⊤ it is
/// any index that does. False if the operands do not suit the lanes.
pub(in crate::kernel) fn product<T: Lane + AsPrimitive<u32>>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
    mut at: GridMut<Option<u32>>,
) -> bool {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let has_loop = is_modern(level) && m * n > 0 && (1..=LONGEST).contains(&k);
    if cfg!(unoptimised) || !has_loop || !fits(level, rule, a) || !fits(level, rule, b) {
        return false;
    }
    let parts = ((m * n).saturating_mul(k) / WORK_PER_THREAD).min(threads::count());
    let factors = Factors { level, rule, a, b };
    let Some(plan) = Plan::of(factors, true) else {
        in_parallel(parts, level, rule, (a, b), c, at);
        return true;
    };
    let target = Target { c: c.reborrow(), at: Some(at.reborrow()) };
    for columns in threshold::product(factors, plan, parts, target) {
        let (c, at) = (c.block(0..m, columns.clone()), at.block(0..m, columns.clone()));
        in_parallel(parts, level, rule, (a, b.block(0..k, columns)), c, at);
    }
    true
}

fn in_parallel<T: Lane + AsPrimitive<u32>>(
    parts: usize,
    level: Level,
    rule: Rule,
    (a, b): (Grid<T>, Grid<T>),
    c: GridMut<T>,
    at: GridMut<Option<u32>>,
) {
    let (m, k) = a.shape();
    if parts <= 1 || m < 2 * ROWS {
        let is_ready = a.has_rows() && rule.range::<T>().is_none();
        let rows = (!is_ready).then(|| a.to_rows().mapv_into(|entry| rule.encoded(entry)));
        let a = rows.as_ref().map_or(a, |rows| rows.view().into());
        return on_modern!(level, simd => run(simd, rule, a, b, c, at), else unreachable!());
    }
    let ((upper, lower), (upper_at, lower_at)) = (c.split_rows(m / 2), at.split_rows(m / 2));
    threads::join(
        || in_parallel(parts / 2, level, rule, (a.block(0..m / 2, 0..k), b), upper, upper_at),
        || {
            in_parallel(
                parts - parts / 2,
                level,
                rule,
                (a.block(m / 2..m, 0..k), b),
                lower,
                lower_at,
            )
        },
    );
}

/// `a` is encoded, and its rows are slices.
#[inline(always)]
fn run<S: Simd, T: Lane + AsPrimitive<u32>>(
    simd: S,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    mut c: GridMut<T>,
    mut at: GridMut<Option<u32>>,
) {
    let ((m, n), k) = (c.shape(), a.shape().1);
    // Integers gain too little, since one comparison serves both their sum and its index.
    let by_chunks = const { T::SENTINELS.is_none() }
        && rule.term != Term::Bottleneck
        && k >= LONG
        && m >= CHUNK;
    let height = if by_chunks { ROWS } else { const { tiles::height::<S, T>() } };
    let (width, mut scratch) = (2 * Wide::<S, T>::LEN, Scratch::take());
    let copies = if by_chunks { 2 } else { 1 };
    let (panel, transposed) = scratch.numbers::<T>(copies * width * k).split_at_mut(width * k);
    let mut results = [[[T::default(); 32]; 2]; ROWS];
    for left in (0..n).step_by(width) {
        let columns = left..n.min(left + width);
        packing::panels(simd, rule, b.block(0..k, columns.clone()), width, panel);
        if by_chunks {
            let packed = GridMut::from_rows(panel, k, width);
            packing::gather(simd, rule.encoder(), packed.read().t(), k, transposed);
        }
        for top in (0..m).step_by(height) {
            let row = |i: usize| a.row((top + i).min(m - 1));
            let rows = [row(0), row(1), row(2), row(3)];
            if const { T::SENTINELS.is_none() } && by_chunks {
                with_fixed!(rule, [Sum] and products of T, R => {
                    tiles::by_chunks::<S, T, R>(simd, rows, panel, &mut results)
                });
            } else {
                with_fixed!(rule, [Sum, Bottleneck] and products of T, R => {
                    tiles::by_terms::<S, T, R>(simd, rows, panel, &mut results)
                });
            }
            let tile_rows = top..m.min(top + height);
            let mut at = at.block(tile_rows.clone(), columns.clone());
            store(simd, rule, &results, (c.block(tile_rows, columns.clone()), at.reborrow()));
            if const { T::SENTINELS.is_none() } && by_chunks {
                tiles::locate(simd, rule, (rows, transposed), &results, at);
            }
        }
    }
}

/// Out of line, or it would be copied for each row of each rule's tile.
#[inline(never)]
fn store<S: Simd, T: Lane + AsPrimitive<u32>>(
    simd: S,
    rule: Rule,
    results: &Results<T>,
    (mut c, mut at): (GridMut<T>, GridMut<Option<u32>>),
) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (i, [sums, indices]) in results[..c.shape().0].iter().enumerate() {
                let targets = c.row(i).iter_mut().zip(at.row(i));
                for ((entry, at), (&sum, &index)) in targets.zip(sums.iter().zip(indices)) {
                    *entry = rule.decode((), Single(sum)).0;
                    *at = (*entry != rule.neutral()).then_some(index.as_());
                }
            }
        },
    );
}
