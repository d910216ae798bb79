//! Periodic timetables xᵢ(k) = xᵢ(1) + (k − 1)·λᵢ, and the sojourn times (*stays*) in their places.
//!
//! Once the periods are fixed, the bounds are difference constraints on the first dates. Longest
//! paths give the earliest solution, and the range of each stay.

use std::fmt;

use crate::cycles::{Digraph, Johnson};
use crate::error::or_panic;
use crate::memory::require_room;
use crate::ptime::model::constraint_graph::ConstraintGraph;
use crate::ptime::model::link::Link;
use crate::ptime::{Firing, IntervalSystem, Origin, Periods, Trajectory};
use crate::{Budget, Error, Interval, Rational, Result, threads};

/// Endless dates in which each transition fires at a fixed period. Unless a
/// [`Cadence`](crate::ptime::Cadence) asks for more, the start is free, and the first firings are as early
/// as they can be from 0 on.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let hoist = PlaceSpec::new("hoist").from("lift").to("dip").tokens(1).window(1, 3);
/// let net = Net::builder().place(bath)?.place(hoist)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let timetable = system.timetable(&5.into(), &budget)?.unwrap();
/// assert_eq!((timetable.starts(), timetable.stay(0)), (&[0.into(), 4.into()][..], Some(4.into())));
/// # Ok::<(), dioid::Error>(())
/// ```
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Timetable {
    starts: Vec<Rational>,
    periods: Vec<Rational>,
    memory: Vec<i64>,
    pub(super) margin: Option<Rational>,
    /// The bounds on the first dates.
    slacks: Johnson,
    /// In the order of the places.
    passages: Vec<Passage>,
}

/// The way of one token of each round through a place.
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Passage {
    pub(crate) place: usize,
    #[cfg_attr(not(feature = "report"), allow(dead_code))]
    pub(crate) rule: usize,
    /// The firing of the first round that takes it, and the one that brought it.
    pub(crate) exit: Firing,
    pub(crate) entry: Firing,
    /// Its stay, less the difference of their variables' starts.
    base: Rational,
}

impl IntervalSystem {
    /// A timetable in which every transition fires once each `period`; `None` if that lies outside
    /// the [range](crate::ptime::Periods::range) of a linear system.
    ///
    /// # Errors
    /// If the system has choices, the period is not finite, or the budget runs out.
    pub fn timetable(&self, period: &Rational, budget: &Budget) -> Result<Option<Timetable>> {
        budget.run(|| {
            self.require_linear("a periodic timetable")?;
            if !period.is_finite() {
                return Err(Error::Invalid("a period must be finite".into()));
            }
            Timetable::new(self, vec![period.clone(); self.names.len()], budget)
        })
    }

    /// The evidence that a system is consistent: an endless trajectory in which each part runs as
    /// fast as it and its supply allow.
    ///
    /// # Errors
    /// Unless `periods` are this system's and say so. Also if the budget runs out.
    pub fn endless_timetable(&self, periods: &Periods, budget: &Budget) -> Result<Timetable> {
        budget.run(|| {
            let fits = periods.is_consistent() && periods.rates.len() == self.names.len();
            let timetable =
                if fits { Timetable::new(self, periods.rates.clone(), budget)? } else { None };
            timetable.ok_or_else(|| {
                Error::Invalid("these periods do not show this system to be consistent".into())
            })
        })
    }

    /// The bounds on the first dates, if each variable fires at its period; `None` if they clash.
    /// No bound leads to a variable of a shorter period, so each is tightest at the first firing.
    pub(in crate::ptime) fn offsets(
        &self,
        periods: &[Rational],
        budget: &Budget,
    ) -> Result<Option<ConstraintGraph>> {
        let mut graph = Digraph::new(periods.len());
        for link in &self.links {
            let (tail, head) = link.ends();
            graph.push(tail, head, link.weight_at(&periods[link.other]), Rational::ONE);
        }
        let offsets = ConstraintGraph::new(graph, Some(Rational::ZERO), budget)?;
        Ok((offsets.positive_circuit().is_none() && self.deadlock.is_none()).then_some(offsets))
    }
}

impl Timetable {
    fn new(
        system: &IntervalSystem,
        periods: Vec<Rational>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let Some(offsets) = system.offsets(&periods, budget)? else { return Ok(None) };
        let starts = offsets.least_above(0..periods.len());
        Ok(Some(Self::of_starts(system, starts, periods, offsets)))
    }

    /// `offsets` may have further nodes.
    pub(super) fn of_starts(
        system: &IntervalSystem,
        starts: Vec<Rational>,
        periods: Vec<Rational>,
        offsets: ConstraintGraph,
    ) -> Self {
        let passage = |link: &Link| {
            let Origin::Place(place) = link.origin else { return None };
            let period = &periods[link.other];
            (*period == periods[link.variable]).then(|| Passage {
                place,
                rule: link.rule as usize,
                exit: Firing { variable: link.variable, number: 1 },
                entry: Firing { variable: link.other, number: 1 - link.delay },
                base: Rational::from(link.delay) * period + &link.initial - &link.offset,
            })
        };
        let mut passages: Vec<Passage> = system.links.iter().filter_map(passage).collect();
        passages.dedup_by_key(|passage| (passage.place, passage.exit, passage.entry));
        let (memory, slacks) = (system.memory(), offsets.into_slacks());
        Self { starts, periods, memory, margin: None, slacks, passages }
    }

    /// If it was [centred](crate::ptime::Cadence::centred), how far every stay is at least from both ends
    /// of its window. Windows that are open or a single point do not count; without others it is ∞.
    pub fn margin(&self) -> Option<&Rational> {
        self.margin.as_ref()
    }

    /// The date of any firing, also of one before the start.
    pub(crate) fn date(&self, Firing { variable, number }: Firing) -> Rational {
        &self.starts[variable] + Rational::from(number - 1) * &self.periods[variable]
    }

    /// The date of each transition's first firing.
    pub fn starts(&self) -> &[Rational] {
        &self.starts
    }

    /// The time between each transition's firings.
    pub fn periods(&self) -> &[Rational] {
        &self.periods
    }

    /// The dates of the first `firings` firings, and of as many before the start as matter to them.
    ///
    /// # Panics
    /// Where [`try_trajectory`](Self::try_trajectory) fails.
    #[track_caller]
    pub fn trajectory(&self, firings: usize) -> Trajectory {
        or_panic(self.try_trajectory(firings))
    }

    /// [`trajectory`](Self::trajectory), or the error.
    ///
    /// # Errors
    /// If the dates are too many for the memory.
    pub fn try_trajectory(&self, firings: usize) -> Result<Trajectory> {
        require_room::<Rational>(self.starts.len(), firings)?;
        let date = |variable: usize, after: i64| self.date(Firing { variable, number: after + 1 });
        let variables = || 0..self.starts.len();
        let past = |variable: usize| {
            (1..=self.memory[variable].min(firings as i64))
                .map(|back| date(variable, -back))
                .collect()
        };
        Ok(Trajectory {
            dates: variables()
                .map(|variable| (0..firings as i64).map(|after| date(variable, after)).collect())
                .collect(),
            past: variables().map(past).collect(),
        })
    }

    /// Those of one round. There are none if tokens pile up in the place.
    pub(crate) fn passages(&self, place: usize) -> &[Passage] {
        let first = self.passages.partition_point(|passage| passage.place < place);
        &self.passages[first..self.passages.partition_point(|passage| passage.place <= place)]
    }

    pub(crate) fn stay_of(&self, passage: &Passage) -> Rational {
        &self.starts[passage.exit.variable] - &self.starts[passage.entry.variable] + &passage.base
    }

    /// How long each token stays in a place of the net; `None` if tokens pile up there. Where a
    /// round has several firings, this is about the first that takes from the place.
    pub fn stay(&self, place: usize) -> Option<Rational> {
        self.passages(place).first().map(|passage| self.stay_of(passage))
    }

    /// The stays that some timetable of these periods gives that place: the margin that may be used,
    /// one place at a time. It costs two shortest-path searches.
    pub fn stays(&self, place: usize) -> Option<Interval> {
        self.stays_in(&[place], &Budget::unlimited()).ok()?.pop()?
    }

    /// The [`stays`](Self::stays) of many places, for one search from each transition.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn stays_in(&self, places: &[usize], budget: &Budget) -> Result<Vec<Option<Interval>>> {
        let firsts = || places.iter().map(|&place| self.passages(place).first());
        let ends = |passage: &Passage| (passage.entry.variable, passage.exit.variable);
        let both_ways =
            firsts().flatten().map(ends).flat_map(|(from, to)| [(from, to), (to, from)]);
        let mut pairs: Vec<(usize, usize)> = both_ways.collect();
        pairs.sort_by(Ord::cmp);
        let mut searches: Vec<_> =
            pairs.chunk_by(|a, b| a.0 == b.0).map(|group| (group, Vec::new())).collect();
        budget.run(|| {
            threads::for_parts(&mut searches, 16, &|_, part| {
                for (pairs, weights) in part {
                    let targets: Vec<usize> = pairs.iter().map(|&(_, target)| target).collect();
                    *weights = self.slacks.heaviest(pairs[0].0, &targets, budget)?;
                }
                Ok(())
            })
        })?;
        let weights: Vec<Rational> =
            searches.into_iter().flat_map(|(_, weights)| weights).collect();
        let heaviest =
            |pair: (usize, usize)| &weights[pairs.partition_point(|&other| other < pair)];
        let range = |passage: &Passage| {
            let ((from, to), base) = (ends(passage), &passage.base);
            Interval::new(heaviest((from, to)) + base, base - heaviest((to, from)))
        };
        Ok(firsts().map(|passage| range(passage?)).collect())
    }
}

impl fmt::Debug for Timetable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Timetable")
            .field("starts", &self.starts)
            .field("periods", &self.periods)
            .finish_non_exhaustive()
    }
}
