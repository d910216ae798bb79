//! Liveness of the discrete net under every fair routing.
//!
//! `verdict` decides it, and `killing` builds and checks the routing under which a net dies.

pub(super) mod killing;
pub(super) mod verdict;
