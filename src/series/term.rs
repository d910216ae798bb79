//! The monomial γⁿδᵗ. On `Term`, `+` and `-` act on the exponents, so `+` is the product ⊗.

use std::ops::{Add, Sub};

use crate::Rational;

/// The monomial γⁿδᵗ: from the event n on, the date is at least t.
///
/// ```
/// let series: dioid::series::Series = "g^2 d^3.5".parse()?;
/// let term = &series.transient()[0];
/// assert_eq!((term.events.to_string(), term.time.to_string()), ("2".into(), "7/2".into()));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Term {
    /// The exponent of γ: a whole number of any size, or −∞ for all events.
    pub events: Rational,
    /// The exponent of δ, which may be ∞.
    pub time: Rational,
}

impl Term {
    pub(super) const UNIT: Self = Self::new(Rational::ZERO, Rational::ZERO);

    pub(crate) const fn new(events: Rational, time: Rational) -> Self {
        Self { events, time }
    }

    /// Whether it is ε.
    pub(super) fn is_epsilon(&self) -> bool {
        self.events == Rational::INFINITY || self.time == Rational::NEG_INFINITY
    }

    pub(super) fn times(&self, count: &Rational) -> Self {
        Self::new(&self.events * count, &self.time * count)
    }

    pub(super) fn slope(&self) -> Rational {
        &self.time / &self.events
    }

    /// t − slope·n: the intercept of the line of this slope through it.
    pub(super) fn height(&self, slope: &Rational) -> Rational {
        &self.time - slope * &self.events
    }
}

impl Add for &Term {
    type Output = Term;

    #[inline]
    fn add(self, other: Self) -> Term {
        Term::new(&self.events + &other.events, &self.time + &other.time)
    }
}

impl Sub for &Term {
    type Output = Term;

    #[inline]
    fn sub(self, other: Self) -> Term {
        Term::new(&self.events - &other.events, &self.time - &other.time)
    }
}

/// ⌊`length` / `step`⌋, for a positive step.
#[inline]
pub(super) fn steps_in(length: &Rational, step: &Rational) -> Rational {
    match length.to_integer::<i64>().zip(step.to_integer::<i64>()) {
        Some((length, step)) => length.div_euclid(step).into(),
        None => (length / step).floor(),
    }
}

/// Appends a term to a list of corners unless the last one dominates it. Its event must be no
/// earlier than theirs.
#[inline]
pub(super) fn push_corner(corners: &mut Vec<Term>, term: Term) {
    match corners.last_mut() {
        Some(last) if last.time >= term.time => {}
        Some(last) if last.events == term.events => *last = term,
        _ => corners.push(term),
    }
}
