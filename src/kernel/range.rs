//! Whether integers are small enough for a lane: by a pass of its own, or on the way through a loop.

use fearless_simd::Level;

use super::grid::Grid;
use super::isa::on_any;
use super::lanes::{Lane, Pack};
use super::rule::Rule;

/// Entries between two looks at the result, so that a pass that fails is short.
const STRETCH: usize = 4096;

/// Whether `entries` may be an operand of `rule` in their own lanes.
#[inline]
pub(super) fn fits<T: Lane>(level: Level, rule: Rule, entries: Grid<T>) -> bool {
    rule.range().is_none_or(|range| within(level, entries, range))
}

/// Whether every finite entry lies between `low` and `high`.
pub(super) fn within<T: Lane>(level: Level, entries: Grid<T>, (low, high): (T, T)) -> bool {
    let entries = if entries.has_rows() { entries } else { entries.t() };
    let stray = |x: T| (x < low) & (x != T::BOTTOM) | (x > high) & (x != T::CEILING);
    if !entries.has_rows() {
        return !entries.iter().any(|&x| stray(x));
    }
    let flat = entries.flat();
    on_any!(level, _ => {
        for i in 0..if flat.is_some() { 1 } else { entries.shape().0 } {
            for stretch in flat.unwrap_or_else(|| entries.row(i)).chunks(STRETCH) {
                let mut found = false;
                for &x in stretch {
                    found |= stray(x);
                }
                if found {
                    return false;
                }
            }
        }
        true
    })
}

/// The least and the greatest finite entry that a loop has met, or 0.
#[derive(Clone, Copy)]
pub(super) struct Extent<P> {
    low: P,
    high: P,
}

impl<P: Pack> Extent<P> {
    #[inline(always)]
    pub(super) fn new(token: P::Token) -> Self {
        let zero = P::splat(token, P::Lane::default());
        Self { low: zero, high: zero }
    }

    #[inline(always)]
    pub(super) fn meet(&mut self, token: P::Token, entries: P) {
        let zero = P::splat(token, P::Lane::default());
        self.low = entries.if_le(P::splat(token, P::Lane::BOTTOM), zero, entries).min(self.low);
        self.high = P::splat(token, P::Lane::CEILING).if_le(entries, zero, entries).max(self.high);
    }

    /// Whether sums of these entries may run on stand-ins; see [`Lane`].
    #[inline(always)]
    pub(super) fn is_in_range(self) -> bool {
        let (low, high) = (self.low.reduce(false), self.high.reduce(true));
        P::Lane::STAND_INS.is_none_or(|at| at.range.0 <= low && high <= at.range.1)
    }
}
