//! The separation oracle of `cutting_planes`: it finds positive circuits, many at a time, by
//! Bellman-Ford on integers. If that finds none, an exact cycle-mean search decides.
//!
//! Weights are rounded down to a fine grid, so a circuit that is positive there is so exactly. The
//! search is confined to a stretch of the round at a time, since short circuits make the strongest cuts.

use super::problem::Problem;
use crate::cycles::{Adjacency, Digraph, bellman_ford};
use crate::ptime::model::constraint_graph::ConstraintGraph;
use crate::ptime::model::link::Link;
use crate::{Budget, Rational, Result};

/// The grid's steps in one unit of time, and the most that a weight may have.
const GRID: i64 = 1 << 30;
const LARGEST: i128 = 1 << 90;

/// The shortest stretch has this many firings for each transition.
const SHORTEST: usize = 8;

/// The circuits that are enough for one round of the linear program.
const ENOUGH: usize = 60;

pub(super) struct Separator<'a> {
    problem: &'a Problem,
    leaving: Adjacency,
    /// The variables, by how far into the round they come.
    order: Vec<usize>,
    ranks: Vec<usize>,
    /// Each link's weight on the grid, before the period and the moves.
    weights: Option<Vec<i128>>,
}

fn on_grid(value: &Rational) -> Option<i128> {
    (value * Rational::from(GRID)).floor().to_integer().filter(|steps: &i128| steps.abs() < LARGEST)
}

impl<'a> Separator<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (system, n) = (&problem.system, problem.system.names.len());
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by_cached_key(|&variable| {
            let variables = system.round.variables(system.round.owner(variable));
            Rational::new((variable - variables.start) as i64, variables.len() as i64)
        });
        let mut ranks = vec![0; n];
        order.iter().enumerate().for_each(|(rank, &variable)| ranks[variable] = rank);
        let weights = system.links.iter().map(|link| on_grid(&link.arc().2)).collect();
        Self {
            problem,
            leaving: Adjacency::new(n, system.links.iter().map(Link::ends)),
            order,
            ranks,
            weights,
        }
    }

    /// Circuits that are positive even with `leeway` off each link; none only if there are none.
    pub(super) fn positive(
        &self,
        period: &Rational,
        moves: &[Rational],
        tolerance: &Rational,
        budget: &Budget,
    ) -> Result<Vec<Vec<usize>>> {
        if let Some(weights) = self.weights_at(period, moves, tolerance) {
            let circuits = self.short(&weights, budget)?;
            if !circuits.is_empty() {
                return Ok(circuits);
            }
        }
        let Problem { system, end_of, .. } = self.problem;
        let mut graph = Digraph::new(system.names.len());
        for (link, end) in system.links.iter().zip(end_of) {
            let moved = end.map_or(&Rational::ZERO, |end| &moves[end]);
            let (tail, head) = link.ends();
            graph.push(tail, head, link.weight_at(period) - moved - tolerance, Rational::ONE);
        }
        let outcomes = ConstraintGraph::new(graph, Some(Rational::ZERO), budget)?.classes.outcomes;
        let positive = outcomes.into_iter().filter(|(_, outcome)| outcome.value.is_positive());
        Ok(positive.map(|(_, outcome)| outcome.cycle).collect())
    }

    /// Perhaps none, though some exist.
    fn short(&self, weights: &[i128], budget: &Budget) -> Result<Vec<Vec<usize>>> {
        let (mut circuits, n) = (Vec::new(), self.order.len());
        let mut length = SHORTEST * self.problem.system.round.transitions();
        while circuits.is_empty() && length < n {
            for first in (0..n).step_by(length / 2) {
                let leaving = |node: usize| {
                    let heads = self.leaving.from(self.order[(first + node) % n]);
                    heads
                        .map(|(link, head)| (link, (self.ranks[head] + n - first) % n))
                        .filter(|&(_, head)| head < length)
                };
                circuits.extend(bellman_ford(
                    &mut vec![0; length],
                    leaving,
                    |date, link| date + weights[link],
                    budget,
                )?);
            }
            length *= 4;
        }
        let mean_weight = |circuit: &Vec<usize>| {
            circuit.iter().map(|&link| weights[link]).sum::<i128>() / circuit.len() as i128
        };
        circuits.sort_by_cached_key(|circuit| -mean_weight(circuit));
        circuits.truncate(ENOUGH);
        Ok(circuits)
    }

    fn weights_at(
        &self,
        period: &Rational,
        moves: &[Rational],
        tolerance: &Rational,
    ) -> Option<Vec<i128>> {
        let relief = on_grid(&-tolerance)?;
        let moves: Vec<i128> = moves.iter().map(|moved| on_grid(&-moved)).collect::<Option<_>>()?;
        let links =
            self.problem.system.links.iter().zip(&self.problem.end_of).zip(self.weights.as_ref()?);
        let weight = |((link, end), weight): ((&Link, &Option<usize>), &i128)| {
            let periods = if link.delay == 0 {
                0
            } else {
                on_grid(&(Rational::from(-link.arc().3) * period))?
            };
            Some(weight + relief + periods + end.map_or(0, |end| moves[end]))
        };
        links.map(weight).collect()
    }
}
