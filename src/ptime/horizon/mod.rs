//! MAP

mod branching;
pub(super) mod compatibility;
mod drift_circuits;
mod game_conflict;
mod long_horizon;
mod max_horizon;
mod unrolled;
