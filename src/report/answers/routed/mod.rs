//! The liveness of a net with choices, routed, ordinary or continuous.

mod choices;
mod continuous;
mod discrete;
mod ordinary;
mod proof;

pub(super) use continuous::continuous;
pub(super) use discrete::discrete;
pub(super) use ordinary::ordinary;
