//! The dioid traits, and the four dioids of numbers.

mod interop;
mod interval;
mod laws;
mod markers;
mod powers;
mod traits;
mod types;

pub use interval::Interval;
pub use markers::{Eps, Top};
pub(crate) use traits::{Algebra, Wrapper, by_squaring};
pub use traits::{Complete, Dioid, Residuated, Scalar, Tropical};
pub use types::{MaxMin, MaxPlus, MinMax, MinPlus};
