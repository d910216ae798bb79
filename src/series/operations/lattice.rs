//! ⊕ and ∧: the later and the earlier of two dates.
//!
//! Each walks from corner to corner of its result, and jumps over those of its operands that do not
//! show. It stops one period after the event from which the result is proved to repeat.

use std::cmp::Ordering;

use super::cursor::Cursor;
use crate::series::term::Term;
use crate::series::{Series, limits};
use crate::{Exhausted, Rational};

pub(in crate::series) fn sum(a: &Series, b: &Series) -> Result<Series, Exhausted> {
    if a.terms().is_empty() || b.terms().is_empty() {
        return Ok(if a.terms().is_empty() { b.clone() } else { a.clone() });
    }
    let (mut own, mut other) = (Cursor::new(a), Cursor::new(b));
    let mut next = |time: &Rational| match (own.above(time), other.above(time)) {
        (Some(x), Some(y)) => {
            let is_first = x.events.cmp(&y.events).then_with(|| y.time.cmp(&x.time)).is_le();
            Some(if is_first { x } else { y }.clone())
        }
        (x, y) => x.or(y).cloned(),
    };
    walk(&mut next, tail(a, b, |winner, _| winner))
}

pub(in crate::series) fn meet(a: &Series, b: &Series) -> Result<Series, Exhausted> {
    if a.terms().is_empty() || b.terms().is_empty() {
        return Ok(Series::default());
    }
    let (mut own, mut other) = (Cursor::new(a), Cursor::new(b));
    let mut next = |time: &Rational| {
        let events = own.exceeds_from(time)?.max(other.exceeds_from(time)?).clone();
        let time = own.at(&events).min(other.at(&events)).clone();
        Some(Term::new(events, time))
    };
    walk(&mut next, tail(a, b, |_, loser| loser))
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
    let reached =
        |corners: &[Term]| corners.last().map_or(Rational::NEG_INFINITY, |own| own.time.clone());
    while let Some(corner) = next(&reached(&corners)).filter(|own| own.events <= last) {
        corners.push(corner);
        limits::step(corners.len())?;
    }
    Ok(match tail {
        Some((from, period)) => Series::periodic(corners, &from, period),
        None => Series::of_corners(corners),
    })
}

/// `shown` picks from the series that is later in the end and the other.
fn tail<'a>(a: &'a Series, b: &'a Series, shown: fn(&'a Series, &'a Series) -> &'a Series) -> Tail {
    let start = |series: &Series| series.pattern()[0].events.clone();
    let (winner, loser) = match (a.slope().cmp(&b.slope()), a.period().zip(b.period())) {
        (Ordering::Greater, _) => (a, b),
        (Ordering::Less, _) => (b, a),
        (Ordering::Equal, None) => return None,
        (Ordering::Equal, Some((own, other))) if own == other => {
            return Some((start(a).max(start(b)), own.clone()));
        }
        (Ordering::Equal, Some(_)) if lowest(a) >= highest(b) => (a, b),
        (Ordering::Equal, Some(_)) if lowest(b) >= highest(a) => (b, a),
        (Ordering::Equal, Some((own, other))) => {
            let turns = own.events.lcm(&other.events) / &own.events;
            return Some((start(a).max(start(b)), own.times(&turns)));
        }
    };
    let shown = shown(winner, loser);
    let period = shown.period()?.clone();
    Some((overtaking(winner, loser).max(start(shown)), period))
}

/// The height of the highest line below the periodic part of a series.
fn lowest(series: &Series) -> Rational {
    let (slope, corners) = (series.slope(), series.corners().skip(series.transient().len() + 1));
    let step_end =
        |(term, next): (&Term, Term)| &term.time - &slope * (next.events - Rational::ONE);
    series.pattern().iter().zip(corners).map(step_end).fold(Rational::INFINITY, Rational::min)
}

/// The height of the lowest line above it.
fn highest(series: &Series) -> Rational {
    let slope = series.slope();
    series
        .pattern()
        .iter()
        .map(|term| term.height(&slope))
        .fold(Rational::NEG_INFINITY, Rational::max)
}

/// An event from which `winner` is never earlier than `loser`.
fn overtaking(winner: &Series, loser: &Series) -> Rational {
    let steps = &winner.terms()[..winner.terms().len().min(winner.transient().len() + 1)];
    let is_beaten_before = |&index: &usize| {
        let date = index.checked_sub(1).map_or(&Rational::NEG_INFINITY, |own| &steps[own].time);
        loser.at(&(&steps[index].events - Rational::ONE)) > *date
    };
    let beaten = (0..steps.len()).rfind(is_beaten_before);
    let in_transient = beaten.map_or(Rational::NEG_INFINITY, |own| steps[own].events.clone());
    let Some(first) = winner.pattern().first() else { return in_transient };

    // The latest date of the loser that may stand above the winner's periodic part.
    let (slope, floor) = (winner.slope(), lowest(winner));
    let mut latest = loser.at(&first.events);
    let later = loser.transient().iter().rev().take_while(|term| term.events > first.events);
    if let Some(term) = later.into_iter().find(|term| term.time > winner.at(&term.events)) {
        latest = term.time.clone();
    }
    for (term, period) in loser.pattern().iter().zip(loser.period().into_iter().cycle()) {
        let excess = term.height(&slope) - &floor;
        if excess.is_positive() {
            let turns = (excess / -period.height(&slope)).ceil() - Rational::ONE;
            latest = latest.max(&term.time + turns * &period.time);
        }
    }
    if latest > first.time { winner.counter(latest) } else { in_transient }
}
