//! The analyses, the files and the command, through the public interface.

#[cfg(feature = "cli")]
mod analyze;
mod audit;
#[cfg(feature = "cli")]
mod command;
mod control;
#[cfg(feature = "cli")]
mod control_commands;
mod cycles;
mod dataflow;
#[cfg(feature = "cli")]
mod docs;
#[cfg(feature = "cli")]
mod flags;
#[cfg(feature = "formats")]
mod formats;
mod habits;
mod hoist;
mod large_cycles;
mod layout;
#[cfg(feature = "cli")]
mod limits;
#[cfg(feature = "cli")]
mod lines;
#[cfg(feature = "cli")]
mod logs;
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
mod repair;
#[cfg(feature = "report")]
mod report;
mod rounds;
mod routed;
#[cfg(feature = "formats")]
mod sheets;
#[cfg(feature = "serde")]
mod stored;
#[path = "../support/mod.rs"]
mod support;
mod systems;
mod throughput;
#[cfg(feature = "formats")]
mod tools;
#[cfg(feature = "cli")]
mod typing;
mod weighted;
#[cfg(feature = "formats")]
mod workbooks;
#[cfg(feature = "formats")]
mod writers;
