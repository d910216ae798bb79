//! A sweep over the steps of a linear system: forwards for its earliest behaviour, or residuated and
//! backwards for its latest.
//!
//! Forwards, x(k) = A₀* ⊗ (A₁x(k−1) ⊕ … ⊕ Bu(k)) and y(k) = Cx(k). Backwards from due dates z, the
//! costate is ξ(k) = A₀* \ (A₁ \ ξ(k+1) ∧ … ∧ C \ z(k)) and u(k) = B \ ξ(k). Both are three matrices
//! applied to a vector. Machine numbers run on `kernel::steps`. Other dioids, and integers that grow
//! too large for it, run on sparse matrices.

use ndarray::{ArrayView1, ArrayView2, ArrayViewMut2, aview1, s};

use super::LinearSystem;
use crate::kernel::steps::{Action, Layout, Parts, Signals, Stages, State, System};
use crate::matrix::{greatest_residual, rounds};
use crate::number::limits;
use crate::{Complete, Matrix, Residuated, Result, SparseMatrix};

/// The entries of matrices that are applied between two checks of the time limit.
const TERMS_PER_CHECK: usize = 1 << 26;

/// Applies a sparse matrix to a vector, into the caller's buffer.
type Apply<S> = fn(&SparseMatrix<S>, &[S], &mut [S]) -> Result<()>;

#[derive(Clone, Debug)]
pub(super) struct Sweep<S> {
    packed: Option<System<S>>,
    /// Absent where the packed matrices serve for every step.
    sparse: Option<Stages<SparseMatrix<S>>>,
    apply: Apply<S>,
    state: State<Vec<S>>,
}

impl<S: Complete> LinearSystem<S> {
    /// A₀*, unless A₀ is ε.
    pub(super) fn closure(&self) -> Result<Option<Matrix<S>>> {
        (self.a[0].count_stored() > 0).then(|| self.a[0].try_star()).transpose()
    }
}

impl<S: Complete> Sweep<S> {
    pub(super) fn forwards(system: &LinearSystem<S>) -> Result<Self> {
        let closure = system.closure()?;
        let update = system.a[1..].iter().chain([&system.b]).map(Matrix::as_array).collect();
        let stages = (update, closure.as_ref().map(Matrix::as_array), system.c.as_array());
        Ok(Self::new(stages, Some(Action::Product), SparseMatrix::mul_vector_into, S::epsilon()))
    }

    /// `closure` is that of the system. The kernel is not used without an `action`.
    pub(super) fn backwards(
        system: &LinearSystem<S>,
        closure: Option<&Matrix<S>>,
        action: Option<Action>,
    ) -> Self
    where
        S: Residuated,
    {
        let update = system.a[1..].iter().chain([&system.c]).map(transposed).collect();
        let stages = (update, closure.map(transposed), transposed(&system.b));
        let apply: Apply<S> = match action {
            Some(Action::Residual) => SparseMatrix::residuate_transposed,
            _ => |turned, bound, x| {
                greatest_residual(turned, bound, x);
                Ok(())
            },
        };
        Self::new(stages, action, apply, S::top())
    }

    /// The matrices of the update are those of each delay, and then that of the inputs.
    fn new(
        (update, closure, output): (Vec<ArrayView2<S>>, Option<ArrayView2<S>>, ArrayView2<S>),
        action: Option<Action>,
        apply: Apply<S>,
        start: S,
    ) -> Self {
        let (delays, (outputs, states)) = (update.len() - 1, output.dim());
        let layout = Layout { states, delays, inputs: update[delays].ncols(), outputs };
        let stages: Stages<Parts<S>> = Stages {
            update: (0..=delays).map(|later| (update[later].view(), layout.slot(later))).collect(),
            closure: closure.as_ref().map(|closure| vec![(closure.view(), 0)]),
            output: vec![(output.view(), 0)],
        };
        let packed = action.and_then(|action| System::new(action, &stages));
        let sparse = if packed.is_some() && rounds::<S>() { None } else { stages.try_map(joined) };
        let state = State { memory: vec![start; layout.length()], layout, is_turned: false };
        Self { packed, sparse, apply, state }
    }

    #[inline]
    pub(super) fn layout(&self) -> Layout {
        self.state.layout
    }

    #[inline]
    pub(super) fn state(&self) -> &[S] {
        let State { memory, layout, is_turned } = &self.state;
        &memory[usize::from(*is_turned) * layout.operand()..][..layout.states]
    }

    #[inline]
    pub(super) fn outputs(&self) -> &[S] {
        &self.state.memory[self.state.layout.output()]
    }

    /// The last column of `history` is the latest state. Those before the first are `start`.
    pub(super) fn reset(&mut self, history: ArrayView2<'_, S>, start: &S) {
        let State { memory, layout, is_turned } = &mut self.state;
        memory.fill(start.clone());
        *is_turned = false;
        for (later, k) in (0..layout.delays).zip((0..history.ncols()).rev()) {
            let slot = &mut memory[layout.slot(later)..];
            slot.iter_mut().zip(history.column(k)).for_each(|(entry, x)| entry.clone_from(x));
        }
    }

    /// Takes a step for each column of the inputs.
    pub(super) fn run(&mut self, mut all: Signals<ArrayView2<S>, ArrayViewMut2<S>>) -> Result<()> {
        let (layout, steps) = (self.layout(), all.inputs.ncols());
        let length = TERMS_PER_CHECK.div_ceil(layout.length().saturating_pow(2).max(1));
        for first in (0..steps).step_by(length) {
            limits::check()?;
            let end = steps.min(first + length);
            let some = s![.., first..end];
            let (states, outputs) = (all.states.slice_mut(some), all.outputs.slice_mut(some));
            let signals = Signals { inputs: all.inputs.slice(some), states, outputs };
            let taken =
                self.packed.as_ref().map_or(0, |system| system.run(&mut self.state, signals));
            for k in first + taken..end {
                self.sparse_step(all.inputs.column(k))?;
                for (signal, entries) in
                    [(&mut all.states, self.state()), (&mut all.outputs, self.outputs())]
                {
                    let column = signal.column_mut(k).into_iter();
                    column.zip(entries).for_each(|(entry, x)| entry.clone_from(x));
                }
            }
        }
        Ok(())
    }

    /// Takes one step forwards, and leaves its [`outputs`](Self::outputs).
    #[inline]
    pub(super) fn step(&mut self, inputs: &[S]) -> Result<()> {
        match &self.packed {
            Some(system) if system.step(&mut self.state, inputs) => Ok(()),
            _ => self.sparse_step(aview1(inputs)),
        }
    }

    #[inline(never)]
    fn sparse_step(&mut self, inputs: ArrayView1<S>) -> Result<()> {
        let (stages, apply) = (self.sparse.as_ref().expect("floats take every step"), self.apply);
        let State { memory, layout, is_turned } = &mut self.state;
        let ([old, new, sums, y], n) = (layout.split(memory, *is_turned), layout.states);
        let inputs = old[layout.slot(layout.delays)..].iter_mut().zip(inputs);
        inputs.for_each(|(entry, input)| entry.clone_from(input));
        let old = &old[..stages.update.ncols()];
        match &stages.closure {
            None => apply(&stages.update, old, &mut new[..n])?,
            Some(closure) => {
                apply(&stages.update, old, &mut sums[..n])?;
                apply(closure, &sums[..n], &mut new[..n])?;
            }
        }
        apply(&stages.output, &new[..n], &mut y[..layout.outputs])?;
        let kept = layout.slot(layout.delays - 1);
        new[layout.slot(1)..][..kept].clone_from_slice(&old[..kept]);
        *is_turned = !*is_turned;
        Ok(())
    }
}

fn transposed<S: Complete>(matrix: &Matrix<S>) -> ArrayView2<'_, S> {
    matrix.as_array().reversed_axes()
}

/// The parts as one sparse matrix.
fn joined<S: Complete>(parts: &Parts<S>) -> Option<SparseMatrix<S>> {
    let (last, first) = parts.last()?;
    let triplets = parts.iter().flat_map(|(part, first)| {
        let stored = part.indexed_iter().filter(|(_, entry)| !entry.is_epsilon());
        stored.map(move |((i, j), entry)| (i, first + j, entry.clone()))
    });
    SparseMatrix::from_triplets(last.nrows(), first + last.ncols(), triplets).ok()
}
