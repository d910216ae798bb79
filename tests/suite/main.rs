//! The analyses, the files and the command, through the public interface.

mod analyses;
#[cfg(feature = "cli")]
mod cli;
mod files;
mod habits;
mod layout;
mod released;
#[cfg(feature = "report")]
mod report;
#[path = "../support/mod.rs"]
mod support;
