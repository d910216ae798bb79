//! The event graph and its structural properties, on which the analyses build.
//!
//! - `graph`: transitions, channels and subgraphs.
//! - `cumulative_weights`: the tokens that an arc moves in its first k firings.
//! - `wait`: the kinds of precedence between two firings.
//! - `repetition`: consistency and the repetition vector.
//! - `normalization`: gains, useful tokens, precedences and the normalized graph.

mod cumulative_weights;
pub(super) mod graph;
pub(super) mod normalization;
pub(super) mod repetition;
pub(super) mod wait;
