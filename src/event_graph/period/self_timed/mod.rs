//! Self-timed execution: the period of a strong component, by firing everything as early as it can.
//!
//! The *state* x is the dates of the last firings that later ones still wait for. One iteration
//! maps it max-plus linearly to A ⊗ x. If A ⊗ x ≤ λ ⊗ x, the period is at most λ; and the
//! precedences that set the new dates close into circuits, which bound it from below. The memory
//! grows with the tokens in flight, and the time with the firings of an iteration. After Ghamarian
//! and others, "Throughput analysis of synchronous data flow graphs".
//!
//! - `plan`: the component in machine integers.
//! - `engine`: the loop that fires transitions.
//! - `execution`: repeats iterations until the two bounds meet.
//! - `trace`: recovers the critical circuit, which proves the lower bound.
//! - `snapshot`: the state that proves the upper bound, and its checker.

mod engine;
mod execution;
mod plan;
mod snapshot;
mod trace;

pub(in crate::event_graph) use execution::{Execution, Progress};
pub use snapshot::Snapshot;
