//! Liveness in the ordinary sense: from every marking that can be reached, every transition can
//! fire again.
//!
//! - `decide`: the entry point, and the order in which the methods are tried.
//! - `game`: the firing rule, and the test for a starved siphon.
//! - `explore`: the reachability graph, whose markings `store` holds.
//! - `walk`: random and guided firing sequences.
//! - `stall`: the evidence against liveness, and its checker.

mod decide;
mod explore;
mod game;
mod stall;
mod store;
mod walk;

pub use decide::OrdinaryLiveness;
pub use stall::Stall;
