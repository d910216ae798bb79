//! Simulation, the impulse response and just-in-time control of a linear system.
//!
//! The state runs forwards as x(k) = A₀* ⊗ (A₁x(k−1) ⊕ … ⊕ Bu(k)). The latest inputs come from the
//! same recurrence, residuated and run backwards. One signal takes O(n³ + steps · delays · n²).

use super::LinearSystem;
use crate::matrix::require;
use crate::memory::require_room;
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
        self.require_steps(history.ncols().saturating_add(inputs.ncols()), 1)?;
        let driven = self.b.try_mul(inputs)?;
        let columns = |signal: &Matrix<S>| {
            (0..signal.ncols()).map(|k| signal.slice(.., k..=k).to_owned()).collect()
        };
        let steps = self.run(columns(history), columns(&driven))?;
        let states = Matrix::from_fn(self.states(), steps.len(), |i, k| steps[k][(i, 0)].clone());
        Ok(Response { outputs: self.c.try_mul(&states)?, states })
    }

    /// H(0), H(1), … with y(k) = ⊕ H(k − j) ⊗ u(j): the outputs when an input is e at one step and ε
    /// at all others.
    ///
    /// # Errors
    /// If an entry overflows, or the result is too large for the memory.
    pub fn impulse_response(&self, steps: usize) -> Result<Vec<Matrix<S>>> {
        self.require_steps(steps, self.b.ncols())?;
        let no_input = Matrix::epsilon(self.states(), self.b.ncols());
        let driven = std::iter::once(self.b.clone()).chain(std::iter::repeat(no_input)).take(steps);
        self.run(Vec::new(), driven.collect())?
            .iter()
            .map(|states| self.c.try_mul(states))
            .collect()
    }

    /// Fails unless there is room to follow this many signals through the steps.
    fn require_steps(&self, steps: usize, signals: usize) -> Result<()> {
        let entries = (self.states() + self.c.nrows()).saturating_mul(signals);
        let bytes =
            entries.saturating_mul(size_of::<S>()).saturating_add(2 * size_of::<Matrix<S>>());
        // What drives each step, its states and its outputs.
        require_room::<u8>(steps, bytes.saturating_mul(3))
            .map_err(|_| Error::Invalid(format!("{steps} steps are too many for the memory")))
    }

    /// The states that follow `states` when step k is driven by the k-th of `driven`.
    fn run(&self, mut states: Vec<Matrix<S>>, driven: Vec<Matrix<S>>) -> Result<Vec<Matrix<S>>> {
        let (known, star) = (states.len(), self.a[0].try_star()?);
        for mut sum in driven {
            for (a, earlier) in self.a[1..].iter().zip(states.iter().rev()) {
                sum.try_add_product(a, earlier)?;
            }
            states.push(star.try_mul(&sum)?);
        }
        Ok(states.split_off(known))
    }
}

impl<S: Residuated> LinearSystem<S> {
    /// The latest inputs with which no output is after its `due` date: the greatest u whose
    /// [response](Self::simulate) is ≤ `due`. A date of ⊤ asks for nothing.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn just_in_time(&self, due: &Matrix<S>) -> Result<Matrix<S>> {
        let (mut latest, star) = (self.c.try_residuate_left(due)?, self.a[0].try_star()?);
        for k in (0..due.ncols()).rev() {
            let mut bound = latest.slice(.., k..=k).to_owned();
            for (a, later) in self.a[1..].iter().zip(k + 1..due.ncols()) {
                bound = bound.try_meet(&a.try_residuate_left(&latest.slice(.., later..=later))?)?;
            }
            latest.slice_mut(.., k..=k).assign(&star.try_residuate_left(&bound)?)?;
        }
        self.b.try_residuate_left(&latest)
    }
}
