//! A backtracking search for a single-input subnet with an initial block that *leaks*: some routing
//! gives it a spectral radius below 1 (Gaujal, "Liveness in Weighted Routed Nets", Theorem 17).
//!
//! The reduction rules settle what they can, and the rest splits into strongly connected parts. A
//! part without joins is decided by policy iteration over its routings. Any other branches on which
//! input place of one join is picked, so the search is exponential in the joins at worst.

use crate::routed::reduction::amount::Amount;
use crate::routed::reduction::cluster_net::{Cluster, ClusterNet, Place};
use crate::routed::reduction::policy_iteration::{self, Form};
use crate::routed::reduction::rules::Semantics;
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

/// The continuous semantics. It keeps the places of the unreduced net as they get picked.
#[derive(Default)]
struct Fluid(Vec<usize>);

impl<W: Amount> Semantics<W> for Fluid {
    const IS_FLUID: bool = true;

    fn may_agglomerate(&self, _: &ClusterNet<W>, _: &Cluster<W>, _: usize) -> bool {
        true
    }

    fn agglomerate(&mut self, _: &mut ClusterNet<W>, _: &Cluster<W>, place: &Place<W>) {
        self.0.extend(&place.origins);
    }

    fn drains(&mut self, cluster: &Cluster<W>, index: usize, place: &Place<W>) -> bool {
        let drains =
            cluster.transitions.iter().any(|transition| transition.given(index).is_below(&W::ONE));
        self.0.extend(place.origins.iter().filter(|_| drains));
        drains
    }
}

/// What is known of a part with joins before any branching.
pub(in crate::routed) enum Advice<W> {
    NoLeak,
    /// This subnet of it is likely to leak.
    TryFirst(ClusterNet<W>),
    None,
}

/// A subnet that is still to be searched.
struct Branch<W> {
    subnet: ClusterNet<W>,
    picks: Vec<usize>,
    is_root: bool,
}

/// If a block in one of `parts` leaks, the input places that were picked to reach it, in order.
pub(super) fn find_leak<W: Amount>(
    parts: Vec<ClusterNet<W>>,
    advise: fn(&ClusterNet<W>, &Budget) -> Result<Advice<W>, Exhausted>,
    proof: &mut Proof,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Exhausted> {
    let root = |subnet| Branch { subnet, picks: Vec::new(), is_root: true };
    let mut pending: Vec<Branch<W>> = parts.into_iter().map(root).collect();
    while let Some(Branch { mut subnet, picks, is_root }) = pending.pop() {
        let mut fluid = Fluid(picks);
        let has_drained = subnet.reduce(&mut fluid, budget)?;
        let Fluid(mut picks) = fluid;
        if has_drained {
            return Ok(Some(picks));
        }
        for part in subnet.split() {
            let joins = part.clusters.values().filter(|cluster| cluster.places.len() > 1);
            let Some(join) = joins.min_by_key(|cluster| cluster.places.len()) else {
                proof.blocks += 1;
                if part.least_firings(budget)?.iter().all(Option::is_some) {
                    picks.extend(part.places.values().flat_map(|place| &place.origins));
                    return Ok(Some(picks));
                }
                continue;
            };
            let advice = if is_root { advise(&part, budget)? } else { Advice::None };
            if matches!(advice, Advice::NoLeak) {
                proof.invariants += 1;
                continue;
            }
            let branch = |subnet| Branch { subnet, picks: picks.clone(), is_root: false };
            for &place in &join.places {
                let mut picked = part.clone();
                picked.pick(place);
                proof.branches += 1;
                pending.push(branch(picked));
            }
            if let Advice::TryFirst(subnet) = advice {
                pending.push(branch(subnet));
            }
            // A place takes the memory of some ten arcs.
            budget
                .check_size(pending.len().saturating_mul(part.places.len()).saturating_mul(10))?;
        }
    }
    Ok(None)
}

impl<W: Amount> ClusterNet<W> {
    /// For each cluster of a subnet without joins, in order: the fewest firings in all that a unit
    /// in its place can be made to cause, and the transition that attains it; `None` if every
    /// routing makes them endless.
    pub(super) fn least_firings(
        &self,
        budget: &Budget,
    ) -> Result<Vec<Option<(W, usize)>>, Exhausted> {
        let ids: Vec<usize> = self.clusters.keys().copied().collect();
        let row = |place: &usize| ids.partition_point(|&id| id < self.places[place].cluster);
        let forms = |cluster: &Cluster<W>| {
            let form = |outputs: &policy_iteration::Sparse<W>| Form {
                constant: W::ONE,
                terms: outputs.iter().map(|(place, weight)| (row(place), weight.clone())).collect(),
            };
            cluster.transitions.iter().map(|transition| form(&transition.outputs)).collect()
        };
        policy_iteration::least(&self.clusters.values().map(forms).collect::<Vec<_>>(), budget)
    }
}
