//! The numbers of the linear program: floats for a guess, and fractions for the answer.

use std::cmp::Ordering;

use crate::Rational;

pub(super) trait Field: Clone + Default + PartialEq {
    /// Whether nothing rounds.
    const IS_EXACT: bool;

    fn of(value: &Rational) -> Self;
    fn from_integer(value: i64) -> Self;
    /// A float goes to a near fraction with small terms.
    fn to_rational(&self) -> Rational;
    fn approximate(&self) -> f64;
    /// A float counts as 0 if rounding may be all there is to it.
    fn sign(&self) -> Ordering;
    fn negated(&self) -> Self;
    fn divided_by(&self, divisor: &Self) -> Self;
    fn add_product(&mut self, a: &Self, b: &Self);
}

impl Field for f64 {
    const IS_EXACT: bool = false;

    fn of(value: &Rational) -> Self {
        value.to_f64()
    }
    fn from_integer(value: i64) -> Self {
        value as f64
    }
    fn to_rational(&self) -> Rational {
        const STEPS: i64 = 1 << 30;
        Rational::from((self.max(0.0) * STEPS as f64) as i64) / STEPS
    }
    fn approximate(&self) -> f64 {
        *self
    }
    fn sign(&self) -> Ordering {
        const NOISE: f64 = 1e-7;
        if self.abs() > NOISE { self.total_cmp(&0.0) } else { Ordering::Equal }
    }
    fn negated(&self) -> Self {
        -self
    }
    fn divided_by(&self, divisor: &Self) -> Self {
        self / divisor
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
}

impl Field for Rational {
    const IS_EXACT: bool = true;

    fn of(value: &Rational) -> Self {
        value.clone()
    }
    fn from_integer(value: i64) -> Self {
        value.into()
    }
    fn to_rational(&self) -> Rational {
        self.clone()
    }
    fn approximate(&self) -> f64 {
        self.to_f64()
    }
    fn sign(&self) -> Ordering {
        self.cmp(&Self::ZERO)
    }
    fn negated(&self) -> Self {
        -self
    }
    fn divided_by(&self, divisor: &Self) -> Self {
        self / divisor
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        if *b != Self::ZERO {
            *self += a * b;
        }
    }
}
