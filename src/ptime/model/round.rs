//! The firings of one round, where a transition makes several: the variables of an unrolled net.

use std::ops::Range;

use crate::ptime::Firing;

/// The variables of a transition come together, in the order of its firings in a round.
#[derive(Clone, Debug)]
pub(crate) struct Round {
    /// Where each transition's variables start, and where the last one's end.
    starts: Vec<usize>,
    owners: Vec<u32>,
}

impl Round {
    /// Each transition fires this often, and at least once.
    pub(in crate::ptime) fn new(firings: impl IntoIterator<Item = usize>) -> Self {
        let (mut starts, mut owners) = (vec![0], Vec::new());
        for (count, transition) in firings.into_iter().zip(0..) {
            owners.resize(owners.len() + count, transition);
            starts.push(owners.len());
        }
        Self { starts, owners }
    }

    /// Each of `count` transitions fires once.
    pub(in crate::ptime) fn plain(count: usize) -> Self {
        Self::new(std::iter::repeat_n(1, count))
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.owners.len() == self.transitions()
    }

    pub(crate) fn transitions(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn variables(&self, transition: usize) -> Range<usize> {
        self.starts[transition]..self.starts[transition + 1]
    }

    pub(crate) fn owner(&self, variable: usize) -> usize {
        self.owners[variable] as usize
    }

    /// From a variable and a round to a transition and its own number of the firing.
    pub(crate) fn in_net(&self, Firing { variable, number }: Firing) -> Firing {
        let transition = self.owner(variable);
        let variables = self.variables(transition);
        let before = (number - 1).saturating_mul(variables.len() as i64);
        Firing {
            variable: transition,
            number: before.saturating_add((variable - variables.start) as i64 + 1),
        }
    }

    /// The inverse of [`in_net`](Self::in_net).
    pub(crate) fn in_round(&self, Firing { variable, number }: Firing) -> Firing {
        let variables = self.variables(variable);
        let (before, count) = (number.saturating_sub(1), variables.len() as i64);
        Firing {
            variable: variables.start + before.rem_euclid(count) as usize,
            number: before.div_euclid(count) + 1,
        }
    }
}
