//! A plain inequality that holds at every step.

use super::{Origin, Side};
use crate::Rational;

/// `variable(k) ≥ other(k − delay) + offset` for all k, or `≤`.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) origin: Origin,
    pub(super) side: Side,
    pub(super) variable: usize,
    pub(super) other: usize,
    pub(super) delay: i64,
    pub(super) offset: Rational,
    /// The offset from the arrival of an initial token, which no firing's duration precedes.
    pub(super) initial: Rational,
}

impl Link {
    pub(super) fn order(variable: usize, offset: Rational) -> Self {
        Self {
            origin: Origin::Order,
            side: Side::Lower,
            variable,
            other: variable,
            delay: 1,
            offset,
            initial: Rational::ZERO,
        }
    }

    pub(super) fn term(
        side: Side,
        variable: usize,
        other: usize,
        delay: u32,
        offset: Rational,
    ) -> Self {
        Self {
            origin: Origin::Equation,
            side,
            variable,
            other,
            delay: delay.into(),
            initial: offset.clone(),
            offset,
        }
    }

    /// As an arc of the periodic graph: tail, head, weight, and the firings by which the head is ahead.
    pub(super) fn arc(&self) -> (usize, usize, Rational, i64) {
        let (tail, head) = self.side.arc(self.other, self.variable);
        (
            tail,
            head,
            self.side.signed(&self.offset),
            if self.side == Side::Lower { self.delay } else { -self.delay },
        )
    }
}
