//! Simulation, the impulse response and just-in-time control of a linear system.
//!
//! Each is a `sweep` over the steps. One signal takes O(n³ + steps · delays · n²), in the system's
//! own numbers.

use ndarray::{Array2, s};

use super::LinearSystem;
use super::sweep::Sweep;
use crate::kernel::memory::slices::{blank, into_rows};
use crate::kernel::steps::{Action, Signals};
use crate::matrix::{Magnitudes, require};
use crate::memory::require_room;
use crate::number::limits;
use crate::{Complete, Error, Matrix, Residuated, Result};

/// The earliest behaviour of a [`LinearSystem`], with a column per step.
///
/// ```
/// # use dioid::{Eps, Matrix, MaxPlus, matrix, system::LinearSystem};
/// let none: Matrix<MaxPlus<i64>> = matrix![Eps];
/// let machine = LinearSystem::new([none, matrix![3]], matrix![0], matrix![3])?;
/// let response = machine.simulate(&matrix![0, 1])?;
/// assert_eq!((response.states(), response.outputs()), (&matrix![0, 3], &matrix![3, 6]));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Response<S: Complete> {
    states: Matrix<S>,
    outputs: Matrix<S>,
}

impl<S: Complete> Response<S> {
    /// x(1), x(2), …
    pub fn states(&self) -> &Matrix<S> {
        &self.states
    }

    /// y(1), y(2), …
    pub fn outputs(&self) -> &Matrix<S> {
        &self.outputs
    }
}

impl<S: Complete> LinearSystem<S> {
    /// The response to u(1), u(2), … of a system whose earlier states are all ε.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    #[doc(alias("simul", "mpsimul", "lsim"))]
    pub fn simulate(&self, inputs: &Matrix<S>) -> Result<Response<S>> {
        self.simulate_from(&Matrix::epsilon(self.states(), 0), inputs)
    }

    /// The response to u(1), u(2), … after the states …, x(−1), x(0) of `history`, and ε before them.
    /// A system without inputs takes a signal of 0 rows.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn simulate_from(&self, history: &Matrix<S>, inputs: &Matrix<S>) -> Result<Response<S>> {
        require(history.nrows() == self.states(), "history", self.a[0].shape(), history.shape())?;
        require(inputs.nrows() == self.b.ncols(), "product", self.b.shape(), inputs.shape())?;
        require_steps::<S>(inputs.ncols(), self.states() + self.c.nrows())?;
        let mut stepper = self.stepper()?;
        stepper.reset(history)?;
        let [mut states, mut outputs] =
            [self.states(), self.c.nrows()].map(|rows| signal(rows, inputs.ncols()));
        let (states_view, outputs_view) = (states.view_mut(), outputs.view_mut());
        let signals =
            Signals { inputs: inputs.as_array(), states: states_view, outputs: outputs_view };
        stepper.into_sweep().run(signals)?;
        Ok(Response { states: states.into(), outputs: outputs.into() })
    }

    /// H(0), H(1), … with y(k) = ⊕ H(k − j) ⊗ u(j): the outputs when an input is e at one step and ε
    /// at all others.
    ///
    /// # Errors
    /// If an entry overflows, or the result is too large for the memory.
    pub fn impulse_response(&self, steps: usize) -> Result<Vec<Matrix<S>>> {
        let (outputs, inputs) = (self.c.nrows(), self.b.ncols());
        require_steps::<S>(steps, outputs.saturating_mul(inputs) + size_of::<Matrix<S>>())?;
        let (mut all, start) = (vec![Matrix::epsilon(outputs, inputs); steps], self.stepper()?);
        for input in 0..inputs {
            let (mut stepper, mut impulse) = (start.clone(), vec![S::epsilon(); inputs]);
            impulse[input] = S::unit();
            for response in &mut all {
                limits::spend(self.states());
                limits::tick()?;
                for (output, entry) in stepper.step(&impulse)?.iter().enumerate() {
                    response[(output, input)] = entry.clone();
                }
                impulse[input] = S::epsilon();
            }
        }
        Ok(all)
    }
}

/// Fails unless there is room for so many `entries` at each step.
fn require_steps<S>(steps: usize, entries: usize) -> Result<()> {
    require_room::<S>(steps, entries.max(1))
        .map_err(|_| Error::Invalid(format!("{steps} steps are too many for the memory")))
}

/// A signal that is to be overwritten.
fn signal<S: Complete>(rows: usize, steps: usize) -> Array2<S> {
    into_rows(blank(rows * steps), (rows, steps))
}

impl<S: Residuated> LinearSystem<S> {
    /// The latest inputs with which no output is after its `due` date: the greatest u whose
    /// [response](Self::simulate) is ≤ `due`. A date of ⊤ asks for nothing.
    ///
    /// Over floats this holds as the response rounds, so these inputs are never late when they are
    /// simulated. Where no sum rounds they are the plain differences, and otherwise the greatest floats.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn just_in_time(&self, due: &Matrix<S>) -> Result<Matrix<S>> {
        require(self.c.nrows() == due.nrows(), "left residuation", self.c.shape(), due.shape())?;
        let (steps, closure) = (due.ncols(), self.closure()?);
        require_steps::<S>(steps, self.b.ncols())?;
        let at_each_step = self.a[1..].iter().chain(&closure).map(|a| (a.as_array(), steps));
        let once = [&self.b, &self.c, due].map(|matrix| (matrix.as_array(), 1));
        let action = match Magnitudes::of(&Vec::from_iter(at_each_step.chain(once))) {
            Magnitudes::Exact => Some(Action::Residual),
            Magnitudes::Rounded => Some(Action::RoundedResidual),
            Magnitudes::Huge => None,
        };
        let (mut unwanted, mut latest) = (signal(0, steps), signal(self.b.ncols(), steps));
        let (due, backwards) = (due.as_array(), s![.., ..;-1]);
        Sweep::backwards(self, closure.as_ref(), action).run(Signals {
            inputs: due.slice(backwards),
            states: unwanted.view_mut(),
            outputs: latest.slice_mut(backwards),
        })?;
        Ok(latest.into())
    }
}
