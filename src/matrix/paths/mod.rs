//! MAP

pub(super) mod best_paths;
pub(super) mod circuit;
pub(super) mod kleene_star;
pub(super) mod path_tree;
pub(super) mod precedence_graph;
