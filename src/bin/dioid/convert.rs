//! `dioid convert`, which asks no question.

use std::path::Path;

use dioid::format::{Format, write_net};
use dioid::report::Status;
use serde::Serialize;

use crate::arguments::Common;
use crate::files::{self, is_standard};
use crate::reply::{Failure, Reply};
use crate::terminal;

#[derive(Serialize)]
struct Object<'a> {
    output: &'a str,
    warnings: &'a [String],
    text: Option<&'a str>,
}

pub(crate) fn run(
    file: &Path,
    out: &Path,
    format: Option<Format>,
    common: &Common,
) -> Result<Reply, Failure> {
    let mut source = files::open(file)?;
    let net = source.read_net();
    files::show_warnings(&source);
    let net = net?;
    let format = format.map_or_else(|| files::net_format(out), Ok)?;
    let written = write_net(&net, format).map_err(|error| format!("{}: {error}", source.name()))?;
    for warning in &written.warnings {
        terminal::warn(&format!("{}: {warning}", source.name()));
    }
    if !is_standard(out) {
        files::save(out, &written.text, file)?;
    }
    let text = if common.json {
        let object = Object {
            output: &out.to_string_lossy(),
            warnings: &written.warnings,
            text: is_standard(out).then_some(&written.text),
        };
        serde_json::to_string(&object)? + "\n"
    } else if is_standard(out) {
        written.text
    } else {
        files::wrote(out)
    };
    Ok(Reply { status: Status::Holds, text })
}
