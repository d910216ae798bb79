//! Liveness of the continuous net. The net *leaks* if an initial block of a single-input subnet has
//! a routing with a spectral radius below 1.
//!
//! - `verdict`: the entry points, and the evidence of a leak with its checker.
//! - `subnets`: the search for a leak.
//! - `balance`: the rank theorem, which spares that search on conservative nets.
//! - `spectral_radius`: the least radius, by bisection.

mod balance;
pub(super) mod spectral_radius;
pub(super) mod subnets;
pub(super) mod verdict;
