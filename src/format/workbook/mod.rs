//! Excel (`.xlsx`) and OpenDocument (`.ods`) workbooks. Each sheet becomes CSV text with a line per
//! row, which the readers of tables and matrices then take.
//!
//! `archive` opens the ZIP file and calls `ods` or `xlsx`; `package` reads the parts of an `.xlsx`
//! file that calamine skips. Both readers put cells (`value`) into a `sheet`, which makes the text
//! once `column` has reconciled titles and cell formats. `write` makes an `.xlsx` file from CSV.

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
