//! The rank theorem, which recognises in polynomial time the parts that conserve their tokens under
//! every routing: Desel and Esparza, "Free Choice Petri Nets", chapter 6.
//!
//! Let N be the incidence matrix, with a column per transition, and U that of the uniform routing,
//! with a column per cluster. A part is *balanced* if U·y = 0 for some y > 0, and N has no greater
//! rank than U. An initial block is irreducible and has y as an eigenvector, so its radius is 1 and
//! it has weights z > 0 on its places with z·U = 0. The columns of N lie in the span of U, so z·N =
//! 0 too: z is a P-invariant.
//!
//! Conversely, take a part that is conservative but not balanced. Either the uniform routing has no
//! such y, or some transition lies outside the span of U, and then the routing that favours it has
//! none. That routing lets a block leak, and policy iteration over the inputs of the joins finds
//! it.

use std::collections::BTreeSet;

use super::subnets::{Advice, find_leak};
use crate::routed::Proof;
use crate::routed::reduction::cluster_net::{Cluster, ClusterNet};
use crate::routed::reduction::gaussian_elimination::{Echelon, add_entry};
use crate::routed::reduction::policy_iteration::{self, Form, Sparse};
use crate::{Budget, Exhausted, Rational};

/// A transition of a cluster, by their positions.
type TransitionIndex = (usize, usize);

impl ClusterNet<Rational> {
    /// If some block of the continuous net leaks, the input places that the search picked to reach
    /// it.
    pub(super) fn exact_leak(
        self,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Exhausted> {
        let (machines, others): (Vec<Self>, _) =
            self.split().into_iter().partition(Self::only_moves_tokens);
        proof.invariants += machines.len();
        find_leak(others, Self::advise, proof, budget)
    }

    /// Whether it has no join, and every firing gives as much as it takes, like a state machine.
    pub(in crate::routed) fn only_moves_tokens(&self) -> bool {
        self.clusters.values().all(|cluster| {
            cluster.places.len() == 1
                && cluster.transitions.iter().all(|transition| {
                    transition.outputs.values().sum::<Rational>() == transition.cost
                })
        })
    }

    /// Whether a block that holds a whole token can always fire, and so can every one that it feeds.
    /// In a balanced part of this kind, only a block that is empty from the start can starve.
    pub(in crate::routed) fn fires_on_any_token(&self) -> bool {
        self.clusters.values().all(|cluster| {
            let given: BTreeSet<usize> = cluster
                .transitions
                .iter()
                .flat_map(|transition| transition.outputs.keys().copied())
                .collect();
            let is_whole = cluster.transitions.iter().all(|transition| {
                transition.cost == Rational::ONE
                    && transition.outputs.values().all(Rational::is_integer)
            });
            is_whole
                && cluster
                    .postset
                    .iter()
                    .all(|fed| given.contains(fed) || cluster.places.contains(fed))
        })
    }

    pub(in crate::routed) fn is_balanced(&self, budget: &Budget) -> Result<bool, Exhausted> {
        if self.only_moves_tokens() {
            return Ok(true);
        }
        let (clusters, transitions) = (self.clusters.len(), self.transitions());
        // N comes first, since its numbers stay small.
        let by_transition = self.incidence(|index, _| [index]);
        if Echelon::of(by_transition, transitions.len(), budget)?.rank() + 1 != clusters {
            return Ok(false);
        }
        let uniform = Echelon::of(self.incidence(|_, cluster| [cluster]), clusters, budget)?;
        Ok(uniform.rank() + 1 == clusters
            && uniform.null_vector(clusters).iter().all(Rational::is_positive))
    }

    fn advise(&self, budget: &Budget) -> Result<Advice<Rational>, Exhausted> {
        if self.is_balanced(budget)? {
            return Ok(Advice::NoLeak);
        }
        let mut subnet = self.leak_under(None, budget)?;
        if subnet.is_none()
            && let Some(transition) = self.transition_outside_the_span(budget)?
        {
            subnet = self.leak_under(Some(transition), budget)?;
        }
        Ok(subnet.map_or(Advice::None, Advice::TryFirst))
    }

    fn transitions(&self) -> Vec<TransitionIndex> {
        let of_cluster = |(position, cluster): (usize, &Cluster<Rational>)| {
            (0..cluster.transitions.len()).map(move |transition| (position, transition))
        };
        self.clusters.values().enumerate().flat_map(of_cluster).collect()
    }

    /// A row per place. Each transition is added to the `columns` for its index and its cluster's position.
    fn incidence<const N: usize>(
        &self,
        columns: impl Fn(usize, usize) -> [usize; N],
    ) -> Vec<Sparse<Rational>> {
        let places: Vec<usize> = self.places.keys().copied().collect();
        let row = |place: &usize| places.partition_point(|other| other < place);
        let clusters: Vec<&Cluster<Rational>> = self.clusters.values().collect();
        let mut rows = vec![Sparse::new(); places.len()];
        for (index, (position, transition)) in self.transitions().into_iter().enumerate() {
            let (cluster, transition) =
                (clusters[position], &clusters[position].transitions[transition]);
            for column in columns(index, position) {
                for (place, amount) in &transition.outputs {
                    add_entry(&mut rows[row(place)], column, amount.clone());
                }
                for place in &cluster.places {
                    add_entry(&mut rows[row(place)], column, -&transition.cost);
                }
            }
        }
        rows
    }

    fn transition_outside_the_span(
        &self,
        budget: &Budget,
    ) -> Result<Option<TransitionIndex>, Exhausted> {
        let clusters = self.clusters.len();
        let both = self.incidence(|index, cluster| [cluster, clusters + index]);
        let rest = Echelon::of(both, clusters, budget)?.rest;
        Ok(rest
            .first()
            .and_then(|row| row.keys().next())
            .map(|column| self.transitions()[column - clusters]))
    }

    /// A subnet that leaks under the uniform routing, in which the `favoured` transition counts
    /// twice.
    fn leak_under(
        &self,
        favoured: Option<TransitionIndex>,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let ids: Vec<usize> = self.clusters.keys().copied().collect();
        let inflow = |&place: &usize| {
            let mut terms = Sparse::new();
            for producer in &self.places[&place].producers {
                let (position, transitions) =
                    (ids.partition_point(|id| id < producer), &self.clusters[producer].transitions);
                let again = favoured
                    .filter(|transition| transition.0 == position)
                    .map(|(_, transition)| &transitions[transition]);
                let given: Rational =
                    transitions.iter().chain(again).map(|transition| transition.given(place)).sum();
                let turns = transitions.len() + usize::from(again.is_some());
                add_entry(&mut terms, position, given / Rational::from(turns));
            }
            Form { constant: Rational::ONE, terms }
        };
        let forms = |cluster: &Cluster<Rational>| cluster.places.iter().map(inflow).collect();
        let totals = policy_iteration::least(
            &self.clusters.values().map(forms).collect::<Vec<_>>(),
            budget,
        )?;

        let mut unpicked = Vec::new();
        for (cluster, total) in self.clusters.values().zip(totals) {
            let picked = total.map(|(_, form)| form);
            let others =
                cluster.places.iter().enumerate().filter(|(form, _)| Some(*form) != picked);
            unpicked.extend(others.map(|(_, &place)| place));
        }
        let mut subnet = self.clone();
        subnet.rule_out(unpicked);
        Ok((!subnet.clusters.is_empty()).then_some(subnet))
    }
}
