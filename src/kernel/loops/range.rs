//! Checks that integer operands are small enough for their sums not to overflow.

use fearless_simd::Level;

use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::isa::on_any;
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::Rule;

/// The entries that are scanned without a branch, between two chances to stop early.
const CHUNK: usize = 4096;

/// Whether `entries` may be an operand of `rule` in their own lanes.
#[inline]
pub(in crate::kernel) fn fits<T: Lane>(level: Level, rule: Rule, entries: Grid<T>) -> bool {
    rule.range().is_none_or(|range| within(level, entries, range))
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
