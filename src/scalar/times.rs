//! The max-times dioid ([0, ∞], max, ×), also called the Viterbi semiring when kept to [0, 1].

use std::fmt;

use num_traits::Float;

use super::{Complete, Dioid, Residuated};
use crate::error::or_panic;
use crate::number::Precision;
use crate::{Carrier, Error, Result};

/// Floats from 0 to ∞, with max as ⊕ and the product as ⊗: the most likely path of Viterbi, or the most
/// reliable one. ε is 0, e is 1, ⊤ is ∞, and 0 ⊗ ∞ = 0. `T` is `f32` or `f64`.
///
/// Products round and underflow as floats do, so a long chain is better kept as logarithms in
/// [`MaxPlus`](crate::MaxPlus). The star of a matrix is ⊤ only through a circuit whose exact product
/// is above 1, which probabilities never are, or through overflow. `b / a` is the greatest float x with
/// `a * x <= b`, and 0 if b is 0.
///
/// ```
/// use dioid::{Matrix, MaxTimes, matrix};
/// let links: Matrix<MaxTimes<f64>> = matrix![0.0, 0.0, 0.0; 0.5, 0.0, 0.0; 0.2, 0.5, 0.0];
/// assert_eq!(links.star()[(2, 0)].value(), 0.25);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
#[repr(transparent)]
#[doc(alias("MaxMul", "viterbi", "max_product"))]
pub struct MaxTimes<T>(T);

impl<T: Carrier + Float> MaxTimes<T> {
    /// Wraps a number.
    ///
    /// # Panics
    /// If it is negative or NaN.
    #[inline]
    #[track_caller]
    pub fn new(value: T) -> Self {
        or_panic(Self::try_new(value))
    }

    /// [`new`](Self::new), or the error.
    ///
    /// # Errors
    /// If it is negative or NaN.
    #[inline]
    pub fn try_new(value: T) -> Result<Self> {
        match value {
            _ if value >= T::zero() => Ok(Self(value.abs())),
            _ if value.is_nan() => Err(Error::NotANumber),
            _ => Err(Error::Invalid(format!("max-times has no negative numbers, such as {value}"))),
        }
    }

    /// The number.
    #[inline]
    pub fn value(&self) -> T {
        self.0
    }
}

impl<T: Carrier + Float> Dioid for MaxTimes<T> {
    #[inline]
    fn epsilon() -> Self {
        Self(T::zero())
    }
    #[inline]
    fn unit() -> Self {
        Self(T::one())
    }
    #[inline]
    fn oplus(&self, other: &Self) -> Self {
        if self.0 > other.0 { *self } else { *other }
    }
    #[inline]
    fn precedes(&self, other: &Self) -> bool {
        self.0 <= other.0
    }
    #[inline]
    fn otimes(&self, other: &Self) -> Self {
        // 0 × ∞ is NaN, which `max` drops.
        Self((self.0 * other.0).max(T::zero()))
    }
}

impl<T: Carrier + Float> Complete for MaxTimes<T> {
    fn top() -> Self {
        Self(T::infinity())
    }
    #[inline]
    fn meet(&self, other: &Self) -> Self {
        if self.0 < other.0 { *self } else { *other }
    }
    fn star(&self) -> Self {
        if self.0 > T::one() { Self::top() } else { Self::unit() }
    }
}

impl<T: Carrier + Float> Residuated for MaxTimes<T> {
    #[inline]
    fn try_residuate_left(&self, bound: &Self) -> Result<Self> {
        if bound.is_epsilon() && !self.is_epsilon() {
            return Ok(Self::epsilon());
        }
        let precision = if size_of::<T>() == 4 { Precision::Single } else { Precision::Double };
        let [factor, bound] = [self, bound].map(|x| x.0.to_f64().unwrap_or_default());
        Ok(Self(T::from(precision.greatest_factor(factor, bound)).unwrap_or_else(T::infinity)))
    }

    fn try_residuate_right(&self, factor: &Self) -> Result<Self> {
        factor.try_residuate_left(self)
    }
}

super::dioid_operators!([T: Carrier + Float] MaxTimes<T>);

impl<T: Carrier + Float> std::iter::Sum for MaxTimes<T> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::epsilon(), std::ops::Add::add)
    }
}

impl<T: Carrier + Float> Default for MaxTimes<T> {
    fn default() -> Self {
        Self::epsilon()
    }
}

impl<T: Carrier + Float> From<T> for MaxTimes<T> {
    #[track_caller]
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Carrier + Float> fmt::Display for MaxTimes<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

#[cfg(feature = "serde")]
impl<'de, T: Carrier + Float + serde::Deserialize<'de>> serde::Deserialize<'de> for MaxTimes<T> {
    fn deserialize<Z: serde::Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        Self::try_new(T::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
