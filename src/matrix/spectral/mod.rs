//! MAP

pub(super) mod critical_graph;
mod eigenvalue;
pub(super) mod spectrum;
mod transient;
