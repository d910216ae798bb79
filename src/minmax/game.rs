//! Solves the mean-payoff game of a min-max function whose outputs are fed back as its variables.
//!
//! The gates of value ±∞ are found first, as attractors, in linear time. Policy iteration solves the
//! others, in the narrowest of `i64`, `i128` and rationals that holds their biases.

use std::ops::Range;

use super::arena::{Game, Solution};
use super::gates::{Gates, neutral};
use super::initial_policy;
use super::policy_iteration::{Iteration, Move};
use crate::cycles::Adjacency;
use crate::number::{Scale, Whole};
use crate::{Budget, Exhausted, Rational};

/// Every circuit of the gates has a delay. In the gates of `opening`, Min starts on the first term.
pub(super) fn solve(
    gates: &Gates,
    opening: Range<usize>,
    budget: &Budget,
) -> Result<Solution, Exhausted> {
    budget.check_size(gates.terms.len().max(gates.count()))?;
    let ends = (0..gates.count())
        .flat_map(|gate| gates.span(gate).map(move |term| (gates.target(term).0, gate)));
    let readers = Adjacency::new(gates.count(), ends);
    let mut solution = infinite_values(gates, &readers);
    let game = Game {
        gates,
        readers,
        is_finite: solution.rates.iter().map(Rational::is_finite).collect(),
    };

    let scale = Scale::of(gates.terms.iter().map(|term| term.weight.clone()));
    let mut choices = initial_policy::policies(&game, &(&scale.greatest / &scale.factor), budget)?;
    opening.for_each(|gate| choices[gate] = gates.span(gate).start);

    // What one round can add to the size of a bias: a few simple paths of reduced weights.
    let (n, longest) = (
        Rational::from(gates.count()),
        gates.variables().map(|(_, delay)| delay).max().unwrap_or(0),
    );
    let growth = (&scale.greatest + Rational::ONE)
        * (Rational::from(longest) + Rational::ONE)
        * &n
        * &n
        * Rational::from(8);
    let is_done = scale.is_whole
        && (game.solve_in::<i64>(&scale, &growth, &choices, &mut solution, budget)?
            || game.solve_in::<i128>(&scale, &growth, &choices, &mut solution, budget)?);
    if !is_done {
        game.solve_in::<Rational>(&scale, &growth, &choices, &mut solution, budget)?;
    }
    Ok(solution)
}

/// Propagates ±∞ from the empty gates. A max gate is +∞ once one term is, and −∞ once all are;
/// dually for a min gate.
fn infinite_values(gates: &Gates, readers: &Adjacency) -> Solution {
    let n = gates.count();
    let mut solution = Solution {
        rates: vec![Rational::ZERO; n],
        biases: vec![Rational::ZERO; n],
        choices: vec![usize::MAX; n],
    };
    let mut remaining: Vec<usize> = (0..n).map(|gate| gates.span(gate).len()).collect();
    let mut pending: Vec<usize> = (0..n).filter(|&gate| remaining[gate] == 0).collect();
    pending.iter().for_each(|&gate| solution.rates[gate] = neutral(gates.is_max[gate]));
    while let Some(gate) = pending.pop() {
        for (term, reader) in readers.from(gate) {
            remaining[reader] -= 1;
            let is_preferred = solution.rates[gate].is_positive() == gates.is_max[reader];
            if solution.rates[reader].is_finite() && (is_preferred || remaining[reader] == 0) {
                (solution.rates[reader], solution.choices[reader]) =
                    (solution.rates[gate].clone(), term);
                pending.push(reader);
            }
        }
    }
    solution
}

impl Game<'_> {
    /// Fills in the finite gates, unless the biases could outgrow `W` first.
    fn solve_in<W: Whole>(
        &self,
        scale: &Scale,
        growth: &Rational,
        initial_choices: &[usize],
        solution: &mut Solution,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        let fits = |rounds: u64| W::holds(&(growth * Rational::from(rounds)));
        if !fits(16) {
            return Ok(false);
        }
        let moves = self.gates.terms.iter().enumerate().map(|(index, term)| {
            let (head, delay) = self.gates.target(index);
            Move {
                head: head as u32,
                weight: scale.apply(term.weight.clone()),
                delay: W::narrow(&delay.into()),
            }
        });
        let mut iteration = Iteration::new(self, moves.collect(), initial_choices.to_vec());
        let mut rounds = 1;
        while iteration.round(budget)? {
            rounds += 1;
            if !fits(rounds) {
                return Ok(false);
            }
        }
        iteration.finish(&scale.factor, solution);
        Ok(true)
    }
}
