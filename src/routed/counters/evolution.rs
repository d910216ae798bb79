//! The counters in time: Gaujal's equations 4 to 7, on the net's own transitions.

use super::totals::share;
use crate::cycles::{Adjacency, Components};
use crate::routed::{Filter, RoutedNet, Routing};
use crate::{Budget, Error, Rational, Result};

impl RoutedNet<'_> {
    /// The tokens that a cell has been given when each exit has made these firings.
    pub(in crate::routed) fn inflow<'c>(
        &self,
        cell: usize,
        firings: impl Fn(usize) -> &'c Rational,
    ) -> Rational {
        self.cells[cell]
            .feeders
            .iter()
            .map(|&(exit, weight)| firings(exit) * Rational::from(weight))
            .sum()
    }

    /// The units that have then reached a station: the least over its cells, and ∞ if it has none.
    pub(in crate::routed) fn supply<'c>(
        &self,
        station: usize,
        firings: impl Fn(usize) -> &'c Rational,
    ) -> Rational {
        let units = |&cell: &usize| {
            (self.inflow(cell, &firings) + Rational::from(self.cells[cell].tokens))
                / Rational::from(self.cells[cell].weight)
        };
        self.stations[station].cells.iter().map(units).min().unwrap_or(Rational::INFINITY)
    }

    /// The firings of each exit of a station that this supply allows: the routing function.
    pub(in crate::routed) fn routed(
        &self,
        routing: &Routing,
        station: usize,
        supply: Rational,
    ) -> Vec<Rational> {
        let Some(choice) = self.stations[station].choice else { return vec![supply.floor()] };
        routing.sequences[choice]
            .counts(supply, |option| self.exits[self.stations[station].exits[option]].cost.into())
    }

    /// The flow of each transition that these flows of the transitions allow.
    pub(in crate::routed) fn fluid_step(
        &self,
        filter: &Filter,
        flow: impl Fn(usize) -> Rational,
    ) -> Vec<Rational> {
        let (rates, own) = (filter.by_exit(self), self.net().transitions().len());
        let mut flows: Vec<Rational> = (0..own).map(flow).collect();
        let allowed = |exit: usize, flows: &[Rational]| {
            share(&rates[exit], &self.supply(self.exits[exit].station, |feeder| &flows[feeder]))
        };
        for exit in own..self.exits.len() {
            flows.push(allowed(exit, &flows));
        }
        (0..own).map(|exit| allowed(exit, &flows)).collect()
    }

    /// How often each transition has started by the times 0, 1, … `steps − 1`, when all fire as soon
    /// as their tokens are routed to them. There is a list for each time.
    ///
    /// Durations must be whole, and every circuit must take time. As in the paper, firings overlap
    /// freely and places hold no token back, so a transition without inputs fires without end at once.
    ///
    /// # Errors
    /// If a duration is not whole, a circuit takes no time, the routing is another net's, or the
    /// budget runs out.
    pub fn discrete_counters(
        &self,
        routing: &Routing,
        steps: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Rational>>> {
        budget.run(|| {
            routing.check(self)?;
            self.evolve(steps, budget, |station, supply| self.routed(routing, station, supply))
        })
    }

    /// As [`discrete_counters`](Self::discrete_counters), for the flow of the continuous net.
    ///
    /// # Errors
    /// If a duration is not whole, a circuit takes no time, the filter is another net's, or the
    /// budget runs out.
    pub fn continuous_counters(
        &self,
        filter: &Filter,
        steps: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Rational>>> {
        budget.run(|| {
            filter.check(self)?;
            let rates = filter.by_exit(self);
            self.evolve(steps, budget, |station, supply| {
                self.stations[station]
                    .exits
                    .iter()
                    .map(|&exit| share(&rates[exit], &supply))
                    .collect()
            })
        })
    }

    /// Each transition's duration as a whole number.
    pub(super) fn whole_durations(&self) -> Result<Vec<usize>> {
        if let Some(place) =
            self.net().places().iter().find(|place| place.window().low().is_positive())
        {
            return Err(Error::Unsupported(format!(
                "place `{}` holds its tokens; the counter equations time transitions only",
                place.name()
            )));
        }
        let whole = |transition: &crate::net::Transition| match transition.durations() {
            [duration] if duration.to_integer::<u32>().is_some() => {
                Ok(duration.to_integer().unwrap_or(0))
            }
            _ => Err(Error::Unsupported(format!(
                "transition `{}` needs one whole duration for the counter equations",
                transition.name()
            ))),
        };
        self.net().transitions().iter().map(whole).collect()
    }

    fn evolve(
        &self,
        steps: usize,
        budget: &Budget,
        fire: impl Fn(usize, Rational) -> Vec<Rational>,
    ) -> Result<Vec<Vec<Rational>>> {
        let mut delays = self.whole_durations()?;
        delays.resize(self.exits.len(), 0);
        budget.check_size(steps.saturating_mul(self.exits.len()))?;
        let instant = self.exits.iter().zip(&delays).filter(|&(_, &delay)| delay == 0);
        let instant = instant.flat_map(|(exit, _)| {
            exit.outputs.iter().map(|&(cell, _)| (exit.station, self.cells[cell].station))
        });
        let adjacency = Adjacency::new(self.stations.len(), instant);
        if adjacency.any_cycle().is_some() {
            return Err(Error::Unsupported(
                "a circuit takes no time, so its counters have no evolution; \
             give its transitions durations"
                    .into(),
            ));
        }
        let order = Components::of(&adjacency);

        let mut history: Vec<Vec<Rational>> = Vec::new();
        for time in 0..steps {
            budget.check_time()?;
            history.push(vec![Rational::ZERO; self.exits.len()]);
            for station in (0..order.count()).flat_map(|component| order.members(component)) {
                let supply = self.supply(station, |exit| {
                    time.checked_sub(delays[exit])
                        .map_or(&Rational::ZERO, |start| &history[start][exit])
                });
                self.stations[station]
                    .exits
                    .iter()
                    .zip(fire(station, supply))
                    .for_each(|(&exit, count)| history[time][exit] = count);
            }
        }
        history.iter_mut().for_each(|counters| counters.truncate(self.net().transitions().len()));
        Ok(history)
    }
}
