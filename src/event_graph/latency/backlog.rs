//! Evidence that a delay from the start of a run never drains, and its checker.

use crate::error::confirm;
use crate::event_graph::evidence::firing_circuit::verify_chain;
use crate::event_graph::{EventGraph, Step};
use crate::{Rational, Result};

/// A delay that stems from the initial tokens, and lasts because a circuit needs the whole period.
///
/// ```
/// # use dioid::{Budget, net::*, event_graph::*};
/// let queue = PlaceSpec::new("queue").from("source").to("machine").tokens(4);
/// let net = Net::builder().transition(TransitionSpec::new("machine").duration(8))?.place(queue)?.build()?;
/// let graph = EventGraph::new(&net)?;
/// let Latency::Bounded(lag) = graph.latency(1, 0, 8, &Budget::default())? else { panic!() };
/// assert_eq!((lag.time, lag.backlog.unwrap().laps), (32.into(), 4));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Backlog {
    /// The date of the source's first firing.
    pub start: Rational,
    /// Firings that wait for each other from time 0, up to the one before the circuit.
    pub lead: Vec<Step>,
    /// Firings that lead back to the first of them, a whole number of iterations later.
    pub circuit: Vec<Step>,
    /// How often the circuit is passed before the chain of the [`Lag`](crate::event_graph::Lag)
    /// begins.
    pub laps: u128,
}

impl Backlog {
    /// The date that it forces on a firing, counted from the source's first.
    pub(super) fn verified_date(
        &self,
        graph: &EventGraph<'_>,
        (transition, firing): (usize, u128),
    ) -> Result<Rational> {
        let entry = self.circuit.first().map_or(firing, |step| step.firing);
        let stride = firing.saturating_sub(entry).checked_div(self.laps).unwrap_or(0);
        let (rounds, phases) =
            (graph.checked_repetition()??, graph.net.transitions().get(transition));
        let is_periodic = phases.is_some_and(|counted| {
            let iteration = &rounds[transition] * Rational::from(counted.phases());
            (Rational::from(stride as i128) / iteration).is_integer()
        });
        let is_closed = self.circuit.first().is_some_and(|step| step.transition == transition);
        confirm(is_closed && is_periodic && entry + stride * self.laps == firing, || {
            "the laps of the circuit do not lead to the chain".into()
        })?;
        verify_chain(graph, self.lead.iter().cloned(), (transition, entry), |_, _| Ok(()))?;
        let after_lap = (transition, entry + stride);
        verify_chain(graph, self.circuit.iter().cloned(), after_lap, |_, _| Ok(()))?;
        let time = |steps: &[Step]| steps.iter().map(|step| &step.time).sum::<Rational>();
        Ok(time(&self.lead) + time(&self.circuit) * Rational::from(self.laps as i128) - &self.start)
    }
}
