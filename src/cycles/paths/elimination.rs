//! The P³C algorithm (partial path consistency): the heaviest path between the ends of every arc.
//!
//! A forward pass eliminates the nodes by least degree, and joins each two neighbours of a node by the
//! path through it. A backward pass makes all those weights exact. It takes O(Σ d²) steps, where d is
//! a node's degree when it is eliminated, which is linear on chains, rings and trees.
//!
//! Planken, de Weerdt and van der Krogt, "P³C: A New Algorithm for the Simple Temporal Problem".

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};

use crate::{Budget, Exhausted, Rational};

/// The pairs of nodes that may be held.
const MOST_PAIRS: usize = 4_000_000;

/// A graph without a circuit of positive weight.
pub(crate) struct Elimination {
    weights: HashMap<(usize, usize), Rational>,
    neighbours: Vec<BTreeSet<usize>>,
}

impl Elimination {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { weights: HashMap::new(), neighbours: vec![BTreeSet::new(); nodes] }
    }

    /// An arc of weight −∞ asks for the heaviest paths between its ends.
    pub(crate) fn add_arc(&mut self, from: usize, to: usize, weight: Rational) {
        if from != to {
            self.neighbours[from].insert(to);
            self.neighbours[to].insert(from);
            if weight > *self.heaviest(from, to) {
                self.weights.insert((from, to), weight);
            }
        }
    }

    /// Once it is [solved](Self::solve), the weight of the heaviest path between the ends of an arc.
    pub(crate) fn heaviest(&self, from: usize, to: usize) -> &Rational {
        let unlinked =
            if from == to { const { &Rational::ZERO } } else { const { &Rational::NEG_INFINITY } };
        self.weights.get(&(from, to)).unwrap_or(unlinked)
    }

    fn through(&self, from: usize, middle: usize, to: usize) -> Rational {
        self.heaviest(from, middle) + self.heaviest(middle, to)
    }

    /// Gives up, with `false`, once that would take more than `effort` steps.
    pub(crate) fn solve(&mut self, mut effort: usize, budget: &Budget) -> Result<bool, Exhausted> {
        let degrees = self.neighbours.iter().map(BTreeSet::len).zip(0..);
        let mut open: BinaryHeap<_> = degrees.map(Reverse).collect();
        let mut eliminated: Vec<(usize, Vec<usize>)> = Vec::new();
        while let Some(Reverse((degree, node))) = open.pop() {
            if degree != self.neighbours[node].len() || degree == 0 {
                continue;
            }
            let Some(left) = effort.checked_sub(degree * degree) else { return Ok(false) };
            if self.weights.len() + degree * degree > MOST_PAIRS {
                return Ok(false);
            }
            effort = left;
            budget.check_time()?;
            let later = Vec::from_iter(std::mem::take(&mut self.neighbours[node]));
            for &from in &later {
                self.neighbours[from].remove(&node);
                later.iter().for_each(|&to| self.add_arc(from, to, self.through(from, node, to)));
            }
            open.extend(later.iter().map(|&other| Reverse((self.neighbours[other].len(), other))));
            eliminated.push((node, later));
        }
        for (node, later) in eliminated.into_iter().rev() {
            budget.check_time()?;
            for (from, to) in later.iter().flat_map(|&other| [(node, other), (other, node)]) {
                let best = later.iter().map(|&middle| self.through(from, middle, to)).max();
                self.weights.extend(best.map(|best| ((from, to), best)));
            }
        }
        Ok(true)
    }
}
