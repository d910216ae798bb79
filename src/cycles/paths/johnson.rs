//! Johnson's reweighting: heaviest paths from many sources, in a graph whose potentials π are known.
//!
//! The slack of an arc is π(head) − π(tail) − weight ≥ 0, so a heaviest path is a shortest one in
//! slacks, which Dijkstra's algorithm finds in O(m log n) per source. The slacks are scaled to integers
//! once if they fit, and each search stops at its last target.
//!
//! Johnson, "Efficient algorithms for shortest paths in sparse networks".

use std::cmp::Reverse;

use crate::budget::Ticker;
use crate::cycles::{Digraph, Dijkstra};
use crate::number::{Scale, Whole};
use crate::{Budget, Exhausted, Rational};

#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Johnson {
    potentials: Vec<Rational>,
    /// Where the arcs of each node start.
    starts: Vec<usize>,
    heads: Vec<u32>,
    slacks: Scaled,
    /// What a scaled 1 stands for.
    unit: Rational,
}

#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Scaled {
    Small(Vec<i64>),
    Large(Vec<Rational>),
}

impl Johnson {
    /// Every arc has potential(to) ≥ potential(from) + weight.
    pub(crate) fn new(graph: &Digraph<Rational>, potentials: Vec<Rational>) -> Self {
        let adjacency = graph.adjacency();
        let (mut starts, mut heads, mut slacks) = (vec![0], Vec::new(), Vec::new());
        for tail in 0..graph.node_count() {
            for (arc, head) in adjacency.from(tail).filter(|&(_, head)| head != tail) {
                heads.push(head as u32);
                slacks.push(&potentials[head] - &potentials[tail] - graph.arc(arc).weight);
            }
            starts.push(heads.len());
        }
        let scale = Scale::of(slacks.iter().cloned());
        let longest = &scale.greatest * Rational::from(graph.node_count() + 1);
        let (slacks, unit) = if scale.is_whole && i64::holds(&longest) {
            let scaled = slacks.into_iter().map(|slack| scale.apply(slack));
            (Scaled::Small(scaled.collect()), scale.factor.recip())
        } else {
            (Scaled::Large(slacks), Rational::ONE)
        };
        Self { potentials, starts, heads, slacks, unit }
    }

    /// The weight of the heaviest path from `source` to each target; −∞ if there is none.
    pub(crate) fn heaviest(
        &self,
        source: usize,
        targets: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Rational>, Exhausted> {
        let distances = match &self.slacks {
            Scaled::Small(slacks) => self.search(slacks, source, targets, budget)?,
            Scaled::Large(slacks) => self.search(slacks, source, targets, budget)?,
        };
        let weight = |(&target, distance): (&usize, Rational)| {
            &self.potentials[target] - &self.potentials[source] - distance * &self.unit
        };
        Ok(targets.iter().zip(distances).map(weight).collect())
    }

    fn search<W: Whole>(
        &self,
        slacks: &[W],
        source: usize,
        targets: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Rational>, Exhausted> {
        let (mut search, mut open) = (Dijkstra::new(self.potentials.len()), targets.to_vec());
        let mut ticker = Ticker::new(budget);
        search.relax(source, Reverse(W::ZERO));
        while let Some((tail, Reverse(distance))) = search.settle() {
            ticker.tick()?;
            while open.pop_if(|target| search.is_final(*target)).is_some() {}
            if open.is_empty() {
                break;
            }
            let arcs = self.starts[tail]..self.starts[tail + 1];
            for (&head, slack) in self.heads[arcs.clone()].iter().zip(&slacks[arcs]) {
                search.relax(head as usize, Reverse(distance.plus(slack)));
            }
        }
        let distance = |&target: &usize| search.label(target).map(|label| label.0.widen());
        Ok(targets.iter().map(|target| distance(target).unwrap_or(Rational::INFINITY)).collect())
    }
}
