//! MAP

pub(super) mod bellman_ford;
pub(super) mod dijkstra;
pub(super) mod elimination;
pub(super) mod johnson;
