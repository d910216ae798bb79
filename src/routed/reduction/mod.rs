//! MAP

pub(super) mod amount;
pub(super) mod gaussian_elimination;
pub(super) mod policy_iteration;
pub(super) mod rules;
pub(super) mod skeleton;
mod table;
