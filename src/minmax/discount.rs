//! A better guess at both players' policies, for a large game on which plain steps settle slowly.
//!
//! The game is discounted, over a horizon that grows a little each round. Both players take their best
//! terms at once, and the values move half way to those of these policies. That is Newton's method, which
//! overshoots when a new circuit appears, so each move is also held to a bound. All this is in floats, and
//! nothing rests on it.

use super::arena::Game;
use crate::{Budget, Exhausted, threads};

const FIRST_HORIZON: f64 = 8.0;
const GROWTH: f64 = 1.08;

/// The horizon ends at so many steps for each gate, or once no policy has changed for so many rounds.
const LAST_HORIZON: f64 = 10.0;
const CALM_ROUNDS: usize = 12;

/// One value in so many is sampled.
const SAMPLE: usize = 97;

#[derive(Clone, Copy, Default)]
struct Move {
    head: u32,
    weight: f32,
    delay: f32,
}

/// Improves `choices`, in which each finite gate reads a finite one. `unit` is the greatest weight.
pub(super) fn improve(
    game: &Game<'_>,
    unit: f64,
    choices: &mut [usize],
    budget: &Budget,
) -> Result<(), Exhausted> {
    let gates = game.gates;
    let as_move = |term: usize| {
        let (head, delay) = gates.target(term);
        let weight = if game.is_finite[head] {
            (gates.terms[term].weight.to_f64() / unit) as f32
        } else {
            f32::NAN
        };
        Move { head: head as u32, weight, delay: delay as f32 }
    };
    let moves: Vec<Move> = (0..gates.terms.len()).map(as_move).collect();
    let mut round = Round { game, moves: &moves, horizon: FIRST_HORIZON, rate: 0.0 };
    let (count, spread) = (gates.count(), spread(&moves));
    let (mut values, mut goals, mut chosen) =
        (vec![0.0; count], vec![0.0; count], vec![Move::default(); count]);
    let mut calm = 0;
    while round.horizon < LAST_HORIZON * count as f64 && calm < CALM_ROUNDS {
        budget.check_time()?;
        let has_changed = round.choose(&values, choices, &mut chosen);
        calm = if has_changed { 0 } else { calm + 1 };
        round.evaluate(&chosen, &mut goals);

        let finite = (0..count).filter(|&gate| game.is_finite[gate]).step_by(SAMPLE);
        let mut steps: Vec<f64> = finite.map(|gate| goals[gate] - values[gate]).collect();
        steps.sort_unstable_by(f64::total_cmp);
        let (usual, bound) =
            (steps.get(steps.len() / 2).copied().unwrap_or(0.0), spread / round.horizon.sqrt());
        // What all values share moves into the rate.
        for (value, goal) in values.iter_mut().zip(&goals) {
            *value += (goal - *value - usual).max(-bound).min(bound) / 2.0;
        }
        round.rate += usual / 2.0 / round.horizon;
        round.horizon *= GROWTH;
    }
    Ok(())
}

/// Twice the deviation of the weights that come with a delay.
fn spread(moves: &[Move]) -> f64 {
    let weights = || {
        moves
            .iter()
            .filter(|own| own.delay > 0.0 && !own.weight.is_nan())
            .map(|own| f64::from(own.weight))
    };
    let count = weights().count().max(1) as f64;
    let mean = weights().sum::<f64>() / count;
    2.0 * (weights().map(|weight| (weight - mean).powi(2)).sum::<f64>() / count).sqrt()
}

struct Round<'a> {
    game: &'a Game<'a>,
    moves: &'a [Move],
    horizon: f64,
    rate: f64,
}

impl Round<'_> {
    /// What a move adds, and the share that it passes on of the value that it reads.
    #[inline]
    fn step(&self, own: Move) -> (f64, f64) {
        let delay = f64::from(own.delay);
        let lost = delay * self.horizon.recip();
        (
            f64::from(own.weight) - self.rate * delay,
            if lost < 0.5 { 1.0 - lost } else { 0.25 / lost },
        )
    }

    /// Each gate takes its best term. Tells whether any is new.
    fn choose(&self, values: &[f64], choices: &mut [usize], chosen: &mut [Move]) -> bool {
        let gates = self.game.gates;
        let part = |first: usize, choices: &mut [usize], chosen: &mut [Move]| {
            let mut has_changed = false;
            for ((gate, choice), chosen) in (first..).zip(choices).zip(chosen) {
                if !self.game.is_finite[gate] {
                    continue;
                }
                let (sign, mut best) =
                    (if gates.is_max[gate] { 1.0 } else { -1.0 }, (f64::MIN, *choice));
                for term in gates.span(gate) {
                    let (added, share) = self.step(self.moves[term]);
                    let value = sign * (added + share * values[self.moves[term].head as usize]);
                    best = std::hint::select_unpredictable(value > best.0, (value, term), best);
                }
                has_changed |= std::mem::replace(choice, best.1) != best.1;
                *chosen = self.moves[best.1];
            }
            has_changed
        };
        let half = choices.len() / 2;
        let ((early, late), (first, second)) =
            (choices.split_at_mut(half), chosen.split_at_mut(half));
        threads::join(|| part(0, early, first), || part(half, late, second)) != (false, false)
    }

    /// The values of the policies. Gates are peeled from those that none reads, down to the circuits.
    fn evaluate(&self, chosen: &[Move], values: &mut [f64]) {
        let finite = || (0..chosen.len()).filter(|&gate| self.game.is_finite[gate]);
        let next = |gate: usize| chosen[gate].head as usize;
        let (mut readers, mut order, mut end) =
            (vec![0_u32; chosen.len()], vec![0_u32; chosen.len() + 1], 0);
        finite().for_each(|gate| readers[next(gate)] += 1);
        for gate in finite() {
            order[end] = gate as u32;
            end += usize::from(readers[gate] == 0);
        }
        let mut done = 0;
        while done < end {
            let head = next(order[done] as usize);
            readers[head] -= 1;
            order[end] = head as u32;
            (done, end) = (done + 1, end + usize::from(readers[head] == 0));
        }
        for root in 0..chosen.len() {
            let (mut gate, mut sum, mut share) = (root, 0.0, 1.0);
            while std::mem::take(&mut readers[gate]) > 0 {
                let step = self.step(chosen[gate]);
                (sum, share) = (sum + share * step.0, share * step.1);
                gate = next(gate);
                if gate == root {
                    values[root] = sum / (1.0 - share);
                } else {
                    (order[end], end) = (gate as u32, end + 1);
                }
            }
        }
        for &gate in order[..end].iter().rev() {
            let (added, share) = self.step(chosen[gate as usize]);
            values[gate as usize] = added + share * values[next(gate as usize)];
        }
    }
}
