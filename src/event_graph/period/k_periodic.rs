//! The constraints on a K-periodic schedule, as a graph whose cycle ratio is the least period.
//!
//! Transition t gets a node for each firing of K(t) rounds, and repeats them q(t)/K(t) times an
//! iteration. With K = 1 this is the periodic problem of Marchetti and Munier-Kordon, "Cyclic
//! Scheduling Problems for the Synthesis of Digital Signal Processing", §1.5; with K = q it is
//! their expansion.
//!
//! Let a channel move P tokens in a repeat of its producer and C in a repeat of its consumer, and
//! let g = gcd(P, C). Number the tokens that are produced from 0. A firing whose first token is v
//! precedes one whose last token is u whenever v ≤ u, and over all repeats u − v takes every value
//! of its class modulo g. So the tightest instance looks ⌊(u − v)/g⌋ steps of g tokens ahead, with
//! a slack of (u − v) mod g. An arc whose slack covers a whole firing of either side follows from
//! that firing's arc and the order of firings, and is left out.

use crate::cycles::Digraph;
use crate::event_graph::model::graph::{Channel, Subgraph};
use crate::event_graph::{EventGraph, Wait};
use crate::{Budget, Exhausted, Rational};

pub(in crate::event_graph) struct Unfolding {
    /// Weights are times. Transits are iterations, times `scale`.
    pub(in crate::event_graph) graph: Digraph<Rational>,
    pub(in crate::event_graph) scale: Rational,
    /// The first node of each transition, then the number of firings. Later nodes are relays.
    pub(in crate::event_graph) offsets: Vec<usize>,
    /// The end of each channel's run of arcs. Before them, arc i leads from firing i to the next.
    ends: Vec<usize>,
}

/// A firing as one channel sees it: it is at token `steps`·g + `residue`.
struct Mark {
    residue: i128,
    steps: i128,
    weight: i128,
    node: usize,
}

impl Unfolding {
    /// `copies` is K and divides `repetition`; both go by the positions of the part's transitions.
    pub(in crate::event_graph) fn new(
        model: &EventGraph<'_>,
        part: &Subgraph,
        repetition: &[Rational],
        copies: &[usize],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut offsets = vec![0];
        for (&transition, &rounds) in part.transitions.iter().zip(copies) {
            let end = rounds
                .saturating_mul(model.phases(transition))
                .saturating_add(offsets[offsets.len() - 1]);
            budget.check_size(end)?;
            offsets.push(end);
        }
        let repeats: Vec<Rational> =
            repetition.iter().zip(copies).map(|(q, &k)| q / Rational::from(k)).collect();
        let scale = repeats.iter().fold(Rational::ONE, |scale, count| scale.lcm(count));
        let spans: Vec<Rational> = repeats.iter().map(|count| &scale / count).collect();
        let mut unfolding =
            Self { graph: Digraph::new(offsets[copies.len()]), scale, offsets, ends: Vec::new() };

        for (position, &transition) in part.transitions.iter().enumerate() {
            let nodes = unfolding.firings(position);
            for node in nodes.clone() {
                let (next, transit) = if node + 1 < nodes.end {
                    (node + 1, Rational::ZERO)
                } else {
                    (nodes.start, spans[position].clone())
                };
                unfolding.graph.push(
                    node,
                    next,
                    model.turn(transition, node - nodes.start),
                    transit,
                );
            }
        }
        for &index in &part.channels {
            let channel = &model.channels[index];
            if !model.is_turn(index) {
                let (from, to) = (part.position(channel.from), part.position(channel.to));
                unfolding.add_channel(model, channel, [from, to], &spans[from].gcd(&spans[to]));
                budget.check_size(unfolding.graph.arc_count())?;
                budget.check_time()?;
            }
            unfolding.ends.push(unfolding.graph.arc_count());
        }
        Ok(unfolding)
    }

    pub(in crate::event_graph) fn firings(&self, position: usize) -> std::ops::Range<usize> {
        self.offsets[position]..self.offsets[position + 1]
    }

    /// The position of a node's transition, unless the node is a relay.
    pub(in crate::event_graph) fn owner(&self, node: usize) -> Option<usize> {
        Some(self.offsets.partition_point(|&offset| offset <= node))
            .filter(|&after| after < self.offsets.len())?
            .checked_sub(1)
    }

    /// The position of an arc's channel, unless the arc joins successive firings.
    pub(in crate::event_graph) fn origin(&self, arc: usize) -> Option<usize> {
        (arc >= self.offsets[self.offsets.len() - 1])
            .then(|| self.ends.partition_point(|&end| end <= arc))
    }

    /// What the head of an arc from a firing of `transition` waits for.
    pub(in crate::event_graph) fn wait(
        &self,
        model: &EventGraph<'_>,
        part: &Subgraph,
        transition: usize,
        arc: usize,
    ) -> Wait {
        self.origin(arc).map_or_else(
            || model.turn_wait(transition),
            |position| model.channels[part.channels[position]].wait,
        )
    }

    /// `step` is the transit of g tokens.
    fn add_channel(
        &mut self,
        model: &EventGraph<'_>,
        channel: &Channel,
        positions: [usize; 2],
        step: &Rational,
    ) {
        let [producers, consumers] = positions.map(|position| self.firings(position));
        let modulus = num_integer::gcd(
            channel.produce.before(producers.len() as i128),
            channel.consume.before(consumers.len() as i128),
        );
        let mark = |node: usize, token: i128, weight: i128| {
            let steps = token.div_euclid(modulus);
            Mark { residue: token - steps * modulus, steps, weight, node }
        };
        let mut gives: Vec<Mark> = (channel.produce.moves(producers.len()))
            .map(|(firing, before, weight)| mark(producers.start + firing, before, weight))
            .collect();
        let mut takes: Vec<Mark> = (channel.consume.moves(consumers.len()))
            .map(|(firing, before, weight)| {
                mark(consumers.start + firing, before + weight - 1 - channel.tokens, weight)
            })
            .collect();
        for marks in [&mut gives, &mut takes] {
            marks.sort_by_key(|mark| mark.residue);
        }

        let producer = &model.net.transitions()[channel.from];
        let delay = |give: &Mark| producer.duration(give.node - producers.start) + &channel.hold;
        // A later firing stands for an earlier one only if it cannot end before it.
        let ends_in_order = model.serial[channel.from].is_some() || producer.durations().len() == 1;
        match ends_in_order.then(|| tight_pairs(&gives, &takes, modulus)).flatten() {
            Some(pairs) => {
                for (give, take, back) in pairs {
                    self.graph.push(give.node, take.node, delay(give), Rational::from(back) * step);
                }
            }
            None => self.add_ring(&gives, &takes, delay, step),
        }
    }

    /// Encodes the precedences of all pairs in linear size, by auxiliary nodes, the relays. They
    /// sit on a ring of residues: a producer's firing joins it at its residue, a consumer's leaves
    /// it at its residue, and passing 0 goes one step back.
    fn add_ring(
        &mut self,
        gives: &[Mark],
        takes: &[Mark],
        delay: impl Fn(&Mark) -> Rational,
        step: &Rational,
    ) {
        let first = self.graph.add_node();
        let (mut relay, mut gives) = (first, gives.iter().peekable());
        for (index, take) in takes.iter().enumerate() {
            if index > 0 && gives.peek().is_some_and(|give| give.residue <= take.residue) {
                let next = self.graph.add_node();
                self.graph.push(relay, next, Rational::ZERO, Rational::ZERO);
                relay = next;
            }
            while let Some(give) = gives.next_if(|give| give.residue <= take.residue) {
                self.graph.push(give.node, relay, delay(give), Rational::from(give.steps) * step);
            }
            self.graph.push(relay, take.node, Rational::ZERO, Rational::from(-take.steps) * step);
        }
        for give in gives {
            self.graph.push(give.node, first, delay(give), Rational::from(give.steps + 1) * step);
        }
        if relay != first {
            self.graph.push(relay, first, Rational::ZERO, step.clone());
        }
    }
}

/// The pairs that no other implies, each with its steps back, unless a ring would be smaller.
fn tight_pairs<'a>(
    gives: &'a [Mark],
    takes: &'a [Mark],
    modulus: i128,
) -> Option<Vec<(&'a Mark, &'a Mark, i128)>> {
    let widest = takes.iter().map(|take| take.weight).max()?;
    let mut allowance = 2 * (gives.len() + takes.len());
    let (mut pairs, mut ahead) = (Vec::new(), 0);
    for give in gives {
        while takes.get(ahead).is_some_and(|take| take.residue < give.residue) {
            ahead += 1;
        }
        let round = takes[ahead..]
            .iter()
            .map(|take| (take, 0))
            .chain(takes[..ahead].iter().map(|take| (take, 1)));
        for (take, turns) in round {
            let slack = take.residue + turns * modulus - give.residue;
            if slack >= give.weight.min(widest) {
                break;
            }
            allowance = allowance.checked_sub(1)?;
            if slack < take.weight {
                pairs.push((give, take, give.steps - take.steps + turns));
            }
        }
    }
    Some(pairs)
}
