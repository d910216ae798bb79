//! The timing of a whole event graph.
//!
//! - `regime`: its period and rates, from those of its components.
//! - `schedule`: periodic and K-periodic schedules, and their checker.
//! - `earliest`: the first dates of the earliest schedule.
//! - `slack`: by how much each time may grow before the period does.
//! - `expansion`: the equivalent graph with weights of 1.

mod earliest;
mod expansion;
pub(super) mod regime;
pub(super) mod schedule;
pub(super) mod slack;
