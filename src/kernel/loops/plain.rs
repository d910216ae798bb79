//! The triple loop, for entries without SIMD: a user's dioid, or rationals past 64 bits.

use crate::kernel::memory::grid::{Grid, GridMut};
use crate::number::limits;
use crate::{Dioid, Result, threads};

/// Updates below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 15;

/// Calls `update(c[i, j], a[i, p], b[p, j])` for every triple whose entry of `a` is not skipped.
pub(in crate::kernel) fn fold<S: Send + Sync>(
    a: Grid<S>,
    b: Grid<S>,
    mut c: GridMut<S>,
    is_skipped: &(impl Fn(&S) -> bool + Sync),
    update: &(impl Fn(&mut S, &S, &S) -> Result<()> + Sync),
) -> Result<()> {
    let ((m, n), k) = (c.shape(), a.shape().1);
    if m > 1 && (m * n).saturating_mul(k) > WORK_PER_THREAD {
        limits::check()?;
        let (upper, lower) = c.split_rows(m / 2);
        let (first, second) = threads::join(
            || fold(a.block(0..m / 2, 0..k), b, upper, is_skipped, update),
            || fold(a.block(m / 2..m, 0..k), b, lower, is_skipped, update),
        );
        return first.and(second);
    }
    for i in 0..m {
        for p in (0..k).filter(|&p| !is_skipped(a.at(i, p))) {
            for j in 0..n {
                update(c.at(i, j), a.at(i, p), b.at(p, j))?;
            }
            limits::tick()?;
        }
    }
    Ok(())
}

/// `c ← c ⊕ a ⊗ b`.
pub(in crate::kernel) fn accumulate<S: Dioid>(a: Grid<S>, b: Grid<S>, c: GridMut<S>) -> Result<()> {
    fold(a, b, c, &S::is_epsilon, &|c, a, b| {
        *c = c.try_oplus(&a.try_otimes(b)?)?;
        Ok(())
    })
}
