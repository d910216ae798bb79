//! Iterations from one marking back to itself, until the two bounds on the period meet.
//!
//! The low bits of each date name the date of the old state that it comes from. So a lap shows one
//! entry of the state's matrix in each row, and the circuits of these entries are real ones. Mostly the
//! second lap only shifts the first. Near ties and circuits that span several iterations can take any
//! number of laps to settle like that, so from the third on the state is first raised until all known
//! entries hold at the best known period. Each lap then ends the search, or moves a date for good.

use std::collections::BTreeMap;

use super::engine::{Engine, Stuck};
use super::plan::{LARGEST, Plan};
use super::snapshot::Snapshot;
use super::trace::{Lap, trace};
use crate::cycles::{Classes, Digraph, Objective, Query};
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::{Deadlock, EventGraph, FiringCircuit, Shortage};
use crate::{Budget, Exhausted, Rational};

/// The part of an iteration that is run first, so that the first lap starts from settled dates.
const WARM_UP: i64 = 16;

/// The firings between two checkpoints, and the words that all of those may take.
const SEGMENT: i64 = 1 << 19;
const CHECKPOINT_WORDS: usize = 6 << 20;

/// The laps that start where the last one ended.
const PLAIN_LAPS: usize = 2;

pub(in crate::event_graph) enum Progress {
    Open,
    /// The bounds have met.
    Exact,
    Dead(Deadlock),
    /// The dates outgrow machine integers.
    Impossible,
}

pub(in crate::event_graph) struct Laps<'a> {
    model: &'a EventGraph<'a>,
    part: &'a Subgraph,
    plan: Plan,
    /// At the marking from which each lap starts.
    engine: Engine,
    /// The dates from which the next lap starts, in the plan's unit divided by `fineness`.
    state: Vec<i64>,
    fineness: i64,
    /// The entries that were seen, by the old date and the new one.
    entries: BTreeMap<(usize, usize), i64>,
    /// The dates on the best known circuit, which win ties.
    is_favoured: Vec<bool>,
    last: Option<Lap>,
    pub(in crate::event_graph) count: usize,
    /// The period lies between them.
    pub(in crate::event_graph) bounds: [Rational; 2],
}

impl<'a> Laps<'a> {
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
            fineness: 1,
            entries,
            is_favoured,

            last: None,
            count: 0,
            bounds,
        })
    }

    /// The steps of one lap.
    pub(in crate::event_graph) fn cost(&self) -> f64 {
        self.plan.cost + 20.0 * self.state.len() as f64
    }

    /// One more lap. After the first that does not deadlock, the component is live.
    pub(in crate::event_graph) fn step(&mut self, budget: &Budget) -> Result<Progress, Exhausted> {
        if self.count == 0 {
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
        self.count += 1;
        let labels = unit / self.fineness;
        let ends: Vec<(i64, usize)> = engine
            .state()
            .map(|date| (date / labels, (date % labels) as usize % self.state.len()))
            .collect();
        let (mean, circuit) = self.steepest_circuit(&ends);
        let delay =
            ends.iter().zip(&self.state).map(|((end, _), start)| end - start).max().unwrap_or(0);
        let (delay, scale) =
            (Rational::from(delay), &self.plan.factor * Rational::from(self.fineness));
        self.bounds = [
            (&mean / &scale).max(self.bounds[0].clone()),
            (&delay / &scale).min(self.bounds[1].clone()),
        ];
        if mean == delay {
            self.last = Some(Lap { checkpoints, unit, circuit });
            return Ok(Progress::Exact);
        }
        drop(checkpoints);
        self.prepare(&ends, budget)
    }

    /// The goals of each segment of a lap.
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
        if (latest + (&self.plan.span + Rational::ONE) * Rational::from(2 * self.fineness))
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
        engine.restart(&self.plan, dates, labels * self.fineness);
        Some((engine, labels * self.fineness))
    }

    /// Of the entries of this lap, with its dates from new to old. `ends` are (date, source).
    fn steepest_circuit(&self, ends: &[(i64, usize)]) -> (Rational, Vec<usize>) {
        let (mut best, mut visits) =
            ((Rational::NEG_INFINITY, Vec::new()), vec![usize::MAX; ends.len()]);
        for start in 0..ends.len() {
            let mut index = start;
            while visits[index] == usize::MAX {
                (visits[index], index) = (start, ends[index].1);
            }
            if visits[index] == start {
                let sources = std::iter::successors(Some(index), |&own| {
                    Some(ends[own].1).filter(|&next| next != index)
                });
                let circuit: Vec<usize> = sources.collect();
                let time: i128 =
                    circuit.iter().map(|&own| i128::from(ends[own].0 - self.state[own])).sum();
                best = best.max((Rational::from(time) / Rational::from(circuit.len()), circuit));
            }
        }
        best
    }

    /// The state for the next lap.
    fn prepare(&mut self, ends: &[(i64, usize)], budget: &Budget) -> Result<Progress, Exhausted> {
        for (index, &(end, source)) in ends.iter().enumerate() {
            self.entries.insert((source, index), (end - self.state[source]) / self.fineness);
        }
        if self.count < PLAIN_LAPS + 1 {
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

        let (old, fineness) = (Rational::from(self.fineness), period.denominator());
        let raised = |(&(end, _), &start): (&(i64, usize), &i64)| {
            let date = (Rational::from(end) / &old - period).max(Rational::from(start) / &old);
            (date * &fineness).floor() / &fineness
        };
        let mut dates: Vec<Rational> = ends.iter().zip(&self.state).map(raised).collect();
        classes.spread(
            &mut dates,
            |arc| Rational::from(*graph.arc(arc).weight) - period,
            |_| false,
        );
        let small = |value: &Rational| value.to_integer().filter(|own: &i64| own.abs() < LARGEST);
        let state: Option<Vec<i64>> = dates.iter().map(|date| small(&(date * &fineness))).collect();
        let Some(found) = state.zip(small(&fineness)) else { return Ok(Progress::Impossible) };
        (self.state, self.fineness) = found;
        Ok(Progress::Open)
    }

    /// The evidence from below, once the bounds have met at a period above 0.
    pub(in crate::event_graph) fn circuit(
        &self,
        budget: &Budget,
    ) -> Result<Option<FiringCircuit>, Exhausted> {
        let lap = self.last.as_ref().filter(|_| self.bounds[0].is_positive());
        lap.map(|lap| trace(self.model, self.part, &self.plan, lap, budget)).transpose()
    }

    /// The evidence from above, once the bounds have met.
    pub(in crate::event_graph) fn snapshot(&self) -> Snapshot {
        let scale = &self.plan.factor * Rational::from(self.fineness);
        let mut dates = self.state.iter().map(|&date| Rational::from(date) / &scale);
        let positions = 0..self.part.transitions.len();
        Snapshot {
            transitions: self.part.transitions.clone(),
            fired: self.engine.fired(),
            starts: positions
                .map(|own| dates.by_ref().take(self.engine.needed(own).count()).collect())
                .collect(),
            period: self.bounds[1].clone(),
        }
    }

    fn deadlock(&self, engine: &Engine, Stuck(lanes): &Stuck) -> Deadlock {
        let fired = engine.fired();
        let shortage = |&lane: &usize| {
            let lane = &self.plan.lanes[lane];
            Shortage::of(
                &self.model.channels[lane.channel],
                [lane.from, lane.to].map(|own| fired[own].into()),
            )
        };
        Deadlock::Starved(lanes.iter().rev().map(shortage).collect())
    }
}
