//! The latency from a periodic source to a transition that depends on it.
//!
//! - `periodic_source`: the public methods, their answers and the checker.
//! - `steady_state`: the dates of the steady state, by longest paths in the full expansion.
//! - `backlog`: the certificate for a delay that stems from the initial tokens and never drains.

pub(super) mod backlog;
pub(super) mod periodic_source;
mod steady_state;
