//! The product ⊗ of two series, the max-plus convolution (a ⊗ b)(k) = max a(j) + b(k − j).
//!
//! It distributes over the canonical forms:
//! (p ⊕ q r*)(p′ ⊕ q′ r′*) = p p′ ⊕ p q′ r′* ⊕ p′ q r* ⊕ q q′ r′* r*.
//! A product of polynomials merges shifted copies of the longer, one for each term of the shorter;
//! a run of terms (see `runs`) takes only logarithmically many merges.

use super::lattice::sum_of;
use super::repeated::Repeated;
use super::runs::{Run, runs};
use crate::series::term::{Term, push_corner};
use crate::series::{Series, limits};
use crate::{Exhausted, Rational};

pub(in crate::series) fn product(a: &Series, b: &Series) -> Result<Series, Exhausted> {
    if a.terms().is_empty() || b.terms().is_empty() {
        return Ok(Series::default());
    }
    for (one, other) in [(a, b), (b, a)] {
        if let ([only], None) = (one.terms(), one.period())
            && only.events.is_finite()
            && only.time.is_finite()
        {
            return Ok(other.shifted(only));
        }
    }
    let mut parts = vec![Series::of_corners(of_polynomials(a.transient(), b.transient())?)];
    for (one, other) in [(a, b), (b, a)] {
        if let Some(period) = one.period() {
            parts.push(times_star(&of_polynomials(one.pattern(), other.transient())?, period)?);
        }
    }
    if let Some((one, other)) = a.period().zip(b.period()) {
        let key = |period: &&Term| (period.slope(), -&period.events);
        let (gentle, steep) = if key(&one) < key(&other) { (one, other) } else { (other, one) };
        parts.push(times_second_star(
            &times_star(&of_polynomials(a.pattern(), b.pattern())?, gentle)?,
            steep,
        )?);
    }
    parts.retain(|part| !part.terms().is_empty());
    sum_of(parts)
}

/// The corners of the product of two polynomials.
fn of_polynomials(a: &[Term], b: &[Term]) -> Result<Vec<Term>, Exhausted> {
    let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let with_shifted = |corners: Vec<Term>, by: &Term| merged(shifted(&corners, by), corners);
    let of_run = |run: &Run<'_>| run.over_turns(term_by_term(run.pattern, many)?, with_shifted);
    runs(few).iter().map(of_run).reduce(|sum, next| merged(sum?, next?)).unwrap_or(Ok(Vec::new()))
}

fn term_by_term(few: &[Term], many: &[Term]) -> Result<Vec<Term>, Exhausted> {
    match few.split_at(few.len() / 2) {
        ([], last) => Ok(shifted(many, &last[0])),
        (early, late) => merged(term_by_term(early, many)?, term_by_term(late, many)?),
    }
}

fn shifted(terms: &[Term], by: &Term) -> Vec<Term> {
    let mut corners = Vec::with_capacity(terms.len());
    terms.iter().for_each(|term| push_corner(&mut corners, term + by));
    corners
}

fn merged(a: Vec<Term>, b: Vec<Term>) -> Result<Vec<Term>, Exhausted> {
    let mut corners = Vec::with_capacity(a.len().max(b.len()));
    let [mut a, mut b] = [a, b].map(|terms| terms.into_iter().peekable());
    loop {
        let sooner = a.next_if(|term| b.peek().is_none_or(|other| term.events <= other.events));
        let Some(term) = sooner.or_else(|| b.next()) else { return Ok(corners) };
        push_corner(&mut corners, term);
        limits::step(corners.len())?;
    }
}

/// Corners times the star of a monomial whose exponents are positive and finite.
pub(in crate::series) fn times_star(corners: &[Term], period: &Term) -> Result<Series, Exhausted> {
    if corners.first().is_some_and(|first| !first.events.is_finite()) {
        return Ok(Series::of_term(Rational::NEG_INFINITY, Rational::INFINITY));
    }
    let mut repeated = Repeated::default();
    for term in corners.iter().filter(|term| term.time.is_finite()) {
        repeated.add(term, period);
        limits::step(0)?;
    }
    repeated.expand(
        period,
        corners.last().filter(|last| !last.time.is_finite()).map(|last| &last.events),
    )
}

/// A result of [`times_star`], times the star of a monomial that is no less steep.
///
/// Once a whole turn of the series adds nothing, no later one does.
fn times_second_star(series: &Series, period: &Term) -> Result<Series, Exhausted> {
    let Some(inner) = series.period().filter(|&inner| inner != period) else {
        return Ok(series.clone());
    };
    let (mut repeated, mut last) =
        (Repeated::default(), &series.pattern()[0].events + &inner.events);
    for term in series.corners() {
        if term.events > last {
            break;
        } else if repeated.add(&term, period) {
            last = last.max(term.events + &inner.events);
        }
        limits::step(repeated.seeds.len())?;
    }
    repeated.expand(period, None)
}
