//! The sum ⊕ and the meet ∧ of two series: the pointwise maximum and minimum of their daters.
//!
//! Each is a merge that goes from corner to corner of its result, and skips the corners of the
//! operands that are not in it. It stops one period after the event from which the result is proved
//! to repeat. Nearly equal slopes can put that event very far out.

use std::cmp::Ordering;

use super::cursor::Cursor;
use crate::series::term::Term;
use crate::series::{Series, limits};
use crate::{Exhausted, Rational};

pub(in crate::series) fn sum(a: &Series, b: &Series) -> Result<Series, Exhausted> {
    if a.terms().is_empty() || b.terms().is_empty() {
        return Ok(if a.terms().is_empty() { b.clone() } else { a.clone() });
    }
    let (mut left, mut right) = (Cursor::new(a), Cursor::new(b));
    let mut next = |time: &Rational| match (left.above(time), right.above(time)) {
        (Some(x), Some(y)) => {
            let is_first = x.events.cmp(&y.events).then_with(|| y.time.cmp(&x.time)).is_le();
            Some(if is_first { x } else { y }.clone())
        }
        (x, y) => x.or(y).cloned(),
    };
    walk(&mut next, tail(a, b, |dominant, _| dominant))
}

pub(in crate::series) fn meet(a: &Series, b: &Series) -> Result<Series, Exhausted> {
    if a.terms().is_empty() || b.terms().is_empty() {
        return Ok(Series::default());
    }
    let (mut left, mut right) = (Cursor::new(a), Cursor::new(b));
    let mut next = |time: &Rational| {
        let events = left.exceeds_from(time)?.max(right.exceeds_from(time)?).clone();
        let time = left.at(&events).min(right.at(&events)).clone();
        Some(Term::new(events, time))
    };
    walk(&mut next, tail(a, b, |_, dominated| dominated))
}

/// Pair by pair, so that a long sum costs n log n.
pub(in crate::series) fn sum_of(mut all: Vec<Series>) -> Result<Series, Exhausted> {
    while all.len() > 1 {
        let of_pair = |pair: &[Series]| {
            pair.get(1).map_or_else(|| Ok(pair[0].clone()), |other| sum(&pair[0], other))
        };
        all = all.chunks(2).map(of_pair).collect::<Result<_, _>>()?;
    }
    Ok(all.pop().unwrap_or_default())
}

/// The event from which a result repeats, and its period. `None` for a polynomial.
type Tail = Option<(Rational, Term)>;

/// `next` gives the first corner that is later than a time.
fn walk(next: &mut dyn FnMut(&Rational) -> Option<Term>, tail: Tail) -> Result<Series, Exhausted> {
    let last = tail.as_ref().map_or(Rational::INFINITY, |(from, period)| from + &period.events);
    let mut corners: Vec<Term> = Vec::new();
    let reached = |corners: &[Term]| {
        corners.last().map_or(Rational::NEG_INFINITY, |corner| corner.time.clone())
    };
    while let Some(corner) = next(&reached(&corners)).filter(|corner| corner.events <= last) {
        corners.push(corner);
        limits::step(corners.len())?;
    }
    Ok(match tail {
        Some((from, period)) => Series::periodic(corners, &from, period),
        None => Series::of_corners(corners),
    })
}

/// Where the result becomes periodic. `shown` picks the operand that the result follows in the end,
/// from the one that ultimately dominates and the other.
fn tail<'a>(a: &'a Series, b: &'a Series, shown: fn(&'a Series, &'a Series) -> &'a Series) -> Tail {
    let start = |series: &Series| series.pattern()[0].events.clone();
    let (dominant, dominated) = match (a.slope().cmp(&b.slope()), a.period().zip(b.period())) {
        (Ordering::Greater, _) => (a, b),
        (Ordering::Less, _) => (b, a),
        (Ordering::Equal, None) => return None,
        (Ordering::Equal, Some((period, other))) if period == other => {
            return Some((start(a).max(start(b)), period.clone()));
        }
        (Ordering::Equal, Some(_)) if lower_intercept(a) >= upper_intercept(b) => (a, b),
        (Ordering::Equal, Some(_)) if lower_intercept(b) >= upper_intercept(a) => (b, a),
        (Ordering::Equal, Some((period, other))) => {
            let turns = period.events.lcm(&other.events) / &period.events;
            return Some((start(a).max(start(b)), period.times(&turns)));
        }
    };
    let shown = shown(dominant, dominated);
    let period = shown.period()?.clone();
    Some((dominates_from(dominant, dominated).max(start(shown)), period))
}

/// The intercept of the highest line of the series' slope that stays below its periodic part.
fn lower_intercept(series: &Series) -> Rational {
    let (slope, corners) = (series.slope(), series.corners().skip(series.transient().len() + 1));
    let step_end =
        |(term, next): (&Term, Term)| &term.time - &slope * (next.events - Rational::ONE);
    series.pattern().iter().zip(corners).map(step_end).fold(Rational::INFINITY, Rational::min)
}

/// The intercept of the lowest such line that stays above it.
fn upper_intercept(series: &Series) -> Rational {
    let slope = series.slope();
    series
        .pattern()
        .iter()
        .map(|term| term.height(&slope))
        .fold(Rational::NEG_INFINITY, Rational::max)
}

/// An event from which `dominant` is never earlier than `dominated`.
fn dominates_from(dominant: &Series, dominated: &Series) -> Rational {
    let steps = &dominant.terms()[..dominant.terms().len().min(dominant.transient().len() + 1)];
    let is_beaten_before = |&index: &usize| {
        let date =
            index.checked_sub(1).map_or(&Rational::NEG_INFINITY, |before| &steps[before].time);
        dominated.at(&(&steps[index].events - Rational::ONE)) > *date
    };
    let beaten = (0..steps.len()).rfind(is_beaten_before);
    let in_transient = beaten.map_or(Rational::NEG_INFINITY, |index| steps[index].events.clone());
    let Some(first) = dominant.pattern().first() else { return in_transient };

    // The latest date of `dominated` that may stand above the periodic part of `dominant`.
    let (slope, intercept) = (dominant.slope(), lower_intercept(dominant));
    let mut latest = dominated.at(&first.events);
    let later = dominated.transient().iter().rev().take_while(|term| term.events > first.events);
    if let Some(term) = later.into_iter().find(|term| term.time > dominant.at(&term.events)) {
        latest = term.time.clone();
    }
    for (term, period) in dominated.pattern().iter().zip(dominated.period().into_iter().cycle()) {
        let excess = term.height(&slope) - &intercept;
        if excess.is_positive() {
            let turns = (excess / -period.height(&slope)).ceil() - Rational::ONE;
            latest = latest.max(&term.time + turns * &period.time);
        }
    }
    if latest > first.time { dominant.counter(latest) } else { in_transient }
}
