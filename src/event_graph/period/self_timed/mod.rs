//! The period of a strong component, by running it.
//!
//! The *state* is the dates of the few last firings that later ones still wait for. One iteration
//! maps it max-plus linearly to the next. If that delays no date by more than λ, the period is at most
//! λ; and what the new dates waited for closes into circuits, which bound it from below. The memory
//! follows the tokens in flight, and the time the firings of an iteration.

mod engine;
mod laps;
mod plan;
mod snapshot;
mod trace;

pub(in crate::event_graph) use laps::{Laps, Progress};
pub use snapshot::Snapshot;
