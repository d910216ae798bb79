//! The *threshold product*, which proves most terms useless without computing them.
//!
//! After Felzenszwalb and McAuley, "Fast inference with min-sum matrix product". Keep the t best
//! entries of each row of A and of each column of B, and let αᵢ and βⱼ be the next best. Then
//! (best of A) ⊗ B ⊕ A ⊗ (best of B) leaves out only terms up to αᵢ ⊗ βⱼ, also as rounded. An entry
//! that reaches this bound is *settled*, and any other is *open* and gets the rest of its terms.
//!
//! On independent entries a share of about exp(−2t²/k) stays open, so t near 2√k will do, and the
//! product takes O(m·n·√k). The result is that of the plain kernel for every input.
//!
//! - `plan` tries a `sample` of entries, and picks t or declines.
//! - `best` holds the best entries of each line, which `selection` finds. `tiers` lets a row stop before its last.
//! - `halves` runs the two products of a sparse and a dense factor, and gives up if too much is open.
//! - `sums` has their micro-kernel.
//! - `open` finishes the open entries.
//!
//! `closure` drops most arcs of a dense graph in a like way.

mod best;
pub(super) mod closure;
mod halves;
mod open;
mod plan;
mod sample;
mod selection;
mod sums;
#[cfg(test)]
mod tests;
mod tiers;

use fearless_simd::Level;

use super::memory::grid::Grid;
use super::simd::lanes::Lane;
use super::simd::rule::Rule;
use super::target::Target;
use plan::Plan;

/// The operands of a product, and its laws. Integers that are summed lie in their lane's range.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a, T> {
    pub(super) level: Level,
    pub(super) rule: Rule,
    pub(super) a: Grid<'a, T>,
    pub(super) b: Grid<'a, T>,
}

/// Joins A ⊗ B into `target`: by the threshold product where that pays, and by the `plain` kernel in the
/// columns that are left. An error of the call's limits is [deferred](crate::number::limits::deferred).
pub(super) fn product<T: Lane>(
    factors: Factors<T>,
    workers: usize,
    mut target: Target<T>,
    plain: impl Fn(Factors<T>, Target<T>),
) {
    let ((m, k), n) = (factors.a.shape(), factors.b.shape().1);
    let Some(plan) = Plan::of(factors, target.at.is_some()) else {
        return plain(factors, target);
    };
    for columns in halves::product(factors, plan, workers, target.block(0..m, 0..n)) {
        let b = factors.b.block(0..k, columns.clone());
        plain(Factors { b, ..factors }, target.block(0..m, columns));
    }
}
