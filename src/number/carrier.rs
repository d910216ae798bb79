//! The carrier set of a dioid: what it needs of a number type, for floats, integers and rationals.

use std::fmt;

use num_traits::{CheckedAdd, CheckedSub};

use super::{ParseNumberError, Precision, Rational, Typed};
use crate::{Error, Result};

/// A number type with two infinities: `f32`, `f64`, `i32`, `i64` or [`Rational`].
///
/// An integer's `MIN` stands for −∞ and its `MAX` for +∞; a finite result that would reach either
/// is an overflow. Floats round, and overflow to an infinity, as IEEE 754 says. The trait is sealed.
///
/// ```
/// use dioid::{Carrier, MaxPlus};
/// fn later<T: Carrier>(a: T, b: T) -> T {
///     (MaxPlus::new(a) + b).value()
/// }
/// assert_eq!(later(2, 7), 7);
/// ```
#[allow(
    private_bounds,
    reason = "this seals the trait, and keeps its inner names out of users' code"
)]
pub trait Carrier:
    Clone + PartialOrd + fmt::Debug + fmt::Display + Send + Sync + 'static + Arithmetic
{
    /// The carrier that holds means of these numbers: a float itself, otherwise [`Rational`].
    type Quotient: Carrier;
}

/// The sealed side of [`Carrier`]. The arithmetic is asked of finite values only.
pub(crate) trait Arithmetic:
    Clone + PartialOrd + fmt::Debug + fmt::Display + Send + Sync + 'static
{
    const NAME: &'static str;
    const LOWEST: Self;
    const HIGHEST: Self;
    const ORDINARY_ZERO: Self;
    const ROUNDS: bool = false;

    fn checked_plus(&self, other: &Self) -> Option<Self>;
    fn checked_minus(&self, other: &Self) -> Option<Self>;
    fn checked_times(&self, count: u64) -> Option<Self>;
    /// The exact value of anything but NaN.
    fn exact(&self) -> Rational;
    /// The nearest float or the equal integer; a finite value never becomes infinite.
    fn from_exact(value: &Rational) -> Option<Self>;

    /// As [`exact`](Self::exact), but a float counts as its shortest decimal.
    fn decimal(&self) -> Rational {
        self.exact()
    }

    /// The sum, or this `infinity` if there is none, as for the floats −∞ and ∞.
    #[inline]
    fn sum_or(&self, other: &Self, infinity: Self) -> Self {
        self.checked_plus(other).unwrap_or(infinity)
    }

    /// An x with `factor` + x ≤ `self` as rounded, or ≥ unless `is_ceiling`. Equality holds if any x
    /// gives it.
    #[inline]
    fn residual(&self, factor: &Self, _is_ceiling: bool) -> Option<Self> {
        self.checked_minus(factor)
    }

    /// Refuses NaN and turns −0 into 0, so that equal values are identical.
    #[inline]
    fn canonical(self) -> Option<Self> {
        Some(self)
    }

    /// Whether this lies strictly between the infinities, which NaN does not.
    #[inline]
    fn is_bounded(&self) -> bool {
        Self::LOWEST < *self && *self < Self::HIGHEST
    }

    /// −x, of the infinities too. It is infinite also where the opposite of a finite x overflows.
    fn saturating_negation(&self) -> Self;

    /// −x, unless that overflows.
    #[inline]
    fn opposite(&self) -> Option<Self> {
        Some(self.saturating_negation())
            .filter(|opposite| opposite.is_bounded() == self.is_bounded())
    }

    #[inline]
    fn overflow() -> Error {
        Error::Overflow { carrier: Self::NAME }
    }

    /// As [`convert`](Self::convert), but a float that is too large becomes the infinity on its side.
    fn nearest(value: &Rational) -> Result<Self> {
        Self::convert(value).or_else(|error| {
            if Self::ROUNDS { Self::convert(&(value * Rational::INFINITY)) } else { Err(error) }
        })
    }

    fn convert(value: &Rational) -> Result<Self> {
        Self::from_exact(value).ok_or_else(|| match Self::from_exact(&value.floor()) {
            Some(_) => {
                Error::Invalid(format!("{value} is not a whole number, as {} needs", Self::NAME))
            }
            None => Self::overflow(),
        })
    }

    fn parse_text(text: &str) -> Result<Self, ParseNumberError> {
        let value = text.parse::<i64>().map_or_else(|_| text.parse(), |whole| Ok(whole.into()))?;
        Self::from_exact(&value)
            .ok_or_else(|| ParseNumberError::new(text, format!("does not fit {}", Self::NAME)))
    }
}

macro_rules! float {
    ($float:ident, $round:ident, $precision:ident) => {
        impl Carrier for $float {
            type Quotient = Self;
        }

        impl Arithmetic for $float {
            const NAME: &'static str = stringify!($float);
            const LOWEST: Self = Self::NEG_INFINITY;
            const HIGHEST: Self = Self::INFINITY;
            const ORDINARY_ZERO: Self = 0.0;
            const ROUNDS: bool = true;

            fn decimal(&self) -> Rational {
                self.to_decimal().expect("NaN is refused on entry")
            }
            #[inline]
            fn residual(&self, factor: &Self, is_ceiling: bool) -> Option<Self> {
                let sign = if is_ceiling { 1.0 } else { -1.0 };
                let (factor, bound) = (sign * f64::from(*factor), sign * f64::from(*self));
                Some((sign * Precision::$precision.residual(factor, bound)) as Self + 0.0)
            }

            /// `max` and `min` drop a NaN, in one instruction that is vectorised with the sum.
            #[inline]
            fn sum_or(&self, other: &Self, infinity: Self) -> Self {
                if infinity < 0.0 {
                    (self + other).max(infinity)
                } else {
                    (self + other).min(infinity)
                }
            }
            #[inline]
            fn checked_plus(&self, other: &Self) -> Option<Self> {
                Some(self + other)
            }
            #[inline]
            fn checked_minus(&self, other: &Self) -> Option<Self> {
                Some(self - other)
            }
            #[inline]
            fn saturating_negation(&self) -> Self {
                0.0 - self
            }
            fn checked_times(&self, count: u64) -> Option<Self> {
                Some((f64::from(*self) * count as f64) as Self + 0.0)
            }
            #[inline]
            fn exact(&self) -> Rational {
                match *self as i64 {
                    whole if whole as Self == *self && whole != i64::MAX => whole.into(),
                    _ => Rational::try_from(f64::from(*self)).expect("NaN is refused on entry"),
                }
            }
            fn from_exact(value: &Rational) -> Option<Self> {
                Some(value.$round() + 0.0).filter(|x| x.is_finite() == value.is_finite())
            }
            #[inline]
            fn canonical(self) -> Option<Self> {
                (!self.is_nan()).then_some(self + 0.0)
            }
        }
    };
}
float!(f32, to_f32, Single);
float!(f64, to_f64, Double);

macro_rules! integer {
    ($integer:ident) => {
        impl Carrier for $integer {
            type Quotient = Rational;
        }

        impl Arithmetic for $integer {
            const NAME: &'static str = stringify!($integer);
            const LOWEST: Self = Self::MIN;
            const HIGHEST: Self = Self::MAX;
            const ORDINARY_ZERO: Self = 0;

            #[inline]
            fn checked_plus(&self, other: &Self) -> Option<Self> {
                self.checked_add(other).filter(Self::is_bounded)
            }
            #[inline]
            fn checked_minus(&self, other: &Self) -> Option<Self> {
                self.checked_sub(other).filter(Self::is_bounded)
            }
            /// The complement exchanges the infinities, and is one less than the opposite.
            #[inline]
            fn saturating_negation(&self) -> Self {
                !self + Self::from((*self != Self::MIN) & (*self != Self::MAX))
            }
            fn checked_times(&self, count: u64) -> Option<Self> {
                Self::try_from(i128::from(*self) * i128::from(count)).ok().filter(Self::is_bounded)
            }
            #[inline]
            fn exact(&self) -> Rational {
                match *self {
                    Self::MIN => Rational::NEG_INFINITY,
                    Self::MAX => Rational::INFINITY,
                    value => value.into(),
                }
            }
            #[inline]
            fn from_exact(value: &Rational) -> Option<Self> {
                if value.is_finite() {
                    value.to_integer().filter(Self::is_bounded)
                } else {
                    Some(if value.is_positive() { Self::MAX } else { Self::MIN })
                }
            }
        }
    };
}
integer!(i32);
integer!(i64);

impl Carrier for Rational {
    type Quotient = Self;
}

impl Arithmetic for Rational {
    const NAME: &'static str = "Rational";
    const LOWEST: Self = Self::NEG_INFINITY;
    const HIGHEST: Self = Self::INFINITY;
    const ORDINARY_ZERO: Self = Self::ZERO;

    #[inline]
    fn checked_plus(&self, other: &Self) -> Option<Self> {
        self.checked_add(other)
    }
    #[inline]
    fn checked_minus(&self, other: &Self) -> Option<Self> {
        self.checked_sub(other)
    }
    #[inline]
    fn saturating_negation(&self) -> Self {
        -self
    }
    fn checked_times(&self, count: u64) -> Option<Self> {
        Some(self * Self::from(count))
    }
    #[inline]
    fn exact(&self) -> Rational {
        self.clone()
    }
    #[inline]
    fn from_exact(value: &Rational) -> Option<Self> {
        Some(value.clone())
    }
    #[inline]
    fn is_bounded(&self) -> bool {
        self.is_finite()
    }
}
