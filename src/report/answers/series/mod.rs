//! Series, the transfer matrix of a net, and its control.

mod due;
mod feedback;
mod forms;
mod plant;
mod transfer;
mod value;

pub(super) use due::just_in_time;
pub(super) use feedback::feedback;
pub(super) use transfer::transfer;
pub(super) use value::value;
