//! Sensitivity analysis: by how much each duration or hold may grow before the period does.
//!
//! With arc weights time − period·transit, no circuit of the expansion is positive, and a time may
//! grow until one through it is. Where the expansion is small and sparse, as that of a line is, all
//! the longest paths for that come from one elimination of nodes (Planken, de Weerdt and van der
//! Krogt, "P³C: A New Algorithm for the Simple Temporal Problem").
//!
//! Elsewhere the times go one by one. The period is the greatest of the circuits' ratios, so it is
//! convex in one duration. From a growth that is too much, the critical circuit tells the growth at
//! which it just meets the period, and that is tried next: Newton's method, which ends on the exact
//! value.

use std::collections::{BTreeMap, BTreeSet};

use super::schedule::foreign;
use crate::cycles::{Digraph, Elimination};
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::period::k_iter::End;
use crate::event_graph::period::k_periodic::Unfolding;
use crate::event_graph::{EventGraph, FiringCircuit, Regime, Wait};
use crate::net::Net;
use crate::{Budget, Error, Rational, Result};

/// The answer of [`EventGraph::slack`], which has an example. Each holds for one change at a time, is
/// ∞ for a time on no circuit, and is `None` if the budget ran out first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Slack {
    /// By transition: what may be added to the duration of each of its phases.
    pub durations: Vec<Option<Rational>>,
    /// By place: what may be added to its hold. It is only worked out for places that have one.
    pub holds: Vec<Option<Rational>>,
}

/// An expansion is small if its transitions fire no more often than this, on average.
const FEW_FIRINGS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Time {
    Duration(usize),
    Hold(usize),
}

impl EventGraph<'_> {
    /// By how much each duration and hold may grow before the period of `regime` does, which must be
    /// this graph's. On chains and rings that takes linear time, and at worst a few throughputs of its
    /// strong component for each.
    ///
    /// ```
    /// # use dioid::{Budget, Rational, net::*, event_graph::*};
    /// let net = Net::builder()
    ///     .transition(TransitionSpec::new("fill").duration(2))?
    ///     .transition(TransitionSpec::new("pack").duration(9))?
    ///     .place(PlaceSpec::new("bottles").from("fill").to_weighted("pack", [6]))?
    ///     .build()?;
    /// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
    /// let Throughput::Live(regime) = graph.throughput(&budget)? else { panic!() };
    /// assert_eq!(graph.slack(&regime, &budget)?.durations, [Some(0.into()), Some(3.into())]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the graph is not consistent, or the regime is that of another.
    pub fn slack(&self, regime: &Regime, budget: &Budget) -> Result<Slack> {
        let Some((period, repetition)) = regime.period().zip(regime.repetition()) else {
            return Err(Error::Unsupported(
                "the graph is not consistent, so it has no period".into(),
            ));
        };
        if self.checked_repetition()?.ok().as_deref() != Some(repetition) {
            return Err(foreign());
        }
        let (places, parts) = (self.net.places(), self.components(&self.whole()));
        let mut slack =
            Slack { durations: vec![None; repetition.len()], holds: vec![None; places.len()] };
        for (hold, place) in slack.holds.iter_mut().zip(places) {
            *hold = place.window().low().is_positive().then_some(Rational::INFINITY);
        }
        let mut is_known = true;
        for part in &parts {
            let holds = part.channels.iter().filter_map(|&index| match self.channels[index].wait {
                Wait::Tokens(place) if self.channels[index].hold.is_positive() => {
                    Some(Time::Hold(place))
                }
                _ => None,
            });
            let times = part.transitions.iter().map(|&transition| Time::Duration(transition));
            let times: Vec<Time> = times.chain(holds).collect();
            let mut attempt = |search: &dyn Fn() -> Result<Option<Vec<Rational>>>| {
                let found = is_known.then(|| budget.run(search)).transpose();
                is_known &= !matches!(found, Err(Error::Undecided(_)));
                if is_known { found.map(Option::flatten) } else { Ok(None) }
            };
            let together = attempt(&|| self.growths(&times, part, (period, repetition), budget))?;
            for (index, &time) in times.iter().enumerate() {
                let alone = || {
                    Ok(Some(vec![self.growth(time, part, (period, repetition), regime, budget)?]))
                };
                let found = match &together {
                    Some(all) => Some(all[index].clone()),
                    None => attempt(&alone)?.and_then(|mut one| one.pop()),
                };
                match time {
                    Time::Duration(transition) => slack.durations[transition] = found,
                    Time::Hold(place) => slack.holds[place] = found,
                }
            }
        }
        Ok(slack)
    }

    /// The times that pass between a firing of `transition` and one that has this `wait` for it.
    fn times_of(&self, transition: usize, wait: Wait) -> impl Iterator<Item = Time> {
        let awaits_end = wait != Wait::Turn || self.serial[transition].is_some();
        let hold = if let Wait::Tokens(place) = wait { Some(Time::Hold(place)) } else { None };
        awaits_end.then_some(Time::Duration(transition)).into_iter().chain(hold)
    }

    /// The steps of a circuit that take this time.
    fn uses(&self, time: Time, circuit: &FiringCircuit) -> u64 {
        let links = circuit.links().into_iter();
        let links = links
            .filter(|link| self.times_of(link.transition, link.wait).any(|taken| taken == time));
        links.map(|link| link.count).sum()
    }

    /// The slack of all the `times` of a strong component at once, unless that would be slower than
    /// one by one.
    fn growths(
        &self,
        times: &[Time],
        part: &Subgraph,
        (period, repetition): (&Rational, &[Rational]),
        budget: &Budget,
    ) -> Result<Option<Vec<Rational>>> {
        let counts = || part.transitions.iter().map(|&transition| &repetition[transition]);
        let iterations = counts().fold(Rational::ZERO, |gcd, count| gcd.gcd(count));
        let rounds: Vec<Rational> = counts().map(|count| count / &iterations).collect();
        let phases =
            part.transitions.iter().map(|&transition| Rational::from(self.phases(transition)));
        let firings: Rational =
            rounds.iter().zip(phases).map(|(rounds, phases)| rounds * phases).sum();
        if part.channels.is_empty() || firings > Rational::from(FEW_FIRINGS * rounds.len()) {
            return Ok(None);
        }
        let copies: Vec<usize> = rounds.iter().filter_map(Rational::to_integer).collect();
        let expansion = Unfolding::new(self, part, &rounds, &copies, budget)?;
        let (graph, period) = (&expansion.graph, period / iterations);
        let gain = |arc: usize| graph.arc(arc).weight - &period * graph.arc(arc).transit;

        let mut paths = Elimination::new(graph.node_count());
        let mut users: BTreeMap<Time, Vec<usize>> =
            times.iter().map(|&time| (time, Vec::new())).collect();
        for (index, arc) in graph.arcs().enumerate() {
            paths.add_arc(arc.from, arc.to, gain(index));
            let Some(transition) = expansion.owner(arc.from).map(|at| part.transitions[at]) else {
                continue;
            };
            for time in self.times_of(transition, expansion.wait(self, part, transition, index)) {
                users.entry(time).and_modify(|arcs| arcs.push(index));
            }
        }
        let tails = |arcs: &[usize]| {
            Vec::from_iter(arcs.iter().map(|&arc| graph.arc(arc).from).collect::<BTreeSet<_>>())
        };
        let effort = (16 * graph.arc_count()).saturating_mul(times.len()).max(10_000);
        if users.values().map(|arcs| arcs.len() * tails(arcs).len()).sum::<usize>()
            > effort.min(4_000_000)
        {
            return Ok(None);
        }
        for arcs in users.values() {
            for tail in tails(arcs) {
                arcs.iter().for_each(|&arc| {
                    paths.add_arc(graph.arc(arc).to, tail, Rational::NEG_INFINITY)
                });
            }
        }
        if !paths.solve(effort, budget)? {
            return Ok(None);
        }
        // Each arc of `returns` takes the time once, and comes back to a firing that takes it.
        let growth = |time: &Time| {
            let (arcs, tails) = (&users[time], tails(&users[time]));
            let mut returns = Digraph::new(tails.len());
            for &arc in arcs {
                let from = tails.partition_point(|&tail| tail < graph.arc(arc).from);
                for (to, &tail) in tails.iter().enumerate() {
                    returns.add_arc(from, to, gain(arc) + paths.heaviest(graph.arc(arc).to, tail));
                }
            }
            match returns.max_cycle_mean() {
                Some(cycle) if cycle.value().is_positive() => Err(foreign()),
                cycle => Ok(cycle.map_or(Rational::INFINITY, |cycle| -cycle.value())),
            }
        };
        times.iter().map(growth).collect::<Result<_>>().map(Some)
    }

    fn growth(
        &self,
        time: Time,
        part: &Subgraph,
        (period, repetition): (&Rational, &[Rational]),
        regime: &Regime,
        budget: &Budget,
    ) -> Result<Rational> {
        if regime.critical_circuit().is_some_and(|circuit| self.uses(time, circuit) > 0) {
            return Ok(Rational::ZERO);
        }
        let firings =
            |transition: usize| &repetition[transition] * Rational::from(self.phases(transition));
        let (mut growth, mut is_above) = match time {
            Time::Duration(transition) if self.serial[transition].is_some() => (
                (period - self.work(transition) * &repetition[transition]) / firings(transition),
                true,
            ),
            Time::Duration(_) if part.channels.is_empty() => return Ok(Rational::INFINITY),
            _ => (period + Rational::ONE, false),
        };
        while !part.channels.is_empty() {
            let net = grown(self.net, time, &growth);
            let probe = EventGraph::new(&net)?.probe(part, repetition, true, budget)?;
            match probe.end {
                End::Live(Some(circuit)) if probe.period > *period => {
                    let iterations = Rational::from(circuit.advance() as i128)
                        / firings(circuit.first().transition);
                    let uses = Some(self.uses(time, &circuit)).filter(|&uses| uses > 0);
                    let uses = uses.ok_or_else(foreign)?;
                    growth -= (circuit.time() - period * iterations) / Rational::from(uses);
                    is_above = true;
                }
                End::Dead(_) => return Err(foreign()),
                _ if is_above => break,
                _ => growth *= Rational::from(16),
            }
        }
        Ok(growth)
    }
}

fn grown(net: &Net, time: Time, growth: &Rational) -> Net {
    match time {
        Time::Duration(transition) => net.with_longer_firings(transition, growth),
        Time::Hold(place) => net.with_longer_hold(place, growth),
    }
}
