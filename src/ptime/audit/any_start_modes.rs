//! Difference constraints with congruences: where each transition was in the word of modes when a
//! record began. The search is exponential at worst.
//!
//! The firings r(t) before the record obey difference constraints r(head) ≥ r(tail) + w, where w
//! depends on r(producer) modulo the word's length. This is a backtracking search over those residues.
//! A producer whose residue is open has its weakest w, and the search branches only on one whose
//! constraint the least solution breaks. With the residues fixed, Bellman and Ford's method is exact.

use crate::cycles::{Adjacency, bellman_ford};
use crate::{Budget, Result};

/// r(head) ≥ r(tail) + weight.
pub(in crate::ptime) struct Requirement {
    pub(in crate::ptime) tail: usize,
    pub(in crate::ptime) head: usize,
    pub(in crate::ptime) producer: usize,
    /// For each residue of r(producer); `None` rules it out.
    pub(in crate::ptime) weights: Vec<Option<i64>>,
}

/// An r ≥ 0 that meets all requirements, if there is one.
pub(super) fn feasible_start(
    requirements: &[Requirement],
    transitions: usize,
    word: usize,
    budget: &Budget,
) -> Result<Option<Vec<i64>>> {
    let leaving = Adjacency::new(transitions, requirements.iter().map(|arc| (arc.tail, arc.head)));
    let mut residues = vec![None; transitions];
    // The producers that were branched on, each with the residues that are left to try.
    let mut branches: Vec<(usize, Vec<usize>)> = Vec::new();
    loop {
        if let Some(firings) = least_solution(requirements, &leaving, &residues, word, budget)? {
            let residue = |arc: &Requirement| firings[arc.producer] as usize % word;
            let is_broken = |arc: &&Requirement| {
                arc.weights[residue(arc)].is_none_or(|w| firings[arc.head] < firings[arc.tail] + w)
            };
            let Some(broken) = requirements.iter().find(is_broken) else {
                return Ok(Some(firings));
            };
            let untried = (0..word).rev().map(|step| (residue(broken) + step) % word);
            branches.push((broken.producer, untried.collect()));
        }
        loop {
            let Some((producer, untried)) = branches.last_mut() else { return Ok(None) };
            residues[*producer] = untried.pop();
            if residues[*producer].is_some() {
                break;
            }
            branches.pop();
        }
    }
}

/// Relaxes all arcs and rounds up to the fixed residues, in turn. A heaviest path passes each
/// transition with a fixed residue at most once, which bounds the turns.
fn least_solution(
    requirements: &[Requirement],
    leaving: &Adjacency,
    residues: &[Option<usize>],
    word: usize,
    budget: &Budget,
) -> Result<Option<Vec<i64>>> {
    let weight = |arc: &Requirement| match residues[arc.producer] {
        Some(residue) => arc.weights[residue],
        None => arc.weights.iter().flatten().min().copied(),
    };
    let Some(weights) = requirements.iter().map(weight).collect::<Option<Vec<i64>>>() else {
        return Ok(None);
    };
    let mut firings: Vec<i64> = residues.iter().map(|fixed| fixed.unwrap_or(0) as i64).collect();
    for _ in 0..=residues.iter().flatten().count() {
        let extend = |count: &i64, arc: usize| count + weights[arc];
        if bellman_ford(&mut firings, |tail| leaving.from(tail), extend, budget)?.is_some() {
            break;
        }
        let mut is_settled = true;
        for (count, residue) in firings.iter_mut().zip(residues) {
            let short = residue.map_or(0, |fixed| (fixed as i64 - *count).rem_euclid(word as i64));
            *count += short;
            is_settled &= short == 0;
        }
        if is_settled {
            return Ok(Some(firings));
        }
    }
    Ok(None)
}
