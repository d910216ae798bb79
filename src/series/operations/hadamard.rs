//! The Hadamard product, which adds counters, and its two residuals.
//!
//! Hardouin, Cottenceau, Lagrange and Le Corronc, "Performance analysis of linear systems over semiring
//! with additive inputs".

use super::cursor::Cursor;
use super::lattice::{meet, sum};
use super::product::product;
use super::star::star;
use crate::number::limits::or_deferred;
use crate::series::term::Term;
use crate::series::{Series, limits};
use crate::{Rational, Result};

const NEVER: Rational = Rational::INFINITY;
const ALWAYS: Rational = Rational::NEG_INFINITY;

impl Series {
    /// The Hadamard product ⊙, whose [counter](Self::counter) is the sum of theirs: two streams of events
    /// merged into one. ε absorbs.
    ///
    /// ```
    /// # use dioid::series::Series;
    /// let (a, b): (Series, Series) = ("(g d^2)*".parse()?, "(g d^3)*".parse()?);
    /// let both = a.hadamard(&b);
    /// assert_eq!(both.slope(), dioid::Rational::new(6, 5));
    /// assert_eq!(both.hadamard_residual(&a), b);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub fn hadamard(&self, other: &Self) -> Self {
        or_deferred(self.try_hadamard(other), Self::default)
    }

    /// [`hadamard`](Self::hadamard), or the error.
    ///
    /// # Errors
    /// If a [limit](Series#limits) is passed.
    pub fn try_hadamard(&self, other: &Self) -> Result<Self> {
        let add =
            |a: &Rational, b: &Rational| if *a == NEVER || *b == NEVER { NEVER } else { a + b };
        Counter::of(self, other, add)?.least_from_each_time()
    }

    /// The greatest x with `factor` ⊙ x ≤ `self`.
    #[must_use]
    #[track_caller]
    pub fn hadamard_residual(&self, factor: &Self) -> Self {
        or_deferred(self.try_hadamard_residual(factor), Self::default)
    }

    /// [`hadamard_residual`](Self::hadamard_residual), or the error.
    ///
    /// # Errors
    /// If a [limit](Series#limits) is passed.
    pub fn try_hadamard_residual(&self, factor: &Self) -> Result<Self> {
        let least = |bound: &Rational, factor: &Rational| {
            if *factor == NEVER || *bound == ALWAYS { ALWAYS } else { bound - factor }
        };
        Counter::of(self, factor, least)?.most_up_to_each_time()
    }

    /// The least x with `factor` ⊙ x ≥ `self`. There is none if the factor's counter is infinite at
    /// a time that `self` reaches.
    #[track_caller]
    pub fn hadamard_dual_residual(&self, factor: &Self) -> Option<Self> {
        or_deferred(self.try_hadamard_dual_residual(factor), || Some(Self::default()))
    }

    /// [`hadamard_dual_residual`](Self::hadamard_dual_residual), or the error.
    ///
    /// # Errors
    /// If a [limit](Series#limits) is passed.
    pub fn try_hadamard_dual_residual(&self, factor: &Self) -> Result<Option<Self>> {
        let is_defined = self.terms().is_empty()
            || (factor.end() >= self.end() && factor.terms()[0].events.is_finite());
        let most = |bound: &Rational, factor: &Rational| {
            if *bound == NEVER { NEVER } else { bound - factor }
        };
        is_defined.then(|| Counter::of(self, factor, most)?.least_from_each_time()).transpose()
    }
}

/// A count for each time, which may fall. A term is a count and the time up to which it holds.
struct Counter {
    transient: Vec<Term>,
    pattern: Vec<Term>,
    /// What a turn of the pattern adds.
    period: Option<Term>,
}

impl Counter {
    /// `combine` of the two counters at each time; it is linear on finite counts.
    fn of(
        a: &Series,
        b: &Series,
        combine: impl Fn(&Rational, &Rational) -> Rational,
    ) -> Result<Self> {
        let settled = |series: &Series| {
            let finite = || series.terms().iter().rfind(|term| term.time.is_finite());
            series.pattern().first().or_else(finite).map_or(ALWAYS, |term| term.time.clone())
        };
        let from = settled(a).max(settled(b));
        let turn = a.period().into_iter().chain(b.period()).map(|period| period.time.clone());
        let turn = turn.reduce(|time, other| (&time / &other).denominator() * time);
        let last = turn.as_ref().map_or(NEVER, |turn| &from + turn);

        let (mut terms, mut time) = (Vec::new(), ALWAYS);
        let mut cursors = [a, b].map(Cursor::new);
        while time < last {
            let [x, y] = cursors
                .each_mut()
                .map(|cursor| cursor.above(&time).cloned().unwrap_or(Term::new(NEVER, NEVER)));
            time = x.time.min(y.time).min(last.clone());
            terms.push(Term::new(combine(&x.events, &y.events), time.clone()));
            limits::step(terms.len())?;
        }
        let period = turn.map(|turn| {
            let [x, y] = [a, b].map(|series| {
                series.period().map_or(Rational::ZERO, |period| &turn / period.slope())
            });
            Term::new(combine(&x, &y), turn)
        });
        let split = terms.partition_point(|term| period.is_none() || term.time <= from);
        Ok(Self { pattern: terms.split_off(split), transient: terms, period })
    }

    /// The series whose counter at each time is the least of these from then on.
    fn least_from_each_time(self) -> Result<Series> {
        let turns = star(&Series::of_terms(self.period.into_iter().collect()))?;
        Ok(sum(
            &Series::of_terms(self.transient),
            &product(&Series::of_terms(self.pattern), &turns)?,
        )?)
    }

    /// The series whose counter at each time is the greatest of these until then.
    fn most_up_to_each_time(self) -> Result<Series> {
        let Self { mut transient, pattern, period } = self;
        let rising = |mut terms: Vec<Term>| {
            for index in 1..terms.len() {
                terms[index].events =
                    terms[index].events.clone().max(terms[index - 1].events.clone());
            }
            terms
        };
        let then_constant = |mut terms: Vec<Term>| {
            terms.push(Term::new(ALWAYS, NEVER));
            Series::of_terms(rising(terms))
        };
        let Some(period) = period.filter(|period| period.events.is_positive()) else {
            transient.extend(pattern);
            return Ok(then_constant(transient));
        };
        // The greatest count since the transient repeats from the second turn on.
        let before = transient.last().map(|last| Term::new(ALWAYS, last.time.clone()));
        let again = pattern.iter().map(|term| term + &period);
        let mut first = rising(before.into_iter().chain(pattern.clone()).chain(again).collect());
        let second = first.split_off(first.len() - pattern.len());
        let since = Self { transient: first, pattern: second, period: Some(period) };
        Ok(meet(&then_constant(transient), &since.least_from_each_time()?)?)
    }
}
