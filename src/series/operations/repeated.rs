//! q r* for a polynomial q and a monomial r, where q grows term by term.
//!
//! Each term is reduced modulo r into the first period, so one binary search tells whether q r*
//! already dominates a new term. The product, the star and the path sums build on it.

use crate::series::term::{Term, push_corner, steps_in};
use crate::series::{Series, limits};
use crate::{Exhausted, Rational};

/// The terms of q, its *seeds*. A term is kept only if no earlier one times r* dominates it.
#[derive(Clone, Default)]
pub(in crate::series) struct Repeated {
    /// In the order of their events.
    pub(super) seeds: Vec<Term>,
    /// The corners of all of them, after each was moved by whole periods into the first.
    folded: Vec<Term>,
}

impl Repeated {
    /// Whether q r* dominates a finite term, whose event must be no earlier than those of the
    /// seeds.
    pub(in crate::series) fn covers(&self, term: &Term, period: &Term) -> bool {
        self.covers_folded(&fold(term, period), period)
    }

    fn covers_folded(&self, folded: &Term, period: &Term) -> bool {
        let Some(last) = self.folded.last() else { return false };
        let before = self.folded.partition_point(|corner| corner.events <= folded.events);
        (before > 0 && self.folded[before - 1].time >= folded.time)
            || &last.time - &period.time >= folded.time
    }

    /// Takes in a term unless it is [covered](Self::covers), and says whether it did.
    pub(in crate::series) fn add(&mut self, term: &Term, period: &Term) -> bool {
        let folded = fold(term, period);
        if self.covers_folded(&folded, period) {
            return false;
        }
        let first = self.folded.partition_point(|corner| corner.events < folded.events);
        let end = self.folded.partition_point(|corner| corner.time <= folded.time).max(first);
        self.folded.splice(first..end, [folded]);
        push_corner(&mut self.seeds, term.clone());
        true
    }

    /// The series. With an `end`, its date is ∞ from that event on.
    pub(in crate::series) fn expand(
        &self,
        period: &Term,
        end: Option<&Rational>,
    ) -> Result<Series, Exhausted> {
        let from = self.seeds.last().map(|last| &last.events);
        let Some(last) = end.cloned().or_else(|| Some(from? + &period.events)) else {
            return Ok(Series::default());
        };
        let (mut corners, mut seeds, mut repeated) = (Vec::new(), self.seeds.iter().peekable(), 0);
        loop {
            let again: Option<Term> = corners.get(repeated).map(|corner: &Term| corner + period);
            let seed = seeds
                .next_if(|seed| again.as_ref().is_none_or(|again| seed.events <= again.events));
            repeated += usize::from(seed.is_none());
            let Some(term) = seed.cloned().or(again).filter(|term| term.events <= last) else {
                break;
            };
            push_corner(&mut corners, term);
            limits::step(corners.len())?;
        }
        Ok(match from.filter(|_| end.is_none()) {
            Some(from) => Series::periodic(corners, from, period.clone()),
            None => {
                push_corner(&mut corners, Term::new(last, Rational::INFINITY));
                Series::of_corners(corners)
            }
        })
    }
}

fn fold(term: &Term, period: &Term) -> Term {
    term - &period.times(&steps_in(&term.events, &period.events))
}
