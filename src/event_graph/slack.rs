//! By how much each time may grow before the period does.
//!
//! The period is the greatest of the circuits' ratios, so it is convex in one duration. From a growth
//! that is too much, the critical circuit tells the growth at which it just meets the period, and that
//! is tried next: Newton's method, which ends on the exact value.

use super::graph::Subgraph;
use super::refine::End;
use super::schedule::foreign;
use super::{EventGraph, FiringCircuit, Regime, Wait};
use crate::net::Net;
use crate::{Budget, Error, Rational, Result};

/// The answer of [`EventGraph::slack`], which has an example. Each holds for one change at a time, is
/// ∞ for a time on no circuit, and is `None` if the budget ran out first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Slack {
    /// By transition: what may be added to the duration of each of its phases.
    pub durations: Vec<Option<Rational>>,
    /// By place: what may be added to its hold. It is only worked out for places that have one.
    pub holds: Vec<Option<Rational>>,
}

#[derive(Clone, Copy)]
enum Time {
    Duration(usize),
    Hold(usize),
}

impl EventGraph<'_> {
    /// By how much each duration and hold may grow before the period of `regime` does, which must be
    /// this graph's. It takes a few throughputs of its strong component for each.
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
        if self.repetition().ok().as_deref() != Some(repetition) {
            return Err(foreign());
        }
        let (places, parts) = (self.net.places(), self.components(&self.whole()));
        let mut slack =
            Slack { durations: vec![None; repetition.len()], holds: vec![None; places.len()] };
        for (own, place) in slack.holds.iter_mut().zip(places) {
            *own = place.window().low().is_positive().then_some(Rational::INFINITY);
        }
        let mut is_known = true;
        for part in &parts {
            let holds = part.channels.iter().filter_map(|&own| match self.channels[own].wait {
                Wait::Tokens(place) if self.channels[own].hold.is_positive() => {
                    Some(Time::Hold(place))
                }
                _ => None,
            });
            for time in part.transitions.iter().map(|&own| Time::Duration(own)).chain(holds) {
                let search = || self.growth(time, part, (period, repetition), regime, budget);
                let found = is_known.then(|| budget.run(search)).transpose();
                is_known &= !matches!(found, Err(Error::Undecided(_)));
                let found = if is_known { found? } else { None };
                match time {
                    Time::Duration(own) => slack.durations[own] = found,
                    Time::Hold(own) => slack.holds[own] = found,
                }
            }
        }
        Ok(slack)
    }

    /// The steps of a circuit that take this time.
    fn uses(&self, time: Time, circuit: &FiringCircuit) -> u64 {
        let links = circuit.links().into_iter().filter(|link| match time {
            Time::Duration(own) => {
                link.transition == own && (link.wait != Wait::Turn || self.serial[own].is_some())
            }
            Time::Hold(own) => link.wait == Wait::Tokens(own),
        });
        links.map(|link| link.count).sum()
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
        let firings = |own: usize| &repetition[own] * Rational::from(self.phases(own));
        let (mut growth, mut is_above) = match time {
            Time::Duration(own) if self.serial[own].is_some() => {
                ((period - self.work(own) * &repetition[own]) / firings(own), true)
            }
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
