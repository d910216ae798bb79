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

mod backlog;
mod buffers;
mod circuit;
mod deadlock;
mod display;
mod earliest;
mod expansion;
mod flow;
mod gains;
mod graph;
mod latency;
mod linear;
mod liveness;
mod probe;
mod race;
mod realise;
mod refine;
mod repetition;
mod run;
mod schedule;
mod sizing;
mod slack;
mod steady_state;
mod structure;
mod throughput;
mod token_game;
mod transfer;
mod unfolding;
mod wait;

pub use backlog::Backlog;
pub use buffers::Buffers;
pub use circuit::{FiringCircuit, Step};
pub use deadlock::{Deadlock, Shortage};
pub use graph::EventGraph;
pub use latency::{Lag, Latency};
pub use liveness::{LiveBy, Liveness};
pub use repetition::Imbalance;
pub use run::Snapshot;
pub use schedule::Schedule;
pub use sizing::{Front, Gap, Sizing};
pub use slack::Slack;
pub use structure::Normalization;
pub use throughput::{PeriodBounds, Regime, Throughput};
pub use wait::Wait;
