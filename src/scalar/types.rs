//! The types of the four dioids of numbers: max-plus, min-plus, max-min and min-max.

use super::{Algebra, Complete, Dioid, Eps, Scalar, Top, Tropical, Wrapper};
use crate::error::or_panic;
use crate::{Carrier, Error, Rational, Result};

macro_rules! scalar {
    ($(#[$doc:meta])* $Name:ident, dual: $Dual:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Hash)]
        #[repr(transparent)]
        pub struct $Name<T>(pub(super) T);

        impl<T: Carrier> $Name<T> {
            /// Wraps a number.
            ///
            /// # Panics
            /// On NaN; [`try_new`](Self::try_new) returns the error.
            #[inline]
            #[track_caller]
            pub fn new(value: T) -> Self {
                or_panic(Self::try_new(value))
            }

            /// Wraps a number, unless it is NaN.
            ///
            /// # Errors
            /// If it is NaN.
            #[inline]
            pub fn try_new(value: T) -> Result<Self> {
                match value.canonical() {
                    Some(value) => Ok(Self(value)),
                    None => Err(Error::NotANumber),
                }
            }

            /// The number. The infinities of an integer are its `MIN` and `MAX`.
            #[inline]
            #[doc(alias("plustimes"))]
            pub fn value(&self) -> T {
                self.0.clone()
            }

            /// The number, unless it is infinite.
            #[inline]
            pub fn finite(&self) -> Option<T> {
                self.0.is_bounded().then(|| self.value())
            }
        }

        impl<T: Carrier> Wrapper for $Name<T> {
            const ALGEBRA: Algebra = Algebra::$Name;
        }

        impl<T: Carrier> Scalar for $Name<T> {
            type Value = T;
            type Dual = $Dual<T>;
            type Over<U: Carrier> = $Name<U>;

            #[inline]
            fn from_value(value: T) -> Result<Self> {
                Self::try_new(value)
            }
            #[inline]
            fn as_value(&self) -> &T {
                &self.0
            }
        }

        impl<T: Carrier> Default for $Name<T> {
            /// ε.
            fn default() -> Self {
                Self::epsilon()
            }
        }

        impl<T: Carrier> From<T> for $Name<T> {
            /// Panics on NaN, like `new`.
            #[track_caller]
            fn from(value: T) -> Self {
                Self::new(value)
            }
        }

        impl From<i32> for $Name<f64> {
            fn from(value: i32) -> Self {
                Self(value.into())
            }
        }

        impl From<i32> for $Name<f32> {
            /// The nearest float.
            fn from(value: i32) -> Self {
                Self(value as f32)
            }
        }

        impl From<i32> for $Name<Rational> {
            fn from(value: i32) -> Self {
                Self(value.into())
            }
        }

        impl From<$Name<f64>> for f64 {
            fn from(scalar: $Name<f64>) -> Self {
                scalar.0
            }
        }

        impl From<$Name<f32>> for f32 {
            fn from(scalar: $Name<f32>) -> Self {
                scalar.0
            }
        }

        impl<T: Carrier> From<Eps> for $Name<T> {
            fn from(_: Eps) -> Self {
                Self::epsilon()
            }
        }

        impl<T: Carrier> From<Top> for $Name<T> {
            fn from(_: Top) -> Self {
                Self::top()
            }
        }
    };
}

scalar! {
    /// ⊕ is max and ⊗ is +, with ε = −∞, e = 0 and ⊤ = +∞: longest paths and firing dates.
    ///
    /// ```
    /// use dioid::{Complete, Dioid, MaxPlus};
    /// let (a, b) = (MaxPlus::new(2.0), MaxPlus::new(3.0));
    /// assert_eq!((a + b).value(), 3.0);
    /// assert_eq!((a * b).value(), 5.0);
    /// assert!((MaxPlus::<f64>::epsilon() * MaxPlus::top()).is_epsilon());
    /// ```
    #[doc(alias("MP", "maxplus", "tropical"))]
    MaxPlus, dual: MinPlus
}

scalar! {
    /// ⊕ is min and ⊗ is +, with ε = +∞, e = 0 and ⊤ = −∞: shortest paths and counters.
    ///
    /// `<` is the dioid's order, in which a ⊕ b is the greater: the reverse of the numbers' order.
    ///
    /// ```
    /// use dioid::MinPlus;
    /// assert_eq!(MinPlus::new(2) + MinPlus::new(3), MinPlus::new(2));
    /// assert!(MinPlus::new(3) < MinPlus::new(2));
    /// ```
    #[doc(alias("MI", "minplus"))]
    MinPlus, dual: MaxPlus
}

scalar! {
    /// ⊕ is max and ⊗ is min, with ε = −∞ and e = ⊤ = +∞: widest paths and capacities.
    ///
    /// ```
    /// assert_eq!((dioid::MaxMin::new(5) * 3 + 2).value(), 3);
    /// ```
    MaxMin, dual: MinMax
}

scalar! {
    /// ⊕ is min and ⊗ is max, with ε = +∞ and e = ⊤ = −∞: the paths whose worst arc is least.
    ///
    /// `<` is the dioid's order, in which a ⊕ b is the greater: the reverse of the numbers' order.
    ///
    /// ```
    /// assert_eq!((dioid::MinMax::new(5) * 3 + 7).value(), 5);
    /// ```
    MinMax, dual: MaxMin
}

impl<T: Carrier> Tropical for MaxPlus<T> {
    type Mean = MaxPlus<T::Quotient>;
}

impl<T: Carrier> Tropical for MinPlus<T> {
    type Mean = MinPlus<T::Quotient>;
}
