//! Controllers by residuation: each lets inputs in as late as a reference allows.
//!
//! Cottenceau, Hardouin, Boimond and Ferrier, "Model reference control for timed event graphs in dioids".

use super::Series;
use crate::error::confirm;
use crate::{Budget, Dioid, Matrix, Result};

type Transfer = Matrix<Series>;

/// A causal F for the loop u = v ⊕ F m, with which the outputs are no later than a reference.
///
/// The [module's example](super) makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Feedback {
    gain: Transfer,
    closed_loop: Transfer,
    is_greatest: bool,
}

impl Feedback {
    /// Feeds back the outputs of the `plant` H. With H as the `reference`, no output gets any later.
    /// `None` if the plant is later than the reference even without a feedback.
    ///
    /// # Errors
    /// If the shapes differ, or the budget runs out.
    pub fn of_outputs(
        plant: &Transfer,
        reference: &Transfer,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        Self::of_states(plant, plant, reference, budget)
    }

    /// Feeds back other transitions, whose transfer from the same inputs is `states`.
    ///
    /// # Errors
    /// If the shapes do not fit, or the budget runs out.
    pub fn of_states(
        plant: &Transfer,
        states: &Transfer,
        reference: &Transfer,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        budget.apply(|| {
            if !is_within(plant, reference)? {
                return Ok(None);
            }
            let side = plant.ncols().max(states.nrows());
            budget.check_size(side.saturating_mul(plant.ncols()).saturating_mul(ENTRY_SIZE))?;
            // H (F S)* ≤ G says that all powers of F S lie below H \ G. Its own star is below it too.
            let residual = plant.try_residuate_left(reference)?;
            let close = |residual: &Transfer, is_greatest: bool| -> Result<Self> {
                let gain = causal(&residual.try_residuate_right(states)?)?;
                Ok(Self { closed_loop: closed(plant, states, &gain)?, gain, is_greatest })
            };
            let mut found = close(&residual, true)?;
            if !is_within(&found.closed_loop, reference)? {
                found = close(&residual.try_residuate_left(&residual)?, false)?;
            }
            confirm(is_within(&found.closed_loop, reference)?, || LATE.into())?;
            Ok(Some(found))
        })?
    }

    /// F, with a row for each input and a column for each transition that is fed back.
    pub fn gain(&self) -> &Matrix<Series> {
        &self.gain
    }

    /// The transfer from v to the outputs.
    pub fn closed_loop(&self) -> &Matrix<Series> {
        &self.closed_loop
    }

    /// Whether every other causal feedback that keeps the reference is below this one. That is so for
    /// each reference D* H or H D*. For others there may be no greatest.
    pub fn is_greatest(&self) -> bool {
        self.is_greatest
    }

    /// Checks that the gain is causal, and that the loop which it closes keeps the reference. For an
    /// output feedback, `states` is the plant.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold. Also if the budget runs out.
    pub fn verify(
        &self,
        plant: &Transfer,
        states: &Transfer,
        reference: &Transfer,
        budget: &Budget,
    ) -> Result<()> {
        confirm(self.gain.iter().all(Series::is_causal), || "the gain is not causal".into())?;
        budget.apply(|| {
            confirm(is_within(&closed(plant, states, &self.gain)?, reference)?, || LATE.into())
        })?
    }
}

/// What a series in a matrix counts as, in the size of a budget.
const ENTRY_SIZE: usize = 4;

const LATE: &str = "an output is later than the reference";

/// The greatest P with H P ≤ G, which is H \ G. With a column of [due dates](Series::due) for G, it is
/// the latest input that keeps them. A filter that cannot see ahead takes its [causal](Series::causal) part.
///
/// ```
/// use dioid::{Budget, Matrix, series::{Series, precompensator}};
/// let one = |text: &str| Matrix::from_fn(1, 1, |_, _| text.parse::<Series>().unwrap());
/// let filter = precompensator(&one("d^12 (g d^5)*"), &one("d^20 (g d^6)*"), &Budget::default())?;
/// assert_eq!(filter, one("d^8 (g d^6)*"));
/// # Ok::<(), dioid::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not fit, or the budget runs out. The result is checked against the reference.
pub fn precompensator(
    plant: &Transfer,
    reference: &Transfer,
    budget: &Budget,
) -> Result<Matrix<Series>> {
    budget.apply(|| {
        let greatest = plant.try_residuate_left(reference)?;
        confirm(is_within(&plant.try_mul(&greatest)?, reference)?, || LATE.into())?;
        Ok(greatest)
    })?
}

/// The greatest causal L with which the estimate x̂ = A x̂ ⊕ B u ⊕ L y is never later than the state.
///
/// `states` and `outputs` are the transfers to x and to y, from the inputs and from every disturbance
/// that is not measured. Hardouin, Maia, Cottenceau and Lhommeau, "Observer design for (max,+) linear systems".
///
/// ```
/// use dioid::{Budget, Matrix, series::{Series, observer}};
/// let one = |text: &str| Matrix::from_fn(1, 1, |_, _| text.parse::<Series>().unwrap());
/// let gain = observer(&one("(g d^5)*"), &one("d^7 (g d^5)*"), &Budget::default())?;
/// assert_eq!(gain, one("g^2 d^3 (g d^5)*"));
/// # Ok::<(), dioid::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not fit, or the budget runs out. The result is checked against the states.
pub fn observer(states: &Transfer, outputs: &Transfer, budget: &Budget) -> Result<Matrix<Series>> {
    budget.apply(|| {
        let gain = causal(&states.try_residuate_right(outputs)?)?;
        confirm(is_within(&gain.try_mul(outputs)?, states)?, || {
            "an estimate is later than its state".into()
        })?;
        Ok(gain)
    })?
}

fn causal(matrix: &Transfer) -> Result<Transfer> {
    let entries = matrix.iter().map(Series::try_causal).collect::<Result<_>>()?;
    Matrix::from_vec(matrix.nrows(), matrix.ncols(), entries)
}

/// H (F S)*.
fn closed(plant: &Transfer, states: &Transfer, gain: &Transfer) -> Result<Transfer> {
    plant.try_mul(&gain.try_mul(states)?.try_star()?)
}

fn is_within(transfer: &Transfer, bound: &Transfer) -> Result<bool> {
    crate::matrix::require(
        transfer.shape() == bound.shape(),
        "a transfer and its reference",
        transfer.shape(),
        bound.shape(),
    )?;
    Ok(transfer.iter().zip(bound.iter()).all(|(entry, bound)| entry.precedes(bound)))
}
