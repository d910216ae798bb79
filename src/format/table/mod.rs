//! Spreadsheets: tables of places and of dates.

pub(super) mod cells;
mod columns;
pub(super) mod dates;
mod hoist;
pub(super) mod log;
mod places;
mod row;
mod speed;
mod stacked;
mod terms;
mod times;
mod write;

pub(super) use columns::is_table;
pub(super) use hoist::{has_stations, read_line};
pub(super) use places::read;
pub(super) use times::time_unit;
#[cfg(feature = "report")]
pub(crate) use times::typed_time;
pub(super) use write::write;
