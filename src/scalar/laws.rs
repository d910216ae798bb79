//! The order, ⊕, ⊗, star and residuals of max-plus, min-plus, max-min and min-max.

use std::cmp::Ordering;

use super::{Complete, Dioid, MaxMin, MaxPlus, MinMax, MinPlus, Residuated, Wrapper};
use crate::error::or_panic;
use crate::{Carrier, Result};

macro_rules! laws {
    ($($Name:ident),*) => {$(
        impl<T: Carrier> $Name<T> {
            /// Whether it is greater in the dioid's order. A choice made by this test, and not by its
            /// negation, is the processor's max or min of floats.
            #[inline]
            fn exceeds(&self, other: &Self) -> bool {
                if Self::ALGEBRA.maximises() { self.0 > other.0 } else { self.0 < other.0 }
            }
        }

        impl<T: Carrier> Eq for $Name<T> {}

        impl<T: Carrier> PartialOrd for $Name<T> {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
            #[inline]
            fn lt(&self, other: &Self) -> bool {
                other.exceeds(self)
            }
            #[inline]
            fn le(&self, other: &Self) -> bool {
                self.precedes(other)
            }
            #[inline]
            fn gt(&self, other: &Self) -> bool {
                self.exceeds(other)
            }
            #[inline]
            fn ge(&self, other: &Self) -> bool {
                other.precedes(self)
            }
        }

        impl<T: Carrier> Ord for $Name<T> {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                let order = self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal);
                if Self::ALGEBRA.maximises() { order } else { order.reverse() }
            }
        }

        impl<T: Carrier> Dioid for $Name<T> {
            #[inline]
            fn epsilon() -> Self {
                Self(if Self::ALGEBRA.maximises() { T::LOWEST } else { T::HIGHEST })
            }
            #[inline]
            fn unit() -> Self {
                if Self::ALGEBRA.adds() { Self(T::ORDINARY_ZERO) } else { Self::top() }
            }
            #[inline]
            fn precedes(&self, other: &Self) -> bool {
                if Self::ALGEBRA.maximises() { self.0 <= other.0 } else { self.0 >= other.0 }
            }
            #[inline]
            fn oplus(&self, other: &Self) -> Self {
                if self.exceeds(other) { self.clone() } else { other.clone() }
            }
            #[inline]
            #[track_caller]
            fn otimes(&self, other: &Self) -> Self {
                or_panic(self.try_otimes(other))
            }
            #[inline]
            fn try_otimes(&self, other: &Self) -> Result<Self> {
                if !Self::ALGEBRA.adds() {
                    Ok(self.meet(other))
                } else if T::ROUNDS {
                    Ok(Self(self.0.sum_or(&other.0, Self::epsilon().0)))
                } else if self.0.is_bounded() && other.0.is_bounded() {
                    self.0.checked_plus(&other.0).map(Self).ok_or_else(T::overflow)
                } else if self.is_epsilon() || other.is_epsilon() {
                    Ok(Self::epsilon())
                } else {
                    Ok(Self::top())
                }
            }
            fn try_power(&self, exponent: u64) -> Result<Self> {
                if exponent == 0 {
                    Ok(Self::unit())
                } else if Self::ALGEBRA.adds() && self.0.is_bounded() {
                    self.0.checked_times(exponent).map(Self).ok_or_else(T::overflow)
                } else {
                    Ok(self.clone())
                }
            }
        }

        impl<T: Carrier> Complete for $Name<T> {
            #[inline]
            fn top() -> Self {
                Self(if Self::ALGEBRA.maximises() { T::HIGHEST } else { T::LOWEST })
            }
            #[inline]
            fn meet(&self, other: &Self) -> Self {
                if self.exceeds(other) { other.clone() } else { self.clone() }
            }
            #[inline]
            fn star(&self) -> Self {
                if self.precedes(&Self::unit()) { Self::unit() } else { Self::top() }
            }
        }

        impl<T: Carrier> Residuated for $Name<T> {
            #[inline]
            fn try_residuate_left(&self, bound: &Self) -> Result<Self> {
                if !Self::ALGEBRA.adds() {
                    Ok(if self.precedes(bound) { Self::top() } else { bound.clone() })
                } else if self.0.is_bounded() && bound.0.is_bounded() {
                    let residual = bound.0.residual(&self.0, Self::ALGEBRA.maximises());
                    residual.map(Self).ok_or_else(T::overflow)
                } else if self.is_epsilon() || bound.is_top() {
                    Ok(Self::top())
                } else {
                    Ok(Self::epsilon())
                }
            }
            #[inline]
            fn try_residuate_right(&self, factor: &Self) -> Result<Self> {
                factor.try_residuate_left(self)
            }
        }
    )*};
}
laws!(MaxPlus, MinPlus, MaxMin, MinMax);
