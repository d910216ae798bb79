//! Buffer sizing by cut generation: the least total capacity with which a graph reaches a period,
//! under the model's marking. The problem is NP-hard.
//!
//! The unknowns are the *free capacities* x(p), each a place's capacity less its initial tokens.
//! Only more capacity on the critical circuit, or on the deadlock, can help (Stuijk, Geilen and
//! Basten, "Exploring trade-offs in buffer requirements and throughput constraints for synchronous
//! dataflow graphs"). So each trial that fails gives a *cut*: x(p₁) ≥ b₁ or … or x(pₖ) ≥ bₖ. The
//! least total that meets the cuts so far is a lower bound, and is optimal once a trial of that
//! total passes.
//!
//! - `front`: the public methods and their answers.
//! - `search`: the trials, and the cuts from those that fail.
//! - `cover`: the least total that meets the cuts.

mod cover;
mod front;
mod search;

pub use front::{Front, Gap, Sizing};
