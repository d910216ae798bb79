//! A routed net as an equal-conflict net, partitioned into clusters.
//!
//! A *cluster* is a conflict set, the transitions with the same input places and weights, together
//! with those places (Gaujal, "Liveness in Weighted Routed Nets", Figure 7). A place that feeds
//! several conflict sets is split. It becomes a cluster of its own, a *router*, with one added
//! transition for each set, which moves a bunch of tokens into a copy of the place that only that
//! set consumes.
//!
//! The original transitions keep their indices, and those of the routers follow. Places are
//! numbered anew, and each knows its `origin`; those without a consumer are left out.

use std::borrow::Cow;

use crate::net::Net;
use crate::{Error, Result};

/// A net read as a routed net, ready for analysis.
///
/// A capacity becomes a place that holds the free room. Time plays no part in liveness.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?.build()?;
/// let routed = RoutedNet::new(&net)?;
/// assert!(routed.is_structurally_live(&Budget::default())?);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RoutedNet<'a> {
    net: Cow<'a, Net>,
    pub(in crate::routed) clusters: Vec<Cluster>,
    pub(in crate::routed) places: Vec<Place>,
    pub(in crate::routed) transitions: Vec<Transition>,
    choices: Vec<Choice>,
}

/// A point at which a routing decides.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// assert_eq!(routed.choices()[0].options(), [[0], [1]]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Choice {
    #[cfg_attr(feature = "serde", serde(rename = "station"))]
    pub(in crate::routed) cluster: usize,
    places: Vec<usize>,
    options: Vec<Vec<usize>>,
}

impl Choice {
    /// The indices of the places whose tokens it routes.
    pub fn places(&self) -> &[usize] {
        &self.places
    }

    /// For each option, the transitions that it leads to. Where those are several, a second choice
    /// among them follows.
    pub fn options(&self) -> &[Vec<usize>] {
        &self.options
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::routed) struct Cluster {
    pub(in crate::routed) places: Vec<usize>,
    pub(in crate::routed) transitions: Vec<usize>,
    pub(in crate::routed) choice: Option<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::routed) struct Place {
    /// The index of the original place.
    pub(in crate::routed) origin: usize,
    pub(in crate::routed) cluster: usize,
    pub(in crate::routed) tokens: u64,
    /// A transition of its cluster consumes this many tokens times its cost.
    pub(in crate::routed) weight: u64,
    /// Its input transitions, with the weights of their arcs.
    pub(in crate::routed) producers: Vec<(usize, u64)>,
}

/// The first are the original transitions, with the same indices and the cost 1. A router's cost is
/// the size of the bunch that it moves.
#[derive(Clone, Debug)]
pub(in crate::routed) struct Transition {
    pub(in crate::routed) cluster: usize,
    pub(in crate::routed) cost: u64,
    pub(in crate::routed) outputs: Vec<(usize, u64)>,
}

impl<'a> RoutedNet<'a> {
    /// Prepares a net for these analyses.
    ///
    /// # Errors
    /// On a weight that changes with the phase.
    pub fn new(net: &'a Net) -> Result<Self> {
        if let Some(place) =
            net.places().iter().find(|place| place.connections().any(|arc| arc.weights().len() > 1))
        {
            return Err(Error::Unsupported(format!(
                "place `{}` has a weight per phase, but a routed net needs constant weights",
                place.name()
            )));
        }
        let is_bounded = net.places().iter().any(|place| place.capacity().is_some());
        let net =
            if is_bounded { Cow::Owned(net.without_capacities()?) } else { Cow::Borrowed(net) };
        let (mut clusters, mut transitions, mut places) =
            (Vec::<Cluster>::new(), Vec::<Transition>::new(), Vec::<Place>::new());
        let inputs = net.inputs();
        for (transition, first) in net.conflict_groups().into_iter().enumerate() {
            let cluster = if first == transition || inputs[transition].is_empty() {
                clusters.len()
            } else {
                transitions[first].cluster
            };
            clusters.resize_with(clusters.len().max(cluster + 1), Cluster::default);
            clusters[cluster].transitions.push(transition);
            transitions.push(Transition { cluster, cost: 1, outputs: Vec::new() });
        }

        for (origin, original) in net.places().iter().enumerate() {
            let firsts = original.consumers().iter().filter(|arc| {
                clusters[transitions[arc.transition()].cluster].transitions[0] == arc.transition()
            });
            let consumers: Vec<(usize, u64)> =
                firsts.map(|arc| (transitions[arc.transition()].cluster, arc.weight(0))).collect();
            let producers =
                original.producers().iter().map(|arc| (arc.transition(), arc.weight(0))).collect();
            match consumers[..] {
                [] => {}
                [(cluster, weight)] => places.push(Place {
                    origin,
                    cluster,
                    tokens: original.tokens(),
                    weight,
                    producers,
                }),
                _ => {
                    let router = clusters.len();
                    clusters.push(Cluster {
                        transitions: (transitions.len()..transitions.len() + consumers.len())
                            .collect(),
                        ..Cluster::default()
                    });
                    places.push(Place {
                        origin,
                        cluster: router,
                        tokens: original.tokens(),
                        weight: 1,
                        producers,
                    });
                    for (cluster, weight) in consumers {
                        places.push(Place {
                            origin,
                            cluster,
                            tokens: 0,
                            weight,
                            producers: vec![(transitions.len(), weight)],
                        });
                        transitions.push(Transition {
                            cluster: router,
                            cost: weight,
                            outputs: Vec::new(),
                        });
                    }
                }
            }
        }
        for (index, place) in places.iter().enumerate() {
            clusters[place.cluster].places.push(index);
            place.producers.iter().for_each(|&(transition, weight)| {
                transitions[transition].outputs.push((index, weight))
            });
        }

        let mut choices = Vec::new();
        for index in 0..clusters.len() {
            let leads_to = |&transition: &usize| {
                if transition < inputs.len() {
                    vec![transition]
                } else {
                    clusters[places[transitions[transition].outputs[0].0].cluster]
                        .transitions
                        .clone()
                }
            };
            if clusters[index].transitions.len() > 1 {
                let origins =
                    clusters[index].places.iter().map(|&place| places[place].origin).collect();
                choices.push(Choice {
                    cluster: index,
                    places: origins,
                    options: clusters[index].transitions.iter().map(leads_to).collect(),
                });
                clusters[index].choice = Some(choices.len() - 1);
            }
        }
        Ok(Self { net, clusters, places, transitions, choices })
    }

    /// The net that is analysed, to which all indices refer: the one given, and after its own places
    /// those that stand for capacities.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// The points at which a [`Routing`](crate::routed::Routing) or a [`Filter`](crate::routed::Filter) decides.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The original transitions in these clusters, ascending.
    pub(in crate::routed) fn original_transitions(
        &self,
        clusters: impl Iterator<Item = usize>,
    ) -> Vec<usize> {
        let members = clusters.flat_map(|cluster| &self.clusters[cluster].transitions).copied();
        let mut transitions: Vec<usize> =
            members.filter(|&transition| transition < self.net.transitions().len()).collect();
        transitions.sort_unstable();
        transitions
    }

    /// The origins of these places, ascending.
    pub(in crate::routed) fn original_places(
        &self,
        places: impl Iterator<Item = usize>,
    ) -> Vec<usize> {
        places
            .map(|place| self.places[place].origin)
            .collect::<std::collections::BTreeSet<usize>>()
            .into_iter()
            .collect()
    }

    /// The clusters that produce into a place.
    pub(in crate::routed) fn producing_clusters(
        &self,
        place: usize,
    ) -> impl Iterator<Item = usize> + Clone + '_ {
        self.places[place]
            .producers
            .iter()
            .map(|&(transition, _)| self.transitions[transition].cluster)
    }
}
