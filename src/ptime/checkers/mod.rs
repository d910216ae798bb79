//! Checks evidence directly against the system's bounds.
//!
//! `conflict` verifies a positive circuit, and `dates` finds the first bound that a trajectory
//! violates.

mod conflict;
pub(super) mod dates;
