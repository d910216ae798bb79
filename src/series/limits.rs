//! The limits of work on series.
//!
//! ⊕ and ⊗ have no argument for a budget, yet either can make billions of corners. So they keep to the
//! limits of the thread, as big numbers do, and unwind to the call that set those.

use std::panic;

use crate::number::watch;
use crate::{Budget, Error, Exhausted, Result};

/// A corner counts as this many units of a budget's size.
const CORNER_SIZE: usize = 4;

/// A step counts as this many bytes of arithmetic, which brings the next look at the clock nearer.
const STEP_BYTES: usize = 8;

/// One step of a loop that holds this many corners.
#[inline]
pub(super) fn step(corners: usize) {
    watch::spend(STEP_BYTES);
    if corners > 16 && corners * CORNER_SIZE > watch::size_limit().unwrap_or(Budget::USUAL_SIZE) {
        fail(Exhausted::Size.into());
    }
}

/// Ends the innermost [`Budget::apply`] or [`attempt`] with this error. Outside of those it panics.
#[cold]
pub(super) fn fail(error: Error) -> ! {
    if cfg!(panic = "unwind") && watch::size_limit().is_some() {
        panic::resume_unwind(Box::new(error));
    }
    panic!("{error}")
}

/// Within the limits that hold already, or else the usual size and any time.
pub(super) fn attempt<T>(work: impl FnOnce() -> T) -> Result<T> {
    match watch::size_limit() {
        Some(_) => watch::caught(work),
        None => Budget::unlimited().with_size_limit(Budget::USUAL_SIZE).apply(work),
    }
}

/// Some results fall without end towards the past, as min(0, k) does.
pub(super) fn fail_leftwards(what: &str) -> ! {
    fail(Error::Unsupported(format!(
        "{what} has ever earlier dates at ever earlier events, which a series cannot hold"
    )))
}
