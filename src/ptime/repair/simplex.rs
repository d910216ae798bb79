//! An exact linear program that grows: the greatest gain from columns that fit under the rows' limits.
//!
//! The revised simplex method. It enters the steepest column, and the first one after many steps that
//! gained nothing, which is Bland's rule against cycling. No limit is negative, so taking nothing is
//! a start, and a basis stays feasible when a row or a column is added.

use crate::{Budget, Rational, Result};

/// The steps without gain before Bland's rule, which is slow, takes over.
const PATIENCE: usize = 200;

#[derive(Default)]
pub(super) struct Packing {
    columns: Vec<Column>,
    rows: Vec<Row>,
    /// The dual value of each row's limit.
    prices: Vec<Rational>,
}

struct Column {
    gain: Rational,
    entries: Vec<(usize, Rational)>,
}

/// One position of the basis.
struct Row {
    column: usize,
    amount: Rational,
    inverse: Vec<Rational>,
}

impl Column {
    fn times(&self, row: &[Rational]) -> Rational {
        self.entries.iter().map(|(index, entry)| entry * &row[*index]).sum()
    }
}

impl Packing {
    /// Returns its index. The columns so far have no entry in it.
    pub(super) fn add_row(&mut self, limit: Rational) -> usize {
        let index = self.rows.len();
        self.rows.iter_mut().for_each(|row| row.inverse.push(Rational::ZERO));
        let mut inverse = vec![Rational::ZERO; index];
        inverse.push(Rational::ONE);
        let column = self.add_column(Rational::ZERO, vec![(index, Rational::ONE)]);
        self.rows.push(Row { column, amount: limit, inverse });
        self.prices.push(Rational::ZERO);
        index
    }

    /// Returns its index.
    pub(super) fn add_column(&mut self, gain: Rational, entries: Vec<(usize, Rational)>) -> usize {
        self.columns.push(Column { gain, entries });
        self.columns.len() - 1
    }

    pub(super) fn price(&self, row: usize) -> &Rational {
        &self.prices[row]
    }

    /// The columns that are taken, and how much of each.
    pub(super) fn amounts(&self) -> impl Iterator<Item = (usize, &Rational)> {
        self.rows.iter().map(|row| (row.column, &row.amount))
    }

    pub(super) fn gain(&self) -> Rational {
        self.amounts().map(|(column, amount)| &self.columns[column].gain * amount).sum()
    }

    /// The gain is bounded.
    pub(super) fn optimise(&mut self, budget: &Budget) -> Result<()> {
        let mut idle = 0;
        loop {
            budget.check_time()?;
            budget.check_size(self.rows.len().pow(2))?;
            let profits =
                self.columns.iter().map(|column| &column.gain - column.times(&self.prices));
            let mut profitable = profits.zip(0..).filter(|(profit, _)| profit.is_positive());
            let entering = if idle > PATIENCE { profitable.next() } else { profitable.max() };
            let Some((profit, column)) = entering else { return Ok(()) };
            idle = if self.pivot(column, &profit).is_positive() { 0 } else { idle + 1 };
        }
    }

    /// Returns how much of the column is taken.
    fn pivot(&mut self, column: usize, profit: &Rational) -> Rational {
        let rates: Vec<Rational> =
            self.rows.iter().map(|row| self.columns[column].times(&row.inverse)).collect();
        let shrinking = (0..rates.len()).filter(|&index| rates[index].is_positive());
        let room =
            |&index: &usize| (&self.rows[index].amount / &rates[index], self.rows[index].column);
        let leaving = shrinking.min_by_key(room).expect("the gain is bounded");

        let (old, rate) = (&self.rows[leaving], &rates[leaving]);
        let inverse: Vec<Rational> = old.inverse.iter().map(|entry| entry / rate).collect();
        let amount = &old.amount / rate;
        let filled: Vec<usize> =
            (0..inverse.len()).filter(|&index| inverse[index] != Rational::ZERO).collect();
        for (row, rate) in
            self.rows.iter_mut().zip(&rates).filter(|(_, rate)| **rate != Rational::ZERO)
        {
            row.amount -= rate * &amount;
            filled.iter().for_each(|&index| row.inverse[index] -= rate * &inverse[index]);
        }
        filled.iter().for_each(|&index| self.prices[index] += profit * &inverse[index]);
        self.rows[leaving] = Row { column, amount: amount.clone(), inverse };
        amount
    }
}
