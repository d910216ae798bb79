//! A positive circuit of the constraint graph, which proves that a horizon is not compatible, and
//! its summary by repeating parts.

use std::collections::HashMap;

use crate::Rational;
use crate::ptime::{Bound, Firing, Side};

/// Bounds that lead from a firing back to itself, and ask it to be later than it is.
///
/// Each lower bound leads from its reference to its firing, and each upper bound the other way.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let oven = PlaceSpec::new("oven").from("dip").to("lift").window(7, 9);
/// let net = Net::builder().place(bath)?.place(oven)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let horizon = Horizon::new(3, Start::Strict);
/// let Compatibility::Incompatible(conflict, _) =
///     system.compatibility(&horizon, &budget)? else { panic!() };
/// // The oven needs 7, and the bath allows 6.
/// assert_eq!(conflict.excess(), Rational::ONE);
/// conflict.verify(&system, &horizon)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Conflict {
    bounds: Vec<Bound>,
    horizon: usize,
    is_deadlock: bool,
    has_alternatives: bool,
}

/// A stretch of a [`Conflict`] in which the same bounds recur at later or earlier firings.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, ptime::*};
/// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
/// let oven = PlaceSpec::new("oven").from("dip").to("lift").window(7, 9);
/// let net = Net::builder().place(bath)?.place(oven)?.build()?;
/// let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
/// let horizon = Horizon::new(3, Start::Strict);
/// let Compatibility::Incompatible(conflict, _) =
///     system.compatibility(&horizon, &budget)? else { panic!() };
/// let bounds: usize = conflict.runs().iter().map(|run| run.passes * run.first.len()).sum();
/// assert_eq!(bounds, conflict.bounds().len());
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Run<'a> {
    /// The first pass.
    pub first: &'a [Bound],
    /// The last pass, which is the first if there is only one.
    pub last: &'a [Bound],
    /// The number of passes.
    pub passes: usize,
}

impl Conflict {
    /// Turns the circuit so that it ends with the upper bounds on its latest squeezed firing.
    pub(in crate::ptime) fn new(mut bounds: Vec<Bound>) -> Self {
        let count = bounds.len();
        let side = |index: usize| bounds[index % count].side;
        let squeezed = (0..count)
            .filter(|&index| side(index) == Side::Upper && side(index + count - 1) == Side::Lower);
        if let Some(first) = squeezed.max_by_key(|&index| bounds[index].firing.number) {
            let after = (first..)
                .find(|&index| side(index) == Side::Lower)
                .expect("a lower bound precedes");
            bounds.rotate_left(after % count);
        }
        let horizon = bounds.iter().map(|bound| bound.firing.number).fold(1, i64::max) as usize;
        Self { bounds, horizon, is_deadlock: false, has_alternatives: false }
    }

    pub(in crate::ptime) fn deadlock(bounds: Vec<Bound>) -> Self {
        Self { is_deadlock: true, ..Self::new(bounds) }
    }

    pub(in crate::ptime) fn among_alternatives(self) -> Self {
        Self { has_alternatives: true, ..self }
    }

    pub(in crate::ptime) fn failing_at(self, horizon: usize) -> Self {
        Self { horizon, ..self }
    }

    /// With each bound passed through `change`.
    pub(crate) fn mapped(&self, change: &dyn Fn(&Bound) -> Bound) -> Self {
        Self { bounds: self.bounds.iter().map(change).collect(), ..*self }
    }

    /// The bounds in walking order. Unless all are of one side, lower bounds come first.
    pub fn bounds(&self) -> &[Bound] {
        &self.bounds
    }

    /// The horizon that it rules out.
    pub fn horizon(&self) -> usize {
        self.horizon
    }

    /// The latest firing that a lower bound holds back and an upper bound hurries, or else the latest.
    pub fn firing(&self) -> Firing {
        let mut squeezed = self
            .bounds
            .windows(2)
            .filter(|pair| (pair[0].side, pair[1].side) == (Side::Lower, Side::Upper));
        let latest =
            || self.bounds.iter().map(|bound| bound.firing).max_by_key(|firing| firing.number);
        squeezed
            .next_back()
            .map(|pair| pair[1].firing)
            .or_else(latest)
            .expect("a circuit has a bound")
    }

    /// The sum of the offsets on one side.
    pub fn total(&self, side: Side) -> Rational {
        self.bounds.iter().filter(|bound| bound.side == side).map(|bound| &bound.offset).sum()
    }

    /// By how much the lower bounds exceed the upper ones. It is positive, except in a deadlock.
    pub fn excess(&self) -> Rational {
        self.total(Side::Lower) - self.total(Side::Upper)
    }

    /// Whether this is a circuit of places without tokens, which no window can fix.
    pub fn is_deadlock(&self) -> bool {
        self.is_deadlock
    }

    /// Whether the system offers choices. The circuit then shows how one way of making them fails,
    /// and every other way fails on a circuit of its own.
    pub fn has_alternatives(&self) -> bool {
        self.has_alternatives
    }

    /// The bounds by their repeating parts, in order.
    pub fn runs(&self) -> Vec<Run<'_>> {
        Run::all(&self.bounds)
    }
}

impl<'a> Run<'a> {
    pub(crate) fn all(bounds: &'a [Bound]) -> Vec<Self> {
        /// The recurrences of a bound that are tried as the length of a pass.
        const TRIES: usize = 4;
        let key = |index: usize| {
            let Bound { origin, side, firing, reference, offset, rule } = &bounds[index];
            (
                *origin,
                *rule,
                *side,
                firing.variable,
                reference.map(|other| (other.variable, firing.number - other.number)),
                offset,
            )
        };
        let (mut next, mut later) = (vec![None; bounds.len()], HashMap::new());
        for index in (0..bounds.len()).rev() {
            next[index] = later.insert(key(index), index);
        }
        let (mut runs, mut start) = (Vec::new(), 0);
        while start < bounds.len() {
            let repeats =
                std::iter::successors(next[start], |&again| next[again]).take(TRIES).map(|again| {
                    let matching = (again..bounds.len())
                        .zip(start..)
                        .take_while(|&(a, b)| key(a) == key(b))
                        .count();
                    (again - start, 1 + matching / (again - start))
                });
            let covers_more = |best: (usize, usize), other: (usize, usize)| {
                if other.1 > 1 && other.0 * other.1 > best.0 * best.1 { other } else { best }
            };
            let (length, passes) = repeats.fold((1, 1), covers_more);
            let end = start + length * passes;
            runs.push(Run {
                first: &bounds[start..start + length],
                last: &bounds[end - length..end],
                passes,
            });
            start = end;
        }
        runs
    }
}
