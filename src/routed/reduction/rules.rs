//! Reduction rules that preserve whether some siphon can be starved.
//!
//! - Dominated transition: one that produces at least what another of its cluster does, for the
//!   same cost, is of no use to a routing that tries to starve the net.
//! - Redundant place: one that always receives at least what another input of its cluster does is
//!   never the better pick.
//! - Agglomeration: a cluster with one input place is merged into its producers. This is a step of
//!   Gaussian elimination.
//! - Substitution, in the continuous net only: if a cluster has no choice and is the only producer
//!   of its output places, substitute it into their consumers, which get copies of its input
//!   places.
//!
//! These undo forks and joins, choices and merges, and loops, however they nest and whatever their
//! weights, so a well-structured net needs no search at all.

use super::amount::Amount;
use super::cluster_net::{Cluster, ClusterNet, Place, Transition};
use super::policy_iteration::add_scaled;
use crate::budget::Ticker;
use crate::{Budget, Exhausted};

/// What differs between fluid and tokens.
pub(in crate::routed) trait Semantics<W: Amount> {
    /// Whether any amount can be split among the transitions.
    const IS_FLUID: bool;

    /// Whether agglomerating `cluster`, whose only input is `place`, preserves the verdict.
    fn may_agglomerate(&self, subnet: &ClusterNet<W>, cluster: &Cluster<W>, place: usize) -> bool;
    /// Called as that place is removed, to pass its tokens on.
    fn agglomerate(&mut self, subnet: &mut ClusterNet<W>, cluster: &Cluster<W>, place: &Place<W>);
    /// `cluster` is the only producer of this input place of its own. Tells whether it can starve
    /// the place by itself.
    fn drains(&mut self, cluster: &Cluster<W>, index: usize, place: &Place<W>) -> bool;
}

impl<W: Amount> Transition<W> {
    pub(in crate::routed) fn given(&self, place: usize) -> W {
        self.outputs.get(&place).cloned().unwrap_or(W::ZERO)
    }

    fn produces_at_most(&self, other: &Self) -> bool {
        let same_cost = !self.cost.is_below(&other.cost) && !other.cost.is_below(&self.cost);
        same_cost
            && self.outputs.iter().all(|(&place, weight)| !other.given(place).is_below(weight))
    }
}

/// The most new arcs, and the most transitions of a producer, that a step may make. Cheap steps go
/// first.
const LEVELS: [(usize, usize); 4] = [(0, 0), (16, 0), (64, 8), (4096, 8)];

impl<W: Amount> ClusterNet<W> {
    /// Applies the rules as far as `LEVELS` allows. Tells whether that already showed a siphon that
    /// can be starved.
    pub(in crate::routed) fn reduce<S: Semantics<W>>(
        &mut self,
        semantics: &mut S,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        let (mut level, mut ticker) = (0, Ticker::new(budget));
        while let Some(&(arcs, transitions)) = LEVELS.get(level) {
            let before = (self.clusters.len(), self.places.len());
            for id in self.clusters.keys().copied().collect::<Vec<usize>>() {
                ticker.tick()?;
                if self.drop_dominated(id, semantics) {
                    return Ok(true);
                }
                let Some(cluster) = self.clusters.get(&id) else { continue };
                let place = *cluster.places.first().expect("a node has a cell");
                let producers =
                    || self.places[&place].producers.iter().filter(|&&producer| producer != id);
                let growth = |count: usize| {
                    count.saturating_sub(1) * cluster.postset.len().saturating_sub(1)
                };
                if cluster.places.len() == 1 {
                    let stays_small = cluster.transitions.len() == 1
                        || producers().all(|producer| {
                            self.clusters[producer].transitions.len() * cluster.transitions.len()
                                <= transitions
                        });
                    let is_open = cluster
                        .transitions
                        .iter()
                        .all(|transition| !transition.outputs.contains_key(&place));
                    if growth(producers().count()) <= arcs
                        && stays_small
                        && is_open
                        && semantics.may_agglomerate(self, cluster, place)
                    {
                        self.agglomerate(id, place, semantics);
                    }
                } else if S::IS_FLUID
                    && level > 0
                    && growth(cluster.places.len()) <= arcs
                    && self.may_substitute(id)
                {
                    self.substitute(id);
                    budget.check_size(self.places.len())?;
                    budget.check_time()?;
                }
            }
            level = if before == (self.clusters.len(), self.places.len()) { level + 1 } else { 0 };
        }
        Ok(false)
    }

    /// Drops a cluster's dominated transitions and redundant places. Tells whether it can starve by
    /// itself.
    #[inline(never)]
    fn drop_dominated<S: Semantics<W>>(&mut self, id: usize, semantics: &mut S) -> bool {
        for index in
            self.clusters.get(&id).map(|cluster| cluster.places.clone()).unwrap_or_default()
        {
            let (Some(cluster), Some(place)) = (self.clusters.get(&id), self.places.get(&index))
            else {
                continue;
            };
            let is_private = place.producers.iter().all(|&producer| producer == id);
            if is_private && semantics.drains(cluster, index, place) {
                return true;
            }
            if is_private
                || cluster
                    .places
                    .iter()
                    .any(|&other| other != index && self.receives_at_most(other, index))
            {
                self.rule_out([index]);
            }
        }
        let Some(cluster) = self.clusters.get_mut(&id) else { return false };
        if let (1, Some(&input)) = (cluster.places.len(), cluster.places.first()) {
            // A transition that returns all that it consumed does not help to starve the place.
            let drains =
                |transition: &Transition<W>| transition.given(input).is_below(&transition.cost);
            if S::IS_FLUID && !cluster.transitions.iter().any(drains) {
                self.exclude(id);
                return false;
            }
            let kept: Vec<bool> = cluster
                .transitions
                .iter()
                .map(|transition| {
                    drains(transition)
                        || !cluster
                            .transitions
                            .iter()
                            .any(|other| drains(other) && !other.cost.is_below(&transition.cost))
                })
                .collect();
            let mut kept = kept.into_iter();
            cluster.transitions.retain(|_| kept.next() == Some(true));
            for transition in cluster.transitions.iter_mut().filter(|_| S::IS_FLUID) {
                if let Some(star) = transition.outputs.remove(&input).map(|again| again.star()) {
                    transition
                        .outputs
                        .values_mut()
                        .for_each(|weight| *weight = weight.times(&star));
                }
            }
        }
        let mut transitions: Vec<Transition<W>> = Vec::new();
        for transition in std::mem::take(&mut cluster.transitions) {
            if !transitions.iter().any(|other| other.produces_at_most(&transition)) {
                transitions.retain(|other| !transition.produces_at_most(other));
                transitions.push(transition);
            }
        }
        cluster.transitions = transitions;
        false
    }

    fn receives_at_most(&self, first: usize, second: usize) -> bool {
        let (smaller, larger) = (&self.places[&first], &self.places[&second]);
        let gets_less = |producer: &usize| {
            self.clusters[producer]
                .transitions
                .iter()
                .all(|transition| !transition.given(second).is_below(&transition.given(first)))
        };
        smaller.producers.is_subset(&larger.producers)
            && !larger.tokens.is_below(&smaller.tokens)
            && smaller.producers.iter().all(gets_less)
    }

    #[inline(never)]
    fn agglomerate(&mut self, id: usize, index: usize, semantics: &mut impl Semantics<W>) {
        let (mut cluster, mut place) =
            self.clusters.remove(&id).zip(self.places.remove(&index)).expect("both exist");
        cluster.postset.remove(&index);
        place.producers.remove(&id);
        semantics.agglomerate(self, &cluster, &place);
        for fed in &cluster.postset {
            let producers = &mut self.places.get_mut(fed).expect("a fed cell exists").producers;
            producers.remove(&id);
            producers.extend(&place.producers);
        }
        for producer in &place.producers {
            let producer = self.clusters.get_mut(producer).expect("a feeder exists");
            producer.postset.remove(&index);
            producer.postset.extend(&cluster.postset);
            for mut transition in std::mem::take(&mut producer.transitions) {
                let Some(weight) = transition.outputs.remove(&index) else {
                    producer.transitions.push(transition);
                    continue;
                };
                for (mut longer, next) in std::iter::repeat_n(transition, cluster.transitions.len())
                    .zip(&cluster.transitions)
                {
                    add_scaled(&mut longer.outputs, &weight, &next.outputs);
                    add_scaled(&mut longer.parikh, &weight, &next.parikh);
                    producer.transitions.push(longer);
                }
            }
        }
    }

    /// Copies of a place with several producers might never merge again.
    fn may_substitute(&self, id: usize) -> bool {
        let cluster = &self.clusters[&id];
        cluster.transitions.len() == 1
            && cluster.postset.is_disjoint(&cluster.places)
            && cluster
                .postset
                .iter()
                .chain(&cluster.places)
                .all(|place| self.places[place].producers.len() == 1)
    }

    #[inline(never)]
    fn substitute(&mut self, id: usize) {
        let cluster = self.clusters.remove(&id).expect("it exists");
        for fed in &cluster.postset {
            let (old, factor) =
                (self.detach(*fed).expect("a fed cell exists"), cluster.transitions[0].given(*fed));
            for input in &cluster.places {
                let (copy, source) = (self.next_place, self.places[input].clone());
                self.next_place += 1;
                for producer in &source.producers {
                    let producer = self.clusters.get_mut(producer).expect("a feeder exists");
                    producer.postset.insert(copy);
                    for transition in &mut producer.transitions {
                        let weight = transition.given(*input).times(&factor);
                        if !weight.is_nothing() {
                            transition.outputs.insert(copy, weight);
                        }
                    }
                }
                self.clusters.get_mut(&old.cluster).expect("a cell has a node").places.insert(copy);
                self.places.insert(
                    copy,
                    Place {
                        cluster: old.cluster,
                        origins: [&source.origins[..], &old.origins].concat(),
                        ..source
                    },
                );
            }
        }
        cluster.places.into_iter().for_each(|input| _ = self.detach(input));
    }
}
