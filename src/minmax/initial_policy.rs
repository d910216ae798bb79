//! Initial policies for both players, from damped value iteration in floats.
//!
//! The step x ← (x + f(x)) / 2 (Krasnoselskii–Mann) damps the oscillation of a periodic orbit. For m
//! terms it takes O(√m) steps of O(m). A step costs a small part of an exact round, and good policies
//! spare most rounds. The guess affects only the running time, not the cycle time.

use super::arena::Game;
use super::discounted_game;
use super::gates::Source;
use crate::{Budget, Exhausted, Rational};

/// The steps between two readings of the policies.
const STRIDE: usize = 16;

/// The terms from which a game is left to `discounted_game`.
const LARGE: usize = 10_000;

/// A term for each gate, which for a finite gate reads a finite one.
pub(super) fn policies(
    game: &Game<'_>,
    heaviest: &Rational,
    budget: &Budget,
) -> Result<Vec<usize>, Exhausted> {
    let (gates, unit) = (game.gates, heaviest.to_f64().max(f64::MIN_POSITIVE));
    let (n, count) = (gates.outputs.len(), gates.count());
    if gates.terms.len() >= LARGE {
        return discounted_game::policies(game, unit, budget);
    }
    // The slots are the variables, the gates, and one for each term with an unusual delay.
    let (mut terms, mut delayed) = (Vec::with_capacity(gates.terms.len()), Vec::new());
    for (index, term) in gates.terms.iter().enumerate() {
        let slot = match term.source {
            Source::Gate(gate) => n + gate,
            Source::Variable { index, delay: 1 } => index,
            Source::Variable { index, delay } => {
                delayed.push((index, delay as f32 - 1.0));
                n + count + delayed.len() - 1
            }
        };
        let weight = if game.is_finite[gates.target(index).0] {
            (term.weight.to_f64() / unit) as f32
        } else {
            f32::NAN
        };
        terms.push((slot as u32, weight));
    }
    let (mut slots, mut rates) = (vec![0.0_f32; n + count + delayed.len()], vec![0.0_f32; n]);
    let value = |slots: &[f32], &(slot, weight): &(u32, f32)| slots[slot as usize] + weight;

    let mut choices = vec![usize::MAX; count];

    for _ in 0..=terms.len().isqrt() / (2 * STRIDE) {
        budget.check_time()?;
        for _ in 0..STRIDE {
            for (position, &(variable, extra)) in delayed.iter().enumerate() {
                slots[n + count + position] = slots[variable] - extra * rates[variable];
            }
            for (gate, &is_max) in gates.is_max.iter().enumerate() {
                // A comparison with the NaN of an infinite term is false, which passes it over.
                let sign = if is_max { 1.0 } else { -1.0 };
                let signed = terms[gates.span(gate)].iter().map(|term| sign * value(&slots, term));
                slots[n + gate] = sign
                    * signed.fold(f32::MIN, |best, other| if other > best { other } else { best });
            }
            for (variable, &gate) in gates.outputs.iter().enumerate() {
                let step = slots[n + gate] - slots[variable];
                rates[variable] += (step - rates[variable]) / STRIDE as f32;
                slots[variable] += step / 2.0;
            }
        }
        let mut changes = 0;
        for (gate, choice) in choices.iter_mut().enumerate() {
            let finite = gates.span(gate).filter(|&term| game.is_finite[gates.target(term).0]);
            let order = |a: &usize, b: &usize| {
                value(&slots, &terms[*a]).total_cmp(&value(&slots, &terms[*b]))
            };
            let best = if gates.is_max[gate] { finite.max_by(order) } else { finite.min_by(order) }
                .unwrap_or(usize::MAX);
            changes += usize::from(std::mem::replace(choice, best) != best);
        }
        if changes <= count / 1000 {
            break;
        }
    }
    Ok(choices)
}
