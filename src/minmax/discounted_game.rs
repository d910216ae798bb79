//! Initial policies for a large game, on which value iteration settles slowly, from discounted games.
//!
//! The discount factor of a step is 1 − 1/h, and the horizon h grows each round. Both players switch to
//! their best terms at once, and the variables move at most half way to their values under these
//! policies. That is a damped Newton's method. It overshoots when a new circuit appears, so each update
//! is also clamped. A round is linear in the size of the game. All this is a heuristic in floats: it
//! affects only the running time, not the cycle time.

use super::arena::Game;
use super::gates::{Source, Term};
use crate::{Budget, Exhausted};

const HORIZONS: std::ops::Range<f64> = 8.0..1e10;
const MOST_ROUNDS: usize = 300;

/// An update is clamped to `BOUND` · spread / min(horizon, `TIGHTEST`).
const BOUND: f64 = 60.0;
const TIGHTEST: f64 = 1e4;

/// One variable in so many is sampled.
const SAMPLE: usize = 97;

#[derive(Clone, Copy, Default, PartialEq)]
struct Arc {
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
    let as_arc = |(index, term): (usize, &Term)| {
        let (slot, delay) = match term.source {
            Source::Gate(gate) => (n + gate, 0),
            Source::Variable { index, delay } => (index, delay),
        };
        let weight = if game.is_finite[gates.target(index).0] {
            term.weight.to_f64() / unit
        } else {
            f64::NAN
        };
        Arc { slot: slot as u32, delay: delay as f32, weight }
    };
    let arcs: Vec<Arc> = gates.terms.iter().enumerate().map(as_arc).collect();
    let finite = (0..n as u32)
        .filter(|&variable| game.is_finite[gates.outputs[variable as usize]])
        .collect();
    let mut round = Round { game, arcs: &arcs, finite, horizon: HORIZONS.start, rate: 0.0 };
    let (mut slots, mut targets) = (vec![0.0; n + gates.count()], vec![0.0; n]);
    let (mut policy, spread) = (vec![Arc::default(); n], spread(&arcs));
    let reads_finite =
        |gate: usize| gates.span(gate).find(|&term| game.is_finite[gates.target(term).0]);
    let mut choices: Vec<usize> =
        (0..gates.count()).map(|gate| reads_finite(gate).unwrap_or(usize::MAX)).collect();
    let mut damping = Damping { step_size: 1.0, fewest: usize::MAX, idle: 0 };
    for _ in 0..MOST_ROUNDS {
        budget.check_time()?;
        round.choose(&mut slots, &mut choices);
        let changes = round.follow(&choices, &mut policy);
        round.evaluate(&policy, &mut targets);

        let sampled = round.finite.iter().step_by(SAMPLE).map(|&variable| variable as usize);
        let mut steps: Vec<f64> =
            sampled.map(|variable| targets[variable] - slots[variable]).collect();
        steps.sort_by(f64::total_cmp);
        let median = steps.get(steps.len() / 2).copied().unwrap_or(0.0);
        let (bound, fraction) =
            (BOUND * spread / round.horizon.min(TIGHTEST), damping.step_size / 2.0);
        for (value, target) in slots.iter_mut().zip(&targets) {
            *value += fraction * (target - *value - median).max(-bound).min(bound);
        }
        // The part of the update that is common to all variables goes into the rate.
        round.rate += fraction * median / round.horizon;
        round.horizon *= damping.horizon_growth(changes, n);
        if round.horizon >= HORIZONS.end {
            break;
        }
    }
    Ok(choices)
}

/// Shrinks the step when the policies cycle. Its constants were found by trial on random games.
struct Damping {
    /// From 1 down.
    step_size: f64,
    /// The fewest changes in a round, and the rounds since.
    fewest: usize,
    idle: usize,
}

impl Damping {
    /// Adapts the step to a round with so many changes, and returns the factor by which the horizon grows.
    fn horizon_growth(&mut self, changes: usize, variables: usize) -> f64 {
        let is_stable = changes <= variables / 5000;
        if is_stable || changes < self.fewest {
            *self = Self {
                step_size: (self.step_size * 1.1).min(1.0),
                fewest: changes.max(1),
                idle: 0,
            };
        } else if self.idle < 7 {
            self.idle += 1;
        } else {
            *self = Self {
                step_size: (self.step_size / 2.0).max(0.12),
                fewest: self.fewest * 3 / 2,
                idle: 0,
            };
        }
        1.0 + if is_stable { self.step_size.powi(3) } else { 0.11 * self.step_size }
    }
}

/// Twice the standard deviation of the weights that come with a delay.
fn spread(arcs: &[Arc]) -> f64 {
    let weights =
        || arcs.iter().filter(|arc| arc.delay > 0.0 && !arc.weight.is_nan()).map(|arc| arc.weight);
    let count = weights().count().max(1) as f64;
    let mean = weights().sum::<f64>() / count;
    2.0 * (weights().map(|weight| (weight - mean).powi(2)).sum::<f64>() / count).sqrt()
}

struct Round<'a> {
    game: &'a Game<'a>,
    arcs: &'a [Arc],
    /// The variables whose values are finite.
    finite: Vec<u32>,
    horizon: f64,
    rate: f64,
}

impl Round<'_> {
    /// The reward of an arc, less the rate, and its discount factor.
    #[inline]
    fn step(&self, arc: Arc) -> (f64, f64) {
        let delay = f64::from(arc.delay);
        (arc.weight - self.rate * delay, 1.0 - (delay * self.horizon.recip()).min(0.9))
    }

    /// Each gate takes its best term, and the value of that.
    fn choose(&self, slots: &mut [f64], choices: &mut [usize]) {
        let (gates, n) = (self.game.gates, self.game.gates.outputs.len());
        for (gate, choice) in choices.iter_mut().enumerate() {
            // A comparison with the NaN of an infinite term is false, which passes it over.
            let (sign, mut best, span) =
                (if gates.is_max[gate] { 1.0 } else { -1.0 }, f64::MIN, gates.span(gate));
            let mut chosen = *choice;
            for (term, &arc) in span.clone().zip(&self.arcs[span]) {
                let (added, discount) = self.step(arc);
                let value = sign * (added + discount * slots[arc.slot as usize]);
                chosen = std::hint::select_unpredictable(value > best, term, chosen);
                best = if value > best { value } else { best };
            }
            (slots[n + gate], *choice) = (sign * best, chosen);
        }
    }

    /// Contracts each variable's path of chosen terms to one arc. Returns how many changed their head.
    fn follow(&self, choices: &[usize], policy: &mut [Arc]) -> usize {
        let (n, mut changes) = (policy.len(), 0);
        for variable in self.finite.iter().map(|&variable| variable as usize) {
            let mut path = self.arcs[choices[self.game.gates.outputs[variable]]];
            while let Some(gate) = (path.slot as usize).checked_sub(n) {
                let next = self.arcs[choices[gate]];
                path = Arc { weight: path.weight + next.weight, ..next };
            }
            changes +=
                usize::from(std::mem::replace(&mut policy[variable], path).slot != path.slot);
        }
        changes
    }

    /// Policy evaluation: the circuits in closed form, then the trees that lead to them.
    fn evaluate(&self, policy: &[Arc], values: &mut [f64]) {
        let finite = || self.finite.iter().map(|&variable| variable as usize);
        let nexts: Vec<u32> = policy.iter().map(|arc| arc.slot).collect();
        let next = |variable: usize| nexts[variable] as usize;
        let (mut in_degrees, mut order, mut end) =
            (vec![0_u32; policy.len()], vec![0_u32; policy.len() + 1], 0);
        finite().for_each(|variable| in_degrees[next(variable)] += 1);
        for variable in finite() {
            order[end] = variable as u32;
            end += usize::from(in_degrees[variable] == 0);
        }
        let mut done = 0;
        while done < end {
            let head = next(order[done] as usize);
            in_degrees[head] -= 1;
            order[end] = head as u32;
            (done, end) = (done + 1, end + usize::from(in_degrees[head] == 0));
        }
        for root in finite() {
            let (mut variable, mut sum, mut discount) = (root, 0.0, 1.0);
            while std::mem::take(&mut in_degrees[variable]) > 0 {
                let step = self.step(policy[variable]);
                (sum, discount) = (sum + discount * step.0, discount * step.1);
                variable = next(variable);
                if variable == root {
                    values[root] = sum / (1.0 - discount);
                } else {
                    (order[end], end) = (variable as u32, end + 1);
                }
            }
        }
        for &variable in order[..end].iter().rev() {
            let arc = policy[variable as usize];
            let (added, discount) = self.step(arc);
            values[variable as usize] = added + discount * values[arc.slot as usize];
        }
    }
}
