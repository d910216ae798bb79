//! `Source`: the way from the bytes of a file to the reader for its format.
//!
//! `load` takes in the bytes, `encoding` decodes them, and `sheets` chooses a sheet of a workbook.
//! `recognise` detects the format, and `foreign` names file types that are not supported. `readers`
//! defines `Source` and its `read_*` methods.

mod encoding;
mod foreign;
mod load;
pub(super) mod readers;
mod recognise;
mod sheets;
