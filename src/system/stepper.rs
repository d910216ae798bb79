//! A linear system that is run a step at a time: x(k) = A₀* ⊗ (A₁x(k−1) ⊕ … ⊕ Bu(k)), y(k) = Cx(k).

use super::LinearSystem;
use super::sweep::Sweep;
use crate::matrix::require;
use crate::{Complete, Matrix, Result};

/// A [`LinearSystem`] in motion, for use inside a control loop.
///
/// It keeps only the states that the next step needs. On machine numbers a step allocates nothing,
/// and its result is that of [`simulate`](LinearSystem::simulate), bit for bit.
///
/// ```
/// use dioid::{Eps, Matrix, MaxPlus, matrix, system::LinearSystem};
/// let none: Matrix<MaxPlus<f64>> = matrix![Eps];
/// let mut machine = LinearSystem::new([none, matrix![3]], matrix![0], matrix![3])?.stepper()?;
/// for (arrival, done) in [(0.0, 3.0), (1.0, 6.0), (10.0, 13.0)] {
///     assert_eq!(machine.step(&[MaxPlus::new(arrival)])?, [MaxPlus::new(done)]);
/// }
/// assert_eq!(machine.state(), [MaxPlus::new(10.0)]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stepper<S: Complete>(Sweep<S>);

impl<S: Complete> LinearSystem<S> {
    /// A [`Stepper`] whose earlier states are all ε. Making it takes the star of A₀.
    ///
    /// # Errors
    /// If an entry of that star overflows.
    pub fn stepper(&self) -> Result<Stepper<S>> {
        Sweep::forwards(self).map(Stepper)
    }
}

impl<S: Complete> Stepper<S> {
    /// Takes u(k), and gives y(k). A system without inputs takes an empty slice.
    ///
    /// # Errors
    /// If the inputs are too few or too many, or an entry overflows. The state is then unchanged.
    #[inline]
    pub fn step(&mut self, inputs: &[S]) -> Result<&[S]> {
        let layout = self.0.layout();
        let shape = (layout.states, layout.inputs);
        require(inputs.len() == layout.inputs, "product", shape, (inputs.len(), 1))?;
        self.0.step(inputs)?;
        Ok(self.0.outputs())
    }

    /// x(k), the state after the last step.
    #[inline]
    pub fn state(&self) -> &[S] {
        self.0.state()
    }

    /// Starts again after the states …, x(−1), x(0) of `history`, a column each, and ε before them.
    /// So a controller can put measured dates in place of predicted ones.
    ///
    /// # Errors
    /// Unless it has a row for each state.
    pub fn reset(&mut self, history: &Matrix<S>) -> Result<()> {
        let states = self.0.layout().states;
        require(history.nrows() == states, "history", (states, states), history.shape())?;
        self.0.reset(history.as_array(), &S::epsilon());
        Ok(())
    }

    pub(super) fn into_sweep(self) -> Sweep<S> {
        self.0
    }
}
