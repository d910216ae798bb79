//! MAP

mod balance;
pub(super) mod spectral_radius;
pub(super) mod subnets;
pub(super) mod verdict;
