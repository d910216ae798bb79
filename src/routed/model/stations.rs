//! A net with its conflicts made explicit.
//!
//! A *station* takes from its own *cells*, which no other station shares, and leaves by one of its
//! *exits*. Transitions with the same inputs are the exits of one station. A place that feeds several
//! such stations is a station itself, which moves a bunch into a private cell of one of them.

use std::borrow::Cow;

use crate::net::Net;
use crate::order::IntoTree;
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
    pub(in crate::routed) stations: Vec<Station>,
    pub(in crate::routed) cells: Vec<Cell>,
    pub(in crate::routed) exits: Vec<Exit>,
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
    pub(in crate::routed) station: usize,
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
pub(in crate::routed) struct Station {
    pub(in crate::routed) cells: Vec<usize>,
    pub(in crate::routed) exits: Vec<usize>,
    pub(in crate::routed) choice: Option<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::routed) struct Cell {
    pub(in crate::routed) place: usize,
    pub(in crate::routed) station: usize,
    pub(in crate::routed) tokens: u64,
    /// An exit takes this many tokens times its cost.
    pub(in crate::routed) weight: u64,
    /// The exits that give to it, with their weights.
    pub(in crate::routed) feeders: Vec<(usize, u64)>,
}

/// The first exits are the net's transitions, with the same indices and the cost 1.
#[derive(Clone, Debug)]
pub(in crate::routed) struct Exit {
    pub(in crate::routed) station: usize,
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
        let (mut stations, mut exits, mut cells) =
            (Vec::<Station>::new(), Vec::<Exit>::new(), Vec::<Cell>::new());
        let inputs = net.inputs();
        for (transition, first) in net.conflict_groups().into_iter().enumerate() {
            let station = if first == transition || inputs[transition].is_empty() {
                stations.len()
            } else {
                exits[first].station
            };
            stations.resize_with(stations.len().max(station + 1), Station::default);
            stations[station].exits.push(transition);
            exits.push(Exit { station, cost: 1, outputs: Vec::new() });
        }

        for (place, own) in net.places().iter().enumerate() {
            let firsts = own.consumers().iter().filter(|arc| {
                stations[exits[arc.transition()].station].exits[0] == arc.transition()
            });
            let takers: Vec<(usize, u64)> =
                firsts.map(|arc| (exits[arc.transition()].station, arc.weight(0))).collect();
            let feeders =
                own.producers().iter().map(|arc| (arc.transition(), arc.weight(0))).collect();
            match takers[..] {
                [] => {}
                [(station, weight)] => {
                    cells.push(Cell { place, station, tokens: own.tokens(), weight, feeders })
                }
                _ => {
                    let router = stations.len();
                    stations.push(Station {
                        exits: (exits.len()..exits.len() + takers.len()).collect(),
                        ..Station::default()
                    });
                    cells.push(Cell {
                        place,
                        station: router,
                        tokens: own.tokens(),
                        weight: 1,
                        feeders,
                    });
                    for (station, weight) in takers {
                        cells.push(Cell {
                            place,
                            station,
                            tokens: 0,
                            weight,
                            feeders: vec![(exits.len(), weight)],
                        });
                        exits.push(Exit { station: router, cost: weight, outputs: Vec::new() });
                    }
                }
            }
        }
        for (index, cell) in cells.iter().enumerate() {
            stations[cell.station].cells.push(index);
            cell.feeders
                .iter()
                .for_each(|&(exit, weight)| exits[exit].outputs.push((index, weight)));
        }

        let mut choices = Vec::new();
        for index in 0..stations.len() {
            let leads_to = |&exit: &usize| {
                if exit < inputs.len() {
                    vec![exit]
                } else {
                    stations[cells[exits[exit].outputs[0].0].station].exits.clone()
                }
            };
            if stations[index].exits.len() > 1 {
                let places = stations[index].cells.iter().map(|&cell| cells[cell].place).collect();
                choices.push(Choice {
                    station: index,
                    places,
                    options: stations[index].exits.iter().map(leads_to).collect(),
                });
                stations[index].choice = Some(choices.len() - 1);
            }
        }
        Ok(Self { net, stations, cells, exits, choices })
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

    /// The transitions among these stations, ascending.
    pub(in crate::routed) fn transitions_of(
        &self,
        stations: impl Iterator<Item = usize>,
    ) -> Vec<usize> {
        let exits = stations.flat_map(|station| &self.stations[station].exits).copied();
        let mut transitions: Vec<usize> =
            exits.filter(|&exit| exit < self.net.transitions().len()).collect();
        transitions.sort_unstable();
        transitions
    }

    /// The places behind these cells, ascending.
    pub(in crate::routed) fn places_of(&self, cells: impl Iterator<Item = usize>) -> Vec<usize> {
        cells
            .map(|cell| self.cells[cell].place)
            .into_tree::<std::collections::BTreeSet<usize>>()
            .into_iter()
            .collect()
    }

    /// The stations that give to a cell.
    pub(in crate::routed) fn suppliers(
        &self,
        cell: usize,
    ) -> impl Iterator<Item = usize> + Clone + '_ {
        self.cells[cell].feeders.iter().map(|&(exit, _)| self.exits[exit].station)
    }
}
