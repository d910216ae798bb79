//! The repair of a net in which one end of a window sets several bounds of a round.
//!
//! That is no longer a flow. Each circuit that is still positive asks its ends to move by its weight
//! in all, and a small linear program meets the circuits that were found so far at the least cost.
//! Its dual packs those circuits under the costs of the ends, so it has a row only for an end in use.
//!
//! The search runs in floats first. Fractions then take over its basis, and prove it or go on from it.

use std::collections::{BTreeMap, HashMap};

use super::field::Field;
use super::problem::{Problem, Solution};
use super::separation::Finder;
use super::simplex::Packing;
use crate::{Budget, Rational, Result};

/// By how much each bound may be missed while the numbers are floats: one part in so many units of time.
const LEEWAY: i64 = 1 << 20;

struct Cuts<'a, T> {
    problem: &'a Problem,
    period: Option<&'a Rational>,
    packing: Packing<T>,
    /// The row whose price is the period, if that is free.
    pace: usize,
    /// The row of each end, whose price is how far it moves.
    rows: Vec<Option<usize>>,
    /// The column of each circuit, which is given by its links in rising order.
    circuits: BTreeMap<Vec<usize>, usize>,
}

/// A repair exists.
pub(super) fn solve(
    problem: &Problem,
    period: Option<&Rational>,
    budget: &Budget,
) -> Result<Solution> {
    let (mut packing, finder) = (Packing::<f64>::default(), Finder::new(problem));
    let pace = packing.add_row(Rational::ZERO);
    let rows = vec![None; problem.ends.len()];
    let mut guess = Cuts { problem, period, packing, pace, rows, circuits: BTreeMap::new() };
    guess.grow(&finder, budget)?;

    let Cuts { packing, rows, circuits, .. } = guess;
    let packing = packing.into_exact(budget)?;
    let mut cuts = Cuts { problem, period, packing, pace, rows, circuits };
    cuts.packing.optimise(budget)?;
    cuts.grow(&finder, budget)?;
    let (period, moves) = cuts.prices();
    Ok(Solution { flows: cuts.flows(), period, moves })
}

impl<T: Field> Cuts<'_, T> {
    /// Takes in circuits until none is positive, or floats get no further.
    fn grow(&mut self, finder: &Finder<'_>, budget: &Budget) -> Result<()> {
        let leeway = if T::IS_EXACT { Rational::ZERO } else { Rational::new(1, LEEWAY) };
        loop {
            let (period, moves) = self.prices();
            let broken = finder.positive(&period, &moves, &leeway, budget)?;
            broken.into_iter().for_each(|circuit| self.add(circuit));
            if !self.packing.optimise(budget)? {
                return Ok(());
            } else if T::IS_EXACT {
                budget.report("widening", || (self.packing.gain(), Rational::INFINITY));
            }
        }
    }

    /// The period, and the move of each end.
    fn prices(&self) -> (Rational, Vec<Rational>) {
        let price =
            |row: &Option<usize>| row.map(|row| self.packing.price(row)).unwrap_or_default();
        let period = self.period.cloned().unwrap_or_else(|| self.packing.price(self.pace));
        (period, self.rows.iter().map(price).collect())
    }

    fn add(&mut self, mut circuit: Vec<usize>) {
        circuit.sort_unstable();
        // Floats may find a circuit again and again.
        if self.circuits.contains_key(&circuit) {
            return;
        }
        let (mut weight, mut entries) = (Rational::ZERO, BTreeMap::<usize, i64>::new());
        for &index in &circuit {
            let link = &self.problem.system.links[index];
            weight += link.weight_at(self.period.unwrap_or(&Rational::ZERO));
            if self.period.is_none() {
                *entries.entry(self.pace).or_default() += link.arc().3;
            }
            if let Some(end) = self.problem.end_of[index] {
                *entries.entry(self.row(end)).or_default() += 1;
            }
        }
        let column = self.packing.add_column(weight, entries.into_iter().collect());
        self.circuits.insert(circuit, column);
    }

    fn row(&mut self, end: usize) -> usize {
        *self.rows[end].get_or_insert_with(|| {
            let end = &self.problem.ends[end];
            let row = self.packing.add_row(end.cost.clone());
            // An end that has gone as far as it can may count for more, at the price of that way.
            if end.reach.is_finite() {
                self.packing.add_column(-&end.reach, vec![(row, -1)]);
            }
            row
        })
    }
}

impl Cuts<'_, Rational> {
    fn flows(&self) -> Vec<Rational> {
        let mut flows = vec![Rational::ZERO; self.problem.end_of.len()];
        let amounts: HashMap<usize, &Rational> = self.packing.amounts().collect();
        for (circuit, column) in &self.circuits {
            if let Some(&amount) = amounts.get(column) {
                circuit.iter().for_each(|&link| flows[link] += amount);
            }
        }
        flows
    }
}
