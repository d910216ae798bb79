//! Net reduction and linear algebra for the liveness analyses.
//!
//! - `cluster_net`: a copy of the net from which places and clusters can be removed, kept in the
//!   maps of `table`.
//! - `rules`: the reduction rules on it.
//! - `policy_iteration`: solves x = min of affine forms, in the numbers of `amount`.
//! - `gaussian_elimination`: exact ranks and null vectors.

pub(super) mod amount;
pub(super) mod cluster_net;
pub(super) mod gaussian_elimination;
pub(super) mod policy_iteration;
pub(super) mod rules;
mod table;
