//! A file per question: it calls the analysis, and holds the result's words, JSON and pictures.
//!
//! `dispatch` picks the file, and `analyze` combines several answers.
//!
//! - `event_graph`: throughput, liveness, schedules, buffers and latency of event graphs.
//! - `ptime`: nets with time windows, systems of bounds, and hoist lines.
//! - `routed`: liveness of nets with choices.
//! - `series`: series in γ and δ, transfer matrices and control.
//! - `matrix`, `eigen` and `linear`: the operations of `dioid matrix`.
//! - `cycle_ratio`, `cycle_time` and `info`: the commands of those names.
//! - `dates` and `workflow`: tables of dates and a remark that several answers share.

mod analyze;
mod cycle_ratio;
mod cycle_time;
mod dates;
mod dispatch;
mod eigen;
mod event_graph;
mod info;
mod linear;
mod matrix;
mod ptime;
mod routed;
mod series;
mod workflow;

pub(super) use dispatch::answer;
