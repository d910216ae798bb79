//! CSV and TSV tables: event graphs, hoist lines and firing dates.
//!
//! - `places` reads an event graph, with `columns` for the header, `row` for one place and `terms`
//!   for the costs of a repair. `write` writes one.
//! - `hoist` reads a hoist line, with `speed` for the units of length and speed.
//! - `log` reads firing dates, and `dates` writes them.
//! - They share `cells` for the CSV syntax, `stacked` for headers of two rows, and `times` for
//!   times with units.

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
#[cfg(feature = "report")]
pub(crate) use times::parse_time;
pub(super) use times::time_unit;
pub(super) use write::write;
