//! A better guess at both players' policies, for a large game on which plain steps settle slowly.
//!
//! The game is discounted, over a horizon that grows each round. Both players take their best terms at
//! once, and the variables move half way to their values under these policies. That is Newton's method,
//! which overshoots when a new circuit appears, so each move is also held to a bound. All this is in
//! floats, and nothing rests on it.

use super::arena::Game;
use super::gates::{Source, Term};
use crate::order::Order;
use crate::{Budget, Exhausted};

const HORIZONS: std::ops::Range<f64> = 8.0..1e10;
const MOST_ROUNDS: usize = 300;

/// The bound on a move is so many spreads of the weights, over the horizon up to this one.
const BOUND: f64 = 60.0;
const TIGHTEST: f64 = 1e4;

/// One variable in so many is sampled.
const SAMPLE: usize = 97;

#[derive(Clone, Copy, Default, PartialEq)]
struct Move {
    /// A variable, or after those a gate.
    slot: u32,
    delay: f32,
    weight: f64,
}

/// A term for each gate, which for a finite gate reads a finite one. `unit` is the greatest weight.
pub(super) fn policies(
    game: &Game<'_>,
    unit: f64,
    budget: &Budget,
) -> Result<Vec<usize>, Exhausted> {
    let (gates, n) = (game.gates, game.gates.outputs.len());
    let as_move = |(index, term): (usize, &Term)| {
        let (slot, delay) = match term.source {
            Source::Gate(gate) => (n + gate, 0),
            Source::Variable { index, delay } => (index, delay),
        };
        let weight = if game.is_finite[gates.target(index).0] {
            term.weight.to_f64() / unit
        } else {
            f64::NAN
        };
        Move { slot: slot as u32, delay: delay as f32, weight }
    };
    let moves: Vec<Move> = gates.terms.iter().enumerate().map(as_move).collect();
    let finite = (0..n as u32).filter(|&own| game.is_finite[gates.outputs[own as usize]]).collect();
    let mut round = Round { game, moves: &moves, finite, horizon: HORIZONS.start, rate: 0.0 };
    let (mut slots, mut goals) = (vec![0.0; n + gates.count()], vec![0.0; n]);
    let (mut policy, spread) = (vec![Move::default(); n], spread(&moves));
    let reads_finite =
        |gate: usize| gates.span(gate).find(|&term| game.is_finite[gates.target(term).0]);
    let mut choices: Vec<usize> =
        (0..gates.count()).map(|gate| reads_finite(gate).unwrap_or(usize::MAX)).collect();
    let mut pace = Pace { stride: 1.0, fewest: usize::MAX, idle: 0 };
    for _ in 0..MOST_ROUNDS {
        budget.check_time()?;
        round.choose(&mut slots, &mut choices);
        let changes = round.follow(&choices, &mut policy);
        round.evaluate(&policy, &mut goals);

        let sampled = round.finite.iter().step_by(SAMPLE).map(|&own| own as usize);
        let mut steps: Vec<f64> = sampled.map(|own| goals[own] - slots[own]).collect();
        steps.order_by(f64::total_cmp);
        let usual = steps.get(steps.len() / 2).copied().unwrap_or(0.0);
        let (bound, share) = (BOUND * spread / round.horizon.min(TIGHTEST), pace.stride / 2.0);
        for (value, goal) in slots.iter_mut().zip(&goals) {
            *value += share * (goal - *value - usual).max(-bound).min(bound);
        }
        // What all of them would move goes into the rate.
        round.rate += share * usual / round.horizon;
        round.horizon *= pace.growth(changes, n);
        if round.horizon >= HORIZONS.end {
            break;
        }
    }
    Ok(choices)
}

/// Slows down when the policies go round in circles. Its numbers were found by trial on random games.
struct Pace {
    /// From 1 down.
    stride: f64,
    /// The fewest changes in a round, and the rounds since.
    fewest: usize,
    idle: usize,
}

impl Pace {
    /// Of the horizon, after a round with so many changes.
    fn growth(&mut self, changes: usize, variables: usize) -> f64 {
        let is_calm = changes <= variables / 5000;
        if is_calm || changes < self.fewest {
            *self = Self { stride: (self.stride * 1.1).min(1.0), fewest: changes.max(1), idle: 0 };
        } else if self.idle < 7 {
            self.idle += 1;
        } else {
            *self = Self {
                stride: (self.stride / 2.0).max(0.12),
                fewest: self.fewest * 3 / 2,
                idle: 0,
            };
        }
        1.0 + if is_calm { self.stride.powi(3) } else { 0.11 * self.stride }
    }
}

/// Twice the deviation of the weights that come with a delay.
fn spread(moves: &[Move]) -> f64 {
    let weights =
        || moves.iter().filter(|own| own.delay > 0.0 && !own.weight.is_nan()).map(|own| own.weight);
    let count = weights().count().max(1) as f64;
    let mean = weights().sum::<f64>() / count;
    2.0 * (weights().map(|weight| (weight - mean).powi(2)).sum::<f64>() / count).sqrt()
}

struct Round<'a> {
    game: &'a Game<'a>,
    moves: &'a [Move],
    /// The variables whose values are finite.
    finite: Vec<u32>,
    horizon: f64,
    rate: f64,
}

impl Round<'_> {
    /// What a move adds, and the share that it passes on of the value that it reads.
    #[inline]
    fn step(&self, own: Move) -> (f64, f64) {
        let delay = f64::from(own.delay);
        (own.weight - self.rate * delay, 1.0 - (delay * self.horizon.recip()).min(0.9))
    }

    /// Each gate takes its best term, and the value of that.
    fn choose(&self, slots: &mut [f64], choices: &mut [usize]) {
        let (gates, n) = (self.game.gates, self.game.gates.outputs.len());
        for (gate, choice) in choices.iter_mut().enumerate() {
            // A comparison with the NaN of an infinite term is false, which passes it over.
            let (sign, mut best, span) =
                (if gates.is_max[gate] { 1.0 } else { -1.0 }, f64::MIN, gates.span(gate));
            let mut chosen = *choice;
            for (term, &own) in span.clone().zip(&self.moves[span]) {
                let (added, share) = self.step(own);
                let value = sign * (added + share * slots[own.slot as usize]);
                chosen = std::hint::select_unpredictable(value > best, term, chosen);
                best = if value > best { value } else { best };
            }
            (slots[n + gate], *choice) = (sign * best, chosen);
        }
    }

    /// Each variable's way through its gates to another. Tells how many are new.
    fn follow(&self, choices: &[usize], policy: &mut [Move]) -> usize {
        let (n, mut changes) = (policy.len(), 0);
        for variable in self.finite.iter().map(|&own| own as usize) {
            let mut way = self.moves[choices[self.game.gates.outputs[variable]]];
            while let Some(gate) = (way.slot as usize).checked_sub(n) {
                let next = self.moves[choices[gate]];
                way = Move { weight: way.weight + next.weight, ..next };
            }
            changes += usize::from(std::mem::replace(&mut policy[variable], way).slot != way.slot);
        }
        changes
    }

    /// The values of a policy. Variables are peeled from those that none reads, down to the circuits.
    fn evaluate(&self, policy: &[Move], values: &mut [f64]) {
        let finite = || self.finite.iter().map(|&own| own as usize);
        let nexts: Vec<u32> = policy.iter().map(|own| own.slot).collect();
        let next = |variable: usize| nexts[variable] as usize;
        let (mut readers, mut order, mut end) =
            (vec![0_u32; policy.len()], vec![0_u32; policy.len() + 1], 0);
        finite().for_each(|variable| readers[next(variable)] += 1);
        for variable in finite() {
            order[end] = variable as u32;
            end += usize::from(readers[variable] == 0);
        }
        let mut done = 0;
        while done < end {
            let head = next(order[done] as usize);
            readers[head] -= 1;
            order[end] = head as u32;
            (done, end) = (done + 1, end + usize::from(readers[head] == 0));
        }
        for root in finite() {
            let (mut variable, mut sum, mut share) = (root, 0.0, 1.0);
            while std::mem::take(&mut readers[variable]) > 0 {
                let step = self.step(policy[variable]);
                (sum, share) = (sum + share * step.0, share * step.1);
                variable = next(variable);
                if variable == root {
                    values[root] = sum / (1.0 - share);
                } else {
                    (order[end], end) = (variable as u32, end + 1);
                }
            }
        }
        for &variable in order[..end].iter().rev() {
            let own = policy[variable as usize];
            let (added, share) = self.step(own);
            values[variable as usize] = added + share * values[own.slot as usize];
        }
    }
}
