//! Early termination for the threshold product, as in the threshold algorithm of Fagin, Lotem and Naor, "Optimal
//! aggregation algorithms for middleware": take the entries of a row of A from the best down, and stop once
//! (the next entry) ⊗ βⱼ can beat no cᵢⱼ.
//!
//! The t best entries are not sorted, but partitioned by quickselect into three ranges of rank, the *tiers*, and the
//! test comes after each. t must do for the unluckiest entry of C, so a few dozen of them mostly need less.

use std::ops::Range;

use fearless_simd::Level;

use super::best::{Best, Lists};
use super::selection::Selection;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::Lane;
use crate::kernel::simd::rule::Rule;
use crate::{Result, threads};

/// Where the tiers before the last one end, in tenths of a list. On independent entries about half the rows
/// of a panel need the second, and a tenth the third.
const ENDS: [usize; 2] = [4, 7];
/// The lists that a thread takes at a time.
const BATCH: usize = 64;

pub(super) struct Tiers<T> {
    /// The indices ascend only within each tier.
    pub(super) best: Best<T>,
    /// Where each tier starts in a list, and where the last one ends.
    edges: Vec<usize>,
    /// For each line, the bound on what follows each tier but the last.
    bounds: Vec<[T; ENDS.len()]>,
}

impl<T: Lane> Tiers<T> {
    /// Each list as one tier.
    pub(super) fn whole(best: Best<T>) -> Self {
        Self { edges: vec![0, best.kept], best, bounds: Vec::new() }
    }

    pub(super) fn of(level: Level, rule: Rule, mut best: Best<T>, workers: usize) -> Result<Self> {
        let kept = best.kept;
        let edges = [0, kept * ENDS[0] / 10, kept * ENDS[1] / 10, kept];
        let mut bounds = vec![[T::ZERO; ENDS.len()]; best.bounds.len()];
        let lists = best.indices.chunks_mut(BATCH * kept).zip(best.values.chunks_mut(BATCH * kept));
        threads::share(workers, lists.zip(bounds.chunks_mut(BATCH)), |batches| {
            let mut selections = [0, 1].map(|tier| {
                Selection::new(rule, edges[tier + 1] - edges[tier], kept - edges[tier])
            });
            on_modern!(level, simd => for ((indices, values), bounds) in batches {
                for (line, bounds) in bounds.iter_mut().enumerate() {
                    for (tier, selection) in selections.iter_mut().enumerate() {
                        let rest = line * kept + edges[tier]..(line + 1) * kept;
                        bounds[tier] = selection.partition(simd, (&mut indices[rest.clone()], &mut values[rest]));
                    }
                }
            }, else unreachable!());
            Ok(())
        })?;
        Ok(Self { best, edges: edges.to_vec(), bounds })
    }

    pub(super) fn count(&self) -> usize {
        self.edges.len() - 1
    }

    pub(super) fn lists(&self, tier: usize, lines: Range<usize>) -> Lists<'_, T> {
        Lists { part: (self.edges[tier], self.edges[tier + 1]), ..self.best.lists(lines) }
    }

    /// No entry of line `i` beats this, except those in the tiers up to `tier`.
    #[inline(always)]
    pub(super) fn bound(&self, tier: usize, i: usize) -> T {
        if tier + 1 < self.count() { self.bounds[i][tier] } else { self.best.bounds[i] }
    }
}
