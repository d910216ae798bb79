//! Series as a dioid: its traits and operators.

use std::iter::Sum;

use super::limits::attempt;
use super::term::Term;
use super::{Series, lattice, product, residual, star};
use crate::{Complete, Dioid, Rational, Residuated, Result};

impl Series {
    /// The greatest [causal](Self::is_causal) series below it: its dates where both the event and the
    /// date are at least 0.
    ///
    /// ```
    /// let early: dioid::series::Series = "d^-7 (g d^5)*".parse()?;
    /// assert_eq!(early.causal().to_string(), "g^2 d^3 (g d^5)*");
    /// # Ok::<(), dioid::Error>(())
    /// ```
    #[must_use]
    pub fn causal(&self) -> Self {
        self.starting_at(self.counter(0).max(Rational::ZERO))
    }

    /// Without its dates before this event.
    pub(crate) fn starting_at(&self, event: Rational) -> Self {
        lattice::meet(self, &Self::of_term(event, Rational::INFINITY))
    }
}

impl Dioid for Series {
    fn epsilon() -> Self {
        Self::default()
    }

    fn unit() -> Self {
        Self::of_corners(vec![Term::UNIT])
    }

    fn oplus(&self, other: &Self) -> Self {
        lattice::sum(self, other)
    }

    fn otimes(&self, other: &Self) -> Self {
        product::product(self, other)
    }

    fn try_otimes(&self, other: &Self) -> Result<Self> {
        attempt(|| self.otimes(other))
    }

    fn is_epsilon(&self) -> bool {
        self.terms().is_empty()
    }

    fn precedes(&self, other: &Self) -> bool {
        self.slope() <= other.slope() && self.oplus(other) == *other
    }
}

impl Complete for Series {
    fn top() -> Self {
        Self::of_term(Rational::NEG_INFINITY, Rational::INFINITY)
    }

    fn meet(&self, other: &Self) -> Self {
        lattice::meet(self, other)
    }

    fn star(&self) -> Self {
        star::star(self)
    }

    fn checked_star(&self) -> Result<Self> {
        attempt(|| self.star())
    }
}

impl Residuated for Series {
    fn try_residuate_left(&self, bound: &Self) -> Result<Self> {
        attempt(|| self.residuate_left(bound))
    }

    fn try_residuate_right(&self, factor: &Self) -> Result<Self> {
        factor.try_residuate_left(self)
    }

    fn residuate_left(&self, bound: &Self) -> Self {
        residual::residual(self, bound)
    }

    fn residuate_right(&self, factor: &Self) -> Self {
        residual::residual(factor, self)
    }
}

crate::scalar::dioid_operators!([] Series);

impl Sum for Series {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        lattice::sum_of(terms.collect())
    }
}
