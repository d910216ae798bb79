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

use std::process::ExitCode;

use clap::Parser;
use dioid::report::Status;

use crate::arguments::Arguments;

fn main() -> ExitCode {
    let Arguments { command, common } = Arguments::parse();
    progress::start(common.time_limit);
    let reply = commands::run(&command, &common);
    progress::finish();
    ExitCode::from(
        match reply.and_then(|reply| terminal::print(&reply.text).map(|()| reply.status)) {
            Ok(Status::Holds) => 0,
            Ok(Status::Fails) => 1,
            Ok(Status::Undecided) => 3,
            Err(failure) => {
                terminal::complain("error", &failure.to_string());
                2
            }
        },
    )
}
