//! Transfer matrices C A* B, as sums over the paths of a graph.
//!
//! - `network`: the graph, whose arcs are monomials, and its path searches.
//! - `path_sums`: the series of all paths between two nodes.
//! - `linear_system`: the graph of a max-plus linear system.

mod linear_system;
pub(super) mod network;
mod path_sums;
