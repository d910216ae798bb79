//! The numbers that dioids are made of: machine floats and integers, and exact rationals.
//! Each has two infinities.

mod arithmetic;
mod big;
mod carrier;
mod rational;
mod text;
pub(crate) mod watch;
mod whole;

pub(crate) use carrier::Arithmetic;
pub use carrier::Carrier;
pub use rational::Rational;
pub use text::ParseNumberError;
pub(crate) use whole::{Scale, Whole};
