//! A net read as an event graph: channels from one transition to another.
//!
//! A *channel* is a place with its one producer and one consumer. A capacity adds a reverse
//! channel, whose tokens are the free room. A *round* of a transition is one firing of each of its
//! phases.

use std::collections::BTreeSet;

use super::cumulative_weights::Flow;
use crate::cycles::{Adjacency, Components};
use crate::event_graph::Wait;
use crate::net::{Connection, Net, Place};
use crate::{Error, Rational, Result};

/// A net in which no place has two producers or two consumers, ready for analysis.
///
/// A place delays its tokens by the lower end of its window; the upper end plays no part here. A
/// capacity counts as a second place, in the opposite direction, that holds the free room. Tokens
/// are first in, first out, and the initial ones are ready at time 0.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let graph = EventGraph::new(&net)?;
/// assert!(graph.throughput(&Budget::default())?.is_live());
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EventGraph<'a> {
    pub(in crate::event_graph) net: &'a Net,
    pub(in crate::event_graph) channels: Vec<Channel>,
    /// For each transition, what makes each firing wait for the end of the one before, if anything.
    pub(in crate::event_graph) serial: Vec<Option<Serial>>,
    pub(in crate::event_graph) supplies: Vec<Supply>,
    /// The places that a search for capacities leaves as they are.
    pub(in crate::event_graph) kept: BTreeSet<usize>,
}

/// A place, or the room of one, from which a transition takes and to which none gives.
#[derive(Clone, Debug)]
pub(in crate::event_graph) struct Supply {
    pub(in crate::event_graph) wait: Wait,
    pub(in crate::event_graph) transition: usize,
    /// The firings that it is enough for.
    pub(in crate::event_graph) firings: i128,
}

#[derive(Clone, Debug)]
pub(in crate::event_graph) struct Channel {
    pub(in crate::event_graph) wait: Wait,
    pub(in crate::event_graph) from: usize,
    pub(in crate::event_graph) to: usize,
    pub(in crate::event_graph) produce: Flow,
    pub(in crate::event_graph) consume: Flow,
    pub(in crate::event_graph) tokens: i128,
    pub(in crate::event_graph) hold: Rational,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::event_graph) enum Serial {
    NotReentrant,
    /// This channel is a loop with tokens for one firing.
    Loop(usize),
}

/// Some transitions, ascending, and channels among them.
#[derive(Clone, Debug, Default)]
pub(in crate::event_graph) struct Subgraph {
    pub(in crate::event_graph) transitions: Vec<usize>,
    pub(in crate::event_graph) channels: Vec<usize>,
}

impl Subgraph {
    /// The positions of a channel's producer and consumer.
    pub(in crate::event_graph) fn ends(&self, channel: &Channel) -> (usize, usize) {
        (self.position(channel.from), self.position(channel.to))
    }

    /// The position of one of its transitions.
    pub(in crate::event_graph) fn position(&self, transition: usize) -> usize {
        match self.transitions.get(transition) {
            Some(&same) if same == transition => transition,
            _ => self.transitions.partition_point(|&other| other < transition),
        }
    }
}

impl Channel {
    /// Rounds of the consumer that one round of the producer feeds.
    pub(in crate::event_graph) fn gain(&self) -> Rational {
        Rational::from(self.produce.per_round()) / Rational::from(self.consume.per_round())
    }

    /// The gcd of its weights, by which its marking changes.
    pub(in crate::event_graph) fn unit(&self) -> i128 {
        num_integer::gcd(self.produce.unit(), self.consume.unit())
    }

    /// Whether it is a loop that never holds its transition back for good.
    pub(in crate::event_graph) fn is_harmless_loop(&self) -> bool {
        let weights = self.produce.uniform().zip(self.consume.uniform());
        self.from == self.to
            && weights.is_some_and(|(produce, consume)| produce.min(self.tokens) >= consume)
    }

    fn admits_one_firing(&self) -> bool {
        let weight =
            self.produce.uniform().filter(|&weight| Some(weight) == self.consume.uniform());
        self.from == self.to && weight.is_some_and(|weight| self.tokens / weight == 1)
    }
}

impl<'a> EventGraph<'a> {
    /// Reads `net` as an event graph, or names a place with several producers or consumers.
    /// A place may lack either.
    ///
    /// # Errors
    /// If a place has several producers or consumers, or a window for each of several modes.
    pub fn new(net: &'a Net) -> Result<Self> {
        net.require_one_window_each()?;
        let serial = net
            .transitions()
            .iter()
            .map(|t| (!t.is_reentrant()).then_some(Serial::NotReentrant))
            .collect();
        let (supplies, kept) = (Vec::new(), BTreeSet::new());
        let mut graph = Self { net, channels: Vec::new(), serial, supplies, kept };
        for (index, place) in net.places().iter().enumerate() {
            let producer = only(net, place, place.producers(), "producers")?;
            let consumer = only(net, place, place.consumers(), "consumers")?;
            graph.connect(
                Wait::Tokens(index),
                producer,
                consumer,
                place.tokens(),
                place.window().low(),
            );
            if let Some(capacity) = place.capacity() {
                graph.connect(
                    Wait::Room(index),
                    consumer,
                    producer,
                    capacity - place.tokens(),
                    &Rational::ZERO,
                );
            }
        }
        Ok(graph)
    }

    fn connect(
        &mut self,
        wait: Wait,
        from: Option<&Connection>,
        to: Option<&Connection>,
        tokens: u64,
        hold: &Rational,
    ) {
        let Some(to) = to else { return };
        let Some(from) = from else {
            let firings =
                Flow::new(to.weights(), self.phases(to.transition())).firing_of(tokens.into());
            self.supplies.push(Supply { wait, transition: to.transition(), firings });
            return;
        };
        let [produce, consume] =
            [from, to].map(|arc| Flow::new(arc.weights(), self.phases(arc.transition())));
        let (from, to) = (from.transition(), to.transition());
        let channel =
            Channel { wait, from, to, produce, consume, tokens: tokens.into(), hold: hold.clone() };
        if channel.admits_one_firing() && !matches!(self.serial[from], Some(Serial::Loop(_))) {
            self.serial[from] = Some(Serial::Loop(self.channels.len()));
        }
        self.channels.push(channel);
    }

    /// The net itself.
    pub fn net(&self) -> &'a Net {
        self.net
    }

    pub(in crate::event_graph) fn phases(&self, transition: usize) -> usize {
        self.net.transitions()[transition].phases()
    }

    pub(in crate::event_graph) fn duration(&self, transition: usize, firing: i128) -> &'a Rational {
        self.net.transitions()[transition]
            .duration((firing % self.phases(transition) as i128) as usize)
    }

    /// The least time from the start of a firing to the start of the transition's next.
    pub(in crate::event_graph) fn turn(&self, transition: usize, firing: usize) -> Rational {
        let duration = self.net.transitions()[transition].duration(firing);
        match self.serial[transition] {
            None => Rational::ZERO,
            Some(Serial::NotReentrant) => duration.clone(),
            Some(Serial::Loop(channel)) => duration + &self.channels[channel].hold,
        }
    }

    /// What a firing waits for from the transition's one before.
    pub(in crate::event_graph) fn turn_wait(&self, transition: usize) -> Wait {
        match self.serial[transition] {
            Some(Serial::Loop(channel)) => self.channels[channel].wait,
            _ => Wait::Turn,
        }
    }

    /// Whether a channel says no more than its transition's [`turn`](Self::turn).
    pub(in crate::event_graph) fn is_turn(&self, channel: usize) -> bool {
        matches!(self.serial[self.channels[channel].from], Some(Serial::Loop(index)) if index == channel)
    }

    /// The least time that a round of a transition takes by itself.
    pub(in crate::event_graph) fn work(&self, transition: usize) -> Rational {
        (0..self.phases(transition)).map(|phase| self.turn(transition, phase)).sum()
    }

    /// The channel behind a wait for a place.
    pub(in crate::event_graph) fn channel(&self, wait: Wait) -> Option<&Channel> {
        self.channel_index(wait).map(|index| &self.channels[index])
    }

    pub(in crate::event_graph) fn channel_index(&self, wait: Wait) -> Option<usize> {
        let key = |wait: Wait| (wait.place(), matches!(wait, Wait::Room(_)));
        self.channels.binary_search_by_key(&key(wait), |channel| key(channel.wait)).ok()
    }

    /// The part's channels by their producers; arcs and nodes are positions in it.
    pub(in crate::event_graph) fn leaving(&self, part: &Subgraph) -> Adjacency {
        Adjacency::new(
            part.transitions.len(),
            part.channels.iter().map(|&index| part.ends(&self.channels[index])),
        )
    }

    /// The part's channels by their consumers.
    pub(in crate::event_graph) fn entering(&self, part: &Subgraph) -> Adjacency {
        let ends = part.channels.iter().map(|&index| part.ends(&self.channels[index]));
        Adjacency::new(part.transitions.len(), ends.map(|(from, to)| (to, from)))
    }

    /// These channels and the transitions at their ends.
    pub(in crate::event_graph) fn spanned(
        &self,
        channels: impl IntoIterator<Item = usize>,
    ) -> Subgraph {
        let channels: BTreeSet<usize> = channels.into_iter().collect();
        let transitions: BTreeSet<usize> = channels
            .iter()
            .flat_map(|&index| [self.channels[index].from, self.channels[index].to])
            .collect();
        Subgraph {
            transitions: transitions.into_iter().collect(),
            channels: channels.into_iter().collect(),
        }
    }

    /// The analyses that rest on one weight for each arc refuse phases.
    pub(in crate::event_graph) fn require_one_phase(&self, analysis: &str) -> Result<()> {
        match self.net.transitions().iter().find(|transition| transition.phases() > 1) {
            None => Ok(()),
            Some(cyclic) => Err(Error::Unsupported(format!(
                "transition `{}` has phases, but {analysis} needs constant weights",
                cyclic.name()
            ))),
        }
    }

    pub(in crate::event_graph) fn whole(&self) -> Subgraph {
        Subgraph {
            transitions: (0..self.serial.len()).collect(),
            channels: (0..self.channels.len()).collect(),
        }
    }

    /// The strong components of `part` with their inner channels, upstream ones first.
    pub(in crate::event_graph) fn components(&self, part: &Subgraph) -> Vec<Subgraph> {
        let components = Components::of(&self.leaving(part));
        let mut parts: Vec<Subgraph> = (0..components.count())
            .map(|c| Subgraph {
                transitions: components
                    .members(c)
                    .map(|position| part.transitions[position])
                    .collect(),
                channels: Vec::new(),
            })
            .collect();
        for index in &part.channels {
            let (from, to) = part.ends(&self.channels[*index]);
            if components.same(from, to) {
                parts[components.containing(from)].channels.push(*index);
            }
        }
        parts
    }
}

fn only<'a>(
    net: &Net,
    place: &Place,
    arcs: &'a [Connection],
    role: &str,
) -> Result<Option<&'a Connection>> {
    let [first, second, ..] = arcs else { return Ok(arcs.first()) };
    let [first, second] = [first, second].map(|arc| net.transitions()[arc.transition()].name());
    Err(Error::Unsupported(format!(
        "place `{}` has several {role} (`{first}`, `{second}`), so the net is not an event graph: \
         this analysis needs at most one producer and one consumer for each place",
        place.name()
    )))
}
