//! The period of one consistent strong component.
//!
//! - `k_periodic`: the constraint graph of a K-periodic schedule.
//! - `k_iter`: K-Iter, which raises K until that schedule is optimal.
//! - `self_timed`: self-timed execution, one iteration at a time.
//! - `portfolio`: interleaves those two methods.
//! - `probe`: the period of a subgraph, for buffer sizing and slack.

pub(super) mod k_iter;
pub(super) mod k_periodic;
pub(super) mod portfolio;
mod probe;
pub(super) mod self_timed;
