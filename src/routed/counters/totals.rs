//! How often each transition fires in all, under one filter or routing: the least solutions of
//! Gaujal's equations 8 to 11.

use crate::routed::reduction::policy_iteration::{self, Form, Sparse};
use crate::routed::{Filter, RoutedNet, Routing};
use crate::{Budget, Rational, Result};

impl RoutedNet<'_> {
    /// Each transition's total flow in the continuous net, exactly; ∞ where it is endless.
    ///
    /// A join takes the least of its inputs, so the total is the least over the single-input subnets.
    /// Policy iteration finds it with a few exact, sparse eliminations.
    ///
    /// # Errors
    /// If the filter is another net's, or the budget runs out.
    pub fn total_flow(&self, filter: &Filter, budget: &Budget) -> Result<Vec<Rational>> {
        budget.run(|| {
            filter.check(self)?;
            let rates = filter.by_exit(self);
            // A station that never gets anything has the total 0, even in a circuit that would breed.
            let mut lacking: Vec<usize> = self
                .stations
                .iter()
                .map(|station| {
                    station.cells.iter().filter(|&&cell| self.cells[cell].tokens == 0).count()
                })
                .collect();
            let mut is_wet: Vec<bool> = self.cells.iter().map(|cell| cell.tokens > 0).collect();
            let mut pending: Vec<usize> =
                (0..lacking.len()).filter(|&station| lacking[station] == 0).collect();
            while let Some(station) = pending.pop() {
                let exits =
                    self.stations[station].exits.iter().filter(|&&exit| rates[exit].is_positive());
                for &(cell, _) in exits.flat_map(|&exit| &self.exits[exit].outputs) {
                    if !std::mem::replace(&mut is_wet[cell], true) {
                        lacking[self.cells[cell].station] -= 1;
                        pending.extend(
                            Some(self.cells[cell].station).filter(|&fed| lacking[fed] == 0),
                        );
                    }
                }
            }

            let form = |&cell: &usize| {
                let (cell, mut terms) = (&self.cells[cell], Sparse::new());
                let unit = Rational::from(cell.weight).recip();
                for &(exit, weight) in
                    cell.feeders.iter().filter(|&&(exit, _)| rates[exit].is_positive())
                {
                    *terms.entry(self.exits[exit].station).or_default() +=
                        &unit * &rates[exit] * Rational::from(weight);
                }
                Form { constant: Rational::from(cell.tokens) * unit, terms }
            };
            let dry = || vec![Form { constant: Rational::ZERO, terms: Sparse::new() }];
            let rows: Vec<Vec<Form<Rational>>> = self
                .stations
                .iter()
                .zip(lacking)
                .map(
                    |(station, lacking)| {
                        if lacking > 0 { dry() } else { station.cells.iter().map(form).collect() }
                    },
                )
                .collect();
            let units = policy_iteration::least(&rows, budget)?;
            let total = |exit: usize| {
                share(
                    &rates[exit],
                    units[self.exits[exit].station]
                        .as_ref()
                        .map_or(&Rational::INFINITY, |(units, _)| units),
                )
            };
            Ok((0..self.net().transitions().len()).map(total).collect())
        })
    }

    /// Each transition's total firings in the discrete net; ∞ where they are endless.
    ///
    /// It fires in rounds. When a marking covers an earlier one, with each routing at the same point
    /// of its cycle, what fired in between can repeat for ever and is infinite. By Dickson's lemma
    /// that happens unless the net stops, so only the budget can leave it undecided.
    ///
    /// # Errors
    /// If the routing is another net's, or the budget runs out.
    pub fn total_firings(&self, routing: &Routing, budget: &Budget) -> Result<Vec<Rational>> {
        budget.run(|| {
            routing.check(self)?;
            let mut counts = vec![Rational::ZERO; self.exits.len()];
            let (mut anchors, mut round): (Vec<Vec<Rational>>, usize) = (Vec::new(), 0);
            loop {
                budget.check_time()?;
                let before = counts.clone();
                for station in 0..self.stations.len() {
                    let supply = self.supply(station, |exit| &counts[exit]);
                    for (&exit, count) in self.stations[station]
                        .exits
                        .iter()
                        .zip(self.routed(routing, station, supply))
                    {
                        counts[exit] = count.max(std::mem::take(&mut counts[exit]));
                    }
                }
                if counts == before {
                    counts.truncate(self.net().transitions().len());
                    return Ok(counts);
                }
                round += 1;
                if let Some(endless) = anchors
                    .iter()
                    .map(|earlier| self.repeatable(routing, earlier, &counts))
                    .find(|exits| !exits.is_empty())
                {
                    endless.into_iter().for_each(|exit| counts[exit] = Rational::INFINITY);
                    (anchors, round) = (Vec::new(), 0);
                } else if round.is_power_of_two() {
                    anchors.push(counts.clone());
                }
            }
        })
    }

    /// The exits of the greatest set of stations that can do again what they did from `old` to `new`.
    fn repeatable(&self, routing: &Routing, old: &[Rational], new: &[Rational]) -> Vec<usize> {
        let mut steps: Vec<Rational> = old
            .iter()
            .zip(new)
            .map(|(old, new)| if new.is_finite() { new - old } else { Rational::ZERO })
            .collect();
        let taken = |station: usize, counts: &[Rational]| -> Rational {
            self.stations[station]
                .exits
                .iter()
                .map(|&exit| &counts[exit] * Rational::from(self.exits[exit].cost))
                .sum()
        };
        let repeats = |station: usize, steps: &[Rational]| {
            let own = &self.stations[station];
            let fired =
                |counts: &[Rational]| own.exits.iter().map(|&exit| &counts[exit]).sum::<Rational>();
            let is_in_phase =
                own.choice.map(|choice| &routing.sequences[choice]).is_none_or(|sequence| {
                    fired(old) >= sequence.opening.iter().map(|(_, times)| times).sum()
                        && (fired(steps) / Rational::from(sequence.cycle.len())).is_integer()
                });
            let given = |exit: usize| {
                if new[exit].is_finite() { &steps[exit] } else { &Rational::INFINITY }
            };
            is_in_phase
                && own.cells.iter().all(|&cell| {
                    self.inflow(cell, given)
                        >= taken(station, steps) * Rational::from(self.cells[cell].weight)
                })
        };
        let mut pending: Vec<usize> = (0..self.stations.len()).collect();
        while let Some(station) = pending.pop() {
            if taken(station, &steps).is_positive() && !repeats(station, &steps) {
                for &exit in &self.stations[station].exits {
                    steps[exit] = Rational::ZERO;
                    pending.extend(
                        self.exits[exit].outputs.iter().map(|&(cell, _)| self.cells[cell].station),
                    );
                }
            }
        }
        (0..steps.len()).filter(|&exit| steps[exit].is_positive()).collect()
    }
}

/// A share of 0 gets nothing, even of an endless flow.
pub(in crate::routed) fn share(rate: &Rational, units: &Rational) -> Rational {
    if rate.is_positive() { rate * units } else { Rational::ZERO }
}
