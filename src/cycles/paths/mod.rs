//! Longest (heaviest) paths, which are the least solutions of difference constraints.
//!
//! - `bellman_ford`: any weights; finds potentials or a positive cycle.
//! - `dijkstra`: the labels of Dijkstra's algorithm, for any caller's graph. `radix_heap`: its queue.
//! - `johnson`: many sources in one graph whose potentials are known.
//! - `elimination`: between the ends of every arc, in a graph of small treewidth.

pub(super) mod bellman_ford;
pub(super) mod dijkstra;
pub(super) mod elimination;
pub(super) mod johnson;
pub(super) mod radix_heap;
