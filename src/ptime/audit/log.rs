//! Dates that were planned or recorded.

use crate::ptime::Start;
use crate::{Number, Rational};

/// The dates of each transition's firings, for an [audit](crate::ptime::IntervalSystem::audit).
///
/// Dates that give every transition the same number of firings, or of rounds, are a *plan* for that
/// horizon. Any others are a *record*, which holds every firing up to its last date.
///
/// ```
/// use dioid::ptime::Log;
/// let (dips, lifts) = (vec![0.into(), 7.into()], vec![5.into()]);
/// let log = Log::new(vec![dips, lifts]).until(20).with_any_start();
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Log {
    pub(crate) dates: Vec<Vec<Rational>>,
    /// The firings that each transition made before its first date.
    pub(crate) before: Vec<i64>,
    pub(crate) is_unwatched: Vec<bool>,
    pub(crate) until: Option<Rational>,
    pub(in crate::ptime) start: Start,
    pub(in crate::ptime) has_any_start: bool,
    /// For each transition, the part that each firing moved, or nothing.
    pub(in crate::ptime) cases: Vec<Vec<usize>>,
}

impl Log {
    /// A list of finite dates for each transition, from its first firing on.
    pub fn new(dates: Vec<Vec<Rational>>) -> Self {
        let (before, is_unwatched) = (vec![0; dates.len()], vec![false; dates.len()]);
        let (cases, start) = (vec![Vec::new(); dates.len()], Start::Free);
        Self { dates, before, is_unwatched, until: None, start, has_any_start: false, cases }
    }

    /// The dates of each transition.
    pub fn dates(&self) -> &[Vec<Rational>] {
        &self.dates
    }

    /// Makes it a record that is complete up to this date. Later dates are dropped.
    pub fn until(mut self, date: impl Number) -> Self {
        let date = date.to_decimal().unwrap_or(Rational::INFINITY);
        for dates in &mut self.dates {
            dates.truncate(dates.iter().position(|logged| *logged > date).unwrap_or(dates.len()));
        }
        Self { until: Some(date), ..self }
    }

    /// Says that a transition had already made some firings before its first date.
    ///
    /// # Panics
    /// If it has no such transition.
    pub fn after(mut self, transition: usize, firings: u32) -> Self {
        self.before[transition] = firings.into();
        self
    }

    /// Says that nobody watched a transition, so that its bounds go unchecked.
    ///
    /// # Panics
    /// If it has no such transition.
    pub fn without(mut self, transition: usize) -> Self {
        self.is_unwatched[transition] = true;
        self.dates[transition].clear();
        self
    }

    /// Says which part each firing of a transition moved: a number for each date. Where parts pass the
    /// two ends of a place in different orders, the audit judges each by its own stay.
    ///
    /// # Panics
    /// If it has no such transition.
    pub fn with_cases(mut self, transition: usize, cases: Vec<usize>) -> Self {
        self.cases[transition] = cases;
        self
    }

    /// What is known of the initial tokens. The start is free by default.
    pub fn with_start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Lets it begin at any marking that the net can reach. The audit takes the one that fits best.
    /// The tokens there may be of any age, but were brought by the first date.
    pub fn with_any_start(self) -> Self {
        Self { has_any_start: true, ..self }
    }

    pub(crate) fn first_date(&self) -> Rational {
        self.dates.iter().flatten().min().cloned().unwrap_or(Rational::INFINITY)
    }

    pub(crate) fn last_date(&self) -> Rational {
        let last = || self.dates.iter().flatten().max().cloned().unwrap_or(Rational::NEG_INFINITY);
        self.until.clone().unwrap_or_else(last)
    }
}
