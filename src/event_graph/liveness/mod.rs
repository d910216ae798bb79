//! Liveness: whether every transition can fire for ever.
//!
//! - `verdict`: the public methods, and the sufficient condition.
//! - `unitary_components`: splits any graph into consistent components and solves each. The
//!   throughput uses it too.
//! - `token_game`: untimed firing, which finds the marking of a deadlock.

mod token_game;
mod unitary_components;
pub(super) mod verdict;
