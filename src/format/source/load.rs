//! Loads a [`Source`] from a file, standard input or any reader.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::sheets::Sheets;
use super::{encoding, foreign};
use crate::format::common::error::Fault;
use crate::format::common::limits;
use crate::format::matrix::npy;
use crate::format::{Format, ReadError, Source, table, workbook};
use crate::kernel::memory::pages;
use crate::memory::has_memory;

impl Source {
    /// The name for standard input, which a report does not offer as a file's in its advice.
    pub const STANDARD_INPUT: &'static str = "standard input";

    /// Loads a file.
    ///
    /// # Errors
    /// If it cannot be opened or decoded.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::open_in(path, None)
    }

    /// Loads a file whose `encoding` may be known, as in `Some("windows-1251")` or `Some("shift_jis")`.
    ///
    /// # Errors
    /// If it cannot be opened or decoded, or the encoding is unknown.
    pub fn open_in(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Self, ReadError> {
        let name = path.as_ref().display().to_string();
        let fail = |fault: Fault| ReadError::new(&name, "", fault);
        let file = File::open(path)
            .map_err(|error| fail(Fault::whole(format!("cannot open it: {error}"))))?;
        let length = file.metadata().map_or(0, |data| data.len());
        if length > limits::FILE_BYTES {
            return Err(fail(too_large()));
        }
        let room = Some(length as usize).filter(|&bytes| has_memory(bytes)).unwrap_or(0);
        Self::load(&name, file, pages::with_room(room), encoding)
    }

    /// Loads a stream to its end. `name` stands in messages, and may carry an extension.
    ///
    /// # Errors
    /// If it cannot be read or decoded.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, ReadError> {
        Self::from_reader_in(name, reader, None)
    }

    /// Loads a stream whose `encoding` may be known.
    ///
    /// ```
    /// use dioid::format::Source;
    ///
    /// let bytes = &b"from,to\n\xef\xe5\xf7\xfc,\xef\xe5\xf7\xfc"[..];
    /// let net = Source::from_reader_in("line.csv", bytes, Some("cp1251"))?.read_net()?;
    /// assert_eq!(net.transitions()[0].name(), "печь");
    /// # Ok::<(), dioid::format::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// If it cannot be read or decoded, or the encoding is unknown.
    pub fn from_reader_in(
        name: &str,
        reader: impl Read,
        encoding: Option<&str>,
    ) -> Result<Self, ReadError> {
        Self::load(name, reader, Vec::new(), encoding)
    }

    fn load(
        name: &str,
        reader: impl Read,
        mut bytes: Vec<u8>,
        encoding: Option<&str>,
    ) -> Result<Self, ReadError> {
        let source = match reader.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes) {
            Err(error) => Err(Fault::whole(format!("cannot read it: {error}"))),
            Ok(length) if length as u64 > limits::FILE_BYTES => Err(too_large()),
            Ok(_) => Self::from_bytes(name, bytes, encoding),
        };
        source.map_err(|fault| ReadError::new(name, "", fault))
    }

    fn from_bytes(name: &str, bytes: Vec<u8>, encoding: Option<&str>) -> Result<Self, Fault> {
        if let Some(what) = foreign::of_bytes(&bytes) {
            return Err(Fault::whole(foreign::refusal(what)));
        }
        let given = encoding.map(encoding::named).transpose()?;
        let mut source = Self::from_text(name, "").with_format(Format::Matrix);
        if workbook::is_archive(&bytes) {
            source.sheets = Some(Sheets::new(workbook::read(&bytes)?)?);
            source.select_sheet(&table::is_table);
        } else if bytes.starts_with(npy::MAGIC) {
            source.text = npy::to_text(&bytes)?;
        } else {
            let text = encoding::decode(bytes, given, &mut source.warnings)?;
            let mut decoded = Self::from_text(name, text);
            decoded.warnings = source.warnings;
            decoded.choices.extend(encoding.map(|name| ("--encoding", name.to_owned())));
            return Ok(decoded);
        }
        if given.is_some() {
            source
                .warnings
                .push("the file is not text, so the encoding that was named is not used".into());
        }
        Ok(source)
    }
}

fn too_large() -> Fault {
    Fault::whole(format!("the file is too large: the limit is {} bytes", limits::FILE_BYTES))
}
