//! MAP

mod linear_system;
pub(super) mod network;
mod path_sums;
