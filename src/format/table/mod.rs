//! Spreadsheets: tables of places and of dates.

pub(super) mod cells;
pub(super) mod dates;
mod places;
mod write;

pub(super) use places::{is_table, read};
pub(super) use write::write;
