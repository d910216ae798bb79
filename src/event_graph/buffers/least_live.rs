//! The least capacities with which an event graph can be live, and a marking that makes it so.
//!
//! Marchetti and Munier-Kordon, "Minimizing Places Storage Capacities of a Weighted Event Graph". A
//! place and its free room form a circuit of two places, which needs produce + consume − gcd tokens.
//!
//! Put the transitions in any order. A place that runs forwards gets consume − gcd tokens, and any
//! other gets consume. Of each place and its room, the one that runs forwards then adds 0 to the
//! sufficient condition's sum, and the other adds something. No circuit runs forwards only, so all pass.

use crate::cycles::{Adjacency, Components};
use crate::event_graph::model::graph::Channel;
use crate::event_graph::{EventGraph, Wait};
use crate::net::Net;
use crate::{Error, Result};

/// A capacity and an initial marking for each place.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let buffers = graph.least_buffers()?.unwrap();
/// assert_eq!(buffers.capacities(), [1, 1]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Buffers {
    capacities: Vec<u64>,
    tokens: Vec<u64>,
    bounded: Net,
}

impl Buffers {
    /// With one token less in any of them, no marking is live.
    pub fn capacities(&self) -> &[u64] {
        &self.capacities
    }

    /// A live marking within the capacities. It takes the place of the net's own.
    pub fn tokens(&self) -> &[u64] {
        &self.tokens
    }

    /// The net with these capacities and tokens. A place from a transition to itself gets no
    /// capacity, since its marking never changes and the transition would wait for room in it. A
    /// [kept](EventGraph::keeping) place has its own.
    pub fn net(&self) -> &Net {
        &self.bounded
    }
}

impl EventGraph<'_> {
    /// Has [`least_buffers`](Self::least_buffers), [`buffers_for`](Self::buffers_for) and
    /// [`trade_off`](Self::trade_off) leave these places with the net's own capacity, or without one.
    ///
    /// ```
    /// # use dioid::{net::*, event_graph::*};
    /// let rack = PlaceSpec::new("rack").from("dip").to("dry").capacity(3);
    /// let net = Net::builder().place(PlaceSpec::new("belt").from("load").to("dip"))?.place(rack)?.build()?;
    /// let front = EventGraph::new(&net)?.keeping([1])?.buffers_for(1, &Default::default())?;
    /// assert_eq!(front.points[0].capacities(), [Some(1), Some(3)]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a place does not exist.
    pub fn keeping(mut self, places: impl IntoIterator<Item = usize>) -> Result<Self> {
        self.kept.extend(places);
        match self.kept.last() {
            Some(&last) if last >= self.net.places().len() => {
                Err(Error::Invalid(format!("there is no place {last}")))
            }
            _ => Ok(self),
        }
    }

    /// The first kept place whose capacity is below the least with which it can be live, and that least.
    pub(crate) fn kept_too_small(&self) -> Option<(usize, i128)> {
        self.kept.iter().find_map(|&place| {
            let channel = self.channel(Wait::Tokens(place))?;
            let (produce, consume) = (channel.produce.per_round(), channel.consume.per_round());
            let shared = if channel.from == channel.to { 0 } else { channel.unit() };
            let least = produce + consume - shared;
            (i128::from(self.net.places()[place].capacity()?) < least).then_some((place, least))
        })
    }

    /// The least capacities and a live marking for them, in linear time; `None` if the graph is not
    /// consistent or a [kept](Self::keeping) capacity is too small, so that no capacities will do. Its own
    /// marking and its other capacities are set aside.
    ///
    /// Places that feed forward are left as empty as the method allows, and circuits get their
    /// tokens where the net had some.
    ///
    /// ```
    /// use dioid::event_graph::EventGraph;
    /// use dioid::net::{Net, PlaceSpec};
    /// let net = Net::builder().place(PlaceSpec::new("p").from_weighted("a", [4]).to_weighted("b", [6]))?.build()?;
    /// assert_eq!(EventGraph::new(&net)?.least_buffers()?.unwrap().capacities(), [8]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// On phases, and on a place without a producer or a consumer.
    pub fn least_buffers(&self) -> Result<Option<Buffers>> {
        self.require_one_phase("the least capacity")?;
        let places = self.net.places();
        let channels = self.place_channels()?;
        if self.checked_repetition()?.is_err() || self.kept_too_small().is_some() {
            return Ok(None);
        }

        let n = self.net.transitions().len();
        let components = |is_kept: fn(&Channel) -> bool| {
            Components::of(&Adjacency::new(
                n,
                channels
                    .iter()
                    .filter(|channel| is_kept(channel))
                    .map(|channel| (channel.from, channel.to)),
            ))
        };
        let (coarse, fine) = (
            components(|_| true),
            components(|channel| channel.tokens < channel.consume.per_round()),
        );
        let rank = |transition: usize| {
            (coarse.containing(transition), fine.containing(transition), transition)
        };
        let bridgeless = two_edge_connected_components(n, &channels);

        let (mut capacities, mut tokens, mut builder) =
            (Vec::new(), Vec::new(), self.net.rebuild()?);
        for (index, (channel, place)) in channels.into_iter().zip(places).enumerate() {
            let (consume, unit) = (channel.consume.per_round(), channel.unit());
            let capacity = u64::try_from(channel.produce.per_round() + consume - unit)
                .map_err(|_| Error::Overflow { carrier: "u64" })?;
            // A bridge lies on no circuit but the one with its own free room.
            let marking = match rank(channel.from) < rank(channel.to) {
                _ if !bridgeless.same(channel.from, channel.to) => 0,
                true => consume - unit,
                false => consume,
            } as u64;
            let least = (channel.from != channel.to).then_some(capacity);
            let given = if self.kept.contains(&index) { place.capacity() } else { least };
            builder.place(self.net.spec(place).with_marking(marking, given))?;
            capacities.push(capacity);
            tokens.push(marking);
        }
        Ok(Some(Buffers { capacities, tokens, bounded: builder.build()? }))
    }
}

impl EventGraph<'_> {
    /// The channel of each place, unless one has none.
    pub(super) fn place_channels(&self) -> Result<Vec<&Channel>> {
        let channel = |(index, place): (usize, &crate::net::Place)| {
            let refusal = || {
                Error::Unsupported(format!(
                    "place `{}` lacks a producer or a consumer, so no capacity keeps the net live",
                    place.name()
                ))
            };
            self.channel(Wait::Tokens(index)).ok_or_else(refusal)
        };
        self.net.places().iter().enumerate().map(channel).collect()
    }
}

/// The 2-edge-connected components, whatever the directions. They are the strong components once a
/// depth-first search has made its tree one-way.
fn two_edge_connected_components(n: usize, channels: &[&Channel]) -> Components {
    // Arc 2i runs along channel i, and arc 2i + 1 against it.
    let ends = |arc: usize| {
        let channel = channels[arc / 2];
        if arc.is_multiple_of(2) { (channel.from, channel.to) } else { (channel.to, channel.from) }
    };
    let arcs = 0..2 * channels.len();
    let adjacency = Adjacency::new(n, arcs.clone().map(ends));
    let (mut is_seen, mut is_closed) = (vec![false; n], vec![false; arcs.len()]);
    let mut pending: Vec<(Option<usize>, usize)> = (0..n).map(|root| (None, root)).collect();
    while let Some((arc, node)) = pending.pop() {
        if !std::mem::replace(&mut is_seen[node], true) {
            arc.into_iter().for_each(|arc| is_closed[arc ^ 1] = true);
            pending.extend(adjacency.from(node).map(|(arc, head)| (Some(arc), head)));
        }
    }
    Components::of(&Adjacency::new(n, arcs.filter(|&arc| !is_closed[arc]).map(ends)))
}
