//! Products whose sides are all from 4 to 8, where choosing a loop would take longer than running it.

use fearless_simd::{Level, Simd};

use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Pack, Short, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};

const SIDES: std::ops::RangeInclusive<usize> = 4..=8;

/// `c ← join(c, a × b)`, if the operands suit this path. If not, `c` is untouched.
#[inline(always)]
pub(in crate::kernel) fn product<T: Lane>(
    level: Level,
    rule: Rule,
    a: &Grid<T>,
    b: &Grid<T>,
    c: &mut GridMut<T>,
) -> bool {
    let ((m, n), k) = (c.shape(), a.shape().1);
    let is_tiny = SIDES.contains(&m) && SIDES.contains(&k) && SIDES.contains(&n);
    if cfg!(unoptimised) || !is_tiny || !rule.is_common() {
        return false;
    }
    let (mut first, mut second) = (None, None);
    let (a, b) = (flattened(a, &mut first), flattened(b, &mut second));
    let Some(c) = c.flat() else { return false };
    with_fixed!(rule, [Sum, Bottleneck], R => {
        on_modern!(level, simd => run::<_, T, R>(simd, a, b, c, [m, k, n]), else false)
    })
}

#[inline(always)]
fn flattened<'a, T: Lane>(grid: &Grid<'a, T>, store: &'a mut Option<[T; 64]>) -> &'a [T] {
    grid.flat().unwrap_or_else(|| {
        let ((rows, columns), copy) = (grid.shape(), store.insert([T::default(); 64]));
        for i in 0..rows {
            for (j, entry) in copy[i * columns..][..columns].iter_mut().enumerate() {
                *entry = *grid.at(i, j);
            }
        }
        &copy[..rows * columns]
    })
}

#[inline(always)]
fn run<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    a: &[T],
    b: &[T],
    c: &mut [T],
    shape: [usize; 3],
) -> bool {
    // Integers that are all finite and in range need no sentinels, and others go the general way.
    if const { T::SENTINELS.is_some() && matches!(R::RULE.term, Term::Sum) }
        && let Some(range) = R::RULE.range::<T>()
    {
        let lanes = Wide::<S, T>::LEN;
        let zero = Wide::<S, T>::splat(simd, T::default());
        let (mut low, mut high) = (zero, zero);
        for entries in [a, b] {
            for index in 0..entries.len().div_ceil(lanes) {
                let line = Pack::load(simd, &entries[(index * lanes).min(entries.len() - lanes)..]);
                (low, high) = (low.min(line), high.max(line));
            }
        }
        if low.reduce(false) < range.0 || high.reduce(true) > range.1 {
            return false;
        }
    }
    if const { Wide::<S, T>::LEN > Short::<S, T>::LEN && Wide::<S, T>::LEN <= *SIDES.end() }
        && shape[2] >= Wide::<S, T>::LEN
    {
        rows::<Wide<S, T>, R>(simd, a, b, c, shape);
    } else {
        rows::<Short<S, T>, R>(simd, a, b, c, shape);
    }
    true
}

/// Four rows at a time. The last four, and the last vector of a row, overlap those before.
#[inline(always)]
fn rows<P: Pack, R: Fixed>(
    token: P::Token,
    a: &[P::Lane],
    b: &[P::Lane],
    c: &mut [P::Lane],
    [m, k, n]: [usize; 3],
) {
    for quartet in 0..m.div_ceil(4) {
        let top = (4 * quartet).min(m - 4);
        let four = [
            &a[top * k..][..k],
            &a[(top + 1) * k..][..k],
            &a[(top + 2) * k..][..k],
            &a[(top + 3) * k..][..k],
        ];
        for index in 0..n.div_ceil(P::LEN) {
            let start = (index * P::LEN).min(n - P::LEN);
            let mut sums = [P::splat(token, R::RULE.neutral()); 4];
            for p in 0..k {
                let line = P::load(token, &b[p * n + start..]);
                for i in 0..4 {
                    let term = R::RULE.term(token, P::splat(token, four[i][p]), line);
                    sums[i] = R::RULE.join(term, sums[i]);
                }
            }
            for i in 0..4 {
                let target = &mut c[(top + i) * n + start..];
                R::RULE.join(sums[i], P::load(token, target)).store(target);
            }
        }
    }
}
