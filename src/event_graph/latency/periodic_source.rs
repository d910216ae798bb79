//! The latency from a periodic source to a transition that it feeds, and its checker.

use super::steady_state::{Expansion, SteadyState};
use crate::error::confirm;
use crate::event_graph::evidence::firing_circuit::verify_chain;
use crate::event_graph::{Backlog, EventGraph, Step, Wait};
use crate::{Budget, Error, Number, Rational, Result};

/// The answer of [`EventGraph::latency`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Lag {
    /// From the start of the one to the start of the other.
    pub time: Rational,
    /// The number of the source's firing, from 0.
    pub source: u128,
    /// The other transition, and the number of its firing.
    pub target: (usize, u128),
    /// Firings that wait for each other, up to the one before the target. The first is the source's,
    /// unless there is a backlog.
    pub chain: Vec<Step>,
    /// The time between the source's firings.
    pub interval: Rational,
    /// What holds back the first firing of the chain, if that is not the source.
    pub backlog: Option<Backlog>,
}

impl Lag {
    /// Checks by counting tokens that the chain forces this time. That no firing waits longer rests
    /// on the search.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, graph: &EventGraph<'_>) -> Result<()> {
        confirm(self.interval.is_finite(), || "the source never fires again".into())?;
        verify_chain(graph, self.chain.iter().cloned(), self.target, |_, _| Ok(()))?;
        let first = self.chain.first().map_or(self.target, |step| (step.transition, step.firing));
        let first_date = match &self.backlog {
            Some(backlog) => backlog.verified_date(graph, first)?,
            None => Rational::from(first.1 as i128) * &self.interval,
        };
        let time = first_date + self.chain.iter().map(|step| &step.time).sum::<Rational>()
            - Rational::from(self.source as i128) * &self.interval;
        confirm(time == self.time, || format!("the chain takes {time}"))
    }
}

impl EventGraph<'_> {
    /// The latency from the transition `from` to `to`, when the first fires at even intervals with this
    /// `period` for an iteration, and all others as early as those firings let them.
    ///
    /// A firing feeds the first firing of `to` that needs a token of it, or of a later one, along any
    /// chain of places. The initial tokens are ready at 0, and the source begins as soon as it can
    /// keep its pace. The time is that of the steady state, which keeps any [`Backlog`] that cannot
    /// drain. It costs three path searches on a graph with a node for each firing of an iteration.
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
        let (period, transitions) = (period.to_decimal()?, self.net.transitions());
        if from.max(to) >= transitions.len() || !period.is_finite() || period.is_negative() {
            return Err(Error::Invalid(
                "a latency needs two transitions, and a finite period that is not negative".into(),
            ));
        }
        budget.run(|| {
            if self.first_dependents(from, 0, budget)?[to].is_none() {
                let [from, to] = [from, to].map(|end| transitions[end].name());
                return Err(Error::Invalid(format!(
                    "no chain of places leads from `{from}` to `{to}`"
                )));
            }
            let Some(expansion) = Expansion::new(self, budget)? else {
                return Ok(Latency::TooFast);
            };
            let Some(mut state) = SteadyState::new(&expansion, from, &period, budget)? else {
                return Ok(Latency::TooFast);
            };
            let firings = 0..expansion.firings(from);
            let lateness = |firing: i128| (state.wait(firing, (from, firing)), -firing);
            let latest = firings.clone().map(lateness).max();
            if let Some((_, firing)) = latest.filter(|(time, _)| time.is_positive()) {
                return Ok(Latency::HeldUp(lag(&state, (from, -firing), (from, -firing))));
            }
            state.add_backlogs();
            let mut longest = (Rational::NEG_INFINITY, 0, 0);
            for firing in firings {
                let first_dependent =
                    self.first_dependents(from, firing, budget)?[to].unwrap_or_default();
                let time = state.wait(firing, (to, first_dependent));
                longest = if time > longest.0 { (time, firing, first_dependent) } else { longest };
            }
            Ok(Latency::Bounded(lag(&state, (from, longest.1), (to, longest.2))))
        })
    }

    /// The least period at which the transition `source` can fire at even intervals, or `None` if the
    /// graph deadlocks. It may be longer than the graph's own, at which the source may fire in bursts.
    ///
    /// ```
    /// # use dioid::{Budget, net::*, event_graph::*};
    /// let belt = PlaceSpec::new("belt").from("fill").to_weighted("pack", [3]).hold(2).capacity(3);
    /// let net = Net::builder().place(belt)?.build()?;
    /// // The third bottle must be packed before the next crate's first is filled.
    /// assert_eq!(EventGraph::new(&net)?.even_period(0, &Budget::default())?, Some(6.into()));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such transition, the graph is not consistent, or the budget runs out.
    pub fn even_period(&self, source: usize, budget: &Budget) -> Result<Option<Rational>> {
        if source >= self.net.transitions().len() {
            return Err(Error::Invalid(format!("the net has no transition {source}")));
        }
        budget.run(|| {
            let expansion = Expansion::new(self, budget)?;
            expansion.map(|expansion| expansion.even_period(source, budget)).transpose()
        })
    }

    /// For each transition, its first firing that depends on the tokens of this firing of `source`.
    fn first_dependents(
        &self,
        source: usize,
        firing: i128,
        budget: &Budget,
    ) -> Result<Vec<Option<i128>>> {
        let mut firsts = vec![None; self.net.transitions().len()];
        firsts[source] = Some(firing);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            budget.check_time()?;
            for channel in
                self.channels.iter().filter(|channel| matches!(channel.wait, Wait::Tokens(_)))
            {
                let Some(producer_firing) = firsts[channel.from] else { continue };
                let consumer_firing = channel
                    .consume
                    .firing_of(channel.tokens + channel.produce.before(producer_firing));
                if channel.to != source
                    && firsts[channel.to].is_none_or(|known| consumer_firing < known)
                {
                    (firsts[channel.to], has_changed) = (Some(consumer_firing), true);
                }
            }
        }
        Ok(firsts)
    }
}

/// The wait of `target` after a firing of the source, with its evidence.
fn lag(state: &SteadyState<'_>, source: (usize, i128), target: (usize, i128)) -> Lag {
    let (chain, backlog, iterations) = state.explain(target);
    let shifted = |(transition, firing): (usize, i128)| {
        (firing + iterations * state.expansion.firings(transition)) as u128
    };
    Lag {
        time: state.wait(source.1, target),
        source: shifted(source),
        target: (target.0, shifted(target)),
        chain,
        interval: state.interval.clone(),
        backlog,
    }
}
