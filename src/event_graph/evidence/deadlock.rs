//! The certificate that an event graph is not live, and its checker, which only counts tokens.

use crate::error::confirm;
use crate::event_graph::model::graph::{Channel, Subgraph};
use crate::event_graph::{EventGraph, Wait};
use crate::{Budget, Rational, Result};

/// Why a graph is not live.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(0);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let Liveness::Dead(deadlock) = graph.liveness(&budget)? else { panic!() };
/// assert_eq!(deadlock.places().len(), 2);
/// deadlock.verify(&graph)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Deadlock {
    /// A circuit, in walking order, as it stands once it has fired all that it can.
    Starved(Vec<Shortage>),
    /// A circuit that must stop, but too late to follow it there. Either its `gain` is below 1, so
    /// that it loses tokens in every turn, or it has two places and fails the sufficient condition,
    /// which is then necessary too.
    #[non_exhaustive]
    Doomed {
        /// Its places in walking order, each with its consumer.
        circuit: Vec<(Wait, usize)>,
        /// The product of produce/consume along it.
        gain: Rational,
    },
    /// A transition takes from a place that nothing refills, or fills one that nothing empties.
    #[non_exhaustive]
    FiniteSupply {
        /// The index of the transition.
        transition: usize,
        /// The tokens or the room that it runs out of.
        wait: Wait,
    },
}

/// One place of a starved circuit.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(0);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let Liveness::Dead(Deadlock::Starved(circuit)) =
///     graph.liveness(&budget)? else { panic!() };
/// assert!(circuit.iter().all(|shortage| shortage.has < shortage.needs));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Shortage {
    /// The tokens or the room that are short.
    pub wait: Wait,
    /// The index of the transition that waits for them.
    pub transition: usize,
    /// The firings that the circuit allows it.
    pub firings: u128,
    /// What is left after those.
    pub has: u64,
    /// What its next firing needs.
    pub needs: u64,
}

impl Shortage {
    /// After so many firings of the channel's producer and of its consumer.
    pub(in crate::event_graph) fn of(channel: &Channel, [given, firings]: [i128; 2]) -> Self {
        Self {
            wait: channel.wait,
            transition: channel.to,
            firings: firings as u128,
            has: (channel.tokens + channel.produce.before(given) - channel.consume.before(firings))
                as u64,
            needs: channel.consume.weight(firings) as u64,
        }
    }
}

impl Deadlock {
    pub(in crate::event_graph) fn links(&self) -> Vec<(Wait, usize)> {
        match self {
            Self::Starved(circuit) => {
                circuit.iter().map(|shortage| (shortage.wait, shortage.transition)).collect()
            }
            Self::Doomed { circuit, .. } => circuit.clone(),
            Self::FiniteSupply { wait, transition } => vec![(*wait, *transition)],
        }
    }

    /// The indices of the places that run short.
    pub fn places(&self) -> Vec<usize> {
        self.links().into_iter().filter_map(|(wait, _)| wait.place()).collect()
    }

    /// The indices of the transitions that stop first. Those that they feed stop in turn.
    pub fn transitions(&self) -> Vec<usize> {
        self.links().into_iter().map(|(_, transition)| transition).collect()
    }

    /// Checks by counting tokens, and without firing anything, that `graph` stops for this reason.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, graph: &EventGraph<'_>) -> Result<()> {
        if let Self::FiniteSupply { wait, transition } = *self {
            let exists = graph
                .supplies
                .iter()
                .any(|supply| (supply.wait, supply.transition) == (wait, transition));
            return confirm(exists, || "the place is refilled".into());
        }
        let links = self.links();
        let channels: Vec<&Channel> = links
            .iter()
            .filter_map(|&(wait, to)| graph.channel(wait).filter(|channel| channel.to == to))
            .collect();
        let closes =
            channels.iter().zip(channels.iter().cycle().skip(1)).all(|(a, b)| a.to == b.from);
        confirm(closes && !links.is_empty() && channels.len() == links.len(), || {
            "the places are not a circuit of this net".into()
        })?;
        let stops = match self {
            // The first transition to pass its count would need tokens from one that already had.
            Self::Starved(circuit) => (0..circuit.len()).all(|index| {
                let (channel, before) =
                    (channels[index], &circuit[(index + circuit.len() - 1) % circuit.len()]);
                channel.tokens + channel.produce.before(before.firings as i128)
                    < channel.consume.before(circuit[index].firings as i128 + 1)
            }),
            _ => gain(&channels) < Rational::ONE || is_dead_pair(&channels),
        };
        confirm(stops, || "the circuit can go on".into())
    }
}

fn gain(circuit: &[&Channel]) -> Rational {
    circuit.iter().fold(Rational::ONE, |gain, channel| gain * channel.gain())
}

/// Whether it is a circuit of two places that deadlocks: Marchetti and Munier-Kordon, "A Sufficient
/// Condition for the Liveness of Weighted Event Graphs", Theorem 5.2. Counted in each place's gcd,
/// both places have the same two weights.
fn is_dead_pair(circuit: &[&Channel]) -> bool {
    let spare = |channel: &Channel| {
        channel.produce.uniform()?;
        Some(channel.tokens / channel.unit() - channel.consume.uniform()? / channel.unit() + 1)
    };
    let [forth, back] = circuit else { return false };
    let is_pair =
        forth.from != forth.to && forth.produce.uniform().zip(forth.consume.uniform()).is_some();
    let weights = |channel: &Channel| {
        [channel.produce.before(1), channel.consume.before(1)].map(|weight| weight / channel.unit())
    };
    let [produce, consume] = weights(forth);
    is_pair
        && weights(back) == [consume, produce]
        && spare(forth).zip(spare(back)).is_some_and(|(a, b)| a + b <= 0)
}

impl EventGraph<'_> {
    /// The evidence for a circuit that is known to stop, given as channels in walking order.
    pub(in crate::event_graph) fn deadlock_of(
        &self,
        circuit: &[usize],
        budget: &Budget,
    ) -> Deadlock {
        // About two million firings.
        const CHECKS: u64 = 2_000;
        let played =
            self.play(&self.spanned(circuit.iter().copied()), None, &budget.for_checks(CHECKS));
        played.ok().flatten().unwrap_or_else(|| {
            let channels: Vec<&Channel> =
                circuit.iter().map(|&index| &self.channels[index]).collect();
            Deadlock::Doomed {
                circuit: channels.iter().map(|channel| (channel.wait, channel.to)).collect(),
                gain: gain(&channels),
            }
        })
    }

    /// A circuit of two places is decided without unfolding it.
    pub(in crate::event_graph) fn two_place_deadlock(
        &self,
        circuit: &Subgraph,
        budget: &Budget,
    ) -> Option<Deadlock> {
        let channels: Vec<&Channel> =
            circuit.channels.iter().map(|&index| &self.channels[index]).collect();
        is_dead_pair(&channels).then(|| self.deadlock_of(&circuit.channels, budget))
    }
}
