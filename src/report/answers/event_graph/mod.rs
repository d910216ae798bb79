//! The answers about an event graph, weighted or cyclo-static.
//!
//! `throughput`, `liveness`, `schedule`, `latency`, `simulate` and `buffers` answer the commands of
//! those names. `sizing` answers `buffers` for a period or a trade-off. `slack` and `chart` add the
//! slacks and the Gantt chart to `throughput`. `deadlock`, `graph` and `period` hold what they
//! share.

mod buffers;
mod chart;
mod deadlock;
mod graph;
mod latency;
mod liveness;
mod period;
mod schedule;
mod simulate;
mod sizing;
mod slack;
mod throughput;

pub(super) use buffers::{LeastBuffers, buffers};
pub(super) use latency::latency;
pub(super) use liveness::liveness;
pub(super) use schedule::schedule;
pub(super) use simulate::simulate;
pub(super) use sizing::sizing;
pub(super) use throughput::{main_throughput, throughput};
