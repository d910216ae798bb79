//! The dioid traits, and the built-in dioids.
//!
//! - `traits`: dioids, complete and residuated ones, and the sealed traits of the dioids of numbers.
//! - `types`: max-plus, min-plus, max-min and min-max. `laws`: their order, ⊕, ⊗, star and residuals.
//! - `interop`: their operators, text and serde. `powers`: inverses and rational powers.
//! - `boolean`, `times`: the Boolean and max-times dioids. `operators`: a macro for their operators.
//! - `markers`: `Eps` and `Top`, for literals.
//! - `interval`: closed intervals of rationals, such as time windows.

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
