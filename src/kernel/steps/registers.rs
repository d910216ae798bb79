//! A linear system with a single delay and up to four states and outputs, whose state never leaves a
//! vector register. Such a step takes about as long as a number needs to be stored and loaded again.

use super::apply::Terms;
use super::panel::SHORT;
use super::recurrence::Signals;
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::range::is_within;
use crate::kernel::simd::lanes::{Lane, Pack, Single};

/// The columns at which the matrices start in a panel of [`SHORT`] rows. A stands first, and the
/// output matrix is transposed.
pub(super) const CLOSURE: usize = SHORT;
pub(super) const OUTPUT: usize = 2 * SHORT;
pub(super) const INPUT: usize = 3 * SHORT;

#[derive(Clone, Copy)]
pub(super) struct System<'a, T> {
    squares: &'a [[T; SHORT]; INPUT],
    inputs: &'a [[T; SHORT]],
    has_closure: bool,
}

impl<'a, T: Lane> System<'a, T> {
    #[inline(always)]
    pub(super) fn new(entries: &'a [T], has_closure: bool) -> Option<Self> {
        let (squares, inputs) = entries.as_chunks().0.split_first_chunk()?;
        Some(Self { squares, inputs, has_closure })
    }

    /// The square that starts at the column `first`, times `x`.
    #[inline(always)]
    fn times<P: Pack<Lane = T>, K: Terms>(self, token: P::Token, first: usize, x: P, sum: P) -> P {
        let (rule, [first_half, second_half]) = (K::RULE, K::prepare(token, x));
        let (x, other) = (lanes(first_half), lanes(second_half));
        let mut terms = [sum; SHORT];
        for j in 0..SHORT {
            let entry = [P::splat(token, x[j]), P::splat(token, other[j])];
            terms[j] = K::of(token, P::load(token, &self.squares[first + j]), entry);
        }
        // Two chains, each of which starts with a number that is not NaN.
        let left = rule.join(terms[1], rule.join(terms[0], sum));
        rule.decode(token, rule.join(rule.join(terms[3], rule.join(terms[2], sum)), left))
    }

    /// Output `i` of the state `x`.
    #[inline(always)]
    fn output<P: Pack<Lane = T>, K: Terms>(self, token: P::Token, i: usize, x: P) -> T {
        let terms =
            K::of(token, P::load(token, &self.squares[OUTPUT + i % SHORT]), K::prepare(token, x));
        let sum = K::RULE.join(terms, P::splat(token, K::RULE.neutral())).reduce(K::RULE.maximises);
        K::RULE.decode((), Single(sum)).0
    }

    /// The next state; `None` if an integer leaves its range.
    #[inline(always)]
    fn step<P: Pack<Lane = T>, K: Terms>(
        self,
        token: P::Token,
        x: P,
        input: impl Fn(usize) -> T,
    ) -> Option<P> {
        let (rule, neutral) = (K::RULE, P::splat(token, K::RULE.neutral()));
        let (mut driven, mut is_in_range) = (neutral, true);
        for (j, column) in self.inputs.iter().enumerate() {
            is_in_range &= is_within((), rule, Single(input(j)));
            let input = K::prepare(token, P::splat(token, input(j)));
            driven = rule.join(K::of(token, P::load(token, column), input), driven);
        }
        let mut next = self.times::<P, K>(token, 0, x, driven);
        if self.has_closure {
            is_in_range &= is_within(token, rule, next);
            next = self.times::<P, K>(token, CLOSURE, next, neutral);
        }
        (is_in_range && is_within(token, rule, next)).then_some(next)
    }

    /// One step, in place. False, with nothing changed, if an integer leaves its range.
    #[inline(always)]
    pub(super) fn step_once<P: Pack<Lane = T>, K: Terms>(
        self,
        token: P::Token,
        inputs: &[T],
        [x, y]: [&mut [T]; 2],
    ) -> bool {
        let state = P::load(token, x);
        let Some(next) = self.step::<P, K>(token, state, |j| inputs[j]) else {
            return false;
        };
        let is_in_range = is_within(token, K::RULE, state);
        if is_in_range {
            next.store(x);
            for (i, output) in y.iter_mut().enumerate() {
                *output = self.output::<P, K>(token, i, next);
            }
        }
        is_in_range
    }

    /// As [`recurrence::run`](super::recurrence::run), with the state `x`.
    #[inline(always)]
    pub(super) fn run<P: Pack<Lane = T>, K: Terms>(
        self,
        token: P::Token,
        x: &mut [T],
        Signals { inputs, mut states, mut outputs }: Signals<Grid<T>, GridMut<T>>,
    ) -> usize {
        let (mut state, mut k) = (P::load(token, x), 0);
        let steps = if is_within(token, K::RULE, state) { inputs.shape().1 } else { 0 };
        while k < steps
            && let Some(next) = self.step::<P, K>(token, state, |j| *inputs.at(j, k))
        {
            let entries = lanes(next);
            for i in 0..SHORT {
                if i < states.shape().0 {
                    *states.at(i, k) = entries[i];
                }
            }
            for i in 0..outputs.shape().0 {
                *outputs.at(i, k) = self.output::<P, K>(token, i, next);
            }
            (state, k) = (next, k + 1);
        }
        state.store(x);
        k
    }
}

#[inline(always)]
fn lanes<P: Pack>(vector: P) -> [P::Lane; SHORT] {
    let mut lanes = [P::Lane::ZERO; SHORT];
    vector.store(&mut lanes);
    lanes
}
