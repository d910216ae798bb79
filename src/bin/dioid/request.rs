//! One question on its way from the files to the output.

use std::path::Path;

use dioid::format::Format;
use dioid::report::{Model, Options, Question, Report};

use crate::arguments::Common;
use crate::files::{self, is_standard};
use crate::reply::{Failure, Reply};
use crate::{progress, terminal};

pub(crate) struct Request<'a> {
    /// Where the model came from.
    pub(crate) file: &'a Path,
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
    pub(crate) fn run(&self, common: &Common) -> Result<Reply, Failure> {
        let mut report = Report::with_options(&self.model, &self.question, &options(common))?;
        let status = report.status();
        let (content, out) = match self.extra {
            None => (None, None),
            Some(Extra::Result(format)) => (report.export(format)?, None),
            Some(Extra::Net(out)) => (report.export(files::net_format(out)?)?, Some(out)),
            Some(Extra::Html(out)) => (Some(report.html()), Some(out)),
        };
        let mut closing = String::new();
        match (content, out.filter(|out| !is_standard(out))) {
            (Some(text), None) => return Ok(Reply { status, text }),
            (Some(text), Some(out)) => {
                files::save(out, &text, self.file)?;
                closing = format!("\n{}", files::wrote(out));
            }
            (None, _) => {}
        }
        let text =
            if common.json { report.json() + "\n" } else { terminal::text(&report) + &closing };
        Ok(Reply { status, text })
    }
}

fn options(common: &Common) -> Options {
    let options = Options::default()
        .with_time_limit(common.time_limit)
        .on_progress(progress::show)
        .on_warning(terminal::warn);
    if common.all { options.with_full_lists() } else { options }
}
