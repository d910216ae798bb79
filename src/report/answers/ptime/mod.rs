//! The questions about time windows, a file for each.

mod check;
mod conflict;
mod endless;
mod figures;
mod horizon;
mod limit;
mod timetable;
mod windows;

pub(super) use check::check;
pub(super) use endless::endless;
pub(super) use horizon::horizon;
pub(super) use timetable::timetable;
pub(super) use windows::Windows;
