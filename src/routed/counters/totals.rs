//! The total firings under one filter or routing: the least solutions of equations 8 to 11 of
//! Gaujal, "Liveness in Weighted Routed Nets". Fluid takes a policy iteration, and tokens a
//! simulation with the acceleration of Karp and Miller.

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
            let rates = filter.by_transition(self);
            // A cluster that is never marked has the total 0, even in a circuit of gain above 1.
            let mut lacking: Vec<usize> = self
                .clusters
                .iter()
                .map(|cluster| {
                    cluster.places.iter().filter(|&&place| self.places[place].tokens == 0).count()
                })
                .collect();
            let mut is_marked: Vec<bool> =
                self.places.iter().map(|place| place.tokens > 0).collect();
            let mut pending: Vec<usize> =
                (0..lacking.len()).filter(|&cluster| lacking[cluster] == 0).collect();
            while let Some(cluster) = pending.pop() {
                let transitions = self.clusters[cluster]
                    .transitions
                    .iter()
                    .filter(|&&transition| rates[transition].is_positive());
                for &(place, _) in
                    transitions.flat_map(|&transition| &self.transitions[transition].outputs)
                {
                    if !std::mem::replace(&mut is_marked[place], true) {
                        lacking[self.places[place].cluster] -= 1;
                        pending.extend(
                            Some(self.places[place].cluster).filter(|&fed| lacking[fed] == 0),
                        );
                    }
                }
            }

            let form = |&place: &usize| {
                let (place, mut terms) = (&self.places[place], Sparse::new());
                let unit = Rational::from(place.weight).recip();
                for &(transition, weight) in place
                    .producers
                    .iter()
                    .filter(|&&(transition, _)| rates[transition].is_positive())
                {
                    *terms.entry(self.transitions[transition].cluster).or_default() +=
                        &unit * &rates[transition] * Rational::from(weight);
                }
                Form { constant: Rational::from(place.tokens) * unit, terms }
            };
            let zero = || vec![Form { constant: Rational::ZERO, terms: Sparse::new() }];
            let rows: Vec<Vec<Form<Rational>>> =
                self.clusters
                    .iter()
                    .zip(lacking)
                    .map(|(cluster, lacking)| {
                        if lacking > 0 { zero() } else { cluster.places.iter().map(form).collect() }
                    })
                    .collect();
            let units = policy_iteration::least(&rows, budget)?;
            let total = |transition: usize| {
                share(
                    &rates[transition],
                    units[self.transitions[transition].cluster]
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
            let mut counts = vec![Rational::ZERO; self.transitions.len()];
            let (mut checkpoints, mut round): (Vec<Vec<Rational>>, usize) = (Vec::new(), 0);
            loop {
                budget.check_time()?;
                let before = counts.clone();
                for cluster in 0..self.clusters.len() {
                    let supply = self.supply(cluster, |transition| &counts[transition]);
                    for (&transition, count) in self.clusters[cluster]
                        .transitions
                        .iter()
                        .zip(self.routed(routing, cluster, supply))
                    {
                        counts[transition] = count.max(std::mem::take(&mut counts[transition]));
                    }
                }
                if counts == before {
                    counts.truncate(self.net().transitions().len());
                    return Ok(counts);
                }
                round += 1;
                if let Some(endless) = checkpoints
                    .iter()
                    .map(|earlier| self.repeatable(routing, earlier, &counts))
                    .find(|transitions| !transitions.is_empty())
                {
                    endless
                        .into_iter()
                        .for_each(|transition| counts[transition] = Rational::INFINITY);
                    (checkpoints, round) = (Vec::new(), 0);
                } else if round.is_power_of_two() {
                    checkpoints.push(counts.clone());
                }
            }
        })
    }

    /// The transitions of the greatest set of clusters that can do again what they did from `old` to `new`.
    fn repeatable(&self, routing: &Routing, old: &[Rational], new: &[Rational]) -> Vec<usize> {
        let mut steps: Vec<Rational> = old
            .iter()
            .zip(new)
            .map(|(old, new)| if new.is_finite() { new - old } else { Rational::ZERO })
            .collect();
        let taken = |cluster: usize, counts: &[Rational]| -> Rational {
            self.clusters[cluster]
                .transitions
                .iter()
                .map(|&transition| {
                    &counts[transition] * Rational::from(self.transitions[transition].cost)
                })
                .sum()
        };
        let repeats = |cluster: usize, steps: &[Rational]| {
            let conflict_set = &self.clusters[cluster];
            let fired = |counts: &[Rational]| {
                conflict_set
                    .transitions
                    .iter()
                    .map(|&transition| &counts[transition])
                    .sum::<Rational>()
            };
            let is_in_phase = conflict_set
                .choice
                .map(|choice| &routing.sequences[choice])
                .is_none_or(|sequence| {
                    fired(old) >= sequence.opening.iter().map(|(_, times)| times).sum()
                        && (fired(steps) / Rational::from(sequence.cycle.len())).is_integer()
                });
            let given = |transition: usize| {
                if new[transition].is_finite() { &steps[transition] } else { &Rational::INFINITY }
            };
            is_in_phase
                && conflict_set.places.iter().all(|&place| {
                    self.inflow(place, given)
                        >= taken(cluster, steps) * Rational::from(self.places[place].weight)
                })
        };
        let mut pending: Vec<usize> = (0..self.clusters.len()).collect();
        while let Some(cluster) = pending.pop() {
            if taken(cluster, &steps).is_positive() && !repeats(cluster, &steps) {
                for &transition in &self.clusters[cluster].transitions {
                    steps[transition] = Rational::ZERO;
                    pending.extend(
                        self.transitions[transition]
                            .outputs
                            .iter()
                            .map(|&(place, _)| self.places[place].cluster),
                    );
                }
            }
        }
        (0..steps.len()).filter(|&transition| steps[transition].is_positive()).collect()
    }
}

/// A share of 0 gets nothing, even of an endless flow.
pub(in crate::routed) fn share(rate: &Rational, units: &Rational) -> Rational {
    if rate.is_positive() { rate * units } else { Rational::ZERO }
}
