//! The analyses, the files and the command, through the public interface.

#[cfg(feature = "cli")]
mod analyze;
#[cfg(feature = "cli")]
mod command;
mod cycles;
#[cfg(feature = "cli")]
mod docs;
#[cfg(feature = "formats")]
mod formats;
mod layout;
mod minmax;
mod nets;
mod ptime;
mod ptime_cases;
mod released;
#[cfg(feature = "report")]
mod report;
mod routed;
#[path = "../support/mod.rs"]
mod support;
mod systems;
mod throughput;
mod weighted;
#[cfg(feature = "formats")]
mod writers;
