//! Repair by the cutting-plane method, for a net in which one end of a window sets several bounds
//! of a round, so that the problem is not a network flow.
//!
//! Each positive circuit gives a cut: the moves of its ends must add up to its weight at least. The
//! master problem meets the cuts found so far at the least cost. It is solved as its dual, a
//! packing of circuits under the costs of the ends, which has a column for each cut and a row only
//! for an end in use.
//!
//! The method runs in floats first. Exact fractions then take over its basis, and prove it optimal
//! or go on from it.

use std::collections::{BTreeMap, HashMap};

use super::field::Field;
use super::problem::{Problem, Solution};
use super::separation::Separator;
use super::simplex::Simplex;
use crate::{Budget, Rational, Result};

/// By how much each bound may be missed while the numbers are floats: one part in so many units of time.
const INVERSE_TOLERANCE: i64 = 1 << 20;

struct Master<'a, T> {
    problem: &'a Problem,
    period: Option<&'a Rational>,
    simplex: Simplex<T>,
    /// The row whose dual value is the period, if that is free.
    period_row: usize,
    /// The row of each end, whose dual value is how far it moves.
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
    let (mut simplex, separator) = (Simplex::<f64>::default(), Separator::new(problem));
    let period_row = simplex.add_row(Rational::ZERO);
    let rows = vec![None; problem.ends.len()];
    let mut guess =
        Master { problem, period, simplex, period_row, rows, circuits: BTreeMap::new() };
    guess.grow(&separator, budget)?;

    let Master { simplex, rows, circuits, .. } = guess;
    let simplex = simplex.into_exact(budget)?;
    let mut master = Master { problem, period, simplex, period_row, rows, circuits };
    master.simplex.optimise(budget)?;
    master.grow(&separator, budget)?;
    let (period, moves) = master.duals();
    Ok(Solution { flows: master.flows(), period, moves })
}

impl<T: Field> Master<'_, T> {
    /// Adds cuts until no circuit is positive, or floats get no further.
    fn grow(&mut self, separator: &Separator<'_>, budget: &Budget) -> Result<()> {
        let tolerance =
            if T::IS_EXACT { Rational::ZERO } else { Rational::new(1, INVERSE_TOLERANCE) };
        loop {
            let (period, moves) = self.duals();
            let broken = separator.positive(&period, &moves, &tolerance, budget)?;
            broken.into_iter().for_each(|circuit| self.add(circuit));
            if !self.simplex.optimise(budget)? {
                return Ok(());
            } else if T::IS_EXACT {
                budget.report("widening", || (self.simplex.objective(), Rational::INFINITY));
            }
        }
    }

    /// The period, and the move of each end.
    fn duals(&self) -> (Rational, Vec<Rational>) {
        let dual = |row: &Option<usize>| row.map(|row| self.simplex.dual(row)).unwrap_or_default();
        let period = self.period.cloned().unwrap_or_else(|| self.simplex.dual(self.period_row));
        (period, self.rows.iter().map(dual).collect())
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
                *entries.entry(self.period_row).or_default() += link.arc().3;
            }
            if let Some(end) = self.problem.end_of[index] {
                *entries.entry(self.row(end)).or_default() += 1;
            }
        }
        let column = self.simplex.add_column(weight, entries.into_iter().collect());
        self.circuits.insert(circuit, column);
    }

    fn row(&mut self, end: usize) -> usize {
        *self.rows[end].get_or_insert_with(|| {
            let end = &self.problem.ends[end];
            let row = self.simplex.add_row(end.cost.clone());
            // The dual variable of the constraint move ≤ reach.
            if end.reach.is_finite() {
                self.simplex.add_column(-&end.reach, vec![(row, -1)]);
            }
            row
        })
    }
}

impl Master<'_, Rational> {
    fn flows(&self) -> Vec<Rational> {
        let mut flows = vec![Rational::ZERO; self.problem.end_of.len()];
        let amounts: HashMap<usize, &Rational> = self.simplex.basic_values().collect();
        for (circuit, column) in &self.circuits {
            if let Some(&amount) = amounts.get(column) {
                circuit.iter().for_each(|&link| flows[link] += amount);
            }
        }
        flows
    }
}
