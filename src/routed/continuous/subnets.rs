//! The search for a single-input subnet with an initial block that leaks.
//!
//! Reductions settle what they can. What is left splits into independent parts. A part without joins
//! is decided by policy iteration over its routings, and any other branches on the pick of one join.

use crate::order::IntoTree;
use crate::routed::reduction::amount::Amount;
use crate::routed::reduction::policy_iteration::{self, Form};
use crate::routed::reduction::rules::Semantics;
use crate::routed::reduction::skeleton::{Cell, Node, Skeleton};
use crate::{Budget, Exhausted};

/// What it took to prove a net live.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let DiscreteLiveness::Live(proof) = routed.liveness(&budget)? else { panic!() };
/// assert_eq!(proof.branches, 0);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Proof {
    /// The branches that were tried on the inputs of joins; 0 if reductions made that needless.
    pub branches: usize,
    /// The blocks whose least spectral radius policy iteration showed to be at least 1.
    pub blocks: usize,
    /// The markings that a search of the discrete net visited.
    pub markings: usize,
    /// The parts in which every block keeps a weighted sum of its tokens, by the rank theorem.
    pub invariants: usize,
}

/// Notes the net's own cells as they get picked.
#[derive(Default)]
struct Fluid(Vec<usize>);

impl<W: Amount> Semantics<W> for Fluid {
    const IS_FLUID: bool = true;

    fn may_fold(&self, _: &Skeleton<W>, _: &Node<W>, _: usize) -> bool {
        true
    }

    fn fold(&mut self, _: &mut Skeleton<W>, _: &Node<W>, cell: &Cell<W>) {
        self.0.extend(&cell.origins);
    }

    fn drains(&mut self, node: &Node<W>, index: usize, cell: &Cell<W>) -> bool {
        let drains = node.ways.iter().any(|way| way.given(index).is_below(&W::ONE));
        self.0.extend(cell.origins.iter().filter(|_| drains));
        drains
    }
}

/// What is known of a part with joins before any branching.
pub(in crate::routed) enum Advice<W> {
    NoLeak,
    /// This subnet of it is likely to leak.
    TryFirst(Skeleton<W>),
    None,
}

/// A skeleton that is still to be searched.
struct Branch<W> {
    skeleton: Skeleton<W>,
    picks: Vec<usize>,
    is_root: bool,
}

/// If a block in one of `parts` leaks, the cells that were picked on the way there, in order.
pub(super) fn find_leak<W: Amount>(
    parts: Vec<Skeleton<W>>,
    advise: fn(&Skeleton<W>, &Budget) -> Result<Advice<W>, Exhausted>,
    proof: &mut Proof,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Exhausted> {
    let root = |skeleton| Branch { skeleton, picks: Vec::new(), is_root: true };
    let mut pending: Vec<Branch<W>> = parts.into_iter().map(root).collect();
    while let Some(Branch { mut skeleton, picks, is_root }) = pending.pop() {
        let mut fluid = Fluid(picks);
        let has_drained = skeleton.reduce(&mut fluid, budget)?;
        let Fluid(mut picks) = fluid;
        if has_drained {
            return Ok(Some(picks));
        }
        for part in skeleton.split() {
            let joins = part.nodes.values().filter(|node| node.cells.len() > 1);
            let Some(join) = joins.min_by_key(|node| node.cells.len()) else {
                proof.blocks += 1;
                if part.least_firings(budget)?.iter().all(Option::is_some) {
                    picks.extend(part.cells.values().flat_map(|cell| &cell.origins));
                    return Ok(Some(picks));
                }
                continue;
            };
            let advice = if is_root { advise(&part, budget)? } else { Advice::None };
            if matches!(advice, Advice::NoLeak) {
                proof.invariants += 1;
                continue;
            }
            let branch = |skeleton| Branch { skeleton, picks: picks.clone(), is_root: false };
            for &cell in &join.cells {
                let mut picked = part.clone();
                picked.pick(cell);
                proof.branches += 1;
                pending.push(branch(picked));
            }
            if let Advice::TryFirst(subnet) = advice {
                pending.push(branch(subnet));
            }
            // A cell of the skeleton takes the room of some ten arcs.
            budget.check_size(pending.len().saturating_mul(part.cells.len()).saturating_mul(10))?;
        }
    }
    Ok(None)
}

impl<W: Amount> Skeleton<W> {
    /// For each node of a skeleton without joins, in order: the fewest firings in all that a unit in
    /// its cell can be made to cause, and the way to that, unless every routing makes them endless.
    pub(super) fn least_firings(
        &self,
        budget: &Budget,
    ) -> Result<Vec<Option<(W, usize)>>, Exhausted> {
        let ids: Vec<usize> = self.nodes.keys().copied().collect();
        let row = |cell: &usize| ids.partition_point(|&id| id < self.cells[cell].node);
        let forms = |node: &Node<W>| {
            let form = |gives: &policy_iteration::Sparse<W>| Form {
                constant: W::ONE,
                terms: gives.iter().map(|(cell, weight)| (row(cell), weight.clone())).into_tree(),
            };
            node.ways.iter().map(|way| form(&way.gives)).collect()
        };
        policy_iteration::least(&self.nodes.values().map(forms).collect::<Vec<_>>(), budget)
    }
}
