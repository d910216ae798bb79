//! Periodic timetables, and the margins that they leave.

use std::fmt;

use super::unrolled::Solved;
use super::{IntervalSystem, Origin, Side, Trajectory};
use crate::cycles::{Classes, Digraph, Objective, Query};
use crate::error::or_panic;
use crate::memory::require_room;
use crate::{Budget, Error, Interval, Rational, Result};

/// Endless dates in which each transition fires at a fixed period. The start is free, and the first
/// firings are as early as they can be from 0 on.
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Timetable {
    starts: Vec<Rational>,
    periods: Vec<Rational>,
    #[cfg_attr(feature = "serde", serde(skip))]
    memory: Vec<i64>,
    /// The bounds on the first dates.
    #[cfg_attr(feature = "serde", serde(skip))]
    offsets: Solved,
    /// For each place, the arc of its lower bound and its least stay.
    #[cfg_attr(feature = "serde", serde(skip))]
    places: Vec<Option<(usize, Rational)>>,
}

impl IntervalSystem {
    /// A timetable in which every transition fires once each `period`; `None` if that lies outside
    /// the [range](super::Periods::range) of a linear system.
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
}

impl Timetable {
    /// No bound leads to a variable of a shorter period, so each is tightest at the first firing.
    pub(super) fn new(
        system: &IntervalSystem,
        periods: Vec<Rational>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let (mut graph, mut places) =
            (Digraph::new(periods.len()), vec![None; system.arrivals.len()]);
        for link in &system.links {
            let (tail, head, weight, shift) = link.arc();
            let arc = graph.push(
                tail,
                head,
                weight - Rational::from(shift) * &periods[link.other],
                Rational::ONE,
            );
            if let (Origin::Place(place), Side::Lower) = (link.origin, link.side) {
                places[place] = Some((arc, link.initial.clone()));
            }
        }
        let classes = Classes::of(
            &graph,
            &Query::mean(Objective::Max).with_budget(budget),
            Some(Rational::ZERO),
        )?;
        let offsets = Solved { graph, classes };
        if offsets.positive_circuit().is_some() || system.deadlock.is_some() {
            return Ok(None);
        }
        Ok(Some(Self {
            starts: offsets.least_above(0..periods.len()),
            periods,
            memory: system.memory(),
            offsets,
            places,
        }))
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
        let date = |variable: usize, after: i64| {
            &self.starts[variable] + Rational::from(after) * &self.periods[variable]
        };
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

    /// The producer and consumer of a place that both pass at one period, and what must be added to
    /// the difference of their starts to give a token's stay.
    fn place(&self, place: usize) -> Option<(usize, usize, Rational)> {
        let (arc, least) = self.places.get(place)?.as_ref()?;
        let arc = self.offsets.graph.arc(*arc);
        (self.periods[arc.from] == self.periods[arc.to])
            .then(|| (arc.from, arc.to, least - arc.weight))
    }

    /// How long each token stays in a place of the net; `None` if tokens pile up there.
    pub fn stay(&self, place: usize) -> Option<Rational> {
        let (from, to, base) = self.place(place)?;
        Some(&self.starts[to] - &self.starts[from] + base)
    }

    /// The stays that some timetable of these periods gives that place: the margin that may be used,
    /// one place at a time. It costs two shortest-path searches.
    pub fn stays(&self, place: usize) -> Option<Interval> {
        let (from, to, base) = self.place(place)?;
        Interval::new(
            &self.offsets.least_above([from])[to] + &base,
            &base - &self.offsets.least_above([to])[from],
        )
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
