//! Weighted digraphs and their extreme cycles, exactly and with proof.
//!
//! ```
//! use dioid::Rational;
//! use dioid::cycles::Digraph;
//!
//! let mut graph = Digraph::new(3);
//! graph.add_arc(0, 1, 4);
//! graph.add_arc(1, 0, 3);
//! graph.add_arc(1, 2, 9);
//! graph.add_arc(2, 2, 1);
//! let best = graph.max_cycle_mean().unwrap();
//! assert_eq!((best.value(), best.arcs()), (&Rational::new(7, 2), &[0, 1][..]));
//! best.verify(&graph)?;
//! # Ok::<(), dioid::Error>(())
//! ```

mod adjacency;
mod bellman_ford;
mod chains;
mod classes;
mod components;
mod dense;
mod digraph;
mod dijkstra;
mod display;
mod elimination;
mod howard;
mod karp;
mod optimum;
mod part;
mod paths;
mod potentials;
mod promising;
mod query;
mod rounding;
mod slacks;
#[cfg(feature = "serde")]
mod stored;
mod tension;

pub(crate) use adjacency::Adjacency;
pub(crate) use bellman_ford::raise;
pub(crate) use classes::Classes;
pub(crate) use components::Components;
pub(crate) use dense::{NO_ARC, greatest_mean};
pub use digraph::{Digraph, Edge};
pub(crate) use dijkstra::Dijkstra;
pub(crate) use elimination::Elimination;
pub use optimum::CriticalCycle;
pub use query::{Algorithm, Objective, Query};
pub(crate) use slacks::Slacks;
pub(crate) use tension::{Tension, Tie};
