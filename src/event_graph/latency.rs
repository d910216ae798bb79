//! The time from a firing of a periodic source to the firing that it feeds.
//!
//! With the source's dates fixed, the least dates of all other firings are heaviest paths in the full
//! expansion, in which a token that is an iteration old takes the period off.

use std::collections::VecDeque;

use super::circuit::verify_chain;
use super::unfolding::Unfolding;
use super::{EventGraph, Step, Wait};
use crate::cycles::{Classes, Objective, Query};
use crate::error::confirm;
use crate::{Budget, Error, Exhausted, Number, Rational, Result};

/// The answer of [`EventGraph::latency`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Latency {
    /// The longest time from the start of a firing of the source to that of the firing that it feeds.
    Bounded(Lag),
    /// The source cannot fire at even intervals: this firing of its own must come later than it is due.
    HeldUp(Lag),
    /// The graph deadlocks, or its own period is longer.
    TooFast,
}

/// How long after a firing of the source another must start, and why. See [`EventGraph::latency`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Lag {
    /// From the start of the one to the start of the other.
    pub time: Rational,
    /// The number of the source's firing, from 0.
    pub source: u128,
    /// The other transition, and the number of its firing.
    pub target: (usize, u128),
    /// Firings that wait for each other, from one of the source's to the one before the target.
    pub chain: Vec<Step>,
    /// The time between the source's firings.
    pub interval: Rational,
}

impl Lag {
    /// Checks by counting tokens that the chain forces this time. That no firing waits longer rests
    /// on the search.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, graph: &EventGraph<'_>) -> Result<()> {
        verify_chain(graph, self.chain.iter().cloned(), self.target, |_, _| Ok(()))?;
        let first = self.chain.first().map_or(self.target.1, |step| step.firing);
        let head_start = Rational::from(first as i128 - self.source as i128) * &self.interval;
        let time = head_start + self.chain.iter().map(|step| &step.time).sum::<Rational>();
        confirm(time == self.time, || format!("the chain takes {time}"))
    }
}

/// The least dates of one iteration, and the arc that sets each.
struct Dates<'a> {
    graph: &'a EventGraph<'a>,
    unfolding: Unfolding,
    dates: Vec<Rational>,
    causes: Vec<Option<usize>>,
    interval: Rational,
}

impl EventGraph<'_> {
    /// The latency from the transition `from` to `to`, when the first fires at even intervals with this
    /// `period` for an iteration, and all others as early as those firings let them.
    ///
    /// A firing feeds the first firing of `to` that needs a token of it, or of a later one, along any
    /// chain of places. Initial tokens delay that. The time is that of the steady state, and costs
    /// one shortest-path search on a graph with a node for each firing of an iteration.
    ///
    /// ```
    /// # use dioid::{Budget, net::*, event_graph::*};
    /// let belt = PlaceSpec::new("belt").from("fill").to_weighted("pack", [3]).hold(1);
    /// let net = Net::builder().place(belt)?.build()?;
    /// let graph = EventGraph::new(&net)?;
    /// // The first bottle of a crate waits for two more, which come every 4.
    /// let Latency::Bounded(lag) = graph.latency(0, 1, 12, &Budget::default())? else { panic!() };
    /// assert_eq!(lag.time, 9.into());
    /// lag.verify(&graph)?;
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no chain of places leads from the one to the other, the graph is not consistent, the period
    /// is negative or not finite, or the budget runs out.
    pub fn latency(
        &self,
        from: usize,
        to: usize,
        period: impl Number,
        budget: &Budget,
    ) -> Result<Latency> {
        let (period, transitions) = (period.meant()?, self.net.transitions());
        if from.max(to) >= transitions.len() || !period.is_finite() || period.is_negative() {
            return Err(Error::Invalid(
                "a latency needs two transitions, and a finite period that is not negative".into(),
            ));
        } else if self.fed(from, 0)[to].is_none() {
            let [from, to] = [from, to].map(|own| transitions[own].name());
            return Err(Error::Invalid(format!(
                "no chain of places leads from `{from}` to `{to}`"
            )));
        }
        budget.run(|| {
            let Some(dates) = Dates::new(self, from, &period, budget)? else {
                return Ok(Latency::TooFast);
            };
            let firings = 0..dates.unfolding.firings(from).len() as i128;
            let wait = |firing: i128, target: (usize, i128)| {
                dates.date(target, &period) - Rational::from(firing) * &dates.interval
            };
            let late = firings.clone().map(|firing| (wait(firing, (from, firing)), -firing)).max();
            if let Some((time, firing)) = late.filter(|(time, _)| time.is_positive()) {
                return Ok(Latency::HeldUp(dates.lag(time, (from, -firing), (from, -firing))));
            }
            let mut longest = (Rational::NEG_INFINITY, 0, 0);
            for firing in firings {
                budget.check_time()?;
                let fed = self.fed(from, firing)[to].unwrap_or_default();
                let time = wait(firing, (to, fed));
                longest = if time > longest.0 { (time, firing, fed) } else { longest };
            }
            Ok(Latency::Bounded(dates.lag(longest.0, (from, longest.1), (to, longest.2))))
        })
    }

    /// The first firing of each transition that needs the tokens of this one.
    fn fed(&self, source: usize, firing: i128) -> Vec<Option<i128>> {
        let mut firsts = vec![None; self.net.transitions().len()];
        firsts[source] = Some(firing);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for channel in self.channels.iter().filter(|own| matches!(own.wait, Wait::Tokens(_))) {
                let Some(giver) = firsts[channel.from] else { continue };
                let taker =
                    channel.consume.firing_of(channel.tokens + channel.produce.before(giver));
                if channel.to != source && firsts[channel.to].is_none_or(|known| taker < known) {
                    (firsts[channel.to], has_changed) = (Some(taker), true);
                }
            }
        }
        firsts
    }
}

impl<'a> Dates<'a> {
    /// `None` if the graph cannot keep up.
    fn new(
        graph: &'a EventGraph<'a>,
        source: usize,
        period: &Rational,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let repetition = graph.repetition()?;
        let copies: Vec<usize> = repetition
            .iter()
            .map(Rational::to_integer)
            .collect::<Option<_>>()
            .ok_or(Exhausted::Size)?;
        let unfolding = Unfolding::new(graph, &graph.whole(), &repetition, &copies, budget)?;
        let (arcs, query) = (&unfolding.graph, Query::ratio(Objective::Max).with_budget(budget));
        let classes = Classes::of(arcs, &query, Some(period.clone()))?;
        let is_slower =
            classes.outcomes.iter().any(|(_, own)| own.value > *period || own.unbounded.is_some());
        if is_slower
            || !graph.supplies.is_empty()
            || unfolding.blocked(|time| !time.is_positive(), budget)?.is_some()
        {
            return Ok(None);
        }
        let (releases, gain) =
            (unfolding.firings(source), |arc: usize| query.gain(&arcs.arc(arc), period));
        let interval = period / Rational::from(releases.len());
        let due = |node: usize| Rational::from(node - releases.start) * &interval;
        let mut dates = vec![Rational::NEG_INFINITY; arcs.node_count()];
        releases.clone().for_each(|node| dates[node] = due(node));
        classes.spread(&mut dates, gain, |_| false);

        let mut queue: VecDeque<usize> =
            releases.clone().filter(|&node| dates[node] == due(node)).collect();
        let (mut causes, mut is_seen) = (vec![None; dates.len()], vec![false; dates.len()]);
        queue.iter().for_each(|&node| is_seen[node] = true);
        while let Some(node) = queue.pop_front() {
            for (arc, head) in classes.adjacency.from(node) {
                if !is_seen[head] && &dates[node] + gain(arc) == dates[head] {
                    (is_seen[head], causes[head]) = (true, Some(arc));
                    queue.push_back(head);
                }
            }
        }
        Ok(Some(Self { graph, unfolding, dates, causes, interval }))
    }

    /// A firing's node, and its iteration.
    fn node(&self, (transition, firing): (usize, i128)) -> (usize, i128) {
        let nodes = self.unfolding.firings(transition);
        (nodes.start + (firing % nodes.len() as i128) as usize, firing / nodes.len() as i128)
    }

    fn date(&self, firing: (usize, i128), period: &Rational) -> Rational {
        let (node, iteration) = self.node(firing);
        &self.dates[node] + Rational::from(iteration) * period
    }

    fn lag(&self, time: Rational, source: (usize, i128), target: (usize, i128)) -> Lag {
        let ((mut node, mut iteration), whole, mut steps) =
            (self.node(target), self.graph.whole(), Vec::new());
        while let Some(index) = self.causes[node] {
            let arc = self.unfolding.graph.arc(index);
            (node, iteration) =
                (arc.from, iteration - arc.transit.to_integer::<i128>().unwrap_or(0));
            if let Some(own) = self.unfolding.owner(node) {
                steps.push((
                    own,
                    node,
                    iteration,
                    self.unfolding.wait(self.graph, &whole, own, index),
                    arc.weight.clone(),
                ));
            }
        }
        // In the steady state, any later iteration is as good.
        let later = -iteration.min(0);
        let count = |own: usize| self.unfolding.firings(own).len() as i128;
        let moved = |(own, firing): (usize, i128)| (firing + later * count(own)) as u128;
        let step =
            |(transition, node, iteration, wait, time): (usize, usize, i128, Wait, Rational)| {
                let firing = (node - self.unfolding.firings(transition).start) as i128
                    + iteration * count(transition);
                Step { transition, firing: moved((transition, firing)), wait, time }
            };
        let chain = steps.into_iter().rev().map(step).collect();
        Lag {
            time,
            source: moved(source),
            target: (target.0, moved(target)),
            chain,
            interval: self.interval.clone(),
        }
    }
}
