//! The `dioid` command: arguments, files, terminal and exit status. Answers are the library's.

mod arguments;
mod commands;
mod control;
mod convert;
mod inputs;
mod operations;
mod outputs;
mod progress;
mod reply;
mod request;
mod terminal;
mod windows;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;
use dioid::report::Status;

use self::arguments::Arguments;

fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Returns the exit status. The Python package runs this too, so these files name each other by `super`.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let Arguments { command, common } = Arguments::parse_from(arguments);
    progress::start(common.time_limit);
    let reply = commands::run(&command, &common);
    progress::finish();
    match reply.and_then(|reply| terminal::print(&reply.text).map(|()| reply.status)) {
        Ok(Status::Holds) => 0,
        Ok(Status::Fails) => 1,
        Ok(Status::Undecided) => 3,
        Err(failure) => {
            terminal::complain("error", &failure.to_string());
            2
        }
    }
}
