//! Compatibility of a system with choices on both sides, by backtracking over the disjunctions (the
//! min terms) of its lower bounds. It is exponential at worst.
//!
//! Leaving a choice out only loosens the system, and what remains is z ≤ g⁺(z). If its solution
//! happens to meet every choice, it is done. If not, the earliest choice that it misses is tried
//! with each of its terms in turn. Only choices that matter are ever branched on.

use super::game_conflict::conflict_circuit;
use super::unrolled::Unrolled;
use crate::minmax::{Gates, Source, Term};
use crate::ptime::model::terms::{Choice, expand, inner_terms};
use crate::ptime::{Conflict, Side};
use crate::{Budget, Rational, Result};

/// A choice that is being tried, and the state from before it.
struct Branch {
    number: i64,
    variable: usize,
    /// The one to try first stands last.
    untried: Vec<Term>,
    open: Vec<(i64, Choice)>,
    extras: usize,
}

/// A finite value for each node, or the conflict of the last branch.
pub(in crate::ptime) fn search(
    unrolled: &mut Unrolled<'_>,
    budget: &Budget,
) -> Result<Result<Vec<Rational>, Conflict>> {
    let gates = unrolled.system.lower.as_ref().expect("the type is mixed");
    let mut open: Vec<(i64, Choice)> = Vec::new();
    for number in 1..=unrolled.horizon.length as i64 {
        for (variable, &gate) in gates.outputs.iter().enumerate() {
            require(
                unrolled,
                gates,
                number,
                Choice { variable, term: Source::Gate(gate).into() },
                &mut open,
                budget,
            )?;
        }
    }
    let mut branches: Vec<Branch> = Vec::new();
    loop {
        budget.check_size(branches.len().saturating_mul(open.len()))?;
        let function = unrolled.function(Side::Upper)?;
        match function.subsolution(budget)? {
            Some(values) => match missed(unrolled, gates, &open, &values) {
                Some((position, untried)) => {
                    let (number, Choice { variable, .. }) = open.remove(position);
                    branches.push(Branch {
                        number,
                        variable,
                        untried,
                        open: open.clone(),
                        extras: unrolled.extras.len(),
                    });
                }
                None => return Ok(Ok(values)),
            },
            None if branches.iter().all(|branch| branch.untried.is_empty()) => {
                let conflict =
                    conflict_circuit(unrolled, Side::Upper, &function.cycle_time(budget)?);
                return Ok(Err(
                    conflict.expect("without a subsolution some cycle time is negative")
                ));
            }
            None => while branches.pop_if(|branch| branch.untried.is_empty()).is_some() {},
        }
        let branch = branches.last_mut().expect("some term is untried");
        let choice = Choice {
            variable: branch.variable,
            term: branch.untried.pop().expect("some term is untried"),
        };
        unrolled.extras.truncate(branch.extras);
        open.clone_from(&branch.open);
        require(unrolled, gates, branch.number, choice, &mut open, budget)?;
    }
}

/// Puts a lower bound on one firing: its plain parts into the graph, and its choices into `open`.
fn require(
    unrolled: &mut Unrolled<'_>,
    gates: &Gates,
    number: i64,
    bound: Choice,
    open: &mut Vec<(i64, Choice)>,
    budget: &Budget,
) -> Result<()> {
    let (mut links, mut choices) = (Vec::new(), Vec::new());
    expand(gates, Side::Lower, bound, &mut links, &mut choices, budget)?;
    let (system, start) = (unrolled.system, unrolled.horizon.start);
    unrolled.extras.extend(links.iter().map(|link| system.bound(link, number, start)));
    open.extend(choices.into_iter().map(|choice| (number, choice)));
    Ok(())
}

/// The earliest open choice that `values` miss, with its terms from the farthest to the nearest.
fn missed(
    unrolled: &Unrolled<'_>,
    gates: &Gates,
    open: &[(i64, Choice)],
    values: &[Rational],
) -> Option<(usize, Vec<Term>)> {
    let mut order: Vec<usize> = (0..open.len()).collect();
    order.sort_by_key(|&position| open[position].0);
    order.chunk_by(|&a, &b| open[a].0 == open[b].0).find_map(|positions| {
        let number = open[positions[0]].0;
        let date =
            |variable: usize, delay: u32| values[unrolled.read(variable, number, delay)].clone();
        let at_gates = gates.all_at(date);
        let value = |term: &Term| match term.source {
            Source::Gate(gate) => &at_gates[gate] + &term.weight,
            Source::Variable { index, delay } => date(index, delay) + &term.weight,
        };
        let position = *positions.iter().find(|&&position| {
            date(open[position].1.variable, 0) < value(&open[position].1.term)
        })?;
        let outer = &open[position].1.term;
        let Source::Gate(gate) = outer.source else { unreachable!("a choice is a gate") };
        // A term of +∞ can never be met, and the bound as a whole was checked to have another.
        let mut terms: Vec<Term> =
            inner_terms(gates, gate, outer).filter(|term| value(term).is_finite()).collect();
        terms.sort_by_cached_key(|term| -value(term));
        Some((position, terms))
    })
}
