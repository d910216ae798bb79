//! The repair of a net in which one end of a window sets several bounds of a round.
//!
//! That is no longer a flow. Each circuit that is still positive asks its ends to move by its weight
//! in all, and a small linear program meets the circuits that were found so far at the least cost.
//! Its dual packs those circuits under the costs of the ends, so it has a row only for an end in use.

use std::collections::{BTreeMap, HashMap};

use super::finder::Finder;
use super::problem::{Problem, Solution};
use super::simplex::Packing;
use crate::cycles::Digraph;
use crate::ptime::link::Link;
use crate::ptime::solved::Solved;
use crate::{Budget, Rational, Result};

struct Cuts<'a> {
    problem: &'a Problem,
    period: Option<&'a Rational>,
    packing: Packing,
    /// The row whose price is the period, if that is free.
    pace: usize,
    /// The row of each end, whose price is how far it moves.
    rows: Vec<Option<usize>>,
    /// The links of each column that is a circuit.
    circuits: HashMap<usize, Vec<usize>>,
}

/// A repair exists.
pub(super) fn solve(
    problem: &Problem,
    period: Option<&Rational>,
    budget: &Budget,
) -> Result<Solution> {
    let (mut packing, system) = (Packing::default(), &problem.system);
    let pace = packing.add_row(Rational::ZERO);
    let rows = vec![None; problem.ends.len()];
    let mut cuts = Cuts { problem, period, packing, pace, rows, circuits: HashMap::new() };
    let finder = Finder::new(problem);
    loop {
        let (period, moves) = cuts.prices();
        let weigh = |(link, end): (&Link, &Option<usize>)| {
            link.weight_at(&period) - end.map_or(&Rational::ZERO, |end| &moves[end])
        };
        let weights = || system.links.iter().zip(&problem.end_of).map(weigh);
        let mut broken = finder.many(&period, &moves, budget)?;
        if broken.is_empty() {
            let mut graph = Digraph::new(system.names.len());
            for ((tail, head), weight) in system.links.iter().map(Link::ends).zip(weights()) {
                graph.push(tail, head, weight, Rational::ONE);
            }
            let outcomes = Solved::new(graph, Some(Rational::ZERO), budget)?.classes.outcomes;
            let positive = outcomes.into_iter().filter(|(_, own)| own.value.is_positive());
            broken.extend(positive.map(|(_, own)| own.cycle));
        }
        if broken.is_empty() {
            return Ok(Solution { flows: cuts.flows(), period, moves });
        }
        broken.into_iter().for_each(|circuit| cuts.add(circuit));
        cuts.packing.optimise(budget)?;
        budget.report("widening", || (cuts.packing.gain(), Rational::INFINITY));
    }
}

impl Cuts<'_> {
    /// The period, and the move of each end.
    fn prices(&self) -> (Rational, Vec<Rational>) {
        let price = |row: &Option<usize>| {
            row.map(|row| self.packing.price(row).clone()).unwrap_or_default()
        };
        (
            self.period.unwrap_or(self.packing.price(self.pace)).clone(),
            self.rows.iter().map(price).collect(),
        )
    }

    fn add(&mut self, circuit: Vec<usize>) {
        let (mut weight, mut entries) = (Rational::ZERO, BTreeMap::<usize, Rational>::new());
        for &index in &circuit {
            let link = &self.problem.system.links[index];
            weight += link.weight_at(self.period.unwrap_or(&Rational::ZERO));
            if self.period.is_none() {
                *entries.entry(self.pace).or_default() += Rational::from(link.arc().3);
            }
            if let Some(end) = self.problem.end_of[index] {
                *entries.entry(self.row(end)).or_default() += Rational::ONE;
            }
        }
        let column = self.packing.add_column(weight, entries.into_iter().collect());
        self.circuits.insert(column, circuit);
    }

    fn row(&mut self, end: usize) -> usize {
        *self.rows[end].get_or_insert_with(|| {
            let end = &self.problem.ends[end];
            let row = self.packing.add_row(end.cost.clone());
            // An end that has gone as far as it can may count for more, at the price of that way.
            if end.reach.is_finite() {
                self.packing.add_column(-&end.reach, vec![(row, -Rational::ONE)]);
            }
            row
        })
    }

    fn flows(&self) -> Vec<Rational> {
        let mut flows = vec![Rational::ZERO; self.problem.end_of.len()];
        for (column, amount) in self.packing.amounts() {
            self.circuits
                .get(&column)
                .into_iter()
                .flatten()
                .for_each(|&link| flows[link] += amount);
        }
        flows
    }
}
