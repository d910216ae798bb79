//! What every answer is computed with: the options, its share of the time limit, and the list of
//! warnings.

use std::cell::RefCell;
use std::time::Duration;

use super::Options;
use crate::number::limits;
use crate::{Budget, Error, Exhausted};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

/// A side question gets this part of the time limit.
const SIDE_SHARE: u32 = 20;

const CHART_ROWS: usize = 32;

/// The bytes of big numbers that are turned into digits in a second, roughly.
const WRITTEN_PER_SECOND: f64 = 2e7;

/// The same of ordinary numbers, with their layout.
const NUMBERS_PER_SECOND: f64 = 2e6;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    options: &'a Options,
    time_limit: Duration,
    /// The file that messages are about.
    file: Option<&'a str>,
    warnings: &'a RefCell<Vec<String>>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        options: &'a Options,
        file: Option<&'a str>,
        warnings: &'a RefCell<Vec<String>>,
    ) -> Self {
        Self {
            options,
            time_limit: options.time_limit.unwrap_or(DEFAULT_TIME_LIMIT),
            file,
            warnings,
        }
    }

    /// For a side question: it gets a small share of the time limit, so as not to delay the main one.
    pub(super) fn secondary(self) -> Self {
        self.with_share(SIDE_SHARE)
    }

    /// With one of this many parts of the time limit.
    pub(super) fn with_share(self, parts: u32) -> Self {
        Self { time_limit: self.options.time_limit.unwrap_or(DEFAULT_TIME_LIMIT) / parts, ..self }
    }

    /// For work that is no search: it has a time limit only if one was given.
    pub(super) fn without_default_limit(self) -> Self {
        Self { time_limit: self.options.time_limit.unwrap_or(Duration::MAX), ..self }
    }

    /// Runs `work` within a budget, even where it asks for none itself. Results whose numbers are
    /// so long that they could not be written out in the time count as not reached.
    pub(super) fn bounded<T>(self, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        let (result, bytes) = self.budget().enforce(|| (work(), limits::held() as f64))?;
        let seconds = self.time_limit.max(Duration::from_secs(1)).as_secs_f64();
        if bytes <= WRITTEN_PER_SECOND * seconds { Ok(result) } else { Err(Exhausted::Time) }
    }

    /// Fails if so many numbers could not be written out within the time limit.
    pub(super) fn require_writable(self, numbers: usize) -> Result<(), Exhausted> {
        let seconds = self.time_limit.max(Duration::from_secs(1)).as_secs_f64();
        if numbers as f64 <= NUMBERS_PER_SECOND * seconds { Ok(()) } else { Err(Exhausted::Time) }
    }

    /// For messages about other files.
    pub(super) fn about_file(self, file: Option<&'a str>) -> Self {
        Self { file, ..self }
    }

    /// A budget whose clock starts now.
    pub(super) fn budget(self) -> Budget {
        self.options.budget(self.time_limit)
    }

    /// The rows that a chart has room for.
    pub(super) fn rows(self) -> usize {
        if self.options.has_full_lists { usize::MAX } else { CHART_ROWS }
    }

    pub(super) fn has_full_lists(self) -> bool {
        self.options.has_full_lists
    }

    pub(super) fn warn(self, warning: &str) {
        self.pass_on(&[self.with_file_name(warning)]);
    }

    /// Takes in warnings that already name their file.
    pub(super) fn pass_on(self, warnings: &[String]) {
        for warning in warnings {
            if let Some(listener) = &self.options.warning {
                listener(warning);
            }
            self.warnings.borrow_mut().push(warning.clone());
        }
    }

    /// Puts the file's name before an error that does not know it.
    pub(super) fn about(self, error: Error) -> Error {
        match error {
            _ if self.file.is_none() => error,
            Error::Unsupported(cause) => Error::Unsupported(self.with_file_name(&cause)),
            other => Error::Invalid(self.with_file_name(&other.to_string())),
        }
    }

    fn with_file_name(self, message: &str) -> String {
        self.file.map_or_else(|| message.to_owned(), |file| format!("{file}: {message}"))
    }
}
