//! An algorithm portfolio for the period of one consistent strong component.
//!
//! K-Iter (`k_iter`) is strong where few transitions decide, however large the repetition vector.
//! Self-timed execution (`self_timed`) is strong where all do. They are interleaved so that each
//! has cost about as much as the other, by a count of steps that does not depend on the machine,
//! and the first to finish gives the answer.

use super::k_iter::{End, Refinement};
use super::self_timed::{Execution, Progress, Snapshot};
use crate::event_graph::EventGraph;
use crate::event_graph::model::graph::Subgraph;
use crate::{Budget, Exhausted, Rational};

/// The arcs that K-Iter may build before self-timed execution starts.
const HEAD_START: f64 = 2e3;

/// The steps of execution that take as long as one arc of a round of K-Iter, and as one with big
/// numbers.
const STEPS_PER_ARC: f64 = 100.0;
const STEPS_PER_BIG_ARC: f64 = 2e3;

/// A round of more arcs takes so much memory that it counts as many more steps.
const LARGE_ROUND: f64 = 3e5;
const STEPS_PER_LARGE_ARC: f64 = 2e4;

/// The steps that a probe may run before it unfolds anything.
const PROBE_STEPS: f64 = 2e6;

/// What is asked of a component.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::event_graph) enum Goal {
    Liveness,
    /// The period and its evidence.
    Period,
    /// The same for one of many variants of a graph, where a small one is best run at once.
    Probe {
        with_circuit: bool,
    },
}

/// The search by both methods in one component. Its fields stay valid when the budget runs out.
pub(in crate::event_graph) struct Portfolio<'a> {
    model: &'a EventGraph<'a>,
    part: &'a Subgraph,
    pub(in crate::event_graph) refinement: Refinement<'a>,
    /// The time per iteration of the component lies between them.
    pub(in crate::event_graph) bounds: [Rational; 2],
    pub(in crate::event_graph) was_run: bool,
    pub(in crate::event_graph) snapshot: Option<Snapshot>,
}

impl<'a> Portfolio<'a> {
    pub(in crate::event_graph) fn new(
        model: &'a EventGraph<'a>,
        part: &'a Subgraph,
        repetition: Vec<Rational>,
        budget: &Budget,
    ) -> Self {
        let work = part
            .transitions
            .iter()
            .zip(&repetition)
            .map(|(&transition, rounds)| model.work(transition) * rounds);
        let bounds = [work.max().unwrap_or_default(), Rational::INFINITY];
        Self {
            model,
            part,
            refinement: Refinement::new(model, part, repetition, budget),
            bounds,
            was_run: false,
            snapshot: None,
        }
    }

    pub(in crate::event_graph) fn run(
        &mut self,
        goal: Goal,
        budget: &Budget,
    ) -> Result<End, Exhausted> {
        let (mut execution, mut arcs) = (None, 0.0);
        let mut credit = if let Goal::Probe { .. } = goal { PROBE_STEPS } else { 0.0 };
        let (model, part, repetition) = (self.model, self.part, self.refinement.repetition.clone());
        let new_execution = || Execution::new(model, part, &repetition);
        loop {
            let (size, is_big) = self.refinement.next_size();
            let rate = if is_big { STEPS_PER_BIG_ARC } else { STEPS_PER_ARC };
            arcs += size;
            credit += size * if size > LARGE_ROUND { STEPS_PER_LARGE_ARC } else { rate };
            // The first round is the sufficient condition, and all that a net without weights takes.
            let is_due = match goal {
                Goal::Probe { .. } => true,
                _ => self.refinement.rounds > 0 && arcs * rate > HEAD_START * STEPS_PER_ARC,
            };
            if is_due
                && let Some(end) = self.run_iterations(
                    execution.get_or_insert_with(new_execution),
                    &mut credit,
                    goal,
                    budget,
                )?
            {
                return Ok(end);
            }
            match self.refinement.step(goal != Goal::Liveness, budget) {
                Ok(Some(end)) => {
                    self.bounds = [self.refinement.period.clone(), self.refinement.period.clone()];
                    return Ok(end);
                }
                Ok(None) => {
                    self.narrow(&[Rational::ZERO, self.refinement.period.clone()], goal, budget)
                }
                Err(Exhausted::Size) if size > LARGE_ROUND => {
                    let (execution, mut credit) =
                        (execution.get_or_insert_with(new_execution), f64::INFINITY);
                    return self
                        .run_iterations(execution, &mut credit, goal, budget)?
                        .ok_or(Exhausted::Size);
                }
                Err(cause) => return Err(cause),
            }
        }
    }

    /// Runs as many iterations as the `credit` pays for. `execution` becomes `None` if the
    /// component cannot be run.
    fn run_iterations(
        &mut self,
        execution: &mut Option<Execution<'_>>,
        credit: &mut f64,
        goal: Goal,
        budget: &Budget,
    ) -> Result<Option<End>, Exhausted> {
        while let Some(run) = execution.as_mut().filter(|run| run.cost() <= *credit) {
            *credit -= run.cost();
            let progress = run.step(budget)?;
            self.narrow(&run.bounds, goal, budget);
            let circuit = match progress {
                Progress::Dead(deadlock) => return Ok(Some(End::Dead(deadlock))),
                _ if goal == Goal::Liveness && run.iterations > 0 => None,
                Progress::Exact if goal == (Goal::Probe { with_circuit: false }) => None,
                Progress::Exact => {
                    self.snapshot = (goal == Goal::Period).then(|| run.snapshot());
                    run.circuit(budget)?
                }
                Progress::Impossible => {
                    *execution = None;
                    break;
                }
                Progress::Open => continue,
            };
            self.was_run = true;
            return Ok(Some(End::Live(circuit)));
        }
        Ok(None)
    }

    fn narrow(&mut self, [low, high]: &[Rational; 2], goal: Goal, budget: &Budget) {
        self.bounds = [low.max(&self.bounds[0]).clone(), high.min(&self.bounds[1]).clone()];
        if goal == Goal::Period {
            budget.report("period of a component", || self.bounds.clone().into());
        }
    }
}
