//! Checks that integer operands are small enough for their sums not to overflow.

use fearless_simd::Level;

use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::isa::on_any;
use crate::kernel::simd::lanes::{Lane, Pack};
use crate::kernel::simd::rule::Rule;
use crate::threads;

/// The entries that are scanned without a branch, between two chances to stop early.
const CHUNK: usize = 4096;
/// The entries from which each factor is scanned by a thread of its own.
const LARGE: usize = 1 << 18;

/// Whether `entries` may be an operand of `rule` in their own lanes.
#[inline]
pub(in crate::kernel) fn fits<T: Lane>(level: Level, rule: Rule, entries: Grid<T>) -> bool {
    rule.range().is_none_or(|range| within(level, entries, range))
}

/// Whether both factors of a product [fit](fits).
#[inline]
pub(in crate::kernel) fn both_fit<T: Lane>(
    level: Level,
    rule: Rule,
    factors: [Grid<T>; 2],
) -> bool {
    let Some(range) = rule.range() else { return true };
    let [first, second] = factors.map(|factor| move || within(level, factor, range));
    if factors.iter().any(|factor| factor.shape().0 * factor.shape().1 < LARGE) {
        return first() && second();
    }
    threads::join(first, second) == (true, true)
}

/// Whether every finite entry lies between `low` and `high`.
pub(in crate::kernel) fn within<T: Lane>(
    level: Level,
    entries: Grid<T>,
    (low, high): (T, T),
) -> bool {
    let entries = if entries.has_rows() { entries } else { entries.t() };
    let is_outside = |x: T| (x < low) & (x != T::BOTTOM) | (x > high) & (x != T::CEILING);
    if !entries.has_rows() {
        return !entries.iter().any(|&x| is_outside(x));
    }
    let flat = entries.flat();
    on_any!(level, _ => {
        for i in 0..if flat.is_some() { 1 } else { entries.shape().0 } {
            for chunk in flat.unwrap_or_else(|| entries.row(i)).chunks(CHUNK) {
                let mut found = false;
                for &x in chunk {
                    found |= is_outside(x);
                }
                if found {
                    return false;
                }
            }
        }
        true
    })
}

/// Whether each of these entries may be an operand of `rule`.
#[inline(always)]
pub(in crate::kernel) fn is_within<P: Pack>(token: P::Token, rule: Rule, entries: P) -> bool {
    let Some((low, high)) = rule.range::<P::Lane>() else { return true };
    let clamped = entries.max(P::splat(token, low)).min(P::splat(token, high));
    let usable = entries.equal_lanes(clamped)
        | entries.equal_lanes(P::splat(token, P::Lane::BOTTOM))
        | entries.equal_lanes(P::splat(token, P::Lane::CEILING));
    usable == (1 << P::LEN) - 1
}

/// The least and the greatest finite entry that a loop has read, for one that checks their range as
/// it goes. It costs nothing unless they are integers that are summed.
pub(in crate::kernel) struct Extent<P: Pack> {
    range: Option<(P::Lane, P::Lane)>,
    low: P,
    high: P,
}

impl<P: Pack> Extent<P> {
    #[inline(always)]
    pub(in crate::kernel) fn new(token: P::Token, rule: Rule) -> Self {
        let zero = P::splat(token, P::Lane::ZERO);
        Self { range: rule.range(), low: zero, high: zero }
    }

    #[inline(always)]
    pub(in crate::kernel) fn include(&mut self, token: P::Token, entries: P) {
        if const { P::Lane::SENTINELS.is_some() } && self.range.is_some() {
            // One step beyond an infinity wraps round to the other, which the extreme ignores.
            let one = P::splat(token, P::Lane::from(true));
            let minus_one = P::splat(token, P::Lane::ZERO).sub(one);
            self.high = self.high.max(entries.add(one));
            self.low = self.low.min(entries.add(minus_one));
        }
    }

    /// Includes a slice of at least one vector.
    #[inline(always)]
    pub(in crate::kernel) fn cover(&mut self, token: P::Token, entries: &[P::Lane]) {
        for index in 0..entries.len().div_ceil(P::LEN) {
            let start = (index * P::LEN).min(entries.len() - P::LEN);
            self.include(token, P::load(token, &entries[start..]));
        }
    }

    /// It may be false for an entry at the very end of the range.
    #[inline(always)]
    pub(in crate::kernel) fn is_in_range(&self) -> bool {
        let Some((low, high)) = self.range else { return true };
        self.low.reduce(false) >= low && self.high.reduce(true) <= high
    }
}
