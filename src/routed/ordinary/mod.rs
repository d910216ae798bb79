//! Liveness in the ordinary sense: from every marking that can be reached, every transition can
//! fire again.

mod decide;
mod explore;
mod game;
mod stall;
mod store;
mod walk;

pub use decide::OrdinaryLiveness;
pub use stall::Stall;
