//! Inverses, roots and rational powers in max-plus and min-plus.

use super::{Dioid, MaxPlus, MinPlus, Residuated};
use crate::error::or_panic;
use crate::number::Arithmetic;
use crate::{Carrier, Number, Rational, Result};

macro_rules! powers {
    ($($Name:ident),*) => {$(
        impl<T: Carrier> $Name<T> {
            /// e / `self`: the opposite number, with ε and ⊤ exchanged.
            ///
            /// # Panics
            /// On an integer's `MIN + 1`, which has no finite opposite.
            #[must_use]
            #[track_caller]
            #[doc(alias("inv", "inverse"))]
            pub fn recip(&self) -> Self {
                self.residuate_left(&Self::unit())
            }

            /// A whole power, which may be negative: the number times the exponent.
            ///
            /// # Panics
            /// On overflow.
            #[must_use]
            #[track_caller]
            pub fn powi(&self, exponent: i32) -> Self {
                let base = if exponent < 0 { self.recip() } else { self.clone() };
                base.power(exponent.unsigned_abs().into())
            }

            /// A rational power, over the carrier that holds means. A float is rounded once.
            ///
            /// ```
            #[doc = concat!("use dioid::{", stringify!($Name), " as S, Rational};")]
            /// assert_eq!(S::new(7).powf(Rational::new(1, 3)).value(), Rational::new(7, 3));
            /// assert_eq!(S::new(3.0).powf(-0.5), S::new(-1.5));
            /// ```
            ///
            /// # Panics
            /// If the exponent is not finite; [`try_powf`](Self::try_powf) returns the error.
            #[track_caller]
            #[doc(alias = "root")]
            pub fn powf(&self, exponent: impl Number) -> $Name<T::Quotient> {
                or_panic(self.try_powf(exponent))
            }

            /// [`powf`](Self::powf), or the error.
            ///
            /// # Errors
            /// If the exponent is not finite.
            pub fn try_powf(&self, exponent: impl Number) -> Result<$Name<T::Quotient>> {
                $Name::try_new(Arithmetic::nearest(&power(&self.0.exact(), &exponent.to_decimal()?)?)?)
            }

            /// The square root: half the number.
            pub fn sqrt(&self) -> $Name<T::Quotient> {
                self.powf(Rational::new(1, 2))
            }
        }
    )*};
}
powers!(MaxPlus, MinPlus);

fn power(base: &Rational, exponent: &Rational) -> Result<Rational> {
    if !exponent.is_finite() {
        return Err(crate::Error::Invalid("an exponent must be finite".into()));
    }
    Ok(if *exponent == Rational::ZERO { Rational::ZERO } else { base * exponent })
}
