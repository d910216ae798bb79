//! Policy iteration for the cycle time of a min-max function.
//!
//! Cochet-Terrasson, Gaubert and Gunawardena, "A constructive fixed point theorem for min-max
//! functions". Min fixes a term in each of her gates, Max answers with his best policy, and Min
//! switches wherever the resulting regime shows a strictly better term. A sweep is linear in the
//! number of terms; no polynomial bound on the number of sweeps is known.
//!
//! A switch that leaves the rates as they were is degenerate: Max's answer then has many biases,
//! and a careless pick among them can loop for ever. So a gate that can still follow tight terms
//! without end is frozen at its value, and only the others are solved again. That gives the
//! greatest regime below the old one. Rates never rise; while they stay, biases fall and the frozen
//! circuits only shrink, so no policy of Min comes twice.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::arena::{Game, Solution};
use crate::number::Whole;
use crate::{Budget, Exhausted, Rational};

pub(super) struct Move<W> {
    pub(super) head: u32,
    pub(super) weight: W,
    pub(super) delay: W,
}

/// The germ `bias/delay + k·weight/delay`, where (weight, delay) is the rate with this index.
#[derive(Clone, PartialEq)]
struct Value<W> {
    rate: u32,
    bias: W,
}

/// The rate of an infinite gate. No finite gate wants to read one.
const INFINITE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Known,
    Unknown,
    OnPath,
}

pub(super) struct Iteration<'a, W> {
    game: &'a Game<'a>,
    moves: Vec<Move<W>>,
    /// In lowest terms, so that equal rates have one index and their biases one scale.
    rates: Vec<(W, W)>,
    indices: HashMap<Rational, u32>,
    values: Vec<Value<W>>,
    choices: Vec<usize>,
    /// The gate that each choice reads, apart so that following a policy stays in the cache.
    next: Vec<u32>,
    marks: Vec<Mark>,
    /// The gates that are not frozen. Sweeps take them in either direction by turns.
    active: Vec<usize>,
}

impl<'a, W: Whole> Iteration<'a, W> {
    pub(super) fn new(game: &'a Game<'a>, moves: Vec<Move<W>>, choices: Vec<usize>) -> Self {
        let n = game.gates.count();
        Self {
            game,
            next: choices.iter().map(|&term| moves.get(term).map_or(0, |step| step.head)).collect(),
            choices,
            moves,
            rates: Vec::new(),
            indices: HashMap::new(),
            values: vec![Value { rate: INFINITE, bias: W::ZERO }; n],
            marks: vec![Mark::Known; n],
            active: (0..n).filter(|&gate| game.is_finite[gate]).collect(),
        }
    }

    /// Max's answer, then Min's switches. Tells whether there were any.
    pub(super) fn round(&mut self, budget: &Budget) -> Result<bool, Exhausted> {
        loop {
            budget.check_time()?;
            self.evaluate()?;
            self.active.reverse();
            if !self.improve_max()? {
                break;
            }
        }
        let is_min = |&gate: &usize| self.game.is_finite[gate] && !self.game.gates.is_max[gate];
        let switches: Vec<(usize, usize)> = (0..self.values.len())
            .filter(is_min)
            .filter_map(|gate| Some((gate, self.better(gate, Ordering::Less)?.0)))
            .collect();
        switches.iter().for_each(|&(gate, term)| self.choose(gate, term));
        self.unfreeze(switches.iter().map(|&(gate, _)| gate).collect());
        Ok(!switches.is_empty())
    }

    fn choose(&mut self, gate: usize, term: usize) {
        (self.choices[gate], self.next[gate]) = (term, self.moves[term].head);
    }

    /// The value that a term offers.
    #[inline(always)]
    fn through(&self, term: usize) -> Option<Value<W>> {
        let step = &self.moves[term];
        let Value { rate, bias } = &self.values[step.head as usize];
        let (weight, delay) = self.rates.get(*rate as usize)?;
        Some(Value {
            rate: *rate,
            bias: bias.plus(&step.weight.times(delay)).minus(&weight.times(&step.delay)),
        })
    }

    #[inline]
    fn compare(&self, a: &Value<W>, b: &Value<W>) -> Ordering {
        if a.rate == b.rate {
            return a.bias.cmp(&b.bias);
        }
        let (a, b) = (&self.rates[a.rate as usize], &self.rates[b.rate as usize]);
        a.0.times(&b.1).cmp(&b.0.times(&a.1))
    }

    /// The best term in the `wanted` direction, if it is strictly better than the gate's value.
    #[inline]
    fn better(&self, gate: usize, wanted: Ordering) -> Option<(usize, Value<W>)> {
        let mut best = (usize::MAX, self.values[gate].clone());
        for term in self.game.gates.span(gate) {
            if let Some(value) =
                self.through(term).filter(|value| self.compare(value, &best.1) == wanted)
            {
                best = (term, value);
            }
        }
        (best.0 != usize::MAX).then_some(best)
    }

    /// One Gauss–Seidel sweep over Max's active gates.
    fn improve_max(&mut self) -> Result<bool, Exhausted> {
        let mut improved = false;
        for index in 0..self.active.len() {
            W::tick()?;
            let gate = self.active[index];
            if self.game.gates.is_max[gate]
                && let Some((term, value)) = self.better(gate, Ordering::Greater)
            {
                self.choose(gate, term);
                (self.values[gate], improved) = (value, true);
            }
        }
        Ok(improved)
    }

    /// The values of the active gates under both policies. A circuit has the bias 0 at its lowest
    /// gate, so one that persists keeps its values.
    fn evaluate(&mut self) -> Result<(), Exhausted> {
        self.active.iter().for_each(|&gate| self.marks[gate] = Mark::Unknown);
        // Ordering the gates first lets the memory fetch the terms of many at once.
        let (mut path, mut order) = (Vec::new(), Vec::with_capacity(self.active.len()));
        for index in 0..self.active.len() {
            let mut gate = self.active[index];
            while self.marks[gate] == Mark::Unknown {
                self.marks[gate] = Mark::OnPath;
                path.push(gate);
                gate = self.next[gate] as usize;
            }
            if self.marks[gate] == Mark::OnPath {
                let start =
                    path.iter().rposition(|&other| other == gate).expect("it is on the path");
                let rate = self.rate_of(&path[start..])?;
                let lowest = (start..path.len())
                    .min_by_key(|&position| path[position])
                    .expect("a circuit has a gate");
                path[start..].rotate_left(lowest - start + 1);
                let root = path.pop().expect("a circuit has a gate");
                (self.values[root], self.marks[root]) =
                    (Value { rate, bias: W::ZERO }, Mark::Known);
            }
            while let Some(gate) = path.pop() {
                order.push(gate as u32);
                self.marks[gate] = Mark::Known;
            }
        }
        for gate in order.into_iter().map(|gate| gate as usize) {
            W::tick()?;
            self.values[gate] =
                self.through(self.choices[gate]).expect("a finite gate reads a finite one");
        }
        Ok(())
    }

    fn rate_of(&mut self, circuit: &[usize]) -> Result<u32, Exhausted> {
        let mut steps = circuit.iter().map(|&gate| &self.moves[self.choices[gate]]);
        let (weight, delay) = steps.try_fold((W::ZERO, W::ZERO), |sum, step| {
            W::tick().map(|()| (sum.0.plus(&step.weight), sum.1.plus(&step.delay)))
        })?;
        Ok(*self.indices.entry(weight.widen() / delay.widen()).or_insert_with_key(|rate| {
            self.rates.push((W::narrow(&rate.numerator()), W::narrow(&rate.denominator())));
            self.rates.len() as u32 - 1
        }))
    }

    fn is_tight(&self, gate: usize, term: usize) -> bool {
        self.through(term).as_ref() == Some(&self.values[gate])
    }

    /// Makes active the gates whose every tight walk ends at one that has `switched`.
    fn unfreeze(&mut self, switched: Vec<usize>) {
        let game = self.game;
        // How many tight terms of a max gate may still lead to frozen gates; counted on first need.
        let mut tight_counts: Vec<u32> = vec![u32::MAX; self.values.len()];
        switched.iter().for_each(|&gate| self.marks[gate] = Mark::Unknown);
        let (mut unfrozen, mut done) = (switched, 0);
        while let Some(&gate) = unfrozen.get(done) {
            done += 1;
            for (term, reader) in game.readers.from(gate) {
                if self.marks[reader] != Mark::Known || !game.is_finite[reader] {
                    continue;
                }
                let follows = if !game.gates.is_max[reader] {
                    self.choices[reader] == term
                } else if self.is_tight(reader, term) {
                    if tight_counts[reader] == u32::MAX {
                        tight_counts[reader] = game
                            .gates
                            .span(reader)
                            .filter(|&term| self.is_tight(reader, term))
                            .count() as u32;
                    }
                    tight_counts[reader] -= 1;
                    tight_counts[reader] == 0
                } else {
                    false
                };
                if follows {
                    self.marks[reader] = Mark::Unknown;
                    unfrozen.push(reader);
                }
            }
        }
        self.active =
            (0..self.marks.len()).filter(|&gate| self.marks[gate] == Mark::Unknown).collect();
    }

    /// In the final regime any tight term is an optimal choice, for either player.
    pub(super) fn finish(self, scale: &Rational, solution: &mut Solution) {
        let units: Vec<Rational> =
            self.rates.iter().map(|(_, delay)| (delay.widen() * scale).recip()).collect();
        for gate in (0..self.values.len()).filter(|&gate| self.game.is_finite[gate]) {
            let (rate, bias) = (self.values[gate].rate as usize, &self.values[gate].bias);
            solution.rates[gate] = self.rates[rate].0.widen() * &units[rate];
            solution.biases[gate] = bias.widen() * &units[rate];
            let tight = self.game.gates.span(gate).find(|&term| self.is_tight(gate, term));
            solution.choices[gate] = tight.expect("some term gives a gate its value");
        }
    }
}
