//! The maximum cycle ratio λ = max Σ weight / Σ transit over the cycles, exactly. The cycle mean is
//! the case where each transit is 1, and a minimum is found by negating the weights.
//!
//! - Interface: `query` is the question, `optimum` the answer with its checker, and `display` prints it.
//! - By strong component: `classes` scales each to a `component` and runs a solver on it. `rounding`
//!   comes first if the common denominator is too large.
//! - Solvers: `howard`, sped up by `chain_contraction` and `candidate_arcs`; `karp` and `karp_dense`.
//! - `potentials` proves a ratio, and `longest_paths` uses that proof to run Dijkstra's algorithm.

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
