//! A graph whose arcs are monomials γⁿδᵗ, with Dijkstra's search for the fewest events on a path
//! and a label-setting search for the path weights that no other dominates.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::cycles::{Adjacency, Components, Dijkstra};
use crate::series::limits;
use crate::series::term::Term;
use crate::{Exhausted, Rational};

/// No arc has negative events.
#[derive(Clone)]
pub(crate) struct Network {
    pub(super) nodes: usize,
    pub(super) arcs: Vec<Arc>,
}

#[derive(Clone)]
pub(in crate::series) struct Arc {
    pub(in crate::series) from: usize,
    pub(in crate::series) to: usize,
    pub(in crate::series) term: Term,
}

impl Network {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { nodes, arcs: Vec::new() }
    }

    /// Returns the new node.
    pub(crate) fn add_node(&mut self) -> usize {
        self.nodes += 1;
        self.nodes - 1
    }

    pub(crate) fn add_arc(&mut self, from: usize, to: usize, events: Rational, time: Rational) {
        let term = Term::new(events, time);
        if !term.is_epsilon() {
            self.arcs.push(Arc { from, to, term });
        }
    }

    /// Gives the time ∞ to the arcs of each circuit without events, which waits for itself.
    pub(crate) fn block_dead_circuits(&mut self) {
        let instant = self.instant_components();
        for arc in &mut self.arcs {
            if arc.term.events == Rational::ZERO && instant.same(arc.from, arc.to) {
                arc.term.time = Rational::INFINITY;
            }
        }
    }

    /// The strong components of the arcs without events.
    fn instant_components(&self) -> Components {
        let instant = self.arcs.iter().filter(|arc| arc.term.events == Rational::ZERO);
        Components::of(&Adjacency::new(self.nodes, instant.map(|arc| (arc.from, arc.to))))
    }

    pub(crate) fn adjacency(&self) -> Adjacency {
        Adjacency::new(self.nodes, self.arcs.iter().map(|arc| (arc.from, arc.to)))
    }

    pub(super) fn reversed(&self) -> Self {
        let turned = |arc: &Arc| Arc { from: arc.to, to: arc.from, term: arc.term.clone() };
        Self { nodes: self.nodes, arcs: self.arcs.iter().map(turned).collect() }
    }

    /// The fewest events on a path from `start` to each node, or ∞.
    pub(crate) fn distances(
        &self,
        leaving: &Adjacency,
        start: usize,
    ) -> Result<Vec<Rational>, Exhausted> {
        let mut search = Dijkstra::new(self.nodes);
        search.relax(start, Reverse(Rational::ZERO));
        while let Some((node, Reverse(distance))) = search.settle() {
            for (arc, head) in leaving.from(node) {
                search.relax(head, Reverse(&distance + &self.arcs[arc].term.events));
            }
            limits::step(0)?;
        }
        Ok(search.into_labels().into_iter().map(|label| label.0).collect())
    }

    /// Drops the arcs that lie on no path from the one node to the other.
    pub(super) fn keep_between(&mut self, from: usize, to: usize) {
        let reached = |ends: &dyn Fn(&Arc) -> (usize, usize), start: usize| {
            let leaving = Adjacency::new(self.nodes, self.arcs.iter().map(ends));
            let (mut is_reached, mut open) = (vec![false; self.nodes], vec![start]);
            while let Some(node) = open.pop() {
                if !std::mem::replace(&mut is_reached[node], true) {
                    open.extend(leaving.from(node).map(|(_, head)| head));
                }
            }
            is_reached
        };
        let after = reached(&|arc| (arc.from, arc.to), from);
        let before = reached(&|arc| (arc.to, arc.from), to);
        self.arcs.retain(|arc| after[arc.from] && before[arc.to]);
    }

    /// Offers `paths` the weights of the paths from `start` in the order of their events, and
    /// extends those that it keeps. Gives up, with `false`, after keeping `patience` of them. All
    /// times must be finite.
    pub(super) fn search(
        &self,
        start: usize,
        paths: &mut impl Paths,
        patience: usize,
    ) -> Result<bool, Exhausted> {
        let (leaving, order) = (self.adjacency(), self.instant_components());
        // Among equal events a node comes after all that feed it, and its latest date first.
        let entry = |node: usize, term: Term| {
            (Reverse((term.events, order.containing(node))), term.time, node)
        };
        let (mut open, mut kept) = (BinaryHeap::from([entry(start, Term::UNIT)]), 0);
        while let Some((Reverse((events, _)), time, node)) = open.pop() {
            let term = Term::new(events, time);
            limits::step(open.len() + kept)?;
            if !paths.keep(node, &term) {
                continue;
            } else if kept == patience {
                return Ok(false);
            }
            kept += 1;
            for (arc, head) in leaving.from(node) {
                let next = &term + &self.arcs[arc].term;
                if !paths.is_useless(head, &next) {
                    open.push(entry(head, next));
                }
            }
        }
        Ok(true)
    }
}

/// What a [search](Network::search) has found so far.
pub(in crate::series) trait Paths {
    fn is_useless(&self, node: usize, sum: &Term) -> bool;

    /// Records a sum unless it is useless, and says whether it did.
    fn keep(&mut self, node: usize, sum: &Term) -> bool;
}
