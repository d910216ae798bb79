//! Opens a command's input files or standard input, applying `--encoding` and `--sheet`.

use std::path::{Path, PathBuf};
use std::{io, slice};

use crate::format::{ReadError, Source};

use super::arguments::Common;
use super::reply::Failure;
use super::terminal;
use super::windows::{LogFormat, Run};

pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) struct Inputs<'a> {
    encoding: Option<&'a str>,
    /// Those of `--sheet` that no workbook has taken yet.
    sheets: slice::Iter<'a, String>,
    paths: Vec<PathBuf>,
}

impl<'a> Inputs<'a> {
    pub(super) fn new(common: &'a Common) -> Self {
        Self {
            encoding: common.encoding.as_deref(),
            sheets: common.sheet.iter(),
            paths: Vec::new(),
        }
    }

    pub(super) fn open(&mut self, path: &Path) -> Result<Source, ReadError> {
        self.paths.push(path.to_owned());
        let source = if is_standard(path) {
            Source::from_reader_in(Source::STANDARD_INPUT, io::stdin().lock(), self.encoding)?
        } else {
            Source::open_in(path, self.encoding)?
        };
        let sheet = if source.sheets().is_empty() { None } else { self.sheets.next() };
        match sheet {
            Some(sheet) => source.with_sheet(sheet),
            None => Ok(source),
        }
    }

    pub(super) fn open_log(&mut self, path: &Path, form: &LogFormat) -> Result<Source, ReadError> {
        let source = self.open(path)?;
        let source = form.date_format.as_deref().into_iter().fold(source, Source::with_date_format);
        form.columns.iter().try_fold(source, |source, columns| source.with_columns(columns))
    }

    /// The dates of `--check`, if it is given.
    pub(super) fn checked(
        &mut self,
        Run { check, log, .. }: &Run,
    ) -> Result<Option<Source>, Failure> {
        match check {
            Some(path) => Ok(Some(self.open_log(path, log)?)),
            None if log.date_format.is_none() && log.columns.is_empty() => Ok(None),
            None => Err("--date-format and --columns describe a log, and need --check".into()),
        }
    }

    /// Opens a file and reads it. The warnings before an error may explain it, so they are shown.
    pub(super) fn load<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut Source) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let mut source = self.open(path)?;
        read(&mut source).inspect_err(|_| terminal::warn_of_all(&source.messages()))
    }

    pub(super) fn has_sheets_left(&self) -> bool {
        self.sheets.len() > 0
    }

    /// The files that were read.
    pub(super) fn finish(mut self) -> Result<Vec<PathBuf>, Failure> {
        match self.sheets.next() {
            Some(sheet) => Err(format!(
                "there is no workbook for `--sheet {sheet}`; only .xlsx and .ods files have sheets"
            )
            .into()),
            None => Ok(self.paths),
        }
    }
}
