//! The public methods of buffer sizing: the least capacities for one period, and the Pareto front
//! of total capacity against period.
//!
//! The front is walked from its slowest point, each time asking for a strictly shorter period.

use super::search::{Search, Target, Trial};
use crate::error::confirm;
use crate::event_graph::{EventGraph, Throughput, Wait};
use crate::net::Net;
use crate::{Budget, Error, Exhausted, Number, Rational, Result};

/// A capacity for each place, and the period that they allow. See [`EventGraph::trade_off`] for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Sizing {
    capacities: Vec<Option<u64>>,
    period: Rational,
}

/// The answer of [`EventGraph::buffers_for`] and of [`EventGraph::trade_off`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Front {
    /// By rising total. No smaller total reaches the period of any. There is none if no capacities
    /// will do, or if the search stopped before the first.
    pub points: Vec<Sizing>,
    /// The period with none but the kept capacities; `None` if the graph is dead or not consistent even so.
    pub best_period: Option<Rational>,
    /// What is known of the next point, if the budget ran out.
    pub gap: Option<Gap>,
}

/// What a search for capacities knew when it stopped. See [`EventGraph::trade_off`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Gap {
    /// The limit that was reached.
    pub cause: Exhausted,
    /// No smaller total reaches the period that was asked for, or beats the last point.
    pub least_total: u128,
    /// The cheapest capacities that were seen to do so.
    pub best: Option<Sizing>,
}

impl Sizing {
    /// By place. One from a transition to itself has none, and a [kept](EventGraph::keeping) one its own.
    pub fn capacities(&self) -> &[Option<u64>] {
        &self.capacities
    }

    /// Their sum.
    pub fn total(&self) -> u128 {
        self.capacities.iter().flatten().map(|&capacity| u128::from(capacity)).sum()
    }

    /// The period of the net with these capacities.
    pub fn period(&self) -> &Rational {
        &self.period
    }

    /// `net` with these capacities in place of its own.
    ///
    /// # Errors
    /// If they do not suit its places or their tokens.
    pub fn applied_to(&self, net: &Net) -> Result<Net> {
        if self.capacities.len() != net.places().len() {
            return Err(Error::Invalid("the capacities are those of another net".into()));
        }
        with_capacities(net, &|place| self.capacities[place])
    }

    /// Checks that `net` has this period with these capacities, by its throughput and the checker
    /// of that one's critical circuit. That no smaller total will do rests on the search.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold. Also if the budget runs out.
    pub fn verify(&self, net: &Net, budget: &Budget) -> Result<()> {
        let bounded = self.applied_to(net)?;
        let graph = EventGraph::new(&bounded)?;
        match graph.throughput(budget)? {
            Throughput::Undecided(bounds) => Err(bounds.cause().into()),
            Throughput::Dead(_) => {
                Err(Error::Refuted("the net deadlocks with these capacities".into()))
            }
            Throughput::Live(regime) => {
                confirm(regime.period() == Some(&self.period), || {
                    "the net has another period".into()
                })?;
                regime.critical_circuit().map_or(Ok(()), |circuit| circuit.verify(&graph))
            }
        }
    }
}

fn with_capacities(net: &Net, capacity: &dyn Fn(usize) -> Option<u64>) -> Result<Net> {
    let mut builder = net.rebuild()?;
    for (index, place) in net.places().iter().enumerate() {
        builder.place(net.spec(place).with_marking(place.tokens(), capacity(index)))?;
    }
    builder.build()
}

impl EventGraph<'_> {
    /// The capacities of the least total with which the period is at most `period`. The net's tokens
    /// stay, and its own capacities are set aside unless they are [kept](Self::keeping). The front has
    /// that one point.
    ///
    /// The problem is NP-hard. A spent budget is no error, but leaves a [`Gap`].
    ///
    /// # Errors
    /// On a period that is negative or not finite, and on a place without a producer or a consumer.
    #[doc(alias("buffer sizing", "storage distribution"))]
    pub fn buffers_for(&self, period: impl Number, budget: &Budget) -> Result<Front> {
        match period.to_decimal()? {
            period if period.is_finite() && !period.is_negative() => {
                self.size(Some(period), budget)
            }
            _ => Err(Error::Invalid("a period must be finite and not negative".into())),
        }
    }

    /// Each total capacity that buys a shorter period: from the least that is live to the least that
    /// reaches the period without capacities. The net's tokens stay, and its capacities are set aside.
    ///
    /// ```
    /// use dioid::event_graph::EventGraph;
    /// use dioid::net::{Net, PlaceSpec, TransitionSpec};
    /// let net = Net::builder()
    ///     .transition(TransitionSpec::new("a").duration(3))?
    ///     .transition(TransitionSpec::new("b").duration(2))?
    ///     .place(PlaceSpec::new("queue").from("a").to("b"))?
    ///     .build()?;
    /// let front = EventGraph::new(&net)?.trade_off(&Default::default())?;
    /// let points: Vec<_> = front.points.iter().map(|point| (point.total(), point.period().clone())).collect();
    /// assert_eq!(points, [(1, 5.into()), (2, 3.into())]);
    /// front.points[1].verify(&net, &Default::default())?;
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// On a place without a producer or a consumer, and if the period without capacities is 0, so
    /// that there is no last point. A spent budget is no error, but leaves a [`Gap`].
    #[doc(alias("pareto"))]
    pub fn trade_off(&self, budget: &Budget) -> Result<Front> {
        self.size(None, budget)
    }

    fn size(&self, wanted: Option<Rational>, budget: &Budget) -> Result<Front> {
        let (net, places) = (self.net, self.net.places());
        self.place_channels()?;
        let mut front = Front { points: Vec::new(), best_period: None, gap: None };
        let filled = |place: usize| {
            if self.is_sized(place) {
                Some(places[place].tokens())
            } else {
                self.kept_capacity(place)
            }
        };
        let held: i128 = (0..places.len()).filter_map(filled).map(i128::from).sum();
        let loose = with_capacities(net, &|place| self.kept_capacity(place))?;
        let (repetition, best) = match EventGraph::new(&loose)?.throughput(budget)? {
            Throughput::Live(regime) => match regime.repetition().zip(regime.period()) {
                Some((repetition, period)) => (repetition.to_vec(), period.clone()),
                None => return Ok(front),
            },
            Throughput::Dead(_) => return Ok(front),
            Throughput::Undecided(bounds) => {
                return Ok(Front {
                    gap: Some(Gap { cause: bounds.cause(), least_total: held as u128, best: None }),
                    ..front
                });
            }
        };
        front.best_period = Some(best.clone());
        let full = with_capacities(net, &filled)?;
        let graph = EventGraph { kept: self.kept.clone(), ..EventGraph::new(&full)? };
        let never_ends = !best.is_positive() && graph.has_timed_circuit();
        match &wanted {
            None if never_ends => return Err(Error::Unsupported(NO_LAST_POINT.into())),
            Some(period) if *period < best || (never_ends && !period.is_positive()) => {
                return Ok(front);
            }
            _ => {}
        }

        let mut search = Search::new(graph, repetition, budget);
        let report = |low: i128, high: Option<i128>| {
            budget.report("total capacity", || {
                (
                    (held + low).into(),
                    high.map_or(Rational::INFINITY, |total| (held + total).into()),
                )
            });
        };
        let mut trials: Vec<Trial> = Vec::new();
        let walk = || match wanted {
            Some(period) => {
                search.cheapest(Target::UpTo(period), &report).map(|trial| trials.push(trial))
            }
            None => walk_front(&mut search, &best, &report, &mut trials),
        };
        if let Err(cause) = budget.enforce(walk).flatten() {
            // A point may yet have been beaten at its own total.
            let least = search.least_total().max(trials.last().map_or(0, Trial::total));
            let best = search.best().map(|trial| self.sizing(trial));
            front.gap = Some(Gap { cause, least_total: (held + least) as u128, best });
        }
        front.points = trials.iter().map(|trial| self.sizing(trial)).collect();
        Ok(front)
    }

    /// A place from a transition to itself gets no capacity, as only that transition could free it.
    fn is_sized(&self, place: usize) -> bool {
        let channel = self.channel(Wait::Tokens(place));
        channel.is_some_and(|channel| channel.from != channel.to) && !self.kept.contains(&place)
    }

    fn kept_capacity(&self, place: usize) -> Option<u64> {
        self.net.places()[place].capacity().filter(|_| self.kept.contains(&place))
    }

    fn sizing(&self, trial: &Trial) -> Sizing {
        let mut free_capacities = trial.free_capacities.iter();
        let capacity = |place: usize| match self.is_sized(place) {
            true => Some(
                self.net.places()[place].tokens().saturating_add(*free_capacities.next()? as u64),
            ),
            false => self.kept_capacity(place),
        };
        let capacities = (0..self.net.places().len()).map(capacity).collect();
        Sizing { capacities, period: trial.period.clone() }
    }

    /// Whether some circuit through several transitions takes time.
    fn has_timed_circuit(&self) -> bool {
        let is_timed = |&index: &usize| {
            let channel = &self.channels[index];
            let durations = self.net.transitions()[channel.from].durations();
            channel.from != channel.to
                && (channel.hold.is_positive() || durations.iter().any(Rational::is_positive))
        };
        self.components(&self.whole()).iter().any(|part| part.channels.iter().any(is_timed))
    }
}

const NO_LAST_POINT: &str = "without capacities the period is 0, so more room always helps and there \
    is no last point; ask for a period, as with --period";

fn walk_front(
    search: &mut Search<'_>,
    best: &Rational,
    report: &dyn Fn(i128, Option<i128>),
    trials: &mut Vec<Trial>,
) -> Result<(), Exhausted> {
    let mut period = Rational::INFINITY;
    while period > *best {
        let trial = search.cheapest(Target::Below(period), report)?;
        period = trial.period.clone();
        trials.pop_if(|last| last.total() == trial.total());
        trials.push(trial);
    }
    Ok(())
}
