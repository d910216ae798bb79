//! The non-negative numbers in which flows are computed: exact fractions for verdicts, and
//! logarithms in floats for the spectral radius.

use num_traits::Zero;

use crate::Rational;

pub(in crate::routed) trait Amount: Clone + std::fmt::Debug {
    const ZERO: Self;
    const ONE: Self;

    fn from_exact(value: &Rational) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// Strictly below, and for a float by more than its rounding.
    fn is_below(&self, other: &Self) -> bool;
    /// 1 + a + a² + …, for an amount below 1.
    fn star(&self) -> Self;

    fn is_nothing(&self) -> bool {
        !Self::ZERO.is_below(self)
    }
}

impl Amount for Rational {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    fn from_exact(value: &Rational) -> Self {
        value.clone()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn is_below(&self, other: &Self) -> bool {
        self < other
    }
    fn star(&self) -> Self {
        (Self::ONE - self).recip()
    }
    fn is_nothing(&self) -> bool {
        self.is_zero()
    }
}

/// A number by its natural logarithm, since a product along a thousand arcs leaves the range of floats.
#[derive(Clone, Copy, Debug)]
pub(in crate::routed) struct Logarithm(pub(in crate::routed) f64);

impl Amount for Logarithm {
    const ZERO: Self = Self(f64::NEG_INFINITY);
    const ONE: Self = Self(0.0);

    fn from_exact(value: &Rational) -> Self {
        Self(value.to_f64().ln())
    }
    fn plus(&self, other: &Self) -> Self {
        let (low, high) = (self.0.min(other.0), self.0.max(other.0));
        Self(if low.is_finite() { high + (low - high).exp().ln_1p() } else { high })
    }
    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }
    fn is_below(&self, other: &Self) -> bool {
        other.0.is_finite() && self.0 < other.0 - 1e-12 * other.0.abs().max(1.0)
    }
    fn star(&self) -> Self {
        Self(-(-self.0.exp_m1()).ln())
    }
}
