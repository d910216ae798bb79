//! The trait `Findings`: the result of an analysis, which gives its verdict, words, JSON and
//! pictures.

use super::Status;
use super::context::Context;
use super::pictures::Picture;
use super::wording::json::{ByName, Json};
use super::wording::page::Page;
use super::wording::words::undecided;
use crate::format::{Format, Written};
use crate::{Error, Exhausted, Result};

/// The verdict is known. What only one form shows is worked out when that form is asked for.
pub(super) trait Findings: Send + Sync {
    fn status(&self) -> Status;

    fn json(&self, context: Context<'_>) -> Json;

    fn describe(&self, page: &mut Page, context: Context<'_>);

    fn draw(&self, _context: Context<'_>) -> Vec<Picture> {
        Vec::new()
    }

    /// The dates, the matrix or the net of the answer as a file, if it has any.
    fn export(&self, _format: Format) -> Option<Result<Written>> {
        None
    }
}

pub(super) type Answer = Result<Box<dyn Findings>>;

/// A spent budget is the answer "undecided", with `keys` null. Other errors get the file's name.
pub(super) fn into_answer(
    found: Result<impl Findings + 'static>,
    keys: &'static [&'static str],
    context: Context<'_>,
) -> Answer {
    match found {
        Ok(findings) => Ok(Box::new(findings)),
        Err(Error::Undecided(cause)) => Ok(unanswered(cause, keys)),
        Err(error) => Err(context.about(error)),
    }
}

pub(super) fn unanswered(cause: Exhausted, keys: &'static [&'static str]) -> Box<dyn Findings> {
    Box::new(Undecided { cause, keys })
}

struct Undecided {
    cause: Exhausted,
    keys: &'static [&'static str],
}

impl Findings for Undecided {
    fn status(&self) -> Status {
        Status::Undecided
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::of(&ByName::new(self.keys.iter().copied(), std::iter::repeat(())))
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        page.verdict(Status::Undecided, undecided(self.cause));
    }
}

/// `text` as a file, if it was asked for in the `supported` format, the only one that suits it.
pub(super) fn export_as(
    supported: Format,
    wanted: Format,
    text: impl FnOnce() -> String,
) -> Result<Written> {
    if wanted == supported {
        Ok(Written { text: text(), warnings: Vec::new() })
    } else {
        Err(Error::Unsupported(format!("this answer cannot be written as {wanted}")))
    }
}
