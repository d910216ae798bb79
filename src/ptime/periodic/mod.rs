//! MAP

pub(super) mod cadence;
mod max_margin;
pub(super) mod periods;
pub(super) mod timetable;
