//! Certificates that can be checked by counting tokens, without the search that found them.
//!
//! - `firing_circuit`: a critical circuit, which bounds the period from below.
//! - `deadlock`: a circuit or a place that stops the graph.

pub(super) mod deadlock;
pub(super) mod firing_circuit;
