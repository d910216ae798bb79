//! A walk along the corners of a series, which may skip any number of them.

use super::Series;
use super::term::Term;
use crate::Rational;

/// The corners that are passed one by one before a jump is the shorter way.
const STEPS: usize = 4;

/// What is asked of it never goes back in time or in events.
pub(super) struct Cursor<'a> {
    series: &'a Series,
    /// The first corner that was not passed, and the date of the one before.
    next: Option<Term>,
    date: Rational,
    /// The position of `next` among the stored terms, and what the turns so far add to that.
    index: usize,
    shift: Option<Term>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(series: &'a Series) -> Self {
        let next = series.terms().first().cloned();
        Self { series, next, date: Rational::NEG_INFINITY, index: 0, shift: None }
    }

    /// The first corner that is later than `time`.
    pub(super) fn above(&mut self, time: &Rational) -> Option<&Term> {
        self.pass(|term| term.time <= *time, || time.clone());
        self.next.as_ref()
    }

    /// The date of an event that the last answer does not come after.
    pub(super) fn peek(&self, event: &Rational) -> Rational {
        let mut ahead = Self {
            next: self.next.clone(),
            date: self.date.clone(),
            shift: self.shift.clone(),
            ..*self
        };
        ahead.pass(|term| term.events <= *event, || self.series.at(event));
        ahead.date
    }

    /// `reached` is a time that only the passed corners do not exceed.
    fn pass(&mut self, is_passed: impl Fn(&Term) -> bool, reached: impl FnOnce() -> Rational) {
        for _ in 0..STEPS {
            let Some(passed) = self.next.take_if(|term| is_passed(term)) else { return };
            (self.date, self.index) = (passed.time, self.index + 1);
            if let Some(period) =
                self.series.period().filter(|_| self.index == self.series.terms().len())
            {
                self.shift = Some(
                    self.shift.as_ref().map_or_else(|| period.clone(), |shift| shift + period),
                );
                self.index = self.series.transient().len();
            }
            self.look();
        }
        if self.next.as_ref().is_some_and(is_passed) {
            self.date = reached();
            (self.index, self.shift) =
                self.series.position_where(&self.date, |own, time| own > time);
            self.look();
        }
    }

    fn look(&mut self) {
        self.next = self.series.corner(self.index, self.shift.as_ref());
    }
}
