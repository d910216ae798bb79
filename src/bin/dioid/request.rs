//! One question on its way from the files to the output.

use std::path::{Path, PathBuf};

use dioid::format::Format;
use dioid::report::{Model, Options, Question, Report};

use crate::arguments::Common;
use crate::outputs::{self, is_standard_output};
use crate::reply::{Failure, Reply};
use crate::{progress, terminal};

pub(crate) struct Request<'a> {
    pub(crate) model: Model,
    pub(crate) question: Question,
    pub(crate) extra: Option<Extra<'a>>,
}

/// What is wanted beside the answer. On standard output it takes the answer's place.
#[derive(Clone, Copy)]
pub(crate) enum Extra<'a> {
    /// The dates or the matrix in this format, on standard output.
    Result(Format),
    /// The net that the answer proposes, in this file.
    Net(&'a Path),
    /// The HTML page, in this file.
    Html(&'a Path),
}

impl Request<'_> {
    /// `inputs` are the files that were read.
    pub(crate) fn run(&self, common: &Common, inputs: &[PathBuf]) -> Result<Reply, Failure> {
        let out = match self.extra {
            Some(Extra::Net(out) | Extra::Html(out)) if !is_standard_output(out) => Some(out),
            _ => None,
        };
        if common.json && self.extra.is_some() && out.is_none() {
            return Err(
                "--json cannot be used with --csv, --sparse or a file for standard output".into()
            );
        }
        let mut report = Report::with_options(&self.model, &self.question, &options(common))?;
        let status = report.status();
        let content = match self.extra {
            None => None,
            Some(Extra::Result(format)) => report.export(format)?,
            Some(Extra::Net(out)) => report.export(outputs::net_format(out)?)?,
            Some(Extra::Html(_)) => Some(report.html()),
        };
        let mut closing = String::new();
        match (content, out) {
            (Some(text), None) => return Ok(Reply { status, text: terminal::raw(text) }),
            (Some(text), Some(out)) => {
                outputs::save(out, &text, inputs)?;
                closing = format!("\n{}", outputs::wrote(out));
            }
            (None, Some(out)) => {
                terminal::warn(&format!("{} is not written: the answer has no net", out.display()))
            }
            (None, None) if self.extra.is_some() => terminal::warn(
                "the answer has no dates, matrix or net to print, so it is given in words",
            ),
            (None, None) => {}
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
