//! MAP

pub(super) mod k_iter;
pub(super) mod k_periodic;
pub(super) mod portfolio;
mod probe;
pub(super) mod self_timed;
