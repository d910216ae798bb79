//! Series as a dioid: its traits and operators.

use std::iter::Sum;

use super::{lattice, product, residual, star};
use crate::number::limits::or_deferred;
use crate::series::Series;
use crate::series::term::Term;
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
    #[track_caller]
    pub fn causal(&self) -> Self {
        or_deferred(self.try_causal(), Self::epsilon)
    }

    /// [`causal`](Self::causal), or the error.
    ///
    /// # Errors
    /// If a [limit](Series#limits) is passed.
    pub fn try_causal(&self) -> Result<Self> {
        self.try_meet(&Self::of_term(self.counter(0).max(Rational::ZERO), Rational::INFINITY))
    }
}

impl Dioid for Series {
    fn epsilon() -> Self {
        Self::default()
    }

    fn unit() -> Self {
        Self::of_corners(vec![Term::UNIT])
    }

    #[track_caller]
    fn oplus(&self, other: &Self) -> Self {
        or_deferred(self.try_oplus(other), Self::epsilon)
    }

    fn try_oplus(&self, other: &Self) -> Result<Self> {
        Ok(lattice::sum(self, other)?)
    }

    #[track_caller]
    fn otimes(&self, other: &Self) -> Self {
        or_deferred(self.try_otimes(other), Self::epsilon)
    }

    fn try_otimes(&self, other: &Self) -> Result<Self> {
        Ok(product::product(self, other)?)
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

    #[track_caller]
    fn meet(&self, other: &Self) -> Self {
        or_deferred(self.try_meet(other), Self::epsilon)
    }

    fn try_meet(&self, other: &Self) -> Result<Self> {
        Ok(lattice::meet(self, other)?)
    }

    #[track_caller]
    fn star(&self) -> Self {
        or_deferred(self.checked_star(), Self::epsilon)
    }

    fn checked_star(&self) -> Result<Self> {
        star::star(self)
    }
}

impl Residuated for Series {
    fn try_residuate_left(&self, bound: &Self) -> Result<Self> {
        residual::residual(self, bound)
    }

    fn try_residuate_right(&self, factor: &Self) -> Result<Self> {
        residual::residual(factor, self)
    }
}

crate::scalar::dioid_operators!([] Series);

impl Sum for Series {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        or_deferred(lattice::sum_of(terms.collect()).map_err(Into::into), Self::epsilon)
    }
}
