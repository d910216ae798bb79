//! MAP

mod candidate_arcs;
mod chain_contraction;
pub(super) mod classes;
mod component;
mod display;
mod howard;
mod karp;
pub(super) mod karp_dense;
mod longest_paths;
pub(super) mod optimum;
mod potentials;
pub(super) mod query;
mod rounding;
