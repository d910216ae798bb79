//! The gain, useful tokens and precedences of a place, and the normalization of a consistent graph.
//!
//! Marchetti and Munier-Kordon, "Cyclic Scheduling Problems for the Synthesis of Digital Signal
//! Processing", §1.3 and §1.4.2. Each method on a place gives `None` unless that has both a
//! producer and a consumer.

use crate::budget::without_limit;
use crate::event_graph::{EventGraph, Imbalance, Wait};
use crate::number::limits;
use crate::{Exhausted, Rational};

/// An equivalent graph in which all arcs of a transition have one weight Z. Firing then keeps the
/// number of tokens on every circuit.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// assert_eq!(graph.normalization()?.weights(), [Rational::ONE, Rational::ONE]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Normalization {
    weights: Vec<Rational>,
    tokens: Vec<Rational>,
}

impl Normalization {
    /// Z for each transition, lcm(q)/q. With phases it is the weight of a whole round.
    pub fn weights(&self) -> &[Rational] {
        &self.weights
    }

    /// Each place's useful tokens at that scale; 0 for one that lacks a producer or a consumer.
    pub fn tokens(&self) -> &[Rational] {
        &self.tokens
    }
}

impl EventGraph<'_> {
    /// produce/consume of a place, over a round of each side. A path's gain is the product of these.
    pub fn gain(&self, place: usize) -> Option<Rational> {
        self.channel(Wait::Tokens(place)).map(|channel| channel.gain())
    }

    /// The initial tokens that can ever matter: the marking, rounded down to the gcd of the weights.
    pub fn useful_tokens(&self, place: usize) -> Option<u64> {
        self.channel(Wait::Tokens(place))
            .map(|channel| (channel.tokens - channel.tokens % channel.unit()) as u64)
    }

    /// The strict precedences of a place, without end: each (i, j) says that the consumer's firing j
    /// is the first that needs the producer's firing i, and needs no later one. Both count from 0.
    ///
    /// ```
    /// use dioid::event_graph::EventGraph;
    /// use dioid::net::{Net, PlaceSpec};
    /// let place = PlaceSpec::new("p").from_weighted("a", [2]).to_weighted("b", [3]).tokens(1);
    /// let net = Net::builder().place(place)?.build()?;
    /// let pairs: Vec<_> = EventGraph::new(&net)?.precedences(0).unwrap().take(3).collect();
    /// assert_eq!(pairs, [(0, 0), (2, 1), (3, 2)]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    pub fn precedences(&self, place: usize) -> Option<impl Iterator<Item = (u128, u128)> + '_> {
        let channel = self.channel(Wait::Tokens(place))?;
        // The consumer's firing that takes the first token of firing i, and the last firing that it needs.
        let from = move |producer_firing: i128| {
            let consumer_firing =
                channel.consume.firing_of(channel.tokens + channel.produce.before(producer_firing));
            (
                channel
                    .produce
                    .firing_of(channel.consume.before(consumer_firing + 1) - 1 - channel.tokens),
                consumer_firing,
            )
        };
        Some(
            std::iter::successors(Some(from(0)), move |&(producer_firing, _)| {
                Some(from(producer_firing + 1))
            })
            .map(|(i, j)| (i as u128, j as u128)),
        )
    }

    /// The normalization of a consistent graph, from its repetition vector in linear time.
    ///
    /// # Errors
    /// If the graph is not consistent.
    pub fn normalization(&self) -> Result<Normalization, Imbalance> {
        without_limit(|_| self.checked_normalization())
    }

    /// The same within the limits of the current call, since its numbers can be huge.
    pub(crate) fn checked_normalization(
        &self,
    ) -> Result<Result<Normalization, Imbalance>, Exhausted> {
        let repetition = match self.checked_repetition()? {
            Ok(repetition) => repetition,
            Err(imbalance) => return Ok(Err(imbalance)),
        };
        let common = repetition
            .iter()
            .try_fold(Rational::ONE, |lcm, count| limits::tick().map(|()| lcm.lcm(count)))?;
        let weights = repetition.iter().map(|count| limits::tick().map(|()| &common / count));
        let weights: Vec<Rational> = weights.collect::<Result<_, _>>()?;
        let scaled = |place: usize| {
            let channel = self.channel(Wait::Tokens(place))?;
            Some(
                Rational::from(self.useful_tokens(place)?) * &weights[channel.from]
                    / Rational::from(channel.produce.per_round()),
            )
        };
        let tokens = (0..self.net.places().len())
            .map(|place| limits::tick().map(|()| scaled(place).unwrap_or_default()));
        Ok(Ok(Normalization { tokens: tokens.collect::<Result<_, _>>()?, weights }))
    }
}
