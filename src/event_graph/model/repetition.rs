//! Consistency: the least solution of the balance equations q(from)·produce = q(to)·consume, or a
//! cycle of places that rules one out.
//!
//! A breadth-first search carries the ratios along a spanning tree and checks the other places, in
//! one pass. Lee and Messerschmitt, "Static scheduling of synchronous data flow programs for
//! digital signal processing".

use std::collections::VecDeque;

use super::graph::Subgraph;
use crate::budget::without_limit;
use crate::cycles::Adjacency;
use crate::event_graph::{EventGraph, Wait};
use crate::number::limits;
use crate::{Exhausted, Rational};

/// A closed chain of places whose weights do not balance: the graph is not consistent.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let doubling = PlaceSpec::new("doubling").from_weighted("a", [2]).to("a").tokens(1);
/// let net = Net::builder().place(doubling)?.build()?;
/// let graph = EventGraph::new(&net)?;
/// let imbalance = graph.repetition().unwrap_err();
/// assert_ne!(imbalance.gain(), &Rational::ONE);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Imbalance {
    links: Vec<(Wait, bool)>,
    gain: Rational,
}

impl Imbalance {
    /// The places in order, each with whether the chain runs from its producer to its consumer.
    pub fn places(&self) -> impl Iterator<Item = (usize, bool)> + '_ {
        self.links.iter().filter_map(|&(wait, along)| {
            Some((wait.place()?, along != matches!(wait, Wait::Room(_))))
        })
    }

    /// The product of produce/consume along the chain, inverted for a place that it runs against.
    /// It is not 1.
    pub fn gain(&self) -> &Rational {
        &self.gain
    }
}

type Balance = Result<Vec<Rational>, Imbalance>;

impl EventGraph<'_> {
    /// The least positive integers q with q(from)·produce = q(to)·consume for every place, in each
    /// connected part. They count rounds of all phases, and grow as large as they must.
    ///
    /// One pass over the places. Lee and Messerschmitt, "Static scheduling of synchronous data flow
    /// programs for digital signal processing".
    ///
    /// # Errors
    /// If the graph is not consistent.
    pub fn repetition(&self) -> Result<Vec<Rational>, Imbalance> {
        without_limit(|_| self.checked_repetition())
    }

    /// The same within the limits of the current call, since its numbers can be huge.
    pub(crate) fn checked_repetition(&self) -> Result<Balance, Exhausted> {
        self.balance(&self.whole())
    }

    /// The repetition vector of a subgraph, by the positions of its transitions.
    pub(in crate::event_graph) fn balance(&self, part: &Subgraph) -> Result<Balance, Exhausted> {
        let n = part.transitions.len();
        // Arc 2i runs along the part's channel i, and arc 2i + 1 against it.
        let ends = |arc: usize| {
            let channel = &self.channels[part.channels[arc / 2]];
            let (from, to) = (part.position(channel.from), part.position(channel.to));
            if arc.is_multiple_of(2) { (from, to) } else { (to, from) }
        };
        let gain = |arc: usize| {
            let gain = self.channels[part.channels[arc / 2]].gain();
            if arc.is_multiple_of(2) { gain } else { gain.recip() }
        };
        let adjacency = Adjacency::new(n, (0..2 * part.channels.len()).map(ends));
        let mut counts = vec![Rational::ZERO; n];
        let mut reached_by: Vec<Option<usize>> = vec![None; n];
        for root in 0..n {
            if counts[root].is_positive() {
                continue;
            }
            counts[root] = Rational::ONE;
            let (mut members, mut queue) = (Vec::new(), VecDeque::from([root]));
            while let Some(node) = queue.pop_front() {
                members.push(node);
                for (arc, head) in adjacency.from(node) {
                    limits::tick()?;
                    let count = &counts[node] * gain(arc);
                    if !counts[head].is_positive() {
                        (counts[head], reached_by[head]) = (count, Some(arc));
                        queue.push_back(head);
                    } else if counts[head] != count {
                        let to_root = |node: usize| -> Vec<usize> {
                            std::iter::successors(reached_by[node], |&arc| reached_by[ends(arc).0])
                                .collect()
                        };
                        let links = close_chain(to_root(node), arc, to_root(head))
                            .map(|arc| (self.channels[part.channels[arc / 2]].wait, arc % 2 == 0));
                        return Ok(Err(Imbalance {
                            links: links.collect(),
                            gain: count / &counts[head],
                        }));
                    }
                }
            }
            // The root's count is 1, so clearing the denominators leaves no common factor.
            let mut scale = Rational::ONE;
            for &node in &members {
                limits::tick()?;
                scale = scale.lcm(&counts[node].denominator());
            }
            for node in members {
                limits::tick()?;
                counts[node] *= &scale;
            }
        }
        Ok(Ok(counts))
    }
}

/// Down the tree to `arc`, across it, and up again, without the part that both paths share.
fn close_chain(
    mut before: Vec<usize>,
    arc: usize,
    mut after: Vec<usize>,
) -> impl Iterator<Item = usize> {
    while !before.is_empty() && before.last() == after.last() {
        before.pop();
        after.pop();
    }
    before.into_iter().rev().chain([arc]).chain(after.into_iter().map(|arc| arc ^ 1))
}
