//! The arena of a mean-payoff game, and the form of its solution.
//!
//! The positions are the gates, each owned by Min or by Max, and the moves are their terms.

use super::gates::Gates;
use crate::Rational;
use crate::cycles::Adjacency;

/// By gate: its value is `bias + k·rate` for all large k, and `choice` is a term that gives it.
/// An infinite rate has the bias 0, and a gate without terms the choice `usize::MAX`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Solution {
    pub(super) rates: Vec<Rational>,
    pub(super) biases: Vec<Rational>,
    pub(super) choices: Vec<usize>,
}

/// The game on the gates of finite value.
pub(super) struct Game<'a> {
    pub(super) gates: &'a Gates,
    /// From each gate to those that read it; the arcs are numbered like the terms.
    pub(super) readers: Adjacency,
    pub(super) is_finite: Vec<bool>,
}
