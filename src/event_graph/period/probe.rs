//! The period of a subgraph of a consistent graph. Buffer sizing and slack ask it of many variants.

use super::k_iter::End;
use super::portfolio::{Goal, Portfolio};
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::{Deadlock, EventGraph, FiringCircuit, Wait};
use crate::{Budget, Exhausted, Rational};

pub(in crate::event_graph) struct Probe {
    /// Per iteration of the whole graph; ∞ after a deadlock.
    pub(in crate::event_graph) period: Rational,
    /// What sets it, if that was asked for or came with it.
    pub(in crate::event_graph) end: End,
}

impl Probe {
    /// The places on the critical circuit or on the deadlock.
    pub(in crate::event_graph) fn waits(&self) -> Vec<Wait> {
        match &self.end {
            End::Live(circuit) => {
                circuit.iter().flat_map(FiringCircuit::links).map(|link| link.wait).collect()
            }
            End::Dead(dead) => Deadlock::links(dead).into_iter().map(|(wait, _)| wait).collect(),
        }
    }
}

impl EventGraph<'_> {
    /// The period of the slowest strong component of `part`. `repetition` is the whole graph's.
    pub(in crate::event_graph) fn probe(
        &self,
        part: &Subgraph,
        repetition: &[Rational],
        with_circuit: bool,
        budget: &Budget,
    ) -> Result<Probe, Exhausted> {
        budget.check_time()?;
        let mut slowest = Probe { period: Rational::ZERO, end: End::Live(None) };
        for component in self.components(part) {
            let counts = || component.transitions.iter().map(|&transition| &repetition[transition]);
            let iterations = counts().fold(Rational::ZERO, |gcd, count| gcd.gcd(count));
            let mut portfolio = Portfolio::new(
                self,
                &component,
                counts().map(|count| count / &iterations).collect(),
                budget,
            );
            let end = portfolio.run(Goal::Probe { with_circuit }, budget)?;
            if let End::Dead(_) = end {
                return Ok(Probe { period: Rational::INFINITY, end });
            }
            let period = &portfolio.bounds[1] * iterations;
            if period > slowest.period {
                slowest = Probe { period, end };
            }
        }
        Ok(slowest)
    }
}
