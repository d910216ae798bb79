//! Opens the ZIP archive of a workbook, checks its size, and calls the `.xlsx` or `.ods` reader.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use zip::result::ZipResult;
use zip::{ZipArchive, ZipWriter};

use super::package::{self, Archive, Package};
use super::sheet::Sheet;
use super::{ods, xlsx};
use crate::format::common::error::Fault;
use crate::format::common::limits;

pub(in crate::format) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x07\x08PK\x03\x04")
}

fn damaged(error: impl Display) -> Fault {
    Fault::whole(format!("the workbook is damaged: {error}"))
}

pub(in crate::format) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    let bytes = with_plain_names(bytes).map_err(damaged)?;
    let mut archive = ZipArchive::new(Cursor::new(&*bytes)).map_err(damaged)?;
    require_small(&mut archive)?;
    if let Some(content) = package::text_of(&mut archive, "content.xml").map_err(damaged)? {
        return ods::read(&content);
    } else if archive.index_for_name("xl/workbook.bin").is_some() {
        return Err(Fault::whole(
            "this is a binary .xlsb workbook, which is not read; save it as .xlsx",
        ));
    }
    match Package::open(archive).map_err(damaged)? {
        Some(package) => xlsx::read(&bytes, package).map_err(damaged),
        None => Err(Fault::whole("this is a ZIP archive but no .xlsx or .ods workbook; unpack it")),
    }
}

/// Some writers part the names of folders with `\`, or begin them with `/` or `./`.
fn with_plain_names(bytes: &[u8]) -> ZipResult<Cow<'_, [u8]>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let plain = |name: &str| {
        name.replace('\\', "/").trim_start_matches("./").trim_start_matches('/').to_owned()
    };
    let (mut names, mut size) = (Vec::new(), 0_u64);
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index)?;
        size = size.saturating_add(part.compressed_size());
        names.push(String::from_utf8_lossy(part.name_raw()).into_owned());
    }
    // Parts that overlap would be copied many times.
    if names.iter().all(|name| plain(name) == *name) || size > bytes.len() as u64 {
        return Ok(Cow::Borrowed(bytes));
    }
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for (index, name) in names.iter().enumerate().filter(|(_, name)| !plain(name).is_empty()) {
        copy.raw_copy_file_rename(archive.by_index_raw(index)?, plain(name))?;
    }
    Ok(Cow::Owned(copy.finish()?.into_inner()))
}

/// The sizes that an archive states may be false, so the parts are unpacked to be measured.
fn require_small(archive: &mut Archive<'_>) -> Result<(), Fault> {
    let mut left = limits::UNPACKED_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(left + 1);
        let size = io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(|| {
            let limit = limits::UNPACKED_BYTES;
            Fault::whole(format!("the workbook is too large: the limit is {limit} bytes, unpacked"))
        })?;
    }
    Ok(())
}
