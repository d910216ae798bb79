//! The Kleene star a* = e ⊕ a ⊕ a² ⊕ … of a series, by (p ⊕ q r*)* = p* (e ⊕ q (q ⊕ r)*).
//!
//! The star of a polynomial is an unbounded knapsack problem: the most time that its terms add up
//! to within k events. For large k the term r of the greatest slope fills the rest, so a best-first
//! search lists only the sums that r* times an earlier sum does not dominate. A long series that
//! consists of a few runs is squared instead, until it no longer changes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lattice::sum;
use super::product::product;
use super::repeated::Repeated;
use super::runs::runs;
use crate::series::term::Term;
use crate::series::{Series, limits};
use crate::{Exhausted, Rational, Result};

/// From this many terms on, a series of a few long runs is better squared than searched.
const LONG: usize = 100;

pub(in crate::series) fn star(series: &Series) -> Result<Series> {
    if series.terms().first().is_some_and(|first| first.events.is_negative()) {
        return with_negative_events(series);
    } else if series.at(&Rational::ZERO).is_positive() {
        return Ok(Series::of_term(Rational::ZERO, Rational::INFINITY));
    }
    if let Some(closure) = of_long_runs(series)? {
        return Ok(closure);
    }
    let of_transient = of_polynomial(series.transient().iter())?;
    let Some(period) = series.period() else { return Ok(of_transient) };
    // (p ⊕ q r*)* = p* (e ⊕ q (q ⊕ r)*)
    let again = of_polynomial(series.pattern().iter().chain([period]))?;
    let of_pattern = product(&Series::of_corners(series.pattern().to_vec()), &again)?;
    Ok(product(&of_transient, &sum(&unit(), &of_pattern)?)?)
}

/// By squaring, for as long as each power is a few long runs. Any other square takes quadratic time.
fn of_long_runs(series: &Series) -> Result<Option<Series>, Exhausted> {
    let is_regular = |terms: &[Term]| {
        let distinct: usize = runs(terms).iter().map(|run| run.pattern.len()).sum();
        distinct * distinct < 4 * terms.len()
    };
    if series.terms().len() <= LONG || !series.slope().is_finite() || !is_regular(series.terms()) {
        return Ok(None);
    }
    let gaining = series.terms().iter().filter(|term| term.time.is_positive());
    let steepest = gaining.max_by_key(|term| term.slope());
    let mut closure = product(&of_polynomial(steepest.into_iter())?, &sum(&unit(), series)?)?;
    while closure.terms().len() <= LONG || is_regular(closure.terms()) {
        if !grows_by_squaring(&mut closure)? {
            return Ok(Some(closure));
        }
    }
    Ok(None)
}

fn unit() -> Series {
    Series::of_corners(vec![Term::UNIT])
}

/// Each term with a positive time has positive events.
fn of_polynomial<'a>(terms: impl Iterator<Item = &'a Term>) -> Result<Series, Exhausted> {
    let (mut finite, infinite): (Vec<&Term>, Vec<&Term>) =
        terms.filter(|term| term.time.is_positive()).partition(|term| term.time.is_finite());
    let Some(&period) = finite.iter().max_by_key(|term| (term.slope(), -&term.events)) else {
        return Ok(Series::of_terms(infinite.into_iter().cloned().chain([Term::UNIT]).collect()));
    };
    let end = infinite.first().map(|term| &term.events);
    finite.retain(|&term| term != period);

    // By events, the greatest time first, and a sum before a term that it makes useless.
    let entry = |term: Term, is_given: bool| (Reverse(term.events), term.time, !is_given);
    let mut open: BinaryHeap<_> =
        finite.into_iter().map(|term| entry(term.clone(), true)).collect();
    let (mut found, mut useful) = (Repeated::default(), Vec::new());
    found.add(&Term::UNIT, period);
    while let Some((Reverse(events), time, is_sum)) = open.pop() {
        let term = Term::new(events, time);
        limits::step(open.len())?;
        if end.is_some_and(|end| term.events >= *end) || !found.add(&term, period) {
            continue;
        }
        let partners = if is_sum { &useful[..] } else { &found.seeds[1..] };
        for next in partners.iter().map(|partner| partner + &term) {
            if !found.covers(&next, period) {
                open.push(entry(next, false));
            }
        }
        if !is_sum {
            useful.push(term);
        }
    }
    found.expand(period, end)
}

/// The star of a series with negative exponents of γ.
fn with_negative_events(series: &Series) -> Result<Series> {
    let top = Series::of_term(Rational::NEG_INFINITY, Rational::INFINITY);
    if series.at(&Rational::ZERO).is_positive() {
        return Ok(top);
    }
    let backward: Vec<Term> = series
        .corners()
        .take_while(|term| term.events.is_negative())
        .zip(0..)
        .map(|(term, count)| limits::step(count).map(|()| term))
        .collect::<Result<_, _>>()?;
    // The time that is lost for an event, at least, and that is gained for one, at most.
    let loss = backward.iter().map(Term::slope).fold(Rational::INFINITY, Rational::min);
    let forward = series.corners().skip(backward.len()).take(series.terms().len());
    let gain = forward.filter(|term| term.events.is_positive()).map(|term| term.slope());
    if gain.fold(series.slope(), Rational::max) > loss {
        return Ok(top);
    } else if backward.iter().any(|term| term.time == Rational::ZERO) {
        return Ok(Series::of_term(Rational::NEG_INFINITY, Rational::ZERO));
    } else if backward[0].events.is_finite() {
        return Err(limits::unbounded_below("this star"));
    }
    // No date is positive, and none is below that of the first term.
    let mut closure = sum(&unit(), series)?;
    while grows_by_squaring(&mut closure)? {}
    Ok(closure)
}

/// The powers of a series above e settle at its star, once it has the slope of that.
fn grows_by_squaring(series: &mut Series) -> Result<bool, Exhausted> {
    let square = product(series, series)?;
    Ok(std::mem::replace(series, square) != *series)
}
