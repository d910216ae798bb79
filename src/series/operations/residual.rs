//! The residual of ⊗: a \ b is the greatest x with a ⊗ x ≤ b, and (a \ b)(k) = min b(k + j) − a(j).
//!
//! For a = p ⊕ q r* it is (p \ b) ∧ (q \ (r* \ b)), and the residual by a polynomial is a meet of
//! shifted copies. Baccelli, Cohen, Olsder and Quadrat, "Synchronization and Linearity", chapter 4.

use super::lattice::meet;
use super::runs::runs;
use crate::series::term::Term;
use crate::series::{Series, limits};
use crate::{Exhausted, Rational, Result};

pub(in crate::series) fn residual(factor: &Series, bound: &Series) -> Result<Series> {
    let top = Series::of_term(Rational::NEG_INFINITY, Rational::INFINITY);
    if factor.terms().is_empty() || *bound == top {
        return Ok(top);
    } else if bound.terms().is_empty() || factor.slope() > bound.slope() {
        return Ok(Series::default());
    }
    let of_transient = meet_of_residuals(top, factor.transient(), bound)?;
    match factor.period().filter(|_| !of_transient.terms().is_empty()) {
        Some(period) => {
            Ok(meet_of_residuals(of_transient, factor.pattern(), &of_star(period, bound)?)?)
        }
        None => Ok(of_transient),
    }
}

/// The meet of `start` and the residuals of the `terms`.
fn meet_of_residuals(start: Series, terms: &[Term], bound: &Series) -> Result<Series, Exhausted> {
    let with_shifted =
        |series: Series, by: &Term| meet(&series, &series.shifted(&(&Term::UNIT - by)));
    runs(terms).iter().try_fold(start, |so_far, run| {
        let mut each = run.pattern.iter().map(|term| of_term(term, bound));
        let first = each.next().unwrap_or_default();
        let first_turn = each.try_fold(first, |least, next| meet(&least, &next))?;
        meet(&so_far, &run.over_turns(first_turn, with_shifted)?)
    })
}

/// The bound is neither ε nor ⊤.
fn of_term(term: &Term, bound: &Series) -> Series {
    let (first, last) = (&bound.terms()[0], &bound.terms()[bound.terms().len() - 1]);
    match (term.events.is_finite(), term.time.is_finite()) {
        (true, true) => bound.shifted(&(&Term::UNIT - term)),
        (true, false) if !last.time.is_finite() => {
            Series::of_term(&last.events - &term.events, Rational::INFINITY)
        }
        (false, true) if !first.events.is_finite() => {
            Series::of_term(Rational::NEG_INFINITY, &first.time - &term.time)
        }
        _ => Series::default(),
    }
}

/// r* \ b, the meet of all rʲ \ b. Their number doubles until more of them change nothing.
fn of_star(period: &Term, bound: &Series) -> Result<Series> {
    if !bound.terms()[0].events.is_finite() {
        return Err(limits::unbounded_below("this residual"));
    }
    let (mut greatest, mut shift) = (bound.clone(), &Term::UNIT - period);
    loop {
        let lower = meet(&greatest, &greatest.shifted(&shift))?;
        if lower == greatest {
            return Ok(greatest);
        }
        (greatest, shift) = (lower, &shift + &shift);
    }
}
