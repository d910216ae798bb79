//! The numbers that dioids are made of: machine floats and integers, and exact rationals.
//! Each has two infinities.

mod arithmetic;
mod big;
mod carrier;
mod decimal;
pub(crate) mod limits;
mod mixed;
mod rational;
mod rounding;
#[cfg(feature = "serde")]
mod serialization;
mod text;
mod whole;

pub(crate) use carrier::Arithmetic;
pub use carrier::Carrier;
pub use decimal::Number;
pub(crate) use decimal::Typed;
pub use rational::Rational;
pub(crate) use rounding::{Bits, Precision};
#[cfg(feature = "serde")]
pub(crate) use serialization::deserialize_number;
pub use text::ParseNumberError;
pub(crate) use whole::{Scale, Whole};
