//! Timed event graphs, weighted and cyclo-static ones included: nets without choices.
//!
//! ```
//! use dioid::event_graph::{EventGraph, Throughput};
//! use dioid::net::{Net, PlaceSpec, TransitionSpec};
//! use dioid::{Budget, Rational};
//!
//! let net = Net::builder()
//!     .transition(TransitionSpec::new("fill").duration(2))?
//!     .transition(TransitionSpec::new("pack").duration(5))?
//!     .place(PlaceSpec::new("bottles").from("fill").to_weighted("pack", [6]).capacity(6))?
//!     .build()?;
//! let graph = EventGraph::new(&net)?;
//! let Throughput::Live(regime) = graph.throughput(&Budget::default())? else { panic!() };
//! assert_eq!(regime.period(), Some(&Rational::from(17)));
//! regime.critical_circuit().unwrap().verify(&graph)?;
//! # Ok::<(), dioid::Error>(())
//! ```

// - `model`: a net as transitions and channels, its repetition vector and its normalization.
// - `liveness`: whether every transition can fire for ever.
// - `period`: the algorithms for the period of one consistent strong component.
// - `throughput`: the period and rates of a whole graph, its schedules, slack and expansion.
// - `latency`: the delay from a periodic source to a transition.
// - `buffers`: the least capacities for liveness or for a period.
// - `linear`: a graph with weights of 1 as a max-plus linear system or a transfer matrix, and back.
// - `evidence`: critical circuits and deadlocks, with their checkers.
// - `display`: the answers as short text.
mod buffers;
mod display;
mod evidence;
mod latency;
mod linear;
mod liveness;
mod model;
mod period;
mod throughput;

pub use buffers::least_live::Buffers;
pub use buffers::sizing::{Front, Gap, Sizing};
pub use evidence::deadlock::{Deadlock, Shortage};
pub use evidence::firing_circuit::{FiringCircuit, Step};
pub use latency::backlog::Backlog;
pub use latency::periodic_source::{Lag, Latency};
pub use liveness::verdict::{LiveBy, Liveness};
pub use model::graph::EventGraph;
pub use model::normalization::Normalization;
pub use model::repetition::Imbalance;
pub use model::wait::Wait;
pub use period::self_timed::Snapshot;
pub use throughput::regime::{PeriodBounds, Regime, Throughput};
pub use throughput::schedule::Schedule;
pub use throughput::slack::Slack;
