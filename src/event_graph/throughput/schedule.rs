//! K-periodic schedules, and the checker that replays them.
//!
//! The dates are potentials of the constraint graph of `k_periodic`, from one cycle-ratio search.
//! For K = 1 this is Marchetti and Munier-Kordon, "Cyclic Scheduling Problems for the Synthesis of
//! Digital Signal Processing", §1.5.

use crate::budget::Ticker;
use crate::cycles::{Classes, Objective, Query};
use crate::error::confirm;
use crate::event_graph::model::graph::Channel;
use crate::event_graph::period::k_periodic::Unfolding;
use crate::event_graph::{EventGraph, Regime};
use crate::{Budget, Error, Rational, Result};

/// Start dates for all firings: each transition repeats a few dates with a period of its own.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let schedule = graph.periodic_schedule(&budget)?.unwrap();
/// assert_eq!(schedule.start(0, 1) - schedule.start(0, 0), *schedule.period());
/// schedule.verify(&graph, &budget)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Schedule {
    period: Rational,
    pub(in crate::event_graph) starts: Vec<Vec<Rational>>,
    repeats: Vec<Rational>,
}

impl EventGraph<'_> {
    /// The best schedule in which each transition has one period, or one for each round of its
    /// phases; `None` if the graph is not consistent or fails the
    /// [sufficient condition](Self::blocking_circuit).
    ///
    /// It is one cycle-ratio search on a graph of the net's own size, however large the repetition:
    /// Marchetti and Munier-Kordon, "Cyclic Scheduling Problems for the Synthesis of Digital Signal
    /// Processing", §1.5. Its period may be far above that of [`throughput`](Self::throughput).
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn periodic_schedule(&self, budget: &Budget) -> Result<Option<Schedule>> {
        budget.run(|| {
            let Some(repetition) =
                self.checked_repetition()?.ok().filter(|_| self.supplies.is_empty())
            else {
                return Ok(None);
            };
            let copies = vec![1; repetition.len()];
            let unfolding = Unfolding::new(self, &self.whole(), &repetition, &copies, budget)?;
            let period = unfolding.limit(budget)?.period;
            period
                .is_finite()
                .then(|| Schedule::at(&period, &unfolding, &repetition, &copies, budget))
                .transpose()
        })
    }

    /// A schedule that reaches the period of `regime`, which must be this graph's. Beside the
    /// critical circuit, it proves that period exact.
    ///
    /// # Errors
    /// If the graph is not consistent. Also if the budget runs out.
    pub fn optimal_schedule(&self, regime: &Regime, budget: &Budget) -> Result<Schedule> {
        budget.run(|| {
            let (Some(period), Ok(repetition)) = (regime.period(), self.checked_repetition()?)
            else {
                return Err(Error::Unsupported(
                    "the graph is not consistent, so no schedule repeats".into(),
                ));
            };
            let divides = |(q, &k): (&Rational, &usize)| (q / Rational::from(k)).is_integer();
            if regime.copies.len() != repetition.len()
                || !repetition.iter().zip(&regime.copies).all(divides)
            {
                return Err(foreign());
            }
            let unfolding =
                Unfolding::new(self, &self.whole(), &repetition, &regime.copies, budget)?;
            Schedule::at(period, &unfolding, &repetition, &regime.copies, budget)
        })
    }
}

pub(in crate::event_graph) fn foreign() -> Error {
    Error::Invalid("the regime is that of another graph".into())
}

impl Schedule {
    /// The dates of the unfolding of a whole graph at a period that it admits.
    pub(in crate::event_graph) fn at(
        period: &Rational,
        unfolding: &Unfolding,
        repetition: &[Rational],
        copies: &[usize],
        budget: &Budget,
    ) -> Result<Self> {
        let (graph, ratio) = (&unfolding.graph, period / &unfolding.scale);
        let query = Query::ratio(Objective::Max).with_budget(budget);
        let mut classes = Classes::of(graph, &query, Some(ratio.clone()))?;
        if classes
            .outcomes
            .iter()
            .any(|(_, outcome)| outcome.value != ratio || outcome.unbounded.is_some())
        {
            return Err(foreign());
        }
        classes.extend_potentials(|arc| query.reduced_weight(&graph.arc(arc), &ratio));
        let dates = &classes.potentials[..unfolding.offsets[copies.len()]];
        let origin = dates.iter().min().cloned().unwrap_or_default();
        let starts = (0..copies.len())
            .map(|t| dates[unfolding.firings(t)].iter().map(|date| date - &origin).collect());
        let repeats = repetition.iter().zip(copies).map(|(q, &k)| period * Rational::from(k) / q);
        Ok(Self { period: period.clone(), starts: starts.collect(), repeats: repeats.collect() })
    }

    /// The time per iteration of the graph.
    pub fn period(&self) -> &Rational {
        &self.period
    }

    /// The start dates of a transition's first firings, which then repeat. Each phase is a firing.
    ///
    /// # Panics
    /// If there is no such transition.
    pub fn starts(&self, transition: usize) -> &[Rational] {
        &self.starts[transition]
    }

    /// The time after which a transition repeats its [`starts`](Self::starts).
    ///
    /// # Panics
    /// If there is no such transition.
    pub fn repeats_after(&self, transition: usize) -> &Rational {
        &self.repeats[transition]
    }

    /// The start date of any firing, counted from 0.
    ///
    /// # Panics
    /// If there is no such transition.
    pub fn start(&self, transition: usize, firing: u64) -> Rational {
        self.date(transition, firing.into())
    }

    fn date(&self, transition: usize, firing: i128) -> Rational {
        let starts = &self.starts[transition];
        let count = starts.len() as i128;
        &starts[(firing % count) as usize]
            + Rational::from(firing / count) * &self.repeats[transition]
    }

    /// Replays the schedule: firings keep their order, overlap only if they may, and find their
    /// tokens ready. Each place is followed until its pattern repeats, which the budget bounds.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold. Also if the budget runs out.
    pub fn verify(&self, graph: &EventGraph<'_>, budget: &Budget) -> Result<()> {
        budget.run(|| {
            let transitions = graph.net.transitions();
            let rounds = graph.checked_repetition()?.unwrap_or_default();
            let lengths = [self.starts.len(), self.repeats.len(), rounds.len()];
            let mut dates = self.starts.iter().flatten().chain(&self.repeats).chain([&self.period]);
            confirm(lengths == [transitions.len(); 3] && dates.all(Rational::is_finite), || {
                "the schedule is that of another net".into()
            })?;
            confirm(graph.supplies.is_empty(), || "a place runs out for good".into())?;
            for (index, transition) in transitions.iter().enumerate() {
                let count = self.starts[index].len();
                confirm(count > 0 && count.is_multiple_of(transition.phases()), || {
                    format!("`{}` repeats in mid-round", transition.name())
                })?;
                let copies = Rational::from(count / transition.phases());
                confirm(&self.repeats[index] * &rounds[index] == &self.period * copies, || {
                    format!("`{}` has another period", transition.name())
                })?;
                for firing in 0..count {
                    let busy = if transition.is_reentrant() {
                        &Rational::ZERO
                    } else {
                        transition.duration(firing)
                    };
                    let start = &self.starts[index][firing];
                    confirm(
                        !start.is_negative()
                            && start + busy <= self.date(index, firing as i128 + 1),
                        || {
                            format!(
                                "firing {} of `{}` is out of turn",
                                firing + 2,
                                transition.name()
                            )
                        },
                    )?;
                }
            }
            graph.channels.iter().try_for_each(|channel| self.replay(graph, channel, budget))
        })
    }

    fn replay(&self, graph: &EventGraph<'_>, channel: &Channel, budget: &Budget) -> Result<()> {
        let (from, to) = (channel.from, channel.to);
        let name = graph.net.transitions()[to].name();
        let count = self.starts[from].len() as i128;
        let (given, taken) =
            (channel.produce.before(count), channel.consume.before(self.starts[to].len() as i128));
        let mut ticker = Ticker::new(budget);
        for firing in 0..count.saturating_mul(taken / num_integer::gcd(given, taken)) {
            ticker.tick()?;
            if channel.produce.moves_any(firing) {
                let user =
                    channel.consume.firing_of(channel.tokens + channel.produce.before(firing));
                let ready = self.date(from, firing) + graph.duration(from, firing) + &channel.hold;
                confirm(ready <= self.date(to, user), || {
                    format!("firing {} of `{name}` lacks a token", user + 1)
                })?;
            }
        }
        Ok(())
    }
}
