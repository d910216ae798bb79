//! A file per question: it calls the analysis, and holds the result's words, JSON and pictures.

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
