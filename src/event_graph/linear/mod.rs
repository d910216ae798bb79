//! Event graphs with weights of 1 as max-plus linear systems.
//!
//! - `state_space`: the matrices A, B and C of the dater equations.
//! - `transfer`: the transfer matrix of series in γ and δ, and the bounds of the places.
//! - `realise`: the way back, from a causal series or a feedback to a net.

mod realise;
mod state_space;
mod transfer;
