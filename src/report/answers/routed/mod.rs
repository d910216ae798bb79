//! The liveness of a net with choices, discrete or continuous.

mod choices;
mod continuous;
mod discrete;
mod proof;

pub(super) use continuous::continuous;
pub(super) use discrete::discrete;
