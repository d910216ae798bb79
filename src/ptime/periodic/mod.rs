//! The infinite horizon: 1-periodic trajectories x(k) = x(1) + (k − 1)·λ.
//!
//! - `periods`: the interval of admissible λ, and consistency.
//! - `timetable`: the dates for one λ, and the range of each sojourn time.
//! - `cadence`: the same under a strict start or with pinned dates.
//! - `max_margin`: the dates that keep furthest from the ends of the windows.

pub(super) mod cadence;
mod max_margin;
pub(super) mod periods;
pub(super) mod timetable;
