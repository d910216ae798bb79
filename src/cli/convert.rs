//! `dioid convert`: reads a net and writes it in another format, without a report.

use std::path::Path;

use crate::format::{Format, write_net};
use crate::report::Status;
use serde::Serialize;

use super::arguments::Common;
use super::inputs::Inputs;
use super::outputs::{self, is_standard_output};
use super::reply::{Failure, Reply};
use super::terminal;

#[derive(Serialize)]
struct Object<'a> {
    output: &'a str,
    warnings: &'a [String],
    text: Option<&'a str>,
}

pub(super) fn run(
    file: &Path,
    out: &Path,
    format: Option<Format>,
    common: &Common,
) -> Result<Reply, Failure> {
    let mut inputs = Inputs::new(common);
    let mut source = inputs.open(file)?;
    let net = source.read_net();
    let mut warnings = source.messages();
    terminal::warn_of_all(&warnings);
    let (net, read) = (net?, inputs.finish()?);
    let format = format.map_or_else(|| outputs::net_format(out), Ok)?;
    let written = write_net(&net, format).map_err(|error| format!("{}: {error}", source.name()))?;
    for warning in written.warnings {
        terminal::warn(&format!("{}: {warning}", source.name()));
        warnings.push(warning);
    }
    let is_printed = is_standard_output(out);
    if !is_printed {
        outputs::save(out, &written.text, Some(format), &read)?;
    }
    let text = if common.json {
        let text = is_printed.then_some(written.text.as_str());
        serde_json::to_string(&Object {
            output: &out.to_string_lossy(),
            warnings: &warnings,
            text,
        })? + "\n"
    } else if is_printed {
        written.text
    } else {
        outputs::wrote(out)
    };
    Ok(Reply { status: Status::Holds, text: terminal::raw(text) })
}
