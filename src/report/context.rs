//! What the work on an answer can draw on: the options, fresh budgets, and a place for warnings.

use std::cell::RefCell;
use std::time::Duration;

use super::Options;
use crate::{Budget, Error};

/// A side question gets this part of the time limit.
const SIDE_SHARE: u32 = 20;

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
        Self { options, time_limit: options.time_limit, file, warnings }
    }

    /// For a question beside the main one, which should not hold that up.
    pub(super) fn aside(self) -> Self {
        Self { time_limit: self.options.time_limit / SIDE_SHARE, ..self }
    }

    /// For messages about other files.
    pub(super) fn about_file(self, file: Option<&'a str>) -> Self {
        Self { file, ..self }
    }

    /// A budget whose clock starts now.
    pub(super) fn budget(self) -> Budget {
        self.options.budget(self.time_limit)
    }

    pub(super) fn has_full_lists(self) -> bool {
        self.options.has_full_lists
    }

    pub(super) fn warn(self, warning: &str) {
        self.pass_on(&[self.placed(warning)]);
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
            Error::Unsupported(cause) => Error::Unsupported(self.placed(&cause)),
            other => Error::Invalid(self.placed(&other.to_string())),
        }
    }

    fn placed(self, message: &str) -> String {
        self.file.map_or_else(|| message.to_owned(), |file| format!("{file}: {message}"))
    }
}
