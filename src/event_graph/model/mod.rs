//! MAP

mod cumulative_weights;
pub(super) mod graph;
pub(super) mod normalization;
pub(super) mod repetition;
pub(super) mod wait;
