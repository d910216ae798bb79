//! Power iteration x ← A ⊗ x on the state, until the two bounds on the period meet. The matrix A is
//! never built: a product is one iteration of the graph, from a marking back to itself.
//!
//! The low bits of each date carry the index of the old date that it comes from. So an iteration
//! reveals one entry of A in each row, and the circuits of these entries are circuits of the graph.
//! Mostly the second iteration only shifts the first. Near ties and circuits that span several
//! iterations can take any number to settle, so from the third on the state is raised until all
//! known entries hold at the best known period. Each iteration then ends the search, or moves a
//! date for good.

use std::collections::BTreeMap;

use super::engine::{Engine, Stuck};
use super::plan::{LARGEST, Plan};
use super::snapshot::Snapshot;
use super::trace::{Iteration, trace};
use crate::cycles::{Classes, Digraph, Objective, Query};
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::{Deadlock, EventGraph, FiringCircuit, Shortage};
use crate::{Budget, Exhausted, Rational};

/// The fraction 1/`WARM_UP` of an iteration is run first, so that the first whole one starts from
/// settled dates.
const WARM_UP: i64 = 16;

/// The firings between two checkpoints, and the words that all of those may take.
const SEGMENT: i64 = 1 << 19;
const CHECKPOINT_WORDS: usize = 6 << 20;

/// The iterations after which the next starts from the dates as they are, without raising them.
const PLAIN_ITERATIONS: usize = 2;

pub(in crate::event_graph) enum Progress {
    Open,
    /// The bounds have met.
    Exact,
    Dead(Deadlock),
    /// The dates outgrow machine integers.
    Impossible,
}

pub(in crate::event_graph) struct Execution<'a> {
    model: &'a EventGraph<'a>,
    part: &'a Subgraph,
    plan: Plan,
    /// At the marking from which each iteration starts.
    engine: Engine,
    /// The dates from which the next iteration starts, in the plan's unit divided by `denominator`.
    state: Vec<i64>,
    denominator: i64,
    /// The entries of A that were seen, by the index of the old date and that of the new one.
    entries: BTreeMap<(usize, usize), i64>,
    /// The dates on the best known circuit, which win ties.
    is_favoured: Vec<bool>,
    last: Option<Iteration>,
    pub(in crate::event_graph) iterations: usize,
    /// The period lies between them.
    pub(in crate::event_graph) bounds: [Rational; 2],
}

impl<'a> Execution<'a> {
    /// `None` if the component's numbers are too large to run.
    pub(in crate::event_graph) fn new(
        model: &'a EventGraph<'a>,
        part: &'a Subgraph,
        repetition: &[Rational],
    ) -> Option<Self> {
        let plan = Plan::new(model, part, repetition)?;
        let (engine, bounds) = (Engine::new(&plan), [Rational::ZERO, Rational::INFINITY]);
        let (state, entries, is_favoured) = Default::default();
        Some(Self {
            model,
            part,
            plan,
            engine,
            state,
            denominator: 1,
            entries,
            is_favoured,
            last: None,
            iterations: 0,
            bounds,
        })
    }

    /// The steps of one iteration.
    pub(in crate::event_graph) fn cost(&self) -> f64 {
        self.plan.cost + 20.0 * self.state.len() as f64
    }

    /// One more iteration. After the first that does not deadlock, the component is live.
    pub(in crate::event_graph) fn step(&mut self, budget: &Budget) -> Result<Progress, Exhausted> {
        if self.iterations == 0 {
            if self.plan.span > LARGEST.into() {
                return Ok(Progress::Impossible);
            }
            let goals: Vec<i64> =
                self.plan.firings.iter().map(|firings| firings / WARM_UP).collect();
            if let Err(stuck) = self.engine.run(&goals, budget)? {
                return Ok(Progress::Dead(self.deadlock(&self.engine, &stuck)));
            }
            self.state = self.engine.state().collect();
            self.is_favoured = vec![false; self.state.len()];
        }
        let Some((mut engine, unit)) = self.start() else { return Ok(Progress::Impossible) };
        let mut checkpoints = Vec::new();
        for goals in self.segments(&engine) {
            checkpoints.push((engine.clone(), goals.clone()));
            if let Err(stuck) = engine.run(&goals, budget)? {
                return Ok(Progress::Dead(self.deadlock(&engine, &stuck)));
            }
        }
        self.iterations += 1;
        let labels = unit / self.denominator;
        let ends: Vec<(i64, usize)> = engine
            .state()
            .map(|date| (date / labels, (date % labels) as usize % self.state.len()))
            .collect();
        let (mean, circuit) = self.max_mean_circuit(&ends);
        let delay =
            ends.iter().zip(&self.state).map(|((end, _), start)| end - start).max().unwrap_or(0);
        let (delay, scale) =
            (Rational::from(delay), &self.plan.factor * Rational::from(self.denominator));
        self.bounds = [
            (&mean / &scale).max(self.bounds[0].clone()),
            (&delay / &scale).min(self.bounds[1].clone()),
        ];
        if mean == delay {
            self.last = Some(Iteration { checkpoints, unit, circuit });
            return Ok(Progress::Exact);
        }
        drop(checkpoints);
        self.prepare(&ends, budget)
    }

    /// The firing counts to reach in each segment of an iteration.
    fn segments(&self, engine: &Engine) -> Vec<Vec<i64>> {
        let (firings, fired) = (&self.plan.firings, engine.fired());
        let most = (CHECKPOINT_WORDS / engine.words()).max(1) as i64;
        let segments = (firings.iter().sum::<i64>() / SEGMENT).clamp(1, most);
        let goals = |segment: i64| {
            let share =
                |all: i64| (i128::from(all) * i128::from(segment) / i128::from(segments)) as i64;
            fired.iter().zip(firings).map(|(fired, &all)| fired + share(all)).collect()
        };
        (1..=segments).map(goals).collect()
    }

    /// The engine with the state's labelled dates, and the unit of its times.
    fn start(&mut self) -> Option<(Engine, i64)> {
        let earliest = self.state.iter().copied().min()?;
        self.state.iter_mut().for_each(|date| *date -= earliest);
        let (size, latest) =
            (self.state.len() as i64, Rational::from(self.state.iter().copied().max()?));
        let labels = 2 * size;
        if (latest + (&self.plan.span + Rational::ONE) * Rational::from(2 * self.denominator))
            * Rational::from(labels)
            > LARGEST.into()
        {
            return None;
        }
        let labelled = self.state.iter().zip(&self.is_favoured).zip(0..);
        let dates = labelled.map(|((date, &is_favoured), index)| {
            date * labels + index + size * i64::from(is_favoured)
        });
        let mut engine = self.engine.clone();
        engine.restart(&self.plan, dates, labels * self.denominator);
        Some((engine, labels * self.denominator))
    }

    /// The greatest cycle mean among the entries of this iteration, and its circuit as indices of
    /// the state from new to old. `ends` are (date, source).
    fn max_mean_circuit(&self, ends: &[(i64, usize)]) -> (Rational, Vec<usize>) {
        let (mut best, mut visits) =
            ((Rational::NEG_INFINITY, Vec::new()), vec![usize::MAX; ends.len()]);
        for start in 0..ends.len() {
            let mut index = start;
            while visits[index] == usize::MAX {
                (visits[index], index) = (start, ends[index].1);
            }
            if visits[index] == start {
                let sources = std::iter::successors(Some(index), |&entry| {
                    Some(ends[entry].1).filter(|&next| next != index)
                });
                let circuit: Vec<usize> = sources.collect();
                let time: i128 = circuit
                    .iter()
                    .map(|&entry| i128::from(ends[entry].0 - self.state[entry]))
                    .sum();
                best = best.max((Rational::from(time) / Rational::from(circuit.len()), circuit));
            }
        }
        best
    }

    /// Sets the state for the next iteration.
    fn prepare(&mut self, ends: &[(i64, usize)], budget: &Budget) -> Result<Progress, Exhausted> {
        for (index, &(end, source)) in ends.iter().enumerate() {
            self.entries.insert((source, index), (end - self.state[source]) / self.denominator);
        }
        if self.iterations < PLAIN_ITERATIONS + 1 {
            self.state = ends.iter().map(|&(end, _)| end).collect();
            return Ok(Progress::Open);
        }
        budget.check_size(self.entries.len() * 4)?;
        let mut graph = Digraph::new(ends.len());
        for (&(source, index), &time) in &self.entries {
            graph.push(source, index, time, 1);
        }
        let classes = Classes::of(&graph, &Query::mean(Objective::Max).with_budget(budget), None)?;
        let best = classes
            .outcomes
            .iter()
            .map(|(_, outcome)| outcome)
            .max_by_key(|outcome| &outcome.value);
        let (period, circuit) =
            best.map(|best| (&best.value, &best.cycle)).expect("each date has a source");
        self.bounds[0] = period / &self.plan.factor;
        self.is_favoured.fill(false);
        circuit.iter().for_each(|&arc| self.is_favoured[graph.arc(arc).to] = true);

        let (old, denominator) = (Rational::from(self.denominator), period.denominator());
        let raised = |(&(end, _), &start): (&(i64, usize), &i64)| {
            let date = (Rational::from(end) / &old - period).max(Rational::from(start) / &old);
            (date * &denominator).floor() / &denominator
        };
        let mut dates: Vec<Rational> = ends.iter().zip(&self.state).map(raised).collect();
        classes.longest_paths(
            &mut dates,
            |arc| Rational::from(*graph.arc(arc).weight) - period,
            |_| false,
        );
        let small =
            |value: &Rational| value.to_integer().filter(|whole: &i64| whole.abs() < LARGEST);
        let state: Option<Vec<i64>> =
            dates.iter().map(|date| small(&(date * &denominator))).collect();
        let Some(found) = state.zip(small(&denominator)) else { return Ok(Progress::Impossible) };
        (self.state, self.denominator) = found;
        Ok(Progress::Open)
    }

    /// The certificate of the lower bound, once the bounds have met at a period above 0.
    pub(in crate::event_graph) fn circuit(
        &self,
        budget: &Budget,
    ) -> Result<Option<FiringCircuit>, Exhausted> {
        let iteration = self.last.as_ref().filter(|_| self.bounds[0].is_positive());
        iteration
            .map(|iteration| trace(self.model, self.part, &self.plan, iteration, budget))
            .transpose()
    }

    /// The certificate of the upper bound, once the bounds have met.
    pub(in crate::event_graph) fn snapshot(&self) -> Snapshot {
        let scale = &self.plan.factor * Rational::from(self.denominator);
        let mut dates = self.state.iter().map(|&date| Rational::from(date) / &scale);
        let positions = 0..self.part.transitions.len();
        Snapshot {
            transitions: self.part.transitions.clone(),
            fired: self.engine.fired(),
            starts: positions
                .map(|position| dates.by_ref().take(self.engine.needed(position).count()).collect())
                .collect(),
            period: self.bounds[1].clone(),
        }
    }

    fn deadlock(&self, engine: &Engine, Stuck(fifos): &Stuck) -> Deadlock {
        let fired = engine.fired();
        let shortage = |&fifo: &usize| {
            let fifo = &self.plan.fifos[fifo];
            Shortage::of(
                &self.model.channels[fifo.channel],
                [fifo.from, fifo.to].map(|position| fired[position].into()),
            )
        };
        Deadlock::Starved(fifos.iter().rev().map(shortage).collect())
    }
}
