//! MAP

mod earliest;
mod expansion;
pub(super) mod regime;
pub(super) mod schedule;
pub(super) mod slack;
