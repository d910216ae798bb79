//! The steps of a linear system, forwards or residuated and backwards, as three products with a vector:
//! x(k) = closure ⊗ update ⊗ (x(k−1), x(k−2), …, u(k)), and y(k) = output ⊗ x(k).

use std::ops::Range;

use fearless_simd::Simd;

use super::apply::{Terms, apply};
use super::panel::{Packed, padded};
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::range::is_within;
use crate::kernel::simd::lanes::{Lane, Single};

/// The three matrices, in any form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stages<M> {
    pub(crate) update: M,
    /// `None` for the identity.
    pub(crate) closure: Option<M>,
    pub(crate) output: M,
}

impl<M> Stages<M> {
    #[inline(always)]
    pub(crate) fn try_map<'a, N>(
        &'a self,
        convert: impl Fn(&'a M) -> Option<N>,
    ) -> Option<Stages<N>> {
        let closure = match &self.closure {
            Some(closure) => Some(convert(closure)?),
            None => None,
        };
        Some(Stages { update: convert(&self.update)?, closure, output: convert(&self.output)? })
    }
}

/// All that is kept from step to step.
///
/// The memory has two *operands* of the update, the sums before the closure, and the outputs. An
/// operand has a slot for each earlier state, the latest first, and then the inputs. A step reads one
/// operand and writes the other, so one that fails changes nothing.
#[derive(Clone, Debug)]
pub(crate) struct State<V> {
    pub(crate) memory: V,
    pub(crate) layout: Layout,
    /// Whether the next step reads the second operand.
    pub(crate) is_turned: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub(crate) states: usize,
    pub(crate) delays: usize,
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
}

impl Layout {
    /// The position in an operand of the state with so many later ones. The inputs follow the last.
    #[inline(always)]
    pub(crate) fn slot(self, later: usize) -> usize {
        later * padded(self.states.max(1))
    }

    #[inline(always)]
    pub(crate) fn operand(self) -> usize {
        self.slot(self.delays) + padded(self.inputs)
    }

    /// The place of the outputs, at the end of the memory.
    #[inline(always)]
    pub(crate) fn output(self) -> Range<usize> {
        let start = 2 * self.operand() + self.slot(1);
        start..start + self.outputs
    }

    pub(crate) fn length(self) -> usize {
        self.output().start + padded(self.outputs)
    }

    /// The operand to read, the one to write, the sums and the outputs.
    #[inline(always)]
    pub(crate) fn split<T>(self, memory: &mut [T], is_turned: bool) -> [&mut [T]; 4] {
        let (first, rest) = memory.split_at_mut(self.operand());
        let (second, rest) = rest.split_at_mut(self.operand());
        let (sums, outputs) = rest.split_at_mut(self.slot(1));
        if is_turned { [second, first, sums, outputs] } else { [first, second, sums, outputs] }
    }
}

/// The signals of some steps, with a column for each. One of the results that has no rows is not wanted.
pub(crate) struct Signals<I, O> {
    pub(crate) inputs: I,
    pub(crate) states: O,
    pub(crate) outputs: O,
}

/// Gives the number of steps that it has taken. It stops before one in which an integer leaves its range.
#[inline(always)]
pub(super) fn run<S: Simd, T: Lane, K: Terms>(
    simd: S,
    stages: &Stages<Packed<T>>,
    state: &mut State<&mut [T]>,
    Signals { inputs, mut states, mut outputs }: Signals<Grid<T>, GridMut<T>>,
) -> usize {
    let (layout, steps) = (state.layout, inputs.shape().1);
    let [mut old, mut new, sums, y] = layout.split(state.memory, state.is_turned);
    let is_usable = |entry: T| is_within((), K::RULE, Single(entry));
    let mut earlier =
        (0..layout.delays).flat_map(|later| &old[layout.slot(later)..][..layout.states]);
    if K::RULE.range::<T>().is_some() && !earlier.all(|&entry| is_usable(entry)) {
        return 0;
    }
    for k in 0..steps {
        let mut is_in_range = true;
        for (i, input) in
            old[layout.slot(layout.delays)..][..inputs.shape().0].iter_mut().enumerate()
        {
            *input = *inputs.at(i, k);
            is_in_range &= is_usable(*input);
        }
        // One call in a loop, or each of the three would be a copy of all its code.
        for stage in 0..3 {
            let (panel, x, result): (_, &[T], &mut [T]) = match (stage, &stages.closure) {
                (0, None) => (&stages.update, old, new),
                (0, Some(_)) => (&stages.update, old, sums),
                (1, None) => continue,
                (1, Some(closure)) => (closure, sums, new),
                _ if is_in_range => (&stages.output, new, y),
                _ => return k,
            };
            is_in_range &= apply::<S, T, K, false>(simd, *panel, x, result, &mut []);
        }
        if layout.delays > 1 {
            let kept = layout.slot(layout.delays - 1);
            new[layout.slot(1)..][..kept].copy_from_slice(&old[..kept]);
        }
        for (signal, entries) in [(&mut states, &*new), (&mut outputs, &*y)] {
            for (i, &entry) in entries[..signal.shape().0].iter().enumerate() {
                *signal.at(i, k) = entry;
            }
        }
        (old, new, state.is_turned) = (new, old, !state.is_turned);
    }
    steps
}
