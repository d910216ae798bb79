//! The revised simplex method for max c·x subject to A·x ≤ b and x ≥ 0, where b ≥ 0, and rows and
//! columns are added between solves.
//!
//! The inverse of the basis is kept dense, so a pivot costs O(m²) for m rows, plus the pricing of
//! all columns. The entering column has the best reduced cost relative to its norm; after many
//! degenerate pivots it is the first that improves, which is Bland's rule against cycling. Floats
//! use Harris's ratio test. Since b ≥ 0, the slack basis is feasible, and a basis stays so when a
//! row or a column is added.

use std::collections::HashSet;

use super::field::Field;
use crate::{Budget, Rational, Result};

/// The degenerate pivots in a row before Bland's rule, which is slow, takes over.
const PATIENCE: usize = 200;

/// The pivots for each row after which floats are taken to cycle.
const FLOAT_PIVOTS_PER_ROW: usize = 50;

/// The pivots after which floats refactorise the basis, which drops their rounding errors.
const REFACTOR_INTERVAL: usize = 500;

/// How far below 0 the ratio test may let a basic variable go, in floats.
const FEASIBILITY_TOLERANCE: f64 = 1e-11;

#[derive(Default)]
pub(super) struct Simplex<T> {
    columns: Vec<Column<T>>,
    /// Each row's right-hand side, and its slack column.
    rows: Vec<(Rational, usize)>,
    basis: Vec<BasicVariable<T>>,
    /// The dual value of each row.
    duals: Vec<T>,
    /// The pivots so far.
    pivots: usize,
}

struct Column<T> {
    objective: Rational,
    /// The negated objective coefficient.
    cost: T,
    entries: Vec<(usize, i64)>,
    norm: f64,
}

struct BasicVariable<T> {
    column: usize,
    value: T,
    /// Its row of B⁻¹.
    inverse: Vec<T>,
}

impl<T: Field> Column<T> {
    fn new(objective: Rational, entries: Vec<(usize, i64)>) -> Self {
        let squares: f64 = entries.iter().map(|&(_, entry)| (entry as f64).powi(2)).sum();
        Self { cost: T::of(&objective).negated(), objective, entries, norm: (1.0 + squares).sqrt() }
    }

    fn added_to(&self, mut sum: T, row: &[T]) -> T {
        for &(index, entry) in &self.entries {
            sum.add_product(&T::from_integer(entry), &row[index]);
        }
        sum
    }
}

impl<T: Field> Simplex<T> {
    /// Returns its index. The columns so far have no entry in it.
    pub(super) fn add_row(&mut self, rhs: Rational) -> usize {
        let slack = self.add_column(Rational::ZERO, vec![(self.rows.len(), 1)]);
        self.rows.push((rhs, slack));
        self.fill_basis();
        self.rows.len() - 1
    }

    /// Extends the basis by the slack column of each new row.
    fn fill_basis(&mut self) {
        let count = self.rows.len();
        self.basis.iter_mut().for_each(|basic| basic.inverse.resize(count, T::default()));
        self.duals.resize(count, T::default());
        for (row, (rhs, slack)) in self.rows.iter().enumerate().skip(self.basis.len()) {
            let mut inverse = vec![T::default(); count];
            inverse[row] = T::from_integer(1);
            self.basis.push(BasicVariable { column: *slack, value: T::of(rhs), inverse });
        }
    }

    /// Returns its index.
    pub(super) fn add_column(&mut self, objective: Rational, entries: Vec<(usize, i64)>) -> usize {
        self.columns.push(Column::new(objective, entries));
        self.columns.len() - 1
    }

    pub(super) fn dual(&self, row: usize) -> Rational {
        self.duals[row].to_rational()
    }

    /// The basic columns, with their values.
    pub(super) fn basic_values(&self) -> impl Iterator<Item = (usize, &T)> {
        self.basis.iter().map(|basic| (basic.column, &basic.value))
    }

    pub(super) fn objective(&self) -> Rational {
        self.basic_values()
            .map(|(column, value)| &self.columns[column].objective * value.to_rational())
            .sum()
    }

    /// Pivots to the optimum, which must be bounded. False if no pivot was made, or if rounding
    /// made the method fail.
    pub(super) fn optimise(&mut self, budget: &Budget) -> Result<bool> {
        let (mut steps, mut degenerate) = (0, 0);
        while let Some(column) = self.entering(degenerate > PATIENCE) {
            budget.check_time()?;
            budget.check_size(self.rows.len().pow(2))?;
            let direction = self.direction(column);
            let is_cycling = !T::IS_EXACT && steps > FLOAT_PIVOTS_PER_ROW * self.rows.len();
            let Some(leaving) = self.leaving(&direction).filter(|_| !is_cycling) else {
                return Ok(false);
            };
            degenerate = if self.basis[leaving].value.sign().is_gt() { 0 } else { degenerate + 1 };
            self.pivot(leaving, column, &direction);
            (steps, self.pivots) = (steps + 1, self.pivots + 1);
            if !T::IS_EXACT && self.pivots.is_multiple_of(REFACTOR_INTERVAL) {
                self.refactorise(&self.basic_columns(), budget)?;
            }
        }
        Ok(steps > 0)
    }

    fn basic_columns(&self) -> Vec<usize> {
        self.basis.iter().map(|basic| basic.column).collect()
    }

    /// Rebuilds the inverse for a basis of these columns, even if that is not feasible.
    fn refactorise(&mut self, wanted: &[usize], budget: &Budget) -> Result<()> {
        (self.basis, self.duals) = Default::default();
        self.fill_basis();
        let is_wanted: HashSet<usize> = wanted.iter().copied().collect();
        for &column in wanted {
            budget.check_time()?;
            let direction = self.direction(column);
            let gives_way = |&index: &usize| {
                direction[index].sign().is_ne() && !is_wanted.contains(&self.basis[index].column)
            };
            if let Some(leaving) = largest_pivot((0..direction.len()).filter(gives_way), &direction)
            {
                self.pivot(leaving, column, &direction);
            }
        }
        Ok(())
    }

    /// y·a − c, which is negative if the column improves the objective.
    fn reduced_cost(&self, column: usize) -> T {
        let column = &self.columns[column];
        column.added_to(column.cost.clone(), &self.duals)
    }

    fn entering(&self, uses_blands_rule: bool) -> Option<usize> {
        let costs = (0..self.columns.len()).map(|column| (column, self.reduced_cost(column)));
        let mut improving = costs.filter(|(_, cost)| cost.sign().is_lt());
        if uses_blands_rule {
            return improving.next().map(|(column, _)| column);
        }
        let slopes = improving
            .map(|(column, cost)| (column, cost.approximate() / self.columns[column].norm));
        slopes.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(column, _)| column)
    }

    /// B⁻¹·a: by how much each basic variable falls for each unit of this column.
    fn direction(&self, column: usize) -> Vec<T> {
        let rate =
            |basic: &BasicVariable<T>| self.columns[column].added_to(T::default(), &basic.inverse);
        self.basis.iter().map(rate).collect()
    }

    /// The ratio test: the position in the basis of the variable that first reaches 0.
    fn leaving(&self, direction: &[T]) -> Option<usize> {
        let shrinking = (0..direction.len()).filter(|&index| direction[index].sign().is_gt());
        let ratio = |index: usize| self.basis[index].value.divided_by(&direction[index]);
        if T::IS_EXACT {
            return shrinking
                .min_by_key(|&index| (ratio(index).to_rational(), self.basis[index].column));
        }
        // Harris's test: of those that nearly tie, the one with the largest pivot element.
        let loose = |index: usize| {
            ratio(index).approximate() + FEASIBILITY_TOLERANCE / direction[index].approximate()
        };
        let bound = shrinking.clone().map(loose).fold(f64::INFINITY, f64::min);
        largest_pivot(shrinking.filter(|&index| ratio(index).approximate() <= bound), direction)
    }

    fn pivot(&mut self, leaving: usize, column: usize, direction: &[T]) {
        let (old, rate, profit) =
            (&self.basis[leaving], &direction[leaving], self.reduced_cost(column).negated());
        let inverse: Vec<T> = old.inverse.iter().map(|entry| entry.divided_by(rate)).collect();
        let value = old.value.divided_by(rate);
        let add_inverse = |row: &mut [T], factor: &T| {
            row.iter_mut()
                .zip(&inverse)
                .for_each(|(target, entry)| target.add_product(factor, entry));
        };
        for (basic, rate) in
            self.basis.iter_mut().zip(direction).filter(|(_, rate)| **rate != T::default())
        {
            basic.value.add_product(&rate.negated(), &value);
            add_inverse(&mut basic.inverse, &rate.negated());
        }
        add_inverse(&mut self.duals, &profit);
        self.basis[leaving] = BasicVariable { column, value, inverse };
    }
}

fn largest_pivot<T: Field>(
    positions: impl Iterator<Item = usize>,
    direction: &[T],
) -> Option<usize> {
    positions.max_by(|&a, &b| {
        direction[a].approximate().abs().total_cmp(&direction[b].approximate().abs())
    })
}

impl Simplex<f64> {
    /// The same program in fractions. It starts from this basis if that is feasible, and else afresh.
    pub(super) fn into_exact(self, budget: &Budget) -> Result<Simplex<Rational>> {
        let wanted = self.basic_columns();
        let columns =
            self.columns.into_iter().map(|column| Column::new(column.objective, column.entries));
        let mut exact =
            Simplex { columns: columns.collect(), rows: self.rows, ..Default::default() };
        exact.refactorise(&wanted, budget)?;
        if exact.basic_values().any(|(_, value)| Rational::is_negative(value)) {
            exact.refactorise(&[], budget)?;
        }
        Ok(exact)
    }
}
