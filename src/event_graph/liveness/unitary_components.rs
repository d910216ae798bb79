//! The decomposition of any weighted event graph into unitary components, which are solved one by
//! one.
//!
//! The gain of a circuit is the product of produce/consume along it. An *absorbing* circuit, of
//! gain below 1, loses tokens and must deadlock; a *generating* one, of gain above 1, accumulates
//! them. The circuits of gain 1 join the transitions into unitary components, each of which is
//! consistent. Bellman–Ford on products of gains finds those or an absorbing circuit, in O(n·m).
//!
//! Marchetti and Munier-Kordon, "Cyclic Scheduling Problems for the Synthesis of Digital Signal
//! Processing", §1.4.1.1.

use super::token_game::MAX_FIRINGS;
use crate::budget::Ticker;
use crate::cycles::{Adjacency, bellman_ford};
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::period::k_iter::End;
use crate::event_graph::period::portfolio::{Goal, Portfolio};
use crate::event_graph::{Deadlock, EventGraph, FiringCircuit};
use crate::{Budget, Exhausted, Rational, Result};

/// A unitary component, and its repetition vector.
type Unitary = (Subgraph, Vec<Rational>);

impl EventGraph<'_> {
    /// Raises each transition's time per round until none outruns what feeds it, or returns the
    /// channels of a circuit whose gain is below 1.
    pub(in crate::event_graph) fn propagate_round_times(
        &self,
        part: &Subgraph,
        rounds: &mut [Rational],
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Exhausted> {
        // Upstream components go first, so that each is settled in one visit.
        let order: Vec<usize> = self
            .components(part)
            .iter()
            .flat_map(|component| &component.transitions)
            .map(|&t| part.position(t))
            .collect();
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &position)| ranks[position] = rank);
        let ends = part
            .channels
            .iter()
            .map(|&index| part.ends(&self.channels[index]))
            .map(|(from, to)| (ranks[from], ranks[to]));
        let leaving = Adjacency::new(order.len(), ends);
        let mut values: Vec<Rational> =
            order.iter().map(|&position| rounds[position].clone()).collect();
        let absorbing = bellman_ford(
            &mut values,
            |rank| leaving.from(rank),
            |round, arc| round / self.channels[part.channels[arc]].gain(),
            budget,
        )?;
        order.into_iter().zip(values).for_each(|(position, value)| rounds[position] = value);
        Ok(absorbing.map(|arcs| arcs.into_iter().map(|arc| part.channels[arc]).collect()))
    }

    /// The unitary components of a strong component with their repetition, or the deadlock of an
    /// absorbing circuit.
    fn unitary_parts(
        &self,
        part: &Subgraph,
        budget: &Budget,
    ) -> Result<Result<Vec<Unitary>, Deadlock>, Exhausted> {
        if let Ok(repetition) = self.balance(part)? {
            return Ok(Ok(vec![(part.clone(), repetition)]));
        }
        let mut rounds = vec![Rational::ONE; part.transitions.len()];
        if let Some(absorbing) = self.propagate_round_times(part, &mut rounds, budget)? {
            return Ok(Err(self.deadlock_of(&absorbing, budget)));
        }
        // A circuit has the gain 1 exactly when all its channels are tight.
        let is_tight = |&index: &usize| {
            let (from, to) = part.ends(&self.channels[index]);
            &rounds[to] * self.channels[index].gain() == rounds[from]
        };
        let tight = Subgraph {
            transitions: part.transitions.clone(),
            channels: part.channels.iter().copied().filter(is_tight).collect(),
        };
        let with_repetition = |unitary: Subgraph| {
            let repetition = self.balance(&unitary)?.expect("tight channels balance");
            Ok((unitary, repetition))
        };
        self.components(&tight).into_iter().map(with_repetition).collect::<Result<_, _>>().map(Ok)
    }

    /// The transitions grouped by the circuits of gain 1 that join them. A circuit of a gain below 1
    /// leaves no such partition, and is returned as the deadlock that it is. O(n·m) at worst.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn unitary_components(&self, budget: &Budget) -> Result<Result<Vec<Vec<usize>>, Deadlock>> {
        budget.run(|| {
            let mut groups = Vec::new();
            for part in self.components(&self.whole()) {
                match self.unitary_parts(&part, budget)? {
                    Ok(parts) => {
                        groups.extend(parts.into_iter().map(|(unitary, _)| unitary.transitions))
                    }
                    Err(absorbing) => return Ok(Err(absorbing)),
                }
            }
            Ok(Ok(groups))
        })
    }

    /// Solves each unitary component, and calls `visit` with the final state of its search. A
    /// deadlock anywhere is returned even if the budget ran out elsewhere.
    pub(in crate::event_graph) fn solve_components(
        &self,
        goal: Goal,
        budget: &Budget,
        mut visit: impl FnMut(&Subgraph, &mut Portfolio<'_>, Option<FiringCircuit>),
    ) -> Result<Option<Deadlock>, Exhausted> {
        if let Some(supply) = self.supplies.first() {
            return Ok(Some(Deadlock::FiniteSupply {
                transition: supply.transition,
                wait: supply.wait,
            }));
        }
        let mut verdict = Ok(None);
        for part in self.components(&self.whole()) {
            let parts = match self.unitary_parts(&part, budget)? {
                Ok(parts) => parts,
                Err(absorbing) => return Ok(Some(absorbing)),
            };
            let has_generating_circuit =
                parts.iter().map(|(unitary, _)| unitary.channels.len()).sum::<usize>()
                    < part.channels.len();
            for (unitary, repetition) in parts {
                let mut search = Portfolio::new(self, &unitary, repetition, budget);
                let circuit = match search.run(goal, budget) {
                    Ok(End::Dead(deadlock)) => return Ok(Some(deadlock)),
                    Ok(End::Live(circuit)) => circuit,
                    Err(cause) => {
                        verdict = Err(cause);
                        None
                    }
                };
                visit(&unitary, &mut search, circuit);
            }
            match has_generating_circuit
                .then(|| self.play(&part, Some(&self.repetitive_vector(&part, budget)?), budget))
            {
                Some(Ok(Some(deadlock))) => return Ok(Some(deadlock)),
                Some(Err(cause)) => verdict = Err(cause),
                _ => {}
            }
        }
        verdict
    }

    /// The fewest firings, in whole rounds and some of every transition, after which no place has
    /// fewer tokens than at first. A graph that can make them can do so again and again, and a live
    /// one can make them. They exist as no circuit has a gain below 1.
    fn repetitive_vector(&self, part: &Subgraph, budget: &Budget) -> Result<Vec<i128>, Exhausted> {
        let phases = |position: usize| self.phases(part.transitions[position]) as i128;
        let entering = self.entering(part);
        let mut firings: Vec<i128> = (0..part.transitions.len()).map(phases).collect();
        let (mut pending, mut ticker) = (
            (0..firings.len()).collect::<std::collections::BTreeSet<usize>>(),
            Ticker::new(budget),
        );
        while let Some(to) = pending.pop_last() {
            for (arc, from) in entering.from(to) {
                ticker.tick()?;
                let channel = &self.channels[part.channels[arc]];
                let rounds = num_integer::div_ceil(
                    channel.consume.before(firings[to]),
                    channel.produce.per_round(),
                );
                let needed = rounds
                    .checked_mul(phases(from))
                    .filter(|&needed| needed < MAX_FIRINGS)
                    .ok_or(Exhausted::Size)?;
                if needed > firings[from] {
                    firings[from] = needed;
                    pending.insert(from);
                }
            }
        }
        Ok(firings)
    }
}
