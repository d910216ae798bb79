//! The ZIP file around a workbook.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::sheet::Sheet;
use super::{ods, xlsx};
use crate::format::error::Fault;
use crate::format::limits;

pub(in crate::format) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub(in crate::format) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    let damaged =
        |error: &dyn std::fmt::Display| Fault::whole(format!("the workbook is damaged: {error}"));
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let has = |name: &str| archive.index_for_name(name).is_some();
    let is_ods = has("content.xml");
    if has("xl/workbook.bin") {
        return Err(Fault::whole(
            "this is a binary .xlsb workbook, which is not read; save it as .xlsx",
        ));
    }
    if !is_ods && !has("xl/workbook.xml") {
        return Err(Fault::whole("this is a ZIP archive but no .xlsx or .ods workbook; unpack it"));
    }

    // The sizes that an archive states may be false, so the parts are unpacked to be measured.
    let (mut left, mut content) = (limits::UNPACKED_BYTES, String::new());
    for index in 0..archive.len() {
        let is_content = archive.index_for_name("content.xml") == Some(index);
        let mut part = archive.by_index(index).map_err(|error| damaged(&error))?.take(left + 1);
        let size = if is_content {
            part.read_to_string(&mut content).map(|size| size as u64)
        } else {
            io::copy(&mut part, &mut io::sink())
        };
        left = left.checked_sub(size.map_err(|error| damaged(&error))?).ok_or_else(|| {
            let limit = limits::UNPACKED_BYTES;
            Fault::whole(format!("the workbook is too large: the limit is {limit} bytes, unpacked"))
        })?;
    }
    if is_ods { ods::read(&content) } else { xlsx::read(bytes).map_err(|error| damaged(&error)) }
}
