//! The four dioids under the traits of `std`, `num-traits`, `approx` and `serde`.

use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign};
use std::str::FromStr;

use approx::{AbsDiffEq, RelativeEq, UlpsEq};
use num_traits::{One, Pow, Zero};

use super::{Complete, Dioid, MaxMin, MaxPlus, MinMax, MinPlus, Residuated};
use crate::{Carrier, ParseNumberError};

macro_rules! fold {
    ($Name:ident, $law:ident, $start:ident, $Fold:ident::$fold:ident) => {
        impl<T: Carrier> $Fold for $Name<T> {
            fn $fold<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::$start(), |total, term| total.$law(&term))
            }
        }

        impl<'a, T: Carrier> $Fold<&'a Self> for $Name<T> {
            fn $fold<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
                terms.cloned().$fold()
            }
        }
    };
}

/// The right operand is a scalar, a reference to one, or a plain number that is read as one.
macro_rules! operator {
    ($Name:ident, $law:ident, $Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        operator!(@one $Name, $law, $Op::$op, $Name<T>, $Name<T>);
        operator!(@one $Name, $law, $Op::$op, $Name<T>, &$Name<T>);
        operator!(@one $Name, $law, $Op::$op, &$Name<T>, $Name<T>);
        operator!(@one $Name, $law, $Op::$op, &$Name<T>, &$Name<T>);

        impl<T: Carrier> $Op<T> for $Name<T> {
            type Output = Self;
            #[inline]
            #[track_caller]
            fn $op(self, other: T) -> Self {
                self.$law(&Self::new(other))
            }
        }

        impl<T: Carrier> $Assign for $Name<T> {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: Self) {
                *self = self.$law(&other);
            }
        }
    };
    (@one $Name:ident, $law:ident, $Op:ident::$op:ident, $Left:ty, $Right:ty) => {
        impl<T: Carrier> $Op<$Right> for $Left {
            type Output = $Name<T>;
            #[inline]
            #[track_caller]
            fn $op(self, other: $Right) -> $Name<T> {
                <$Name<T>>::$law(&self, &other)
            }
        }
    };
}

macro_rules! interop {
    ($($Name:ident),*) => {$(
        operator!($Name, oplus, Add::add, AddAssign::add_assign);
        operator!($Name, otimes, Mul::mul, MulAssign::mul_assign);
        operator!($Name, residuate_right, Div::div, DivAssign::div_assign);
        fold!($Name, oplus, epsilon, Sum::sum);
        fold!($Name, otimes, unit, Product::product);

        impl<T: Carrier> Zero for $Name<T> {
            #[inline]
            fn zero() -> Self {
                Self::epsilon()
            }
            #[inline]
            fn is_zero(&self) -> bool {
                self.is_epsilon()
            }
        }

        impl<T: Carrier> One for $Name<T> {
            #[inline]
            fn one() -> Self {
                Self::unit()
            }
        }

        impl<T: Carrier> Pow<u64> for $Name<T> {
            type Output = Self;
            #[track_caller]
            fn pow(self, exponent: u64) -> Self {
                self.power(exponent)
            }
        }

        impl<T: Carrier> fmt::Display for $Name<T> {
            /// Writes the number, and `inf` or `-inf` for the infinities of every carrier.
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if self.0.is_bounded() {
                    fmt::Display::fmt(&self.0, f)
                } else {
                    fmt::Display::fmt(&self.0.exact(), f)
                }
            }
        }

        impl<T: Carrier> FromStr for $Name<T> {
            type Err = ParseNumberError;

            /// Reads what [`Rational`](crate::Rational) reads, `ε`, `eps` or `.` for ε, and `⊤` or
            /// `top` for ⊤.
            fn from_str(text: &str) -> Result<Self, ParseNumberError> {
                match text.trim() {
                    "ε" | "ϵ" | "." => Ok(Self::epsilon()),
                    "⊤" => Ok(Self::top()),
                    word if word.eq_ignore_ascii_case("eps") => Ok(Self::epsilon()),
                    word if word.eq_ignore_ascii_case("top") => Ok(Self::top()),
                    number => T::parse_text(number).map(Self),
                }
            }
        }

        impl<T: Carrier + AbsDiffEq> AbsDiffEq for $Name<T> {
            type Epsilon = T::Epsilon;

            fn default_epsilon() -> T::Epsilon {
                T::default_epsilon()
            }
            fn abs_diff_eq(&self, other: &Self, epsilon: T::Epsilon) -> bool {
                near(&self.0, &other.0, |a, b| a.abs_diff_eq(b, epsilon))
            }
        }

        impl<T: Carrier + RelativeEq> RelativeEq for $Name<T> {
            fn default_max_relative() -> T::Epsilon {
                T::default_max_relative()
            }
            fn relative_eq(&self, other: &Self, epsilon: T::Epsilon, relative: T::Epsilon) -> bool {
                near(&self.0, &other.0, |a, b| a.relative_eq(b, epsilon, relative))
            }
        }

        impl<T: Carrier + UlpsEq> UlpsEq for $Name<T> {
            fn default_max_ulps() -> u32 {
                T::default_max_ulps()
            }
            fn ulps_eq(&self, other: &Self, epsilon: T::Epsilon, ulps: u32) -> bool {
                near(&self.0, &other.0, |a, b| a.ulps_eq(b, epsilon, ulps))
            }
        }

        /// A string, since JSON has neither infinities nor fractions.
        #[cfg(feature = "serde")]
        impl<T: Carrier> serde::Serialize for $Name<T> {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de, T: Carrier> serde::Deserialize<'de> for $Name<T> {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                crate::number::deserialize_number::<Self, T, D>(deserializer)
            }
        }
    )*};
}
interop!(MaxPlus, MinPlus, MaxMin, MinMax);

/// An infinity is near itself alone. Integers whose difference overflows are far apart.
fn near<T: Carrier>(a: &T, b: &T, test: impl FnOnce(&T, &T) -> bool) -> bool {
    a == b || (a.is_bounded() && b.is_bounded() && a.checked_minus(b).is_some() && test(a, b))
}
