//! The limits of work on series.
//!
//! ⊕ and ⊗ have no argument for a budget, yet either can make billions of corners. So they keep to the
//! [limits of the current call](crate::number::limits), or else to the usual size.

use crate::number::limits;
use crate::{Budget, Error, Exhausted};

/// A corner counts as this many units of a budget's size.
const CORNER_SIZE: usize = 4;

/// A step counts as this many bytes of arithmetic, which brings the next look at the clock nearer.
const STEP_BYTES: usize = 8;

/// One step of a loop that holds this many corners.
#[inline]
pub(super) fn step(corners: usize) -> Result<(), Exhausted> {
    limits::spend(STEP_BYTES);
    if corners > 16 && corners * CORNER_SIZE > limits::size().unwrap_or(Budget::DEFAULT_SIZE) {
        return Err(Exhausted::Size);
    }
    limits::tick()
}

/// Some results fall without end towards the past, as min(0, k) does.
pub(super) fn unbounded_below(what: &str) -> Error {
    Error::Unsupported(format!(
        "{what} has ever earlier dates at ever earlier events, which a series cannot hold"
    ))
}
