//! Counters: how often each transition fires under one given routing or filter.
//!
//! `evolution` gives them at each time, `totals` their limits, and `equations` the matrices of
//! their equations.

pub(super) mod equations;
mod evolution;
mod totals;
