//! Splits a min-max bound into a conjunction of difference constraints and of disjunctions, the
//! *choices*.

use super::link::Link;
use crate::minmax::{Gates, Source, Term};
use crate::ptime::Side;
use crate::{Budget, Result};

/// A variable, and a term that bounds it.
#[derive(Clone)]
pub(in crate::ptime) struct Choice {
    pub(in crate::ptime) variable: usize,
    pub(in crate::ptime) term: Term,
}

/// Above a max, a variable is above each of its terms. Above a min it is above one of them, and
/// that gate is added to `choices`. Upper bounds are the dual.
pub(in crate::ptime) fn expand(
    gates: &Gates,
    side: Side,
    bound: Choice,
    links: &mut Vec<Link>,
    choices: &mut Vec<Choice>,
    budget: &Budget,
) -> Result<()> {
    let Choice { variable, term } = bound;
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        budget.check_size(links.len() + choices.len())?;
        match term.source {
            Source::Variable { index, delay } => {
                links.push(Link::term(side, variable, index, delay, term.weight))
            }
            Source::Gate(gate)
                if gates.is_max[gate] == (side == Side::Lower) || gates.span(gate).len() == 1 =>
            {
                pending.extend(inner_terms(gates, gate, &term).rev());
            }
            Source::Gate(_) => choices.push(Choice { variable, term }),
        }
    }
    Ok(())
}

/// The terms of the gate that `outer` reads, with its constant added.
pub(in crate::ptime) fn inner_terms<'a>(
    gates: &'a Gates,
    gate: usize,
    outer: &'a Term,
) -> impl DoubleEndedIterator<Item = Term> + 'a {
    gates.terms[gates.span(gate)]
        .iter()
        .map(|term| Term { source: term.source, weight: &term.weight + &outer.weight })
}
