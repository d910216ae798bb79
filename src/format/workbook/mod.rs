//! Workbooks. Each sheet becomes comma-separated text with a line per row, for the usual readers.

mod archive;
mod column;
mod ods;
mod package;
mod sheet;
mod value;
mod write;
mod xlsx;

pub(super) use archive::{is_archive, read};
pub(super) use sheet::Sheet;
pub use write::write_workbook;
