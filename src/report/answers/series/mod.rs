//! The answers about series in γ and δ, and about the control of a timed event graph.
//!
//! `value` answers `dioid series`. `transfer`, `feedback` and `just_in_time` answer the commands of
//! those names, from the transfer matrix that `plant` computes. `display` shows the series.

mod display;
mod feedback;
mod just_in_time;
mod plant;
mod transfer;
mod value;

pub(super) use feedback::feedback;
pub(super) use just_in_time::just_in_time;
pub(super) use transfer::transfer;
pub(super) use value::value;
