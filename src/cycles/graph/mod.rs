//! MAP

pub(super) mod adjacency;
pub(super) mod digraph;
#[cfg(feature = "serde")]
mod serialization;
pub(super) mod strong_components;
