//! K-Iter: the exact period of one consistent strong component, unfolding only what must be.
//!
//! Bodin, Munier-Kordon and de Dinechin, "Optimal and fast throughput evaluation of CSDF". The best
//! K-periodic schedule bounds the period from above. If each K(t) on its critical circuit is a
//! multiple of that circuit's own repetition, the circuit alone is that slow under any schedule,
//! and the bound is exact. If not, those K(t) grow and the search repeats. A circuit that admits no
//! K-periodic schedule at all is refined in the same way, and is a deadlock once it is whole.
//!
//! Some graphs end up unfolded almost in full, a circuit at a time. So once the rounds have together
//! cost as much as the full expansion would, that is taken in one step.

use num_traits::Zero;

use super::k_periodic::Unfolding;
use crate::cycles::{Classes, Digraph, Objective, Query};
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::{Deadlock, EventGraph, FiringCircuit, Step};
use crate::{Budget, Exhausted, Rational};

/// The critical cycle of an unfolding.
pub(in crate::event_graph) struct Limit {
    /// The time per iteration; ∞ if there is no K-periodic schedule.
    pub(in crate::event_graph) period: Rational,
    /// Empty if the period is 0.
    pub(in crate::event_graph) cycle: Vec<usize>,
    /// A date for each node, if the period is finite.
    dates: Vec<Rational>,
}

/// The last round's schedule in floats, from which the next round's first policy is read.
struct Hint {
    period: f64,
    /// By transition: the dates of one repeat, and its length in time.
    repeats: Vec<(Vec<f64>, f64)>,
}

impl Unfolding {
    /// The least period, if no circuit of duration 0 is blocked.
    fn timed_limit(&self, hint: Option<&Hint>, budget: &Budget) -> Result<Limit, Exhausted> {
        let mut dates = Vec::new();
        for (position, (known, length)) in hint.iter().flat_map(|hint| &hint.repeats).enumerate() {
            dates.extend((0..self.firings(position).len()).map(|firing| {
                known[firing % known.len()] + (firing / known.len()) as f64 * length
            }));
        }
        let ratio = hint.map_or(0.0, |hint| hint.period / self.scale.to_f64());
        // The arc that leaves its tail the least slack; one into a relay comes last.
        let promise = |arc: usize| {
            let arc = self.graph.arc(arc);
            dates.get(arc.to).map_or(f64::NEG_INFINITY, |date| {
                arc.weight.to_f64() - ratio * arc.transit.to_f64() - date
            })
        };
        let limit =
            max_cycle_ratio(&self.graph, hint.map(|_| &promise as &dyn Fn(usize) -> f64), budget)?;
        Ok(Limit { period: limit.period * &self.scale, ..limit })
    }

    /// A circuit of the `chosen` arcs that no token gets round, whatever their durations.
    pub(in crate::event_graph) fn blocked(
        &self,
        chosen: impl Fn(&Rational) -> bool,
        budget: &Budget,
    ) -> Result<Option<Limit>, Exhausted> {
        let arcs: Vec<usize> =
            (0..self.graph.arc_count()).filter(|&arc| chosen(self.graph.arc(arc).weight)).collect();
        let mut graph = Digraph::new(if arcs.is_empty() { 0 } else { self.graph.node_count() });
        for arc in arcs.iter().map(|&arc| self.graph.arc(arc)) {
            graph.push(arc.from, arc.to, Rational::ONE, arc.transit.clone());
        }
        let limit = max_cycle_ratio(&graph, None, budget)?;
        Ok((!limit.period.is_finite())
            .then(|| Limit { cycle: limit.cycle.iter().map(|&arc| arcs[arc]).collect(), ..limit }))
    }

    /// Dates cannot show a blocked circuit of duration 0, as they may all be equal.
    fn completed(&self, timed: Limit, budget: &Budget) -> Result<Limit, Exhausted> {
        if timed.period.is_finite() {
            Ok(self.blocked(Rational::is_zero, budget)?.unwrap_or(timed))
        } else {
            Ok(timed)
        }
    }

    pub(in crate::event_graph) fn limit(&self, budget: &Budget) -> Result<Limit, Exhausted> {
        self.completed(self.timed_limit(None, budget)?, budget)
    }
}

fn max_cycle_ratio(
    graph: &Digraph<Rational>,
    promise: Option<&dyn Fn(usize) -> f64>,
    budget: &Budget,
) -> Result<Limit, Exhausted> {
    let classes = Classes::with_warm_start(
        graph,
        &Query::ratio(Objective::Max).with_budget(budget),
        Some(Rational::ZERO),
        promise,
    )?;
    let limits = classes.outcomes.into_iter().map(|(_, outcome)| match outcome.unbounded {
        Some(cycle) => (Rational::INFINITY, cycle),
        None => (outcome.value, outcome.cycle),
    });
    let (period, cycle) =
        limits.fold(
            (Rational::ZERO, Vec::new()),
            |best, limit| if limit.0 > best.0 { limit } else { best },
        );
    Ok(Limit { period, cycle, dates: classes.potentials })
}

/// The outcome of the search in one component.
pub(in crate::event_graph) enum End {
    /// With the circuit that sets the period, unless that is 0 or only liveness was asked.
    Live(Option<FiringCircuit>),
    Dead(Deadlock),
}

/// The search in one component. Its fields stay true when the budget runs out.
pub(in crate::event_graph) struct Refinement<'a> {
    model: &'a EventGraph<'a>,
    part: &'a Subgraph,
    pub(in crate::event_graph) repetition: Vec<Rational>,
    pub(in crate::event_graph) copies: Vec<usize>,
    /// The least time per iteration of the component that a schedule is known to reach.
    pub(in crate::event_graph) period: Rational,
    /// The rounds so far, and the firings in all their unfoldings.
    pub(in crate::event_graph) rounds: usize,
    spent: usize,
    /// The firings of the full expansion, until that is taken.
    full: Option<usize>,
    hint: Option<Hint>,
}

impl<'a> Refinement<'a> {
    pub(in crate::event_graph) fn new(
        model: &'a EventGraph<'a>,
        part: &'a Subgraph,
        repetition: Vec<Rational>,
        budget: &Budget,
    ) -> Self {
        let mut search = Self {
            model,
            copies: vec![1; repetition.len()],
            part,
            repetition,
            period: Rational::INFINITY,
            rounds: 0,
            spent: 0,
            full: None,
            hint: None,
        };
        search.full = search.full_size(budget);
        search
    }

    /// One round towards the exact `period`, or with `is_timed` false only towards liveness.
    pub(in crate::event_graph) fn step(
        &mut self,
        is_timed: bool,
        budget: &Budget,
    ) -> Result<Option<End>, Exhausted> {
        self.rounds += 1;
        let unfolding =
            Unfolding::new(self.model, self.part, &self.repetition, &self.copies, budget)?;
        let limit = if is_timed {
            unfolding.completed(unfolding.timed_limit(self.hint.as_ref(), budget)?, budget)?
        } else if let Some(limit) = unfolding.blocked(|_| true, budget)? {
            limit
        } else {
            return Ok(Some(End::Live(None)));
        };
        self.period = limit.period.clone();
        if limit.cycle.is_empty() {
            return Ok(Some(End::Live(None)));
        }
        self.hint = limit.period.is_finite().then(|| self.hint(&unfolding, &limit));
        self.spent = self.spent.saturating_add(unfolding.offsets[self.copies.len()]);
        let circuit = self.project(&unfolding, &limit.cycle);
        drop(unfolding);
        if !limit.period.is_finite()
            && let Some(deadlock) = self.model.two_place_deadlock(&circuit, budget)
        {
            return Ok(Some(End::Dead(deadlock)));
        }

        let rounds = self.circuit_repetition(&circuit)?;
        if !self.refine(&circuit, &rounds)? {
            return Ok(None);
        }
        Ok(Some(if limit.period.is_finite() {
            End::Live(Some(witness(self.model, &circuit, &rounds, budget)?))
        } else {
            End::Dead(
                self.model
                    .play(&circuit, None, budget)?
                    .expect("a whole blocked circuit deadlocks"),
            )
        }))
    }

    /// Unfolds a circuit to its own `rounds`, and tells whether it was so already.
    fn refine(&mut self, circuit: &Subgraph, rounds: &[usize]) -> Result<bool, Exhausted> {
        let mut is_whole = true;
        for (&transition, &needed) in circuit.transitions.iter().zip(rounds) {
            let copies = &mut self.copies[self.part.position(transition)];
            is_whole &= copies.is_multiple_of(needed);
            *copies = (*copies / num_integer::gcd(*copies, needed))
                .checked_mul(needed)
                .ok_or(Exhausted::Size)?;
        }
        let spent = (0..self.copies.len())
            .map(|position| self.nodes(position))
            .fold(self.spent, usize::saturating_add);
        if self.full.take_if(|full| !is_whole && spent >= *full).is_some() {
            self.copies = self.repetition.iter().filter_map(Rational::to_integer).collect();
        }
        Ok(is_whole)
    }

    fn nodes(&self, position: usize) -> usize {
        self.copies[position].saturating_mul(self.model.phases(self.part.transitions[position]))
    }

    /// The arcs of the next round, roughly, and whether their numbers outgrow machine words.
    pub(super) fn next_size(&self) -> (f64, bool) {
        let ends =
            self.part.channels.iter().map(|&index| self.part.ends(&self.model.channels[index]));
        let arcs = ends.map(|(from, to)| self.nodes(from).min(self.nodes(to)));
        let size = (0..self.copies.len())
            .map(|position| self.nodes(position))
            .chain(arcs)
            .map(|count| count as f64)
            .sum();
        let mut repeats = self
            .repetition
            .iter()
            .zip(&self.copies)
            .map(|(all, &copies)| all / Rational::from(copies));
        let scale = repeats.try_fold(Rational::ONE, |scale, count| {
            Some(scale.lcm(&count)).filter(|lcm| lcm.to_integer::<i64>().is_some())
        });
        (size, scale.is_none())
    }

    /// The firings of the full expansion, if it is likely to fit the budget.
    fn full_size(&self, budget: &Budget) -> Option<usize> {
        let firings = |position: usize| {
            &self.repetition[position]
                * Rational::from(self.model.phases(self.part.transitions[position]))
        };
        let total: Rational = (0..self.repetition.len()).map(firings).sum();
        let ends =
            self.part.channels.iter().map(|&index| self.part.ends(&self.model.channels[index]));
        let arcs: Rational = ends.map(|(from, to)| firings(from).min(firings(to))).sum();
        budget.check_size((arcs + &total).to_integer()?).ok().and(total.to_integer())
    }

    fn hint(&self, unfolding: &Unfolding, limit: &Limit) -> Hint {
        let period = limit.period.to_f64();
        let repeat = |position: usize| {
            let dates =
                limit.dates[unfolding.firings(position)].iter().map(Rational::to_f64).collect();
            (dates, period * self.copies[position] as f64 / self.repetition[position].to_f64())
        };
        Hint { period, repeats: (0..self.copies.len()).map(repeat).collect() }
    }

    /// The transitions and channels under a cycle.
    fn project(&self, unfolding: &Unfolding, cycle: &[usize]) -> Subgraph {
        let mut circuit = self.model.spanned(
            cycle.iter().filter_map(|&arc| Some(self.part.channels[unfolding.origin(arc)?])),
        );
        if circuit.channels.is_empty() {
            circuit.transitions.extend(
                unfolding
                    .owner(unfolding.graph.arc(cycle[0]).from)
                    .map(|position| self.part.transitions[position]),
            );
        }
        circuit
    }

    fn circuit_repetition(&self, circuit: &Subgraph) -> Result<Vec<usize>, Exhausted> {
        let counts = || {
            circuit
                .transitions
                .iter()
                .map(|&transition| &self.repetition[self.part.position(transition)])
        };
        let common = counts().fold(Rational::ZERO, |gcd, count| gcd.gcd(count));
        counts().map(|count| (count / &common).to_integer().ok_or(Exhausted::Size)).collect()
    }
}

/// The critical cycle of the full expansion of `circuit`, in which every arc joins real firings.
fn witness(
    model: &EventGraph<'_>,
    circuit: &Subgraph,
    rounds: &[usize],
    budget: &Budget,
) -> Result<FiringCircuit, Exhausted> {
    let repetition: Vec<Rational> = rounds.iter().map(|&count| count.into()).collect();
    let unfolding = Unfolding::new(model, circuit, &repetition, rounds, budget)?;
    let mut cycle = unfolding.limit(budget)?.cycle;
    let tail = |arc: usize| unfolding.graph.arc(arc).from;
    let first = (0..cycle.len())
        .min_by_key(|&index| tail(cycle[index]))
        .expect("the circuit limits its own expansion");
    cycle.rotate_left(first);

    let mut iterations = Rational::ZERO;
    let number = |node: usize, position: usize, iterations: &Rational| {
        let firings = unfolding.firings(position);
        let number =
            iterations * Rational::from(firings.len()) + Rational::from(node - firings.start);
        number.to_integer::<u128>().ok_or(Exhausted::Size)
    };
    let mut steps = Vec::new();
    for &index in &cycle {
        let arc = unfolding.graph.arc(index);
        if let Some(position) = unfolding.owner(arc.from) {
            let transition = circuit.transitions[position];
            let wait = unfolding.wait(model, circuit, transition, index);
            steps.push(Step {
                transition,
                firing: number(arc.from, position, &iterations)?,
                wait,
                time: arc.weight.clone(),
            });
        }
        iterations += arc.transit;
    }
    let closing = number(tail(cycle[0]), circuit.position(steps[0].transition), &iterations)?;
    Ok(FiringCircuit::of_steps(steps, closing))
}
