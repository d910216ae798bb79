//! The analyses, the files and the command, through the public interface.

#[cfg(feature = "cli")]
mod analyze;
#[cfg(feature = "cli")]
mod command;
mod cycles;
#[cfg(feature = "cli")]
mod docs;
#[cfg(feature = "cli")]
mod flags;
#[cfg(feature = "formats")]
mod formats;
mod habits;
mod layout;
#[cfg(feature = "cli")]
mod limits;
mod minmax;
mod nets;
mod ordinary;
#[cfg(all(unix, feature = "cli"))]
mod outputs;
#[cfg(feature = "formats")]
mod printed;
mod ptime;
mod ptime_cases;
mod released;
#[cfg(feature = "report")]
mod report;
mod routed;
#[cfg(feature = "formats")]
mod sheets;
#[path = "../support/mod.rs"]
mod support;
mod systems;
mod throughput;
#[cfg(feature = "formats")]
mod tools;
mod weighted;
#[cfg(feature = "formats")]
mod writers;
