//! The cheapest assignment of whole numbers, by shortest augmenting paths in O(n³).
//!
//! Jonker and Volgenant, "A shortest augmenting path algorithm for dense and sparse linear assignment
//! problems". Each column has a price, and a row that has a column has its cheapest at those prices.

use crate::number::Whole;
use crate::order::Order;
use crate::{Budget, Exhausted};

const FREE: usize = usize::MAX;

pub(in crate::matrix) struct Matching<'a, W> {
    /// Row by row.
    costs: &'a [W],
    /// The column of each row, and the row of each column.
    pub(in crate::matrix) columns: Vec<usize>,
    owners: Vec<usize>,
    pub(super) prices: Vec<W>,
}

impl<'a, W: Whole> Matching<'a, W> {
    /// `W` holds 16 times the greatest size of a cost.
    pub(super) fn cheapest(
        costs: &'a [W],
        order: usize,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut matching = Self::by_columns(costs, order);
        for _ in 0..2 {
            matching.bid()?;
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
    fn by_columns(costs: &'a [W], order: usize) -> Self {
        let (mut prices, mut cheapest) = (costs[..order].to_vec(), vec![0; order]);
        for (row, line) in costs.chunks(order.max(1)).enumerate() {
            for (column, cost) in line.iter().enumerate() {
                if *cost < prices[column] {
                    (prices[column], cheapest[column]) = (cost.clone(), row);
                }
            }
        }
        let (mut columns, mut owners) = (vec![FREE; order], vec![FREE; order]);
        for (column, row) in cheapest.into_iter().enumerate() {
            if columns[row] == FREE {
                (columns[row], owners[column]) = (column, row);
            }
        }
        Self { costs, columns, owners, prices }
    }

    /// Each free row takes its best column and makes that as dear as its second best. The row that it
    /// drives out bids in turn, but only a few times, since bids may rise very slowly.
    fn bid(&mut self) -> Result<(), Exhausted> {
        const TURNS: usize = 16;
        for first in 0..self.prices.len() {
            let mut row = first;
            for _ in 0..TURNS {
                if row == FREE || self.columns[row] != FREE {
                    break;
                }
                W::tick()?;
                let [(least, best), (second, other)] = self.two_cheapest(row);
                let is_tie = least == second;
                let column = if is_tie && self.owners[best] != FREE { other } else { best };
                self.prices[column] = self.prices[column].minus(&second.minus(&least));
                let driven = std::mem::replace(&mut self.owners[column], row);
                self.columns[row] = column;
                if driven != FREE {
                    self.columns[driven] = FREE;
                }
                row = if is_tie { FREE } else { driven };
            }
        }
        Ok(())
    }

    /// A row is free only if there are two columns.
    fn two_cheapest(&self, row: usize) -> [(W, usize); 2] {
        let mut offers =
            self.row(row).iter().zip(&self.prices).map(|(cost, price)| cost.minus(price)).zip(0..);
        let mut best: [(W, usize); 2] =
            std::array::from_fn(|_| offers.next().expect("two columns"));
        best.order_by(Ord::cmp);
        for offer in offers {
            if offer.0 < best[1].0 {
                best[1] = offer;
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
        let (mut open, mut settled, mut via) =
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
                    (*distance, via[column]) = (through, row);
                }
                if *distance <= least && (*distance < least || self.owners[column] == FREE) {
                    (nearest, least) = (position, distance.clone());
                }
            }
            let column = open.swap_remove(nearest);
            row = self.owners[column];
            if row == FREE {
                break column;
            }
            settled.push(column);
            offset = least.minus(&self.row(row)[column].minus(&self.prices[column]));
        };
        for own in settled {
            self.prices[own] = self.prices[own].plus(&distances[own].minus(&distances[column]));
        }
        while column != FREE {
            let row = via[column];
            self.owners[column] = row;
            column = std::mem::replace(&mut self.columns[row], column);
        }
        Ok(())
    }
}
