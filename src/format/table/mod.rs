//! Spreadsheets: tables of places and of dates.

pub(super) mod cells;
mod columns;
pub(super) mod dates;
mod places;
mod times;
mod write;

pub(super) use columns::is_table;
pub(super) use places::read;
pub(super) use write::write;
