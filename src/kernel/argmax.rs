//! The product that carries along, in a second vector, the inner index of each best term.

use fearless_simd::{Level, Simd};
use num_traits::AsPrimitive;

use super::grid::{Grid, GridMut};
use super::isa::{is_modern, on_modern};
use super::lanes::{Lane, Pack, Single, Wide};
use super::packing;
use super::range::fits;
use super::rule::{Fixed, Rule, Term, with_fixed};
use super::scratch::Scratch;
use crate::threads;

/// An index is counted in the entries' own type, and `f32` is exact up to here.
const LONGEST: usize = 1 << 24;
/// Updates below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 19;
/// A tile has up to this many rows of two vectors.
const ROWS: usize = 4;

/// Those that fit the registers, with their indices: AVX2 has only 16.
const fn height<S: Simd, T: Lane>() -> usize {
    if Wide::<S, T>::LEN * size_of::<T>() == 32 { ROWS / 2 } else { ROWS }
}

/// `c ← a × b`, with the first index that attains each entry other than ε. For an integer ⊤ it is
/// any index that does. False if the operands do not suit the lanes.
pub(super) fn product<T: Lane + AsPrimitive<u32>>(
    level: Level,
    rule: Rule,
    a: Grid<T>,
    b: Grid<T>,
    c: GridMut<T>,
    at: GridMut<Option<u32>>,
) -> bool {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let has_loop = is_modern(level) && m * n > 0 && (1..=LONGEST).contains(&k);
    if cfg!(unoptimised) || !has_loop || !fits(level, rule, a) || !fits(level, rule, b) {
        return false;
    }
    let parts = ((m * n).saturating_mul(k) / WORK_PER_THREAD).min(threads::count());
    share(parts, level, rule, (a, b), c, at);
    true
}

fn share<T: Lane + AsPrimitive<u32>>(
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
        || share(parts / 2, level, rule, (a.block(0..m / 2, 0..k), b), upper, upper_at),
        || share(parts - parts / 2, level, rule, (a.block(m / 2..m, 0..k), b), lower, lower_at),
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
    let (lanes, height) = (Wide::<S, T>::LEN, const { height::<S, T>() });
    let mut scratch = Scratch::take();
    let panel = scratch.numbers::<T>(2 * lanes * k);
    let mut results = [[[T::default(); 32]; 2]; ROWS];
    for left in (0..n).step_by(2 * lanes) {
        let columns = left..n.min(left + 2 * lanes);
        packing::panels(simd, rule, b.block(0..k, columns.clone()), 2 * lanes, panel);
        for top in (0..m).step_by(height) {
            let row = |i: usize| a.row((top + i).min(m - 1));
            let rows = [row(0), row(1), row(2), row(3)];
            with_fixed!(rule, [Sum, Bottleneck] and products of T, R => tile::<S, T, R>(simd, rows, panel, &mut results));
            let rows = top..m.min(top + height);
            let targets = (c.block(rows.clone(), columns.clone()), at.block(rows, columns.clone()));
            store(simd, rule, &results, targets);
        }
    }
}

/// For each row, its sums and their indices.
type Results<T> = [[[T; 32]; 2]; ROWS];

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
            for (i, [sums, places]) in results[..c.shape().0].iter().enumerate() {
                let targets = c.row(i).iter_mut().zip(at.row(i));
                for ((entry, at), (&sum, &place)) in targets.zip(sums.iter().zip(places)) {
                    *entry = rule.decode((), Single(sum)).0;
                    *at = (*entry != rule.neutral()).then_some(place.as_());
                }
            }
        },
    );
}

#[inline(always)]
fn tile<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    rows: [&[T]; ROWS],
    panel: &[T],
    results: &mut Results<T>,
) {
    let (rule, lanes) = (R::RULE, Wide::<S, T>::LEN);
    let (mut place, one) =
        (Wide::<S, T>::splat(simd, T::default()), Pack::splat(simd, T::from(true)));
    let (mut sums, mut places) =
        ([[Wide::<S, T>::splat(simd, rule.neutral()); 2]; ROWS], [[place; 2]; ROWS]);
    let depth = panel.len() / (2 * lanes);
    let rows = [&rows[0][..depth], &rows[1][..depth], &rows[2][..depth], &rows[3][..depth]];
    for (p, line) in (0..depth).zip(panel.chunks_exact(2 * lanes)) {
        let b = [Pack::load(simd, line), Pack::load(simd, &line[lanes..])];
        for i in 0..const { height::<S, T>() } {
            let a = Pack::splat(simd, rows[i][p]);
            for v in 0..2 {
                let kept = (sums[i][v], places[i][v]);
                (sums[i][v], places[i][v]) =
                    better::<_, R>((rule.term(simd, a, b[v]), place), kept);
            }
        }
        place = place.add(one);
    }
    for i in 0..const { height::<S, T>() } {
        for v in 0..2 {
            sums[i][v].store(&mut results[i][0][v * lanes..]);
            places[i][v].store(&mut results[i][1][v * lanes..]);
        }
    }
}

/// Of two sums with their indices; `kept` in a tie.
#[inline(always)]
fn better<P: Pack, R: Fixed>((term, place): (P, P), (kept, kept_place): (P, P)) -> (P, P) {
    // A float's join drops a NaN. An integer has none, so one comparison serves for both.
    let is_integer = const { P::Lane::STAND_INS.is_some() };
    let rival = if is_integer { term } else { R::RULE.join(term, kept) };
    let (low, high) = if R::RULE.maximises { (rival, kept) } else { (kept, rival) };
    let has_join = !is_integer || size_of::<P::Lane>() < 8;
    let sum = if has_join { R::RULE.join(term, kept) } else { low.if_le(high, kept, term) };
    (sum, low.if_le(high, kept_place, place))
}
