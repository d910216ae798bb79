//! Reads a float as its shortest decimal, so that the literal `0.1` stands for 1/10.

use super::Rational;
use crate::{Error, Result};

/// A number as it is typed: an integer, a [`Rational`], or a float that counts as its shortest
/// decimal. The trait is sealed.
///
/// ```
/// use dioid::{Interval, Rational};
/// assert_eq!(Interval::new(0.1, 2), Interval::new(Rational::new(1, 10), 2));
/// ```
#[allow(private_bounds, reason = "this seals the trait")]
pub trait Number: Typed {}

pub(crate) trait Typed {
    /// The exact number, with a float read as its shortest decimal. Fails on NaN.
    fn to_decimal(self) -> Result<Rational>;
}

impl<T: Into<Rational>> Number for T {}

impl<T: Into<Rational>> Typed for T {
    fn to_decimal(self) -> Result<Rational> {
        Ok(self.into())
    }
}

macro_rules! float {
    ($($float:ty),*) => {$(
        impl Number for $float {}

        impl Typed for $float {
            fn to_decimal(self) -> Result<Rational> {
                format!("{self:e}").parse().map_err(|_| Error::NotANumber)
            }
        }
    )*};
}
float!(f32, f64);

impl Rational {
    /// The shortest decimal that reads back as this float, which is what was typed.
    /// `Rational::try_from` gives the float's binary value.
    ///
    /// ```
    /// use dioid::Rational;
    /// assert_eq!(Rational::from_decimal(0.1)?, Rational::new(1, 10));
    /// assert_ne!(Rational::try_from(0.1)?, Rational::new(1, 10));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// On NaN.
    pub fn from_decimal(value: f64) -> Result<Self> {
        value.to_decimal()
    }
}
