//! The rows and columns on which a method is tried before it runs.

use std::ops::Range;

use fearless_simd::Level;

use super::best::Best;
use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::Rule;

/// The rows, and the columns, in a sample.
pub(super) const SAMPLE: usize = 8;

/// A row or a column, encoded.
pub(super) struct Line<T> {
    pub(super) entries: Vec<T>,
    /// The indices of the best entries, from the best down.
    pub(super) order: Vec<usize>,
    /// Outside these indices all entries are ε.
    pub(super) span: Range<usize>,
}

impl<T: Lane> Line<T> {
    /// Those of the `draw`-th row of `lines`. Steps of the golden ratio spread the draws evenly, and
    /// keep to no period.
    pub(super) fn entries(rule: Rule, lines: Grid<T>, draw: usize) -> Vec<T> {
        let (count, k) = lines.shape();
        let i = (((draw + 1) as f64 * 0.618_033_988_75).fract() * count as f64) as usize;
        Vec::from_iter((0..k).map(|p| rule.encoded(*lines.at(i, p))))
    }

    /// With the order of the `most` best. `None` if the call's limits are passed.
    pub(super) fn of(
        level: Level,
        rule: Rule,
        lines: Grid<T>,
        draw: usize,
        most: usize,
    ) -> Option<Self> {
        let entries = Self::entries(rule, lines, draw);
        let best = Best::of(level, rule, Grid::of_row(&entries), (most, 1)).ok()?;
        let mut order = Vec::from_iter(best.lists(0..1).indices.iter().map(|&p| p as usize));
        order.sort_by_key(|&p| entries[p].ordinal() ^ if rule.maximises { u64::MAX } else { 0 });
        let is_arc = |entry: &T| *entry != rule.encoded(rule.neutral());
        let first = entries.iter().position(is_arc).unwrap_or(0);
        let span = first..entries.iter().rposition(is_arc).map_or(0, |last| last + 1);
        Some(Self { entries, order, span })
    }
}
