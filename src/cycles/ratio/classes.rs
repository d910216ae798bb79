//! The maximum cycle ratio of each strong component (each *class*, in the terms of max-plus matrices).
//!
//! It scales the weights and transits to integers, picks the narrowest of `i64`, `i128` and rationals
//! that cannot overflow, and runs a solver on each component.

use super::component::{Component, OutArc, Ratio, Solution};
use super::{howard, karp};
use crate::cycles::{Adjacency, Algorithm, Components, Digraph, Query};
use crate::error::or_panic;
use crate::kernel::memory::pages;
use crate::number::{Scale, Whole};
use crate::{Carrier, Exhausted, Rational, threads};

/// Potentials below which a second thread costs more than it gives.
const NODES_PER_THREAD: usize = 1 << 14;

/// All weights here are those of [`Query::weight`], so a minimum appears negated.
pub(crate) struct Classes {
    pub(crate) adjacency: Adjacency,
    pub(crate) components: Components,
    /// The outcome of each component that has a cycle, in the components' order.
    pub(crate) outcomes: Vec<(usize, Outcome)>,
    /// π(to) ≥ π(from) + weight − value·transit on the arcs inside each bounded component.
    pub(crate) potentials: Vec<Rational>,
}

pub(crate) struct Outcome {
    /// The greatest ratio found, or the floor.
    pub(crate) value: Rational,
    /// The arcs of a cycle of that ratio; empty at the floor.
    pub(crate) cycle: Vec<usize>,
    /// A cycle without positive transit that exceeds this value and every greater one.
    pub(crate) unbounded: Option<Vec<usize>>,
}

impl Classes {
    /// As [`of`](Self::of), without rounding first.
    pub(in crate::cycles) fn exactly<W: Carrier>(
        graph: &Digraph<W>,
        query: &Query,
        floor: Option<Rational>,
    ) -> Result<Self, Exhausted> {
        Self::with_warm_start(graph, query, floor, None)
    }

    /// As [`exactly`](Self::exactly), with a warm start: Howard's first policy gives each node its arc
    /// of the greatest `priority`.
    pub(crate) fn with_warm_start<W: Carrier>(
        graph: &Digraph<W>,
        query: &Query,
        floor: Option<Rational>,
        priority: Option<&dyn Fn(usize) -> f64>,
    ) -> Result<Self, Exhausted> {
        Self::scaled(graph, query, Scales::of(graph, query), floor, priority)
    }

    pub(in crate::cycles) fn scaled<W: Carrier>(
        graph: &Digraph<W>,
        query: &Query,
        scales: Scales,
        floor: Option<Rational>,
        priority: Option<&dyn Fn(usize) -> f64>,
    ) -> Result<Self, Exhausted> {
        let adjacency = graph.adjacency();
        let components = Components::of(&adjacency);
        let potentials = pages::filled(graph.node_count(), Rational::ZERO);
        let mut classes = Self { adjacency, components, outcomes: Vec::new(), potentials };

        let is_whole = scales.weight.is_whole && scales.transit.is_whole;
        // Bounds on the size of a simple cycle's two sums.
        let n = Rational::from(classes.components.largest());
        let [heaviest, longest] =
            [&scales.weight, &scales.transit].map(|scale| (&scale.greatest + Rational::ONE) * &n);
        let floor = match floor {
            Some(floor) => floor * &scales.weight.factor / &scales.transit.factor,
            None if scales.transit.is_whole => -&heaviest,
            None => {
                -&heaviest
                    / graph
                        .arcs()
                        .map(|arc| query.transit(&arc))
                        .filter(Rational::is_positive)
                        .fold(Rational::ONE, Rational::min)
            }
        };
        // A potential is a sum along at most three simple paths of reduced weights.
        let bound = (heaviest + floor.numerator().abs())
            * (longest + floor.denominator())
            * Rational::from(8);

        if is_whole && i64::holds(&bound) {
            classes.solve::<W, i64>(graph, query, &scales, &floor, priority)?;
        } else if is_whole && i128::holds(&bound) {
            classes.solve::<W, i128>(graph, query, &scales, &floor, priority)?;
        } else {
            classes.solve::<W, Rational>(graph, query, &scales, &floor, priority)?;
        }
        Ok(classes)
    }

    fn solve<W: Carrier, N: Whole>(
        &mut self,
        graph: &Digraph<W>,
        query: &Query,
        scales: &Scales,
        floor: &Rational,
        priority: Option<&dyn Fn(usize) -> f64>,
    ) -> Result<(), Exhausted> {
        let positions = self.components.positions();
        let floor = Ratio {
            weight: N::narrow(&floor.numerator()),
            transit: N::narrow(&floor.denominator()),
        };
        let mut subgraph: Component<N> = Component { starts: Vec::new(), arcs: Vec::new() };
        let is_connected = self.components.count() == 1;
        for component in 0..self.components.count() {
            subgraph.starts.clear();
            subgraph.starts.push(0);
            subgraph.arcs.clear();
            let members = self.components.members(component);
            let arcs = members.map(|node| self.adjacency.from(node).len()).sum();
            if arcs > subgraph.arcs.capacity() {
                subgraph.arcs = pages::with_room(arcs);
            }
            for node in self.components.members(component) {
                for (id, head) in self.adjacency.from(node) {
                    if is_connected || self.components.containing(head) == component {
                        let arc = graph.arc(id);
                        subgraph.arcs.push(OutArc {
                            head: if is_connected { head as u32 } else { positions[head] },
                            id: id as u32,
                            weight: scales.weight.apply(query.weight(&arc)),
                            transit: scales.transit.apply(query.transit(&arc)),
                        });
                    }
                }
                subgraph.starts.push(subgraph.arcs.len() as u32);
            }
            if !subgraph.arcs.is_empty() {
                let solution = match query.algorithm {
                    Algorithm::Howard => {
                        howard::solve(&subgraph, floor.clone(), priority, &query.budget)?
                    }
                    Algorithm::Karp => karp::solve(&subgraph, &query.budget)?,
                };
                self.record(component, &subgraph, solution, scales);
            }
        }
        Ok(())
    }

    fn record<N: Whole>(
        &mut self,
        component: usize,
        subgraph: &Component<N>,
        solution: Solution<N>,
        scales: &Scales,
    ) {
        let in_graph = |cycle: Vec<usize>| {
            let mut ids: Vec<usize> =
                cycle.into_iter().map(|arc| subgraph.arcs[arc].id as usize).collect();
            let first = (0..ids.len()).min_by_key(|&index| ids[index]).unwrap_or(0);
            ids.rotate_left(first);
            ids
        };
        let unit = (solution.ratio.transit.widen() * &scales.weight.factor).recip();
        let value = solution.ratio.weight.widen() * &scales.transit.factor * &unit;
        let unbounded = match solution.proof {
            Ok(potentials) if potentials.len() == self.potentials.len() => {
                let scale = |first: usize, chunk: &mut [Rational]| {
                    let pairs = chunk.iter_mut().zip(&potentials[first..]);
                    pairs.for_each(|(exact, whole)| *exact = whole.widen() * &unit);
                    Ok(())
                };
                or_panic(threads::for_parts(&mut self.potentials, NODES_PER_THREAD, &scale));
                None
            }
            Ok(potentials) => {
                for (node, potential) in self.components.members(component).zip(potentials) {
                    self.potentials[node] = potential.widen() * &unit;
                }
                None
            }
            Err(cycle) => Some(in_graph(cycle)),
        };
        self.outcomes
            .push((component, Outcome { value, cycle: in_graph(solution.cycle), unbounded }));
    }

    /// Raises whole components until the arcs between them respect the potentials too.
    /// `gain` is an arc's weight − λ·transit.
    pub(crate) fn extend_potentials(&mut self, gain: impl Fn(usize) -> Rational) {
        if self.components.count() == 1 {
            return;
        }
        let mut lifts = vec![Rational::ZERO; self.components.count()];
        for component in 0..self.components.count() {
            let lift = std::mem::take(&mut lifts[component]);
            for node in self.components.members(component) {
                self.potentials[node] += &lift;
                for (arc, head) in self.adjacency.from(node) {
                    let later = self.components.containing(head);
                    if later != component {
                        let needed = &self.potentials[node] + gain(arc) - &self.potentials[head];
                        if needed > lifts[later] {
                            lifts[later] = needed;
                        }
                    }
                }
            }
        }
    }
}

pub(in crate::cycles) struct Scales {
    pub(in crate::cycles) weight: Scale,
    pub(in crate::cycles) transit: Scale,
}

impl Scales {
    pub(in crate::cycles) fn of<W: Carrier>(graph: &Digraph<W>, query: &Query) -> Self {
        Self {
            weight: Scale::of(graph.arcs().map(|arc| arc.weight.exact())),
            transit: Scale::of(graph.arcs().map(|arc| query.transit(&arc))),
        }
    }
}
