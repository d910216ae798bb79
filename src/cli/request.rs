//! Makes the report for one question, saves the files that were asked for, and returns the text to
//! print.

use std::path::{Path, PathBuf};

use crate::format::Format;
use crate::report::{Model, Options, Question, Report};

use super::arguments::Common;
use super::outputs::{self, is_standard_output};
use super::reply::{Failure, Reply};
use super::{progress, terminal};

pub(super) struct Request<'a> {
    model: Model,
    question: Question,
    extras: Vec<Extra<'a>>,
}

/// What is wanted beside the answer. On standard output it takes the answer's place.
#[derive(Clone, Copy)]
pub(super) enum Extra<'a> {
    /// The dates or the matrix in this format, on standard output.
    Result(Format),
    /// The dates, in this file.
    Dates(&'a Path),
    /// The net that the answer proposes, in this file.
    Net(&'a Path),
    /// The HTML page, in this file.
    Html(&'a Path),
}

impl<'a> Extra<'a> {
    /// `None` for standard output.
    fn file(self) -> Option<&'a Path> {
        let (Self::Dates(out) | Self::Net(out) | Self::Html(out)) = self else { return None };
        Some(out).filter(|out| !is_standard_output(out))
    }

    /// `None` for the HTML page.
    fn format(self) -> Result<Option<Format>, Failure> {
        Ok(match self {
            Self::Result(format) => Some(format),
            Self::Dates(out) => Some(outputs::dates_format(out)?),
            Self::Net(out) => Some(outputs::net_format(out)?),
            Self::Html(_) => None,
        })
    }
}

impl<'a> Request<'a> {
    pub(super) fn new(model: Model, question: Question) -> Self {
        Self { model, question, extras: Vec::new() }
    }

    pub(super) fn with(mut self, extra: Option<Extra<'a>>) -> Self {
        self.extras.extend(extra);
        self
    }

    /// `inputs` are the files that were read.
    pub(super) fn run(&self, common: &Common, inputs: &[PathBuf]) -> Result<Reply, Failure> {
        let printed = self.extras.iter().filter(|extra| extra.file().is_none()).count();
        if common.json && printed > 0 {
            return Err(
                "--json cannot be used with --csv, --sparse or a file for standard output".into()
            );
        } else if matches!(self.extras[..], [one, other] if one.file() == other.file()) {
            return Err("two results cannot go to one file, nor both to standard output".into());
        }
        let formats =
            self.extras.iter().map(|extra| extra.format()).collect::<Result<Vec<_>, _>>()?;
        let mut report = Report::with_options(&self.model, &self.question, &options(common))?;
        let (status, mut closing, mut instead) = (report.status(), String::new(), None);
        for (extra, format) in self.extras.iter().zip(formats) {
            let content = match format {
                Some(format) => report.export(format)?,
                None => Some(report.html()),
            };
            match (content, extra.file()) {
                (Some(text), None) => instead = Some(text),
                (Some(text), Some(out)) => {
                    outputs::save(out, &text, format, inputs)?;
                    closing += &outputs::wrote(out);
                }
                (None, Some(out)) => {
                    let what = if matches!(extra, Extra::Net(_)) { "net" } else { "dates" };
                    terminal::warn(&format!(
                        "{} is not written: the answer has no {what}",
                        out.display()
                    ));
                }
                (None, None) => terminal::warn(
                    "the answer has no dates, matrix or net to print, so it is given in words",
                ),
            }
        }
        if let Some(text) = instead {
            return Ok(Reply { status, text: terminal::raw(text) });
        } else if !closing.is_empty() {
            closing.insert(0, '\n');
        }
        let text = if common.json {
            terminal::raw(report.json() + "\n")
        } else {
            terminal::text(&report) + &closing
        };
        Ok(Reply { status, text })
    }
}

fn options(common: &Common) -> Options {
    let options = Options::default().on_progress(progress::show).on_warning(terminal::warn);
    let options = common.time_limit.into_iter().fold(options, Options::with_time_limit);
    if common.all { options.with_full_lists() } else { options }
}
