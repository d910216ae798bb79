//! A matrix as a weighted graph: the algebraic path problem.
//!
//! - `precedence_graph`: the graph of a matrix, and its critical circuit.
//! - `circuit`: the type of such a circuit.
//! - `kleene_star`: A*, A⁺ and the least solution of x = A ⊗ x ⊕ b.
//! - `best_paths`: optimal paths with their nodes, between all pairs or from one source.
//! - `path_tree`: the trees from which those nodes are read.

pub(super) mod best_paths;
pub(super) mod circuit;
pub(super) mod kleene_star;
pub(super) mod path_tree;
pub(super) mod precedence_graph;
