//! A linear program that grows: the greatest gain from columns that fit under the rows' limits.
//!
//! The revised simplex method. It enters the column with the most profit for its length, and the first
//! one after many steps that gained nothing, which is Bland's rule against cycling. No limit is
//! negative, so taking nothing is a start, and a basis stays feasible when a row or a column is added.

use std::collections::HashSet;

use super::field::Field;
use crate::{Budget, Rational, Result};

/// The steps without gain before Bland's rule, which is slow, takes over.
const PATIENCE: usize = 200;

/// The steps for each row after which floats are taken to go round in circles.
const ROUGH_STEPS: usize = 50;

/// The steps after which floats start from their basis anew, which drops their rounding errors.
const FRESH_STEPS: usize = 500;

/// By how much floats may overdraw an amount.
const OVERDRAFT: f64 = 1e-11;

#[derive(Default)]
pub(super) struct Packing<T> {
    columns: Vec<Column<T>>,
    /// Each row's limit, and the column that takes up what is left of it.
    limits: Vec<(Rational, usize)>,
    basis: Vec<Position<T>>,
    /// The dual value of each row's limit.
    prices: Vec<T>,
    /// The steps so far.
    age: usize,
}

struct Column<T> {
    gain: Rational,
    /// The opposite of the gain.
    loss: T,
    entries: Vec<(usize, i64)>,
    length: f64,
}

struct Position<T> {
    column: usize,
    amount: T,
    inverse: Vec<T>,
}

impl<T: Field> Column<T> {
    fn new(gain: Rational, entries: Vec<(usize, i64)>) -> Self {
        let squares: f64 = entries.iter().map(|&(_, entry)| (entry as f64).powi(2)).sum();
        Self { loss: T::of(&gain).negated(), gain, entries, length: (1.0 + squares).sqrt() }
    }

    fn added_to(&self, mut sum: T, row: &[T]) -> T {
        for &(index, entry) in &self.entries {
            sum.add_product(&T::whole(entry), &row[index]);
        }
        sum
    }
}

impl<T: Field> Packing<T> {
    /// Returns its index. The columns so far have no entry in it.
    pub(super) fn add_row(&mut self, limit: Rational) -> usize {
        let spare = self.add_column(Rational::ZERO, vec![(self.limits.len(), 1)]);
        self.limits.push((limit, spare));
        self.fill_basis();
        self.limits.len() - 1
    }

    /// Rows without a position get one for their spare column.
    fn fill_basis(&mut self) {
        let rows = self.limits.len();
        self.basis.iter_mut().for_each(|own| own.inverse.resize(rows, T::default()));
        self.prices.resize(rows, T::default());
        for (row, (limit, spare)) in self.limits.iter().enumerate().skip(self.basis.len()) {
            let mut inverse = vec![T::default(); rows];
            inverse[row] = T::whole(1);
            self.basis.push(Position { column: *spare, amount: T::of(limit), inverse });
        }
    }

    /// Returns its index.
    pub(super) fn add_column(&mut self, gain: Rational, entries: Vec<(usize, i64)>) -> usize {
        self.columns.push(Column::new(gain, entries));
        self.columns.len() - 1
    }

    pub(super) fn price(&self, row: usize) -> Rational {
        self.prices[row].fraction()
    }

    /// The columns that are taken, and how much of each.
    pub(super) fn amounts(&self) -> impl Iterator<Item = (usize, &T)> {
        self.basis.iter().map(|own| (own.column, &own.amount))
    }

    pub(super) fn gain(&self) -> Rational {
        self.amounts().map(|(column, amount)| &self.columns[column].gain * amount.fraction()).sum()
    }

    /// The gain is bounded. False if no step was made, or if floats have lost their way.
    pub(super) fn optimise(&mut self, budget: &Budget) -> Result<bool> {
        let (mut steps, mut idle) = (0, 0);
        while let Some(column) = self.entering(idle > PATIENCE) {
            budget.check_time()?;
            budget.check_size(self.limits.len().pow(2))?;
            let rates = self.rates(column);
            let is_lost = !T::IS_EXACT && steps > ROUGH_STEPS * self.limits.len();
            let Some(leaving) = self.leaving(&rates).filter(|_| !is_lost) else { return Ok(false) };
            idle = if self.basis[leaving].amount.sign().is_gt() { 0 } else { idle + 1 };
            self.exchange(leaving, column, &rates);
            (steps, self.age) = (steps + 1, self.age + 1);
            if !T::IS_EXACT && self.age.is_multiple_of(FRESH_STEPS) {
                self.start_from(&self.taken(), budget)?;
            }
        }
        Ok(steps > 0)
    }

    fn taken(&self) -> Vec<usize> {
        self.basis.iter().map(|own| own.column).collect()
    }

    /// Makes the basis of these columns anew, whatever that does to the amounts.
    fn start_from(&mut self, wanted: &[usize], budget: &Budget) -> Result<()> {
        (self.basis, self.prices) = Default::default();
        self.fill_basis();
        let is_wanted: HashSet<usize> = wanted.iter().copied().collect();
        for &column in wanted {
            budget.check_time()?;
            let rates = self.rates(column);
            let gives_way = |&index: &usize| {
                rates[index].sign().is_ne() && !is_wanted.contains(&self.basis[index].column)
            };
            if let Some(leaving) = steepest((0..rates.len()).filter(gives_way), &rates) {
                self.exchange(leaving, column, &rates);
            }
        }
        Ok(())
    }

    fn loss(&self, column: usize) -> T {
        let own = &self.columns[column];
        own.added_to(own.loss.clone(), &self.prices)
    }

    fn entering(&self, takes_first: bool) -> Option<usize> {
        let losses = (0..self.columns.len()).map(|column| (column, self.loss(column)));
        let mut profitable = losses.filter(|(_, loss)| loss.sign().is_lt());
        if takes_first {
            return profitable.next().map(|(column, _)| column);
        }
        let slopes =
            profitable.map(|(column, loss)| (column, loss.rough() / self.columns[column].length));
        slopes.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(column, _)| column)
    }

    /// By how much each amount falls for each unit of this column.
    fn rates(&self, column: usize) -> Vec<T> {
        let rate = |own: &Position<T>| self.columns[column].added_to(T::default(), &own.inverse);
        self.basis.iter().map(rate).collect()
    }

    /// The position that runs out first.
    fn leaving(&self, rates: &[T]) -> Option<usize> {
        let shrinking = (0..rates.len()).filter(|&index| rates[index].sign().is_gt());
        let room = |index: usize| self.basis[index].amount.over(&rates[index]);
        if T::IS_EXACT {
            return shrinking
                .min_by_key(|&index| (room(index).fraction(), self.basis[index].column));
        }
        // Harris's test: of those that nearly tie, the one whose rate is the safest divisor.
        let loose = |index: usize| room(index).rough() + OVERDRAFT / rates[index].rough();
        let bound = shrinking.clone().map(loose).fold(f64::INFINITY, f64::min);
        steepest(shrinking.filter(|&index| room(index).rough() <= bound), rates)
    }

    fn exchange(&mut self, leaving: usize, column: usize, rates: &[T]) {
        let (old, rate, profit) =
            (&self.basis[leaving], &rates[leaving], self.loss(column).negated());
        let inverse: Vec<T> = old.inverse.iter().map(|entry| entry.over(rate)).collect();
        let amount = old.amount.over(rate);
        let add_inverse = |row: &mut [T], factor: &T| {
            row.iter_mut().zip(&inverse).for_each(|(own, entry)| own.add_product(factor, entry));
        };
        for (own, rate) in
            self.basis.iter_mut().zip(rates).filter(|(_, rate)| **rate != T::default())
        {
            own.amount.add_product(&rate.negated(), &amount);
            add_inverse(&mut own.inverse, &rate.negated());
        }
        add_inverse(&mut self.prices, &profit);
        self.basis[leaving] = Position { column, amount, inverse };
    }
}

fn steepest<T: Field>(positions: impl Iterator<Item = usize>, rates: &[T]) -> Option<usize> {
    positions.max_by(|&a, &b| rates[a].rough().abs().total_cmp(&rates[b].rough().abs()))
}

impl Packing<f64> {
    /// The same program in fractions. It starts from this basis if that is feasible, and else afresh.
    pub(super) fn into_exact(self, budget: &Budget) -> Result<Packing<Rational>> {
        let wanted = self.taken();
        let columns = self.columns.into_iter().map(|own| Column::new(own.gain, own.entries));
        let mut exact =
            Packing { columns: columns.collect(), limits: self.limits, ..Default::default() };
        exact.start_from(&wanted, budget)?;
        if exact.amounts().any(|(_, amount)| Rational::is_negative(amount)) {
            exact.start_from(&[], budget)?;
        }
        Ok(exact)
    }
}
