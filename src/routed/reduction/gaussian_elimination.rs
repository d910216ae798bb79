//! Exact Gaussian elimination on sparse rows, for the rank and a null vector.
//!
//! To limit fill-in, the pivot is taken in the shortest row, and there in the column with the
//! fewest entries: a simple form of Markowitz's rule.

use std::collections::BTreeSet;

use num_traits::Zero;

use super::policy_iteration::Sparse;
use crate::budget::Ticker;
use crate::{Budget, Exhausted, Rational};

pub(in crate::routed) struct Echelon {
    /// Each pivot's column and its row, which has none of the earlier pivots' columns.
    pivots: Vec<(usize, Sparse<Rational>)>,
    /// The rows that are not zero and have no entry left that could be a pivot.
    pub(in crate::routed) rest: Vec<Sparse<Rational>>,
}

impl Echelon {
    /// Pivots are taken in the first `columns` columns only. No entry of `rows` is 0.
    pub(in crate::routed) fn of(
        mut rows: Vec<Sparse<Rational>>,
        columns: usize,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut users = vec![BTreeSet::new(); columns];
        let mut by_length = BTreeSet::new();
        for (index, row) in rows.iter().enumerate() {
            by_length.insert((row.len(), index));
            for (&column, _) in row.range(..columns) {
                users[column].insert(index);
            }
        }
        let mut echelon = Self { pivots: Vec::new(), rest: Vec::new() };
        let (mut entries, mut ticker) = (rows.iter().map(Sparse::len).sum(), Ticker::new(budget));
        while let Some((_, index)) = by_length.pop_first() {
            let row = std::mem::take(&mut rows[index]);
            let candidates = || row.range(..columns).map(|(&column, _)| column);
            let Some(pivot) = candidates().min_by_key(|&column| users[column].len()) else {
                echelon.rest.extend((!row.is_empty()).then_some(row));
                continue;
            };
            for column in candidates() {
                users[column].remove(&index);
            }
            for other in std::mem::take(&mut users[pivot]) {
                ticker.tick()?;
                let target = &mut rows[other];
                by_length.remove(&(target.len(), other));
                entries -= target.len();
                subtract(target, &row, pivot);
                for column in candidates() {
                    if target.contains_key(&column) {
                        users[column].insert(other);
                    } else {
                        users[column].remove(&other);
                    }
                }
                entries += target.len();
                by_length.insert((target.len(), other));
            }
            budget.check_size(entries)?;
            echelon.pivots.push((pivot, row));
        }
        Ok(echelon)
    }

    pub(in crate::routed) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The solution of the homogeneous system in which every unknown without a pivot is 1.
    pub(in crate::routed) fn null_vector(&self, columns: usize) -> Vec<Rational> {
        let mut values = vec![Rational::ONE; columns];
        for (pivot, row) in self.pivots.iter().rev() {
            let others = row.iter().filter(|(column, _)| *column != pivot);
            let sum: Rational = others.map(|(&column, entry)| entry * &values[column]).sum();
            values[*pivot] = -sum / &row[pivot];
        }
        values
    }
}

/// Takes from `target` the multiple of `row` that clears the column `pivot`.
fn subtract(target: &mut Sparse<Rational>, row: &Sparse<Rational>, pivot: usize) {
    let factor = &target[&pivot] / &row[&pivot];
    for (&column, entry) in row {
        add_entry(target, column, -(entry * &factor));
    }
}

/// Adds to one entry, and drops it if that makes it 0.
pub(in crate::routed) fn add_entry(row: &mut Sparse<Rational>, column: usize, amount: Rational) {
    let entry = row.entry(column).or_default();
    *entry += amount;
    if entry.is_zero() {
        row.remove(&column);
    }
}
