//! An ultimately periodic series in its canonical form p ⊕ q(γ^ν δ^τ)*, with its dater and counter.
//!
//! Only the *corners* of the transient p and the pattern q are stored: the monomials at which the
//! dater rises. A value is found by binary search among them. Baccelli, Cohen, Olsder and Quadrat,
//! "Synchronization and Linearity", chapter 5.

use super::term::{Term, push_corner, steps_in};
use crate::{Error, Number, Rational, Result};

/// A date for each event that never falls, and that repeats in the end: p ⊕ q(γ^ν δ^τ)*.
///
/// The form has the least period and then the shortest transient, so equal series are `==`. It is a
/// [`Dioid`](crate::Dioid), [`Complete`](crate::Complete) and [`Residuated`](crate::Residuated); `+` is ⊕,
/// `*` is ⊗, `&` is ∧ and `/` the residual. Only the corners are stored, so large exponents cost nothing.
///
/// ```
/// use dioid::series::Series;
/// use dioid::Complete;
///
/// let oven = Series::monomial(2, 7)?.star(); // two trays, 7 each
/// let line = Series::monomial(0, 10)? * oven + "g^3 d^20".parse::<Series>()?;
/// assert_eq!(line.to_string(), "d^10 + g^2 d^17 + g^3 d^20 + g^4 d^24 (g^2 d^7)*");
/// assert_eq!((line.dater(5), line.counter(30)), (24.into(), 6.into()));
/// assert_eq!(line.slope(), dioid::Rational::new(7, 2));
/// # Ok::<(), dioid::Error>(())
/// ```
///
/// # Limits
/// Nearly equal slopes or coprime periods can give a result billions of corners. And a few results, such
/// as (γ⁻¹δ⁻¹)*, fall without end towards the past, which this form cannot hold. Either is an error of
/// `try_oplus`, `try_otimes`, `checked_star` and the other checked forms, with a limit of five million
/// corners. The operators panic with its message, as on an overflow, unless they run inside
/// [`Budget::apply`](crate::Budget::apply), which then returns it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Series {
    /// The corners of the transient and of the first period; both exponents rise strictly.
    terms: Vec<Term>,
    /// How many belong to the transient.
    split: usize,
    /// Both exponents are positive and finite.
    period: Option<Term>,
}

impl Series {
    /// γ^`events` δ^`time`. A float means its shortest decimal.
    ///
    /// # Errors
    /// If `events` is neither whole nor infinite, or a number is NaN.
    pub fn monomial(events: impl Number, time: impl Number) -> Result<Self> {
        Self::polynomial([(events, time)])
    }

    /// The sum of monomials, each as (events, time).
    ///
    /// # Errors
    /// As for [`monomial`](Self::monomial).
    pub fn polynomial(terms: impl IntoIterator<Item = (impl Number, impl Number)>) -> Result<Self> {
        let mut all = Vec::new();
        for (events, time) in terms {
            let (events, time) = (events.to_decimal()?, time.to_decimal()?);
            if events.is_finite() && !events.is_integer() {
                return Err(Error::Invalid(format!(
                    "the exponent of g is {events}, but must be whole"
                )));
            }
            all.push(Term::new(events, time));
        }
        Ok(Self::of_terms(all))
    }

    /// The greatest series that keeps due dates, each as (event, date). Later events are never due.
    ///
    /// ```
    /// # use dioid::{Residuated, series::Series};
    /// let plant: Series = "d^12 (g d^5)*".parse()?;
    /// let latest = plant.residuate_left(&Series::due([(0, 30), (1, 31)])?);
    /// assert_eq!([latest.dater(0), latest.dater(1)], [14.into(), 19.into()]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an event is negative or not whole, or a number is NaN.
    pub fn due(dates: impl IntoIterator<Item = (impl Number, impl Number)>) -> Result<Self> {
        let mut all = Vec::new();
        for (event, date) in dates {
            let event = event.to_decimal()?;
            if event.is_negative() || !event.is_integer() {
                return Err(Error::Invalid(format!("events count from 0, so {event} is none")));
            }
            all.push((event, date.to_decimal()?));
        }
        all.sort_unstable();
        // From the last one back: what follows an event is due by the earliest date after it.
        let (mut terms, mut bound) = (Vec::new(), Rational::INFINITY);
        for (event, date) in all.into_iter().rev() {
            terms.push(Term::new(event + Rational::ONE, bound.clone()));
            bound = bound.min(date);
        }
        terms.push(Term::new(Rational::ZERO, bound));
        Ok(Self::of_terms(terms))
    }

    /// The terms before the pattern; all of them for a polynomial.
    pub fn transient(&self) -> &[Term] {
        &self.terms[..self.split]
    }

    /// The terms that repeat.
    pub fn pattern(&self) -> &[Term] {
        &self.terms[self.split..]
    }

    /// The least shift by which they do; `None` for a polynomial.
    pub fn period(&self) -> Option<&Term> {
        self.period.as_ref()
    }

    /// All the terms in order, which never end unless it is a polynomial.
    pub fn corners(&self) -> impl Iterator<Item = Term> + '_ {
        let shifts =
            std::iter::successors(self.period.clone(), |shift| Some(shift + self.period()?));
        let turn = move |shift: Term| self.pattern().iter().map(move |term| term + &shift);
        self.terms.iter().cloned().chain(shifts.flat_map(turn))
    }

    /// The time per event in the long run: 0 if the dates stay finite, and ∞ if they reach ∞.
    pub fn slope(&self) -> Rational {
        match (&self.period, self.terms.last()) {
            (Some(period), _) => period.slope(),
            (None, Some(last)) if last.time == Rational::INFINITY => Rational::INFINITY,
            _ => Rational::ZERO,
        }
    }

    /// The date of an event: −∞ before the first, and ∞ if it never comes.
    pub fn dater(&self, event: impl Into<Rational>) -> Rational {
        self.at(&event.into().floor())
    }

    /// The first event whose date is `time` or later; ∞ if there is none.
    pub fn counter(&self, time: impl Into<Rational>) -> Rational {
        let time = time.into();
        if time == Rational::NEG_INFINITY {
            return time;
        }
        let (index, shift) = self.position_where(&time, |date, time| date >= time);
        self.corner(index, shift.as_ref()).map_or(Rational::INFINITY, |corner| corner.events)
    }

    /// Whether it has no date before time 0 and none before event 0, so that a net can realise it.
    pub fn is_causal(&self) -> bool {
        self.terms
            .first()
            .is_none_or(|first| !first.events.is_negative() && !first.time.is_negative())
    }
}

impl Series {
    /// The corners of the transient and of the first period.
    pub(super) fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub(crate) fn of_terms(mut terms: Vec<Term>) -> Self {
        terms.sort_unstable_by(|a, b| a.events.cmp(&b.events));
        let mut corners = Vec::new();
        let real = terms.into_iter().filter(|term| !term.is_epsilon());
        real.for_each(|term| push_corner(&mut corners, term));
        Self::of_corners(corners)
    }

    pub(crate) fn of_term(events: Rational, time: Rational) -> Self {
        Self::of_terms(vec![Term::new(events, time)])
    }

    pub(super) fn of_corners(terms: Vec<Term>) -> Self {
        Self { split: terms.len(), terms, period: None }
    }

    /// Its dates repeat from the event `from` on, and `terms` are its corners up to one period later.
    pub(super) fn periodic(mut terms: Vec<Term>, from: &Rational, period: Term) -> Self {
        let mut split = terms.partition_point(|term| term.events <= *from);
        let (length, period) = least_period(&terms[split..], period);
        while split > 0 && &terms[split - 1] + &period == terms[split - 1 + length] {
            split -= 1;
        }
        terms.truncate(split + length);
        terms.shrink_to_fit();
        Self { terms, split, period: Some(period) }
    }

    /// Times a finite monomial.
    pub(super) fn shifted(&self, by: &Term) -> Self {
        let terms = self.terms.iter().map(|term| term + by).collect();
        Self { terms, split: self.split, period: self.period.clone() }
    }

    /// The greatest of its dates, or their limit.
    pub(super) fn end(&self) -> Rational {
        match (&self.period, self.terms.last()) {
            (Some(_), _) => Rational::INFINITY,
            (None, last) => last.map_or(Rational::NEG_INFINITY, |last| last.time.clone()),
        }
    }

    pub(super) fn at(&self, event: &Rational) -> Rational {
        let stored = |event: &Rational| {
            let after = self.terms.partition_point(|term| term.events <= *event);
            after
                .checked_sub(1)
                .map_or(Rational::NEG_INFINITY, |index| self.terms[index].time.clone())
        };
        match (&self.period, self.terms.last()) {
            (Some(_), _) if *event == Rational::INFINITY => Rational::INFINITY,
            (Some(period), Some(last)) if *event > last.events => {
                let turns = steps_in(&(event - &self.pattern()[0].events), &period.events);
                let shift = period.times(&turns);
                stored(&(event - shift.events)) + shift.time
            }
            _ => stored(event),
        }
    }

    /// A stored term, shifted by some whole periods.
    #[inline]
    pub(super) fn corner(&self, index: usize, shift: Option<&Term>) -> Option<Term> {
        let term = self.terms.get(index)?;
        Some(shift.map_or_else(|| term.clone(), |shift| term + shift))
    }

    /// The index and the shift of the first [corner](Self::corner) whose date `is_past` the `time`.
    pub(super) fn position_where(
        &self,
        time: &Rational,
        is_past: impl Fn(&Rational, &Rational) -> bool,
    ) -> (usize, Option<Term>) {
        let first = |time: &Rational| self.terms.partition_point(|term| !is_past(&term.time, time));
        let index = first(time);
        let Some(period) = self.period().filter(|_| index == self.terms.len() && time.is_finite())
        else {
            return (index, None);
        };
        let shift = period.times(&steps_in(&(time - &self.pattern()[0].time), &period.time));
        match first(&(time - &shift.time)) {
            index if index < self.terms.len() => (index, Some(shift)),
            _ => (self.split, Some(&shift + period)),
        }
    }
}

/// The fewest terms of a pattern that repeat, and their period.
fn least_period(pattern: &[Term], period: Term) -> (usize, Term) {
    let count = pattern.len();
    for length in (1..=count / 2).filter(|&length| count.is_multiple_of(length)) {
        let shift = &pattern[length] - &pattern[0];
        let repeats = |(early, late): (&Term, &Term)| early + &shift == *late;
        if shift.times(&(count / length).into()) == period
            && pattern.iter().zip(&pattern[length..]).all(repeats)
        {
            return (length, shift);
        }
    }
    (count, period)
}
