//! The Jonker–Volgenant algorithm for the dense linear assignment problem, in O(n³).
//!
//! Jonker and Volgenant, "A shortest augmenting path algorithm for dense and sparse linear assignment
//! problems". Each column has a dual variable vⱼ, its price, and an assigned row i has a column of
//! least reduced cost cᵢⱼ − vⱼ. Column reduction and two passes of augmenting row reduction give a
//! partial assignment. Each row that is still free is then assigned along a shortest augmenting path.

use crate::number::Whole;
use crate::{Budget, Exhausted};

const FREE: usize = usize::MAX;

pub(in crate::matrix) struct Permutation<'a, W> {
    /// Row by row.
    costs: &'a [W],
    /// The column of each row, and the row of each column.
    pub(in crate::matrix) columns: Vec<usize>,
    rows: Vec<usize>,
    pub(super) prices: Vec<W>,
}

impl<'a, W: Whole> Permutation<'a, W> {
    /// An assignment of least total cost. `W` must hold 16 times the greatest absolute cost.
    pub(super) fn cheapest(
        costs: &'a [W],
        order: usize,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut matching = Self::column_reduction(costs, order);
        for _ in 0..2 {
            matching.augmenting_row_reduction()?;
        }
        for row in 0..order {
            if matching.columns[row] == FREE {
                budget.check_time()?;
                matching.augment(row)?;
            }
        }
        Ok(matching)
    }

    fn row(&self, row: usize) -> &'a [W] {
        &self.costs[row * self.prices.len()..][..self.prices.len()]
    }

    /// Each column goes to its cheapest row, if that is free.
    fn column_reduction(costs: &'a [W], order: usize) -> Self {
        let (mut prices, mut cheapest) = (costs[..order].to_vec(), vec![0; order]);
        for (row, line) in costs.chunks(order.max(1)).enumerate() {
            for (column, cost) in line.iter().enumerate() {
                if *cost < prices[column] {
                    (prices[column], cheapest[column]) = (cost.clone(), row);
                }
            }
        }
        let (mut columns, mut rows) = (vec![FREE; order], vec![FREE; order]);
        for (column, row) in cheapest.into_iter().enumerate() {
            if columns[row] == FREE {
                (columns[row], rows[column]) = (column, row);
            }
        }
        Self { costs, columns, rows, prices }
    }

    /// Each free row takes its best column, whose price falls until it ties with the second best. The
    /// row that it displaces does the same, but the chain is cut short, since prices may move slowly.
    fn augmenting_row_reduction(&mut self) -> Result<(), Exhausted> {
        const MAX_DISPLACEMENTS: usize = 16;
        for first in 0..self.prices.len() {
            let mut row = first;
            for _ in 0..MAX_DISPLACEMENTS {
                if row == FREE || self.columns[row] != FREE {
                    break;
                }
                W::tick()?;
                let [(least, best), (second, other)] = self.two_cheapest(row);
                let is_tie = least == second;
                let column = if is_tie && self.rows[best] != FREE { other } else { best };
                self.prices[column] = self.prices[column].minus(&second.minus(&least));
                let displaced = std::mem::replace(&mut self.rows[column], row);
                self.columns[row] = column;
                if displaced != FREE {
                    self.columns[displaced] = FREE;
                }
                row = if is_tie { FREE } else { displaced };
            }
        }
        Ok(())
    }

    /// The two least reduced costs of a row, with their columns. A row is free only if n ≥ 2.
    fn two_cheapest(&self, row: usize) -> [(W, usize); 2] {
        let mut reduced_costs =
            self.row(row).iter().zip(&self.prices).map(|(cost, price)| cost.minus(price)).zip(0..);
        let mut best: [(W, usize); 2] =
            std::array::from_fn(|_| reduced_costs.next().expect("two columns"));
        best.sort_by(Ord::cmp);
        for candidate in reduced_costs {
            if candidate.0 < best[1].0 {
                best[1] = candidate;
                if best[1].0 < best[0].0 {
                    best.swap(0, 1);
                }
            }
        }
        best
    }

    /// Gives `start` a column along the shortest augmenting path. The costs are dense, so this scans all
    /// open columns in each step and needs no heap.
    fn augment(&mut self, start: usize) -> Result<(), Exhausted> {
        let order = self.prices.len();
        let mut distances: Vec<W> = self
            .row(start)
            .iter()
            .zip(&self.prices)
            .map(|(cost, price)| cost.minus(price))
            .collect();
        let (mut open, mut settled, mut predecessors) =
            ((0..order).collect::<Vec<_>>(), Vec::new(), vec![start; order]);
        let (mut row, mut offset) = (start, W::ZERO);
        let mut column = loop {
            W::tick()?;
            let (costs, mut nearest, mut least) = (self.row(row), 0, distances[open[0]].clone());
            for (position, &column) in open.iter().enumerate() {
                let (through, distance) = (
                    costs[column].minus(&self.prices[column]).plus(&offset),
                    &mut distances[column],
                );
                if through < *distance {
                    (*distance, predecessors[column]) = (through, row);
                }
                if *distance <= least && (*distance < least || self.rows[column] == FREE) {
                    (nearest, least) = (position, distance.clone());
                }
            }
            let column = open.swap_remove(nearest);
            row = self.rows[column];
            if row == FREE {
                break column;
            }
            settled.push(column);
            offset = least.minus(&self.row(row)[column].minus(&self.prices[column]));
        };
        for scanned in settled {
            self.prices[scanned] =
                self.prices[scanned].plus(&distances[scanned].minus(&distances[column]));
        }
        while column != FREE {
            let row = predecessors[column];
            self.rows[column] = row;
            column = std::mem::replace(&mut self.columns[row], column);
        }
        Ok(())
    }
}
