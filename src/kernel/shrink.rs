//! Multiplies small integers in a narrower type, of which a vector holds two or four times as many.

use fearless_simd::Level;
use ndarray::Array2;
use num_traits::AsPrimitive;

use super::driver;
use super::loops::unoptimised::ScalarTile;
use super::memory::grid::{Grid, GridMut};
use super::range::within;
use super::simd::isa::on_any;
use super::simd::lanes::Lane;
use super::simd::rule::Rule;

/// The shortest side from which the product gains more than the copies cost.
const LEAST_SIDE: usize = 96;

/// `c ← join(c, a × b)` in lanes of `N`, if that is exact and pays. If not, `c` is untouched.
pub(super) fn product<T, N>(level: Level, rule: Rule, a: Grid<T>, b: Grid<T>, c: GridMut<T>) -> bool
where
    T: Lane + Ord + From<N> + AsPrimitive<N>,
    N: ScalarTile,
{
    let ((m, n), k) = (c.shape(), a.shape().1);
    let Some(sentinels) = N::SENTINELS else { return false };
    let range = (sentinels.range.0.into(), sentinels.range.1.into());
    let pays = m.min(n).min(k) >= LEAST_SIDE && !cfg!(unoptimised);
    if !(pays && within(level, a, range) && within(level, b, range)) {
        return false;
    }
    // Clamping takes the infinities to those of the smaller type.
    let shrunk = |grid: Grid<T>| -> Array2<N> {
        on_any!(level, _ => grid.map(|&x| Ord::clamp(x, N::BOTTOM.into(), N::CEILING.into()).as_()))
    };
    let (a, b) = (shrunk(a), shrunk(b));
    let (a, b) = (Grid::from(a.view()), Grid::from(b.view()));
    let mut sums = Array2::from_elem((m, n), rule.neutral::<N>());
    driver::product(level, rule, a, b, sums.view_mut().into());
    join_widened(level, rule, sums.view().into(), c);
    true
}

fn join_widened<T: Lane + Ord + From<N>, N: Lane>(
    level: Level,
    rule: Rule,
    sums: Grid<N>,
    mut c: GridMut<T>,
) {
    let join = |entry: &mut T, sum: N| {
        let sum = if sum == N::BOTTOM {
            T::BOTTOM
        } else if sum == N::CEILING {
            T::CEILING
        } else {
            sum.into()
        };
        *entry = if rule.maximises { Ord::max(sum, *entry) } else { Ord::min(sum, *entry) };
    };
    on_any!(level, _ => for i in 0..c.shape().0 {
        if c.read().has_rows() {
            for (entry, &sum) in c.row(i).iter_mut().zip(sums.row(i)) {
                join(entry, sum);
            }
        } else {
            for (j, &sum) in sums.row(i).iter().enumerate() {
                join(c.at(i, j), sum);
            }
        }
    });
}
