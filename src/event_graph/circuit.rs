//! A closed chain of firings that wait for each other, and its checker.

use super::{EventGraph, Wait};
use crate::error::confirm;
use crate::{Rational, Result};

/// One firing of a [`FiringCircuit`], and how it holds the next one back.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let Throughput::Live(regime) = graph.throughput(&budget)? else { panic!() };
/// let steps = regime.critical_circuit().unwrap().steps();
/// assert!(steps.iter().any(|step| step.wait == Wait::Tokens(0)));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Step {
    /// The index of the transition.
    pub transition: usize,
    /// The number of the firing, from 0. Each phase is a firing.
    pub firing: u128,
    /// What the next firing needs from this one.
    pub wait: Wait,
    /// The least time from this firing's start to the next one's.
    pub time: Rational,
}

/// Firings of which each must wait for the one before, leading back to the first transition.
///
/// It comes back to a later firing, so the chain repeats for ever and bounds the rate.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let Throughput::Live(regime) = graph.throughput(&budget)? else { panic!() };
/// let circuit = regime.critical_circuit().unwrap();
/// assert_eq!(circuit.time() / circuit.advance() as u64, Rational::from(3));
/// circuit.verify(&graph)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct FiringCircuit {
    pub(super) steps: Vec<Step>,
    /// The firing of the first transition that waits for the last step.
    pub(super) closing: u128,
}

impl FiringCircuit {
    /// The firings in order; there is at least one.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The sum of the delays.
    pub fn time(&self) -> Rational {
        self.steps.iter().map(|step| &step.time).sum()
    }

    /// How many firings the first transition advances in one turn of the circuit.
    pub fn advance(&self) -> u128 {
        self.closing - self.steps[0].firing
    }

    /// The indices of its places, each once, in the order of first use.
    pub fn places(&self) -> Vec<usize> {
        first_uses(self.steps.iter().filter_map(|step| step.wait.place()))
    }

    /// The indices of its transitions, each once, in the order of first use.
    pub fn transitions(&self) -> Vec<usize> {
        first_uses(self.steps.iter().map(|step| step.transition))
    }

    /// Checks by counting tokens that each step does hold the next one back for its delay, and that
    /// the same holds one turn later.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, graph: &EventGraph<'_>) -> Result<()> {
        let transitions = graph.net.transitions();
        let exist = self.steps.iter().all(|step| step.transition < transitions.len());
        confirm(exist, || "the circuit is not made of this net's transitions".into())?;
        let first = &self.steps[0];
        let followers = self.steps[1..].iter().map(|step| (step.transition, step.firing));
        let mut rounds =
            Rational::from(self.advance() as i128) / Rational::from(graph.phases(first.transition));
        let start = rounds.clone();
        for (index, (step, (next, number))) in
            self.steps.iter().zip(followers.chain([(first.transition, self.closing)])).enumerate()
        {
            let (firing, number) = (step.firing as i128, number as i128);
            let duration = graph.duration(step.transition, firing);
            let holds = match graph.channel(step.wait) {
                None => {
                    let least =
                        if transitions[next].is_reentrant() { &Rational::ZERO } else { duration };
                    step.wait == Wait::Turn
                        && next == step.transition
                        && number > firing
                        && step.time <= *least
                }
                Some(channel) => {
                    rounds *= channel.gain();
                    let given = channel.produce.before(firing);
                    (channel.from, channel.to) == (step.transition, next)
                        && channel.produce.moves_any(firing)
                        && channel.consume.before(number + 1) > channel.tokens + given
                        && step.time <= duration + &channel.hold
                }
            };
            confirm(holds, || format!("step {index} does not hold the next one back"))?;
            confirm(rounds.is_integer(), || {
                format!("step {index} does not repeat in the same phase")
            })?;
        }
        confirm(rounds == start, || "the circuit's weights do not balance".into())
    }
}

fn first_uses(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = std::collections::HashSet::new();
    indices.filter(|&index| seen.insert(index)).collect()
}
