//! The counters as functions of time, computed step by step on the net's own transitions: equations
//! 4 to 7 of Gaujal, "Liveness in Weighted Routed Nets".

use super::totals::share;
use crate::cycles::{Adjacency, Components};
use crate::routed::{Filter, RoutedNet, Routing};
use crate::{Budget, Error, Rational, Result};

impl RoutedNet<'_> {
    /// The tokens that a place has been given when each transition has made these firings.
    pub(in crate::routed) fn inflow<'c>(
        &self,
        place: usize,
        firings: impl Fn(usize) -> &'c Rational,
    ) -> Rational {
        self.places[place]
            .producers
            .iter()
            .map(|&(transition, weight)| firings(transition) * Rational::from(weight))
            .sum()
    }

    /// The units that have then reached a cluster: the least over its places, and ∞ if it has none.
    pub(in crate::routed) fn supply<'c>(
        &self,
        cluster: usize,
        firings: impl Fn(usize) -> &'c Rational,
    ) -> Rational {
        let units = |&place: &usize| {
            (self.inflow(place, &firings) + Rational::from(self.places[place].tokens))
                / Rational::from(self.places[place].weight)
        };
        self.clusters[cluster].places.iter().map(units).min().unwrap_or(Rational::INFINITY)
    }

    /// The firings of each transition of a cluster that this supply allows: the routing function.
    pub(in crate::routed) fn routed(
        &self,
        routing: &Routing,
        cluster: usize,
        supply: Rational,
    ) -> Vec<Rational> {
        let Some(choice) = self.clusters[cluster].choice else { return vec![supply.floor()] };
        routing.sequences[choice].counts(supply, |option| {
            self.transitions[self.clusters[cluster].transitions[option]].cost.into()
        })
    }

    /// The flow of each transition that these flows of the transitions allow.
    pub(in crate::routed) fn fluid_step(
        &self,
        filter: &Filter,
        flow: impl Fn(usize) -> Rational,
    ) -> Vec<Rational> {
        let (rates, original_count) = (filter.by_transition(self), self.net().transitions().len());
        let mut flows: Vec<Rational> = (0..original_count).map(flow).collect();
        let allowed = |transition: usize, flows: &[Rational]| {
            share(
                &rates[transition],
                &self.supply(self.transitions[transition].cluster, |producer| &flows[producer]),
            )
        };
        for transition in original_count..self.transitions.len() {
            flows.push(allowed(transition, &flows));
        }
        (0..original_count).map(|transition| allowed(transition, &flows)).collect()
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
            self.evolve(steps, budget, |cluster, supply| self.routed(routing, cluster, supply))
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
            let rates = filter.by_transition(self);
            self.evolve(steps, budget, |cluster, supply| {
                self.clusters[cluster]
                    .transitions
                    .iter()
                    .map(|&transition| share(&rates[transition], &supply))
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
        delays.resize(self.transitions.len(), 0);
        budget.check_size(steps.saturating_mul(self.transitions.len()))?;
        let instant = self.transitions.iter().zip(&delays).filter(|&(_, &delay)| delay == 0);
        let instant = instant.flat_map(|(transition, _)| {
            transition
                .outputs
                .iter()
                .map(|&(place, _)| (transition.cluster, self.places[place].cluster))
        });
        let adjacency = Adjacency::new(self.clusters.len(), instant);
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
            history.push(vec![Rational::ZERO; self.transitions.len()]);
            for cluster in (0..order.count()).flat_map(|component| order.members(component)) {
                let supply = self.supply(cluster, |transition| {
                    time.checked_sub(delays[transition])
                        .map_or(&Rational::ZERO, |start| &history[start][transition])
                });
                self.clusters[cluster]
                    .transitions
                    .iter()
                    .zip(fire(cluster, supply))
                    .for_each(|(&transition, count)| history[time][transition] = count);
            }
        }
        history.iter_mut().for_each(|counters| counters.truncate(self.net().transitions().len()));
        Ok(history)
    }
}
