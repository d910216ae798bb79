//! The dioid traits, and the built-in dioids.

mod boolean;
mod interop;
mod interval;
mod laws;
mod markers;
mod operators;
mod powers;
mod times;
mod traits;
mod types;

pub use boolean::Boolean;
pub use interval::Interval;
pub use markers::{Eps, Top};
pub(crate) use operators::dioid_operators;
pub use times::MaxTimes;
pub(crate) use traits::{Algebra, Wrapper, by_squaring};
pub use traits::{Complete, Dioid, Residuated, Scalar, Tropical};
pub use types::{MaxMin, MaxPlus, MinMax, MinPlus};
