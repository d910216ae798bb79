//! Whether integers are small enough for a lane.

use fearless_simd::Level;

use super::grid::Grid;
use super::isa::on_any;
use super::lanes::Lane;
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
