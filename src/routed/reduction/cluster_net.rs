//! A copy of the equal-conflict net that reductions and searches cut down, as they look for a
//! siphon to starve.
//!
//! A single-input subnet *picks* one input place for each cluster. The picked places of a set of
//! clusters are a siphon if all their producers lie in the set. A net dies exactly when some such
//! siphon can be starved, and the minimal ones are the initial blocks of the single-input subnets.
//! Amounts are in *units*: a place's tokens divided by the weight of its output arcs.

use std::collections::BTreeSet;

use super::amount::Amount;
use super::policy_iteration::Sparse;
use super::table::Table;
use crate::Rational;
use crate::cycles::{Adjacency, Components};
use crate::routed::RoutedNet;

#[derive(Clone, Debug)]
pub(in crate::routed) struct ClusterNet<W> {
    pub(in crate::routed) clusters: Table<Cluster<W>>,
    pub(in crate::routed) places: Table<Place<W>>,
    pub(super) next_place: usize,
}

#[derive(Clone, Debug)]
pub(in crate::routed) struct Cluster<W> {
    pub(in crate::routed) places: BTreeSet<usize>,
    pub(in crate::routed) transitions: Vec<Transition<W>>,
    /// Its output places. A fair routing feeds them even if the transitions that do so were dropped
    /// here.
    pub(in crate::routed) postset: BTreeSet<usize>,
}

/// A transition of the net, or a sequence of them that agglomeration has merged.
#[derive(Clone, Debug)]
pub(in crate::routed) struct Transition<W> {
    /// The units that it takes from each place; 1 for fluid.
    pub(in crate::routed) cost: W,
    pub(in crate::routed) outputs: Sparse<W>,
    /// Its Parikh vector: the firings of the unreduced net that it stands for; empty for fluid.
    pub(in crate::routed) parikh: Sparse<W>,
}

#[derive(Clone, Debug)]
pub(in crate::routed) struct Place<W> {
    pub(in crate::routed) cluster: usize,
    pub(in crate::routed) producers: BTreeSet<usize>,
    /// 0 for fluid, whose structure is all that is asked about.
    pub(in crate::routed) tokens: W,
    /// The places of the unreduced net that picking this one picks.
    pub(in crate::routed) origins: Vec<usize>,
}

impl<W: Amount> ClusterNet<W> {
    /// Every firing of a transition gives `factor` times its outputs.
    pub(in crate::routed) fn fluid(net: &RoutedNet<'_>, factor: &W) -> Self {
        Self::new(
            net,
            |_| W::ZERO,
            |transition, mut outputs| {
                let scale = if transition < net.net().transitions().len() {
                    factor.clone()
                } else {
                    W::from_exact(&Rational::from(net.transitions[transition].cost).recip())
                };
                outputs.values_mut().for_each(|weight| *weight = weight.times(&scale));
                Transition { cost: W::ONE, outputs, parikh: Sparse::new() }
            },
        )
    }

    fn new(
        net: &RoutedNet<'_>,
        tokens: impl Fn(usize) -> W,
        build: impl Fn(usize, Sparse<W>) -> Transition<W>,
    ) -> Self {
        let units = |&(place, weight): &(usize, u64)| {
            (
                place,
                W::from_exact(&(Rational::from(weight) / Rational::from(net.places[place].weight))),
            )
        };
        let clusters = net.clusters.iter().map(|cluster| {
            let transitions: Vec<Transition<W>> = cluster
                .transitions
                .iter()
                .map(|&transition| {
                    build(
                        transition,
                        net.transitions[transition].outputs.iter().map(units).collect(),
                    )
                })
                .collect();
            Cluster {
                places: cluster.places.iter().copied().collect(),
                postset: transitions
                    .iter()
                    .flat_map(|transition| transition.outputs.keys())
                    .copied()
                    .collect(),
                transitions,
            }
        });
        let place = |index: usize| Place {
            cluster: net.places[index].cluster,
            producers: net.producing_clusters(index).collect(),
            tokens: tokens(index),
            origins: vec![index],
        };
        let places = (0..net.places.len()).map(|index| (index, place(index))).collect();
        let mut subnet =
            Self { clusters: clusters.enumerate().collect(), places, next_place: net.places.len() };
        (0..net.clusters.len())
            .filter(|&cluster| net.clusters[cluster].places.is_empty())
            .for_each(|source| subnet.exclude(source));
        subnet
    }

    /// Rules out places as picks. A cluster that loses its last input is in no siphon, and neither
    /// are its output places.
    pub(in crate::routed) fn rule_out(&mut self, places: impl IntoIterator<Item = usize>) {
        let mut pending: Vec<usize> = places.into_iter().collect();
        while let Some(index) = pending.pop() {
            let Some(place) = self.detach(index) else { continue };
            if self.clusters.get(&place.cluster).is_some_and(|cluster| cluster.places.is_empty()) {
                pending.extend(
                    self.clusters
                        .remove(&place.cluster)
                        .into_iter()
                        .flat_map(|cluster| cluster.postset),
                );
            }
        }
    }

    /// Rules out a cluster: neither its inputs nor its outputs are in the siphon.
    pub(super) fn exclude(&mut self, cluster: usize) {
        let gone = self.clusters.remove(&cluster);
        self.rule_out(
            gone.into_iter().flat_map(|cluster| cluster.places.into_iter().chain(cluster.postset)),
        );
    }

    /// Takes a place out, with every mention of it.
    pub(super) fn detach(&mut self, index: usize) -> Option<Place<W>> {
        let place = self.places.remove(&index)?;
        for producer in &place.producers {
            if let Some(producer) = self.clusters.get_mut(producer) {
                producer.postset.remove(&index);
                producer
                    .transitions
                    .iter_mut()
                    .for_each(|transition| _ = transition.outputs.remove(&index));
            }
        }
        self.clusters.get_mut(&place.cluster).map(|cluster| cluster.places.remove(&index));
        Some(place)
    }

    /// Makes this place the only input of its cluster.
    pub(in crate::routed) fn pick(&mut self, place: usize) {
        let others: Vec<usize> = self.clusters[&self.places[&place].cluster]
            .places
            .iter()
            .copied()
            .filter(|&other| other != place)
            .collect();
        self.rule_out(others);
    }

    /// The independent parts. An initial block is strongly connected, so a place that is fed from
    /// another strong component is never picked.
    pub(in crate::routed) fn split(mut self) -> Vec<Self> {
        loop {
            let ids: Vec<usize> = self.clusters.keys().copied().collect();
            let position = |cluster: usize| ids.partition_point(|&other| other < cluster);
            let arcs = self.places.values().flat_map(|place| {
                place
                    .producers
                    .iter()
                    .map(|&producer| (position(producer), position(place.cluster)))
            });
            let components = Components::of(&Adjacency::new(ids.len(), arcs));
            let is_foreign = |place: &Place<W>| {
                place
                    .producers
                    .iter()
                    .any(|&producer| !components.same(position(producer), position(place.cluster)))
            };
            let foreign: Vec<usize> = self
                .places
                .iter()
                .filter(|(_, place)| is_foreign(place))
                .map(|(&index, _)| index)
                .collect();
            if foreign.is_empty() {
                let mut parts = vec![
                    Self {
                        clusters: Table::default(),
                        places: Table::default(),
                        next_place: self.next_place
                    };
                    components.count()
                ];
                for (index, place) in self.places.into_entries() {
                    parts[components.containing(position(place.cluster))]
                        .places
                        .insert(index, place);
                }
                for (id, cluster) in self.clusters.into_entries() {
                    parts[components.containing(position(id))].clusters.insert(id, cluster);
                }
                return parts;
            }
            self.rule_out(foreign);
        }
    }
}

impl ClusterNet<Rational> {
    /// Whole firings on this marking of the net's places.
    pub(in crate::routed) fn discrete(
        net: &RoutedNet<'_>,
        tokens: impl Fn(usize) -> Rational,
    ) -> Self {
        let build = |transition: usize, outputs| Transition {
            cost: net.transitions[transition].cost.into(),
            outputs,
            parikh: std::iter::once((transition, Rational::ONE)).collect(),
        };
        Self::new(net, |place| tokens(place) / Rational::from(net.places[place].weight), build)
    }
}

impl Cluster<Rational> {
    /// With fewer units than this in a place, a routing can keep the cluster waiting.
    pub(in crate::routed) fn max_cost(&self) -> &Rational {
        self.transitions.iter().map(|transition| &transition.cost).max().expect("a node has a way")
    }
}
