//! A cursor over the corners of a series. It steps to a near corner, and reaches a far one by
//! binary search and division by the period.

use std::borrow::Cow;

use crate::Rational;
use crate::series::Series;
use crate::series::term::Term;

/// The corners that are passed one by one before a jump is the shorter way.
const STEPS: usize = 4;

/// Its queries must never go back in time or in events.
pub(in crate::series) struct Cursor<'a> {
    series: &'a Series,
    /// The first corner that was not passed, and the date of the one before.
    next: Option<Cow<'a, Term>>,
    date: Rational,
    /// The position of `next` among the stored terms, and what the turns so far add to that.
    index: usize,
    shift: Option<Term>,
}

impl<'a> Cursor<'a> {
    pub(in crate::series) fn new(series: &'a Series) -> Self {
        let next = series.terms().first().map(Cow::Borrowed);
        Self { series, next, date: Rational::NEG_INFINITY, index: 0, shift: None }
    }

    /// The first corner that is later than `time`.
    #[inline]
    pub(in crate::series) fn above(&mut self, time: &Rational) -> Option<&Term> {
        self.pass(|term| term.time <= *time, || time.clone());
        self.next.as_deref()
    }

    /// The date of an event.
    #[inline]
    pub(in crate::series) fn at(&mut self, event: &Rational) -> &Rational {
        let series = self.series;
        self.pass(|term| term.events <= *event, || series.at(event));
        &self.date
    }

    /// The first event with a date after `time`, which is no later than the last date that [`at`](Self::at)
    /// gave. It is −∞ if that date is after it already.
    #[inline]
    pub(super) fn exceeds_from(&self, time: &Rational) -> Option<&Rational> {
        static ALWAYS: Rational = Rational::NEG_INFINITY;
        if self.date > *time {
            Some(&ALWAYS)
        } else {
            self.next.as_ref().map(|corner| &corner.events)
        }
    }

    /// `reached` is a time that only the passed corners do not exceed.
    #[inline]
    fn pass(&mut self, is_passed: impl Fn(&Term) -> bool, reached: impl FnOnce() -> Rational) {
        for _ in 0..STEPS {
            let Some(passed) = self.next.as_deref().filter(|term| is_passed(term)) else { return };
            (self.date, self.index) = (passed.time.clone(), self.index + 1);
            match self.series.terms().get(self.index) {
                Some(stored) if self.shift.is_none() => self.next = Some(Cow::Borrowed(stored)),
                _ => self.load_next(),
            }
        }
        if self.next.as_deref().is_some_and(is_passed) {
            self.date = reached();
            (self.index, self.shift) =
                self.series.position_where(&self.date, |date, time| date > time);
            self.next = self.series.corner(self.index, self.shift.as_ref()).map(Cow::Owned);
        }
    }

    /// Loads the corner at `index`. Past the stored ones, the pattern starts again one period
    /// later.
    fn load_next(&mut self) {
        if let Some(period) =
            self.series.period().filter(|_| self.index == self.series.terms().len())
        {
            self.shift =
                Some(self.shift.as_ref().map_or_else(|| period.clone(), |shift| shift + period));
            self.index = self.series.transient().len();
        }
        self.next = self.series.corner(self.index, self.shift.as_ref()).map(Cow::Owned);
    }
}
