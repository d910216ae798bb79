//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};

use crate::report::{Report, Status};

use super::progress;
use super::reply::Failure;

/// The report's text, with its verdicts in colour if a terminal will show them.
pub(super) fn text(report: &Report) -> String {
    let refuses_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if refuses_colour || !io::stdout().is_terminal() {
        return report.text();
    }
    report.painted_text(|status, verdict| {
        let colour = match status {
            Status::Holds => 32,
            Status::Fails => 31,
            Status::Undecided => 33,
        };
        format!("\x1b[1;{colour}m{verdict}\x1b[0m")
    })
}

/// The text of a file: unchanged for a pipe, and without control characters for a terminal.
pub(super) fn raw(text: String) -> String {
    if io::stdout().is_terminal() { printable(&text) } else { text }
}

pub(super) fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        // A reader such as `head` has seen all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the answer: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Replaces control characters, so that a name from a file cannot send escape sequences.
pub(super) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

pub(super) fn warn(warning: &str) {
    complain("warning", warning);
}

pub(super) fn warn_of_all(warnings: &[String]) {
    warnings.iter().for_each(|warning| warn(warning));
}

/// Writes to standard error, and does not mind if that is closed.
pub(super) fn complain(kind: &str, message: &str) {
    progress::aside(|| _ = writeln!(io::stderr(), "{kind}: {}", printable(message)));
}
