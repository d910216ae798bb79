//! Arithmetic on [`Rational`]. Integers of 64 bits take an inlined path, fractions of such integers are
//! computed in `i128`, and only the rest uses arbitrary precision.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use dashu_int::ops::Gcd;
use num_integer::Integer;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, One, Zero};

use super::rational::{Rational, Repr, small};

impl Rational {
    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The greatest integer that is not above this; an infinity stays.
    #[must_use]
    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(_, 0 | 1) => self.clone(),
            Repr::Small(n, d) => n.div_euclid(*d).into(),
            Repr::Big(value) => Self::from_big(value.floor().into()),
        }
    }

    /// The least integer that is not below this; an infinity stays.
    #[must_use]
    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The reciprocal, where 0 and +∞ are each other's.
    #[must_use]
    pub fn recip(&self) -> Self {
        match &self.0 {
            Repr::Small(0, _) => Self::INFINITY,
            Repr::Small(n, d) => Self(Repr::Small(d * n.signum(), n.abs())),
            Repr::Big(value) => Self::from_big(dashu_ratio::RBig::ONE / &**value),
        }
    }

    /// The greatest common divisor of two integers.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        debug_assert!(self.is_integer() && other.is_integer());
        match (&self.0, &other.0) {
            (Repr::Small(a, _), Repr::Small(b, _)) => a.gcd(b).into(),
            _ => Self::from_big(self.big().numerator().gcd(other.big().numerator()).into()),
        }
    }

    /// The least common multiple of two positive integers.
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { self * &(other / &self.gcd(other)) }
    }

    fn add_fractions(&self, other: &Self) -> Option<Self> {
        Some(match (&self.0, &other.0) {
            (Repr::Small(a, 0), Repr::Small(c, 0)) if a != c => return None,
            (Repr::Small(_, 0), _) => self.clone(),
            (_, Repr::Small(_, 0)) => other.clone(),
            (&Repr::Small(a, b), &Repr::Small(c, d)) => {
                let [a, b, c, d] = [a, b, c, d].map(i128::from);
                if b == d { Self::reduce(a + c, b) } else { Self::reduce(a * d + c * b, b * d) }
            }
            _ => Self::from_big(&*self.big() + &*other.big()),
        })
    }

    fn multiply_fractions(&self, other: &Self) -> Option<Self> {
        Some(match (&self.0, &other.0) {
            (Repr::Small(_, 0), _) | (_, Repr::Small(_, 0)) => match self.sign() * other.sign() {
                0 => return None,
                sign => Self(Repr::Small(sign, 0)),
            },
            (&Repr::Small(a, b), &Repr::Small(c, d)) => {
                Self::reduce(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d))
            }
            _ => Self::from_big(&*self.big() * &*other.big()),
        })
    }
}

impl CheckedAdd for Rational {
    #[inline]
    fn checked_add(&self, other: &Self) -> Option<Self> {
        match (&self.0, &other.0) {
            (&Repr::Small(a, 1), &Repr::Small(c, 1)) => {
                Some((i128::from(a) + i128::from(c)).into())
            }
            _ => self.add_fractions(other),
        }
    }
}

impl CheckedSub for Rational {
    #[inline]
    fn checked_sub(&self, other: &Self) -> Option<Self> {
        match (&self.0, &other.0) {
            (&Repr::Small(a, 1), &Repr::Small(c, 1)) => {
                Some((i128::from(a) - i128::from(c)).into())
            }
            _ => self.checked_add(&-other),
        }
    }
}

impl CheckedMul for Rational {
    #[inline]
    fn checked_mul(&self, other: &Self) -> Option<Self> {
        match (&self.0, &other.0) {
            (&Repr::Small(a, 1), &Repr::Small(c, 1)) => {
                Some((i128::from(a) * i128::from(c)).into())
            }
            _ => self.multiply_fractions(other),
        }
    }
}

impl CheckedDiv for Rational {
    fn checked_div(&self, other: &Self) -> Option<Self> {
        if other.is_zero() { None } else { self.checked_mul(&other.recip()) }
    }
}

/// The path of each operator that is not inlined.
#[inline(never)]
#[track_caller]
fn slow_path(
    left: &Rational,
    right: &Rational,
    symbol: &str,
    operation: impl Fn(&Rational, &Rational) -> Option<Rational>,
) -> Rational {
    match operation(left, right) {
        Some(value) => value,
        None => panic!("{left} {symbol} {right} is undefined"),
    }
}

#[inline]
fn exact_quotient(a: i64, c: i64) -> Option<i64> {
    a.checked_div(c).filter(|quotient| quotient * c == a)
}

/// `$whole` is the operation on machine integers, where that gives one.
macro_rules! operator {
    ($symbol:literal, $checked:ident, $whole:path, $Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        operator!(@one $symbol, $checked, $whole, $Op::$op, &Rational, &Rational);
        operator!(@one $symbol, $checked, $whole, $Op::$op, &Rational, Rational);
        operator!(@one $symbol, $checked, $whole, $Op::$op, Rational, &Rational);
        operator!(@one $symbol, $checked, $whole, $Op::$op, Rational, Rational);
        impl $Assign<&Rational> for Rational {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: &Rational) {
                *self = $Op::$op(&*self, other);
            }
        }
        impl $Assign for Rational {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: Rational) {
                self.$assign(&other);
            }
        }
    };
    (@one $symbol:literal, $checked:ident, $whole:path, $Op:ident::$op:ident, $Left:ty, $Right:ty) => {
        impl $Op<$Right> for $Left {
            type Output = Rational;
            #[inline]
            #[track_caller]
            fn $op(self, other: $Right) -> Rational {
                if let (&Repr::Small(a, 1), &Repr::Small(c, 1)) = (&self.0, &other.0)
                    && let Some(whole) = $whole(a, c).and_then(|result| small(result.into()))
                {
                    return Rational(Repr::Small(whole, 1));
                }
                slow_path(&self, &other, $symbol, Rational::$checked)
            }
        }
    };
}
operator!("+", checked_add, i64::checked_add, Add::add, AddAssign::add_assign);
operator!("-", checked_sub, i64::checked_sub, Sub::sub, SubAssign::sub_assign);
operator!("*", checked_mul, i64::checked_mul, Mul::mul, MulAssign::mul_assign);
operator!("/", checked_div, exact_quotient, Div::div, DivAssign::div_assign);

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => Rational(Repr::Small(-n, *d)),
            Repr::Big(value) => Rational(Repr::Big(value.negated())),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

impl Zero for Rational {
    fn zero() -> Self {
        Self::ZERO
    }
    #[inline]
    fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }
}

impl One for Rational {
    fn one() -> Self {
        Self::ONE
    }
    #[inline]
    fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, 1))
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

impl<'a> Sum<&'a Rational> for Rational {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

impl Product for Rational {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, |product, factor| product * factor)
    }
}

impl<'a> Product<&'a Rational> for Rational {
    fn product<I: Iterator<Item = &'a Self>>(factors: I) -> Self {
        factors.cloned().product()
    }
}

impl approx::AbsDiffEq for Rational {
    type Epsilon = Self;

    fn default_epsilon() -> Self {
        Self::ZERO
    }

    fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
        self == other || (self - other).abs() <= epsilon
    }
}
