//! The numbers that dioids are made of: machine floats and integers, and exact rationals.
//! Each has two infinities.
//!
//! - `carrier`: the trait that the dioids need of a number type.
//! - `rational`: the exact type. `big`: its values that outgrow 64 bits.
//! - `arithmetic`, `mixed`: its operators, with rationals and with machine integers.
//! - `text`, `serialization`: parsing, printing and serde.
//! - `decimal`: a float read as its shortest decimal.
//! - `rounding`: the rounding of sums of floats.
//! - `whole`: scaling to integers, for the inner loops of exact solvers.
//! - `limits`: the time and memory limits of the current call, which big numbers count against.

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
