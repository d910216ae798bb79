//! The dioid of truth values.

use std::fmt;

use super::{Complete, Dioid, Residuated};
use crate::Result;

/// Truth values, with or as ⊕ and and as ⊗: the dioid of reachability.
///
/// A matrix holds a byte for each entry. Its product, star and residuals pack them into bits.
///
/// ```
/// use dioid::{Boolean, Matrix, matrix};
/// let step: Matrix<Boolean> = matrix![false, false, false; true, false, false; false, true, false];
/// assert!(step.star()[(2, 0)].value());
/// assert!(!step.plus()[(0, 0)].value());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
#[repr(transparent)]
#[doc(alias("bool", "AndOr", "reachability"))]
pub struct Boolean(pub(crate) bool);

impl Boolean {
    /// Wraps a truth value.
    pub const fn new(value: bool) -> Self {
        Self(value)
    }

    /// The truth value.
    pub const fn value(&self) -> bool {
        self.0
    }
}

impl Dioid for Boolean {
    #[inline]
    fn epsilon() -> Self {
        Self(false)
    }
    #[inline]
    fn unit() -> Self {
        Self(true)
    }
    #[inline]
    fn oplus(&self, other: &Self) -> Self {
        Self(self.0 | other.0)
    }
    #[inline]
    fn otimes(&self, other: &Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Complete for Boolean {
    fn top() -> Self {
        Self(true)
    }
    #[inline]
    fn meet(&self, other: &Self) -> Self {
        self.otimes(other)
    }
    fn star(&self) -> Self {
        Self(true)
    }
}

impl Residuated for Boolean {
    fn try_residuate_left(&self, bound: &Self) -> Result<Self> {
        Ok(Self(!self.0 | bound.0))
    }
    fn try_residuate_right(&self, factor: &Self) -> Result<Self> {
        factor.try_residuate_left(self)
    }
}

super::dioid_operators!([] Boolean);

impl std::iter::Sum for Boolean {
    fn sum<I: Iterator<Item = Self>>(mut terms: I) -> Self {
        Self(terms.any(|term| term.0))
    }
}

impl From<bool> for Boolean {
    fn from(value: bool) -> Self {
        Self(value)
    }
}

impl From<Boolean> for bool {
    fn from(scalar: Boolean) -> Self {
        scalar.0
    }
}

/// As 0 or 1.
impl fmt::Display for Boolean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        u8::from(self.0).fmt(f)
    }
}
