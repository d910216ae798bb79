//! Prepares the vector x for `gemv`, and decodes the sums that come back.
//!
//! A term of integers takes three instructions: clamp the matrix entry to a limit, add, and join. x is
//! shifted so that its best entry is 0, and the limit for xₚ is the entry at which the sum reaches ε.
//! So no sum wraps, and the matrix needs a check of its range only where a sum ends near an infinity.

use fearless_simd::Level;
use ndarray::Array2;

use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::range::fits;
use crate::kernel::simd::lanes::{Lane, Single};
use crate::kernel::simd::rule::Rule;

pub(in crate::kernel) struct Column<T> {
    rule: Rule,
    /// The shifted entries in the first row, and their limits in the second.
    pub(in crate::kernel) rows: Array2<T>,
    shift: T,
}

impl<T: Lane> Column<T> {
    /// `x` is in range. `None` for integers that are summed, if one is ⊤ or all are ε.
    pub(in crate::kernel) fn new(rule: Rule, x: Grid<T>) -> Option<Self> {
        let (k, (epsilon, top)) = (x.shape().0, (rule.neutral::<T>(), rule.dual().neutral::<T>()));
        let mut all = Vec::with_capacity(2 * k);
        match x.flat() {
            Some(entries) => all.extend_from_slice(entries),
            None => all.extend(x.iter()),
        }
        all.resize(2 * k, epsilon);
        let (entries, limits) = all.split_at_mut(k);
        let mut shift = T::ZERO;
        if rule.range::<T>().is_some() {
            shift = entries
                .iter()
                .fold(Single(epsilon), |best, &entry| rule.join(Single(entry), best))
                .0;
            if shift == epsilon || shift == top {
                return None;
            }
            // One step past ⊤ wraps round to ε.
            let step = if rule.maximises { T::from(true) } else { T::ZERO - T::from(true) };
            for (entry, limit) in entries.iter_mut().zip(limits) {
                (*entry, *limit) = if *entry == epsilon {
                    (step, top)
                } else {
                    (*entry - shift, epsilon - (*entry - shift))
                };
            }
        }
        Some(Self { rule, rows: Array2::from_shape_vec((2, k), all).ok()?, shift })
    }

    /// Joins the `sums` of the matrix `a` into `c`. False, with `c` untouched, if they cannot be trusted.
    pub(in crate::kernel) fn finish(
        &self,
        level: Level,
        a: Grid<T>,
        sums: &mut [T],
        mut c: GridMut<T>,
    ) -> bool {
        if let Some(sentinels) = T::SENTINELS.filter(|_| self.rule.range::<T>().is_some()) {
            let (low, high) = sentinels.far;
            let is_far = |sum: T| sum < low || sum > high;
            let mut far = (0..sums.len()).filter(|&i| is_far(sums[i]));
            let is_sure = match a.has_rows() {
                true => far.all(|i| fits(level, self.rule, a.block(i..i + 1, 0..a.shape().1))),
                false => far.next().is_none() || fits(level, self.rule, a),
            };
            if !is_sure {
                return false;
            }
            for sum in sums.iter_mut() {
                *sum = if *sum < low {
                    T::BOTTOM
                } else if *sum > high {
                    T::CEILING
                } else {
                    *sum + self.shift
                };
            }
        }
        for (i, &sum) in sums.iter().enumerate() {
            let entry = c.at(i, 0);
            *entry = self.rule.join(Single(sum), Single(*entry)).0;
        }
        true
    }
}
