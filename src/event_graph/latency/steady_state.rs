//! The steady state of an event graph that is driven by a periodic source.
//!
//! In the full expansion at the period P, an arc of time w and k iterations gains w − kP. The date of a
//! firing, less P for each iteration before it, is the heaviest path to it from time 0 or from a
//! release of the source. A path from time 0 that spans many iterations keeps its weight only by going
//! round a critical circuit, one of gain 0. So the upper limit of the dates is the heaviest path from
//! a release, or from time 0 through a critical node: the spectral projector of Baccelli, Cohen,
//! Olsder and Quadrat, "Synchronization and Linearity", §3.7. Each search is Dijkstra's, O(m log n).

use std::collections::VecDeque;

use crate::cycles::{Adjacency, Classes, Components, Objective, Query};
use crate::event_graph::period::k_periodic::Unfolding;
use crate::event_graph::{Backlog, EventGraph, Step};
use crate::{Budget, Exhausted, Rational, Result};

/// A live graph with a node for each firing of an iteration.
pub(in crate::event_graph) struct Expansion<'a> {
    graph: &'a EventGraph<'a>,
    unfolding: Unfolding,
}

impl<'a> Expansion<'a> {
    /// `None` if the graph deadlocks.
    pub(in crate::event_graph) fn new(
        graph: &'a EventGraph<'a>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let repetition = graph.checked_repetition()??;
        let copies: Option<Vec<usize>> = repetition.iter().map(Rational::to_integer).collect();
        let copies = copies.ok_or(Exhausted::Size)?;
        let unfolding = Unfolding::new(graph, &graph.whole(), &repetition, &copies, budget)?;
        let is_live = graph.supplies.is_empty() && unfolding.blocked(|_| true, budget)?.is_none();
        Ok(is_live.then_some(Self { graph, unfolding }))
    }

    /// How often a transition fires in an iteration.
    pub(in crate::event_graph) fn firings(&self, transition: usize) -> i128 {
        self.unfolding.firings(transition).len() as i128
    }

    /// The greatest cycle ratio, once the source's firings are tied to equal shares of an iteration.
    pub(super) fn even_period(self, source: usize, budget: &Budget) -> Result<Rational> {
        let (releases, mut arcs) = (self.unfolding.firings(source), self.unfolding.graph);
        let share = Rational::from(releases.len()).recip();
        for node in releases.skip(1) {
            arcs.push(node - 1, node, Rational::ZERO, -&share);
            arcs.push(node, node - 1, Rational::ZERO, share.clone());
        }
        let query = Query::ratio(Objective::Max).with_budget(budget);
        let classes = Classes::of(&arcs, &query, Some(Rational::ZERO))?;
        Ok(classes.values().into_iter().fold(Rational::ZERO, Rational::max))
    }

    /// A firing's node, and its iteration.
    fn node(&self, (transition, firing): (usize, i128)) -> (usize, i128) {
        let count = self.firings(transition);
        (self.unfolding.firings(transition).start + (firing % count) as usize, firing / count)
    }

    /// The iterations that a path spans.
    fn span(&self, arcs: &[usize]) -> i128 {
        let transit = |&arc: &usize| self.unfolding.graph.arc(arc).transit.to_integer::<i128>();
        arcs.iter().filter_map(transit).sum()
    }

    /// The firings along a path that begins in this iteration.
    fn steps(&self, arcs: &[usize], mut iteration: i128) -> Vec<Step> {
        let (unfolding, whole, mut steps) = (&self.unfolding, self.graph.whole(), Vec::new());
        for &index in arcs {
            let arc = unfolding.graph.arc(index);
            if let Some(transition) = unfolding.owner(arc.from) {
                let position = (arc.from - unfolding.firings(transition).start) as i128;
                let firing = (position + iteration * self.firings(transition)) as u128;
                let wait = unfolding.wait(self.graph, &whole, transition, index);
                steps.push(Step { transition, firing, wait, time: arc.weight.clone() });
            }
            iteration += self.span(&[index]);
        }
        steps
    }
}

/// The dates of one iteration, counted from the source's first firing in it.
pub(in crate::event_graph) struct SteadyState<'a> {
    pub(in crate::event_graph) expansion: &'a Expansion<'a>,
    pub(super) interval: Rational,
    source: usize,
    period: &'a Rational,
    classes: Classes,
    dates: Vec<Rational>,
    /// The heaviest paths from time 0. Empty until the backlogs are added.
    from_zero: Vec<Rational>,
    /// The firings on critical circuits.
    critical: Vec<usize>,
    /// The date of the source's first firing.
    start: Rational,
}

impl<'a> SteadyState<'a> {
    /// The dates that the releases alone force. `None` if the graph cannot keep up.
    pub(in crate::event_graph) fn new(
        expansion: &'a Expansion<'a>,
        source: usize,
        period: &'a Rational,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let (arcs, query) =
            (&expansion.unfolding.graph, Query::ratio(Objective::Max).with_budget(budget));
        let classes = Classes::of(arcs, &query, Some(period.clone()))?;
        if classes.outcomes.iter().any(|(_, outcome)| outcome.value > *period) {
            return Ok(None);
        }
        let mut state = Self {
            expansion,
            interval: period / Rational::from(expansion.firings(source)),
            source,
            period,
            classes,
            dates: Vec::new(),
            from_zero: Vec::new(),
            critical: Vec::new(),
            start: Rational::ZERO,
        };
        state.dates = state.heaviest_paths(state.releases());
        Ok(Some(state))
    }

    /// Adds the delays from the start that never drain. The source must not be held up.
    pub(super) fn add_backlogs(&mut self) {
        self.from_zero = self.heaviest_paths(self.origins());
        let lateness = self.releases().map(|(node, due)| &self.from_zero[node] - due);
        self.start = lateness.fold(Rational::ZERO, Rational::max);
        let (tight, _) = self.tight_graph();
        let components = Components::of(&tight);
        let is_critical =
            |&node: &usize| tight.from(node).any(|(_, head)| components.same(node, head));
        self.critical = self.origins().map(|(node, _)| node).filter(is_critical).collect();
        self.dates = self.heaviest_paths(self.releases().chain(self.backlogs()));
    }

    /// The time from when a firing of the source is due to the start of `target`.
    pub(in crate::event_graph) fn wait(&self, release: i128, target: (usize, i128)) -> Rational {
        let (node, iteration) = self.expansion.node(target);
        &self.dates[node] + Rational::from(iteration) * self.period
            - Rational::from(release) * &self.interval
    }

    /// The chain that sets the date of `target`, and the backlog before it. They lead to the same
    /// firing of a later iteration if they need more time; the last result says how much later.
    pub(super) fn explain(&self, target: (usize, i128)) -> (Vec<Step>, Option<Backlog>, i128) {
        let (expansion, (end, iteration)) = (self.expansion, self.expansion.node(target));
        if let Some((_, path)) = self.tight_path(&self.dates, self.releases(), end) {
            let first = iteration - expansion.span(&path);
            return (expansion.steps(&path, first.max(0)), None, -first.min(0));
        }
        let (entry, path) = self.tight_path(&self.dates, self.backlogs(), end).unwrap_or_default();
        let (_, lead) = self.tight_path(&self.from_zero, self.origins(), entry).unwrap_or_default();
        let circuit = self.critical_circuit(entry);
        let [before, lap, after] = [&lead, &circuit, &path].map(|arcs| expansion.span(arcs));
        let laps = num_integer::div_ceil(iteration - before - after, lap).max(1);
        let backlog = Backlog {
            start: self.start.clone(),
            lead: expansion.steps(&lead, 0),
            circuit: expansion.steps(&circuit, before),
            laps: laps as u128,
        };
        let first = before + laps * lap;
        (expansion.steps(&path, first), Some(backlog), first + after - iteration)
    }

    /// The source's firings, and when they are due.
    fn releases(&self) -> impl Iterator<Item = (usize, Rational)> {
        let nodes = self.expansion.unfolding.firings(self.source);
        nodes.zip(0_usize..).map(|(node, index)| (node, Rational::from(index) * &self.interval))
    }

    /// No firing comes before time 0.
    fn origins(&self) -> impl Iterator<Item = (usize, Rational)> {
        let firings = self.expansion.unfolding.offsets.last().copied().unwrap_or(0);
        (0..firings).map(|node| (node, Rational::ZERO))
    }

    fn backlogs(&self) -> impl Iterator<Item = (usize, Rational)> {
        self.critical.iter().map(|&node| (node, &self.from_zero[node] - &self.start))
    }

    fn gain(&self, arc: usize) -> Rational {
        let arc = self.expansion.unfolding.graph.arc(arc);
        arc.weight - arc.transit * self.period
    }

    fn heaviest_paths(&self, seeds: impl Iterator<Item = (usize, Rational)>) -> Vec<Rational> {
        let mut dates = vec![Rational::NEG_INFINITY; self.classes.adjacency.node_count()];
        for (node, date) in seeds {
            dates[node] = date.max(dates[node].clone());
        }
        self.classes.longest_paths(&mut dates, |arc| self.gain(arc), |_| false);
        dates
    }

    /// The first node and the arcs of a path without slack from one of the seeds to `end`.
    fn tight_path(
        &self,
        dates: &[Rational],
        seeds: impl Iterator<Item = (usize, Rational)>,
        end: usize,
    ) -> Option<(usize, Vec<usize>)> {
        let mut queue: VecDeque<usize> =
            seeds.filter(|(node, date)| dates[*node] == *date).map(|(node, _)| node).collect();
        let (mut causes, mut is_seen) = (vec![None; dates.len()], vec![false; dates.len()]);
        queue.iter().for_each(|&node| is_seen[node] = true);
        while let Some(node) = queue.pop_front() {
            for (arc, head) in self.classes.adjacency.from(node) {
                if !is_seen[head] && &dates[node] + self.gain(arc) == dates[head] {
                    (is_seen[head], causes[head]) = (true, Some((arc, node)));
                    queue.push_back(head);
                }
            }
        }
        let (mut node, mut path) = (end, Vec::new());
        while let Some((arc, tail)) = causes[node] {
            path.push(arc);
            node = tail;
        }
        path.reverse();
        is_seen[end].then_some((node, path))
    }

    /// The arcs without slack from time 0, whose circuits are the critical ones, and their indices.
    fn tight_graph(&self) -> (Adjacency, Vec<usize>) {
        let (graph, dates) = (&self.expansion.unfolding.graph, &self.from_zero);
        let ends = |&arc: &usize| (graph.arc(arc).from, graph.arc(arc).to);
        let is_tight = |arc: &usize| &dates[ends(arc).0] + self.gain(*arc) == dates[ends(arc).1];
        let arcs: Vec<usize> = (0..graph.arc_count()).filter(is_tight).collect();
        (Adjacency::new(graph.node_count(), arcs.iter().map(ends)), arcs)
    }

    fn critical_circuit(&self, node: usize) -> Vec<usize> {
        let (tight, arcs) = self.tight_graph();
        let components = Components::of(&tight);
        let first = tight.from(node).find(|&(_, head)| components.same(node, head));
        let circuit = first.map(|(arc, head)| tight.cycle_through(arc, node, head));
        circuit.into_iter().flatten().map(|arc| arcs[arc]).collect()
    }
}
