//! Recovers the critical circuit of an iteration, by following tight precedences backwards.
//!
//! The iteration is replayed from its checkpoints, the last segment first, so that only the dates
//! of two segments are ever in memory.

use std::collections::HashMap;

use super::engine::Engine;
use super::plan::{Fifo, Plan};
use crate::event_graph::evidence::firing_circuit::CircuitBuilder;
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::{EventGraph, FiringCircuit};
use crate::{Budget, Exhausted, threads};

pub(super) struct Iteration {
    /// The engine before each segment, and the goals of that.
    pub(super) checkpoints: Vec<(Engine, Vec<i64>)>,
    /// One unit of the plan's time is this many of the engine's.
    pub(super) unit: i64,
    /// Indices of dates in the state, each of which was set by the next.
    pub(super) circuit: Vec<usize>,
}

/// A transition's position, and one of its firings.
type Firing = (usize, i64);

struct Tracer<'a> {
    model: &'a EventGraph<'a>,
    part: &'a Subgraph,
    plan: &'a Plan,
    unit: i64,
    /// The FIFOs into each transition.
    inputs: Vec<&'a [Fifo]>,
    steps: CircuitBuilder,
    /// By the cause of a step and the phase of its firing.
    links: HashMap<(Option<usize>, usize, usize), usize>,
}

pub(super) fn trace(
    model: &EventGraph<'_>,
    part: &Subgraph,
    plan: &Plan,
    iteration: &Iteration,
    budget: &Budget,
) -> Result<FiringCircuit, Exhausted> {
    let (first, positions) = (&iteration.checkpoints[0].0, 0..plan.firings.len());
    let state: Vec<Firing> = positions
        .clone()
        .flat_map(|position| first.needed(position).map(move |firing| (position, firing)))
        .collect();
    let bound = |end: usize| plan.fifos.partition_point(|fifo| fifo.to < end);
    let inputs =
        positions.map(|position| &plan.fifos[bound(position)..bound(position + 1)]).collect();
    let mut tracer = Tracer {
        model,
        part,
        plan,
        unit: iteration.unit,
        inputs,
        steps: CircuitBuilder::default(),
        links: HashMap::new(),
    };

    let replay = |(start, goals): &(Engine, Vec<i64>)| {
        let mut engine = start.clone();
        engine.keep_all();
        engine.run(goals, budget).map(|_| (engine, start.fired()))
    };
    let only = if let [only] = &iteration.checkpoints[..] { Some(replay(only)?) } else { None };
    let (leader, closing) = state[iteration.circuit[0]];
    let mut firing = (leader, closing);
    for earlier in 0..iteration.circuit.len() as i64 {
        firing.1 += plan.firings[firing.0];
        if let Some((engine, before)) = &only {
            firing = tracer.follow(engine, before, firing, earlier);
        } else {
            let segments: Vec<_> = iteration.checkpoints.iter().rev().collect();
            threads::in_order(
                &segments,
                |segment| replay(segment),
                |(engine, before)| {
                    firing = tracer.follow(&engine, &before, firing, earlier);
                },
            )?;
        }
        budget.check_time()?;
        budget.check_size(tracer.steps.bytes() / 64)?;
    }
    // Enough iterations later, no firing lies before the start.
    let depth = state
        .iter()
        .map(|&(position, firing)| (-firing).max(0) / plan.firings[position] + 1)
        .max()
        .unwrap_or(0);
    let later = i128::from(depth) + iteration.circuit.len() as i128;
    let renumber = |transition: usize, firing: i128| {
        (firing + later * i128::from(plan.firings[part.position(transition)])) as u128
    };
    let circuit = tracer.steps.finish((closing + plan.firings[leader]).into(), renumber);
    Ok(circuit.in_first_iteration(|transition| plan.firings[part.position(transition)] as u128))
}

impl Tracer<'_> {
    /// Back to a firing from `before` the segment. The steps lie so many iterations `earlier`.
    fn follow(
        &mut self,
        engine: &Engine,
        before: &[i64],
        mut firing: Firing,
        earlier: i64,
    ) -> Firing {
        while firing.1 >= before[firing.0] {
            let (channel, cause @ (position, number)) = self.cause(engine, firing);
            let (model, transition) = (self.model, self.part.transitions[position]);
            let phase = number.rem_euclid(self.plan.turns[position].len() as i64) as usize;
            let link =
                *self.links.entry((channel, position, phase)).or_insert_with(|| match channel {
                    Some(channel) => {
                        let channel = &model.channels[channel];
                        self.steps.link(
                            transition,
                            channel.wait,
                            model.duration(transition, phase as i128) + &channel.hold,
                        )
                    }
                    None => self.steps.link(
                        transition,
                        model.turn_wait(transition),
                        model.turn(transition, phase),
                    ),
                });
            self.steps.prepend(
                link,
                i128::from(number) - i128::from(earlier) * i128::from(self.plan.firings[position]),
            );
            firing = cause;
        }
        firing
    }

    /// The firing that set this one's date, and the channel between them.
    fn cause(&self, engine: &Engine, (position, number): Firing) -> (Option<usize>, Firing) {
        let (date, turns) = (engine.date(position, number), &self.plan.turns[position]);
        let turn = turns[(number - 1).rem_euclid(turns.len() as i64) as usize];
        if engine.date(position, number - 1) + turn * self.unit == date {
            return (None, (position, number - 1));
        }
        let through = |fifo: &Fifo| {
            let channel = &self.model.channels[fifo.channel];
            let awaited = |firings: i64| {
                channel.produce.firings_for(channel.consume.before(firings.into()) - channel.tokens)
                    as i64
            };
            let is_cause = |&producer_firing: &i64| {
                let (tokens, delay) =
                    fifo.gives[producer_firing.rem_euclid(fifo.gives.len() as i64) as usize];
                tokens > 0 && engine.date(fifo.from, producer_firing) + delay * self.unit == date
            };
            Some((
                Some(fifo.channel),
                (fifo.from, (awaited(number)..awaited(number + 1)).rfind(is_cause)?),
            ))
        };
        self.inputs[position].iter().find_map(through).expect("a date has a cause")
    }
}
