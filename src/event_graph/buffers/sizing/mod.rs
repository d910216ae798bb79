//! The least total capacity with which a graph reaches a period, with the model's own tokens.
//!
//! Only more room in a place on the critical circuit, or on the deadlock, can help (Stuijk, Geilen and
//! Basten, "Exploring trade-offs in buffer requirements and throughput constraints for synchronous
//! dataflow graphs"). So each trial that fails gives a *demand*: one of these places needs at least so
//! much. The cheapest way to meet the demands so far is a bound from below, and is the answer once it
//! passes its own trial.

mod cover;
mod front;
mod search;

pub use front::{Front, Gap, Sizing};
