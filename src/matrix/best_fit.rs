//! The best approximate solution of A ⊗ x = b in the Chebyshev norm, at the cost of a residual and a product.
//!
//! Cuninghame-Green, "Minimax Algebra"; Butkovič, "Max-linear Systems: Theory and Algorithms", §3.5.
//! With x̄ = A \ b, let the row that falls shortest of b do so by δ. Then x̄ + δ/2 misses no row by more
//! than δ/2. No x does better: what raises that row by more makes another pass its bound by as much.

use ndarray::Data;

use super::float::precision::{max_plus_value, precision, set_max_plus_value};
use super::paths::precedence_graph::refuse_top;
use super::storage::dimensions::require;
use super::{MatrixBase, SparseMatrix, Vector};
use crate::error::confirm;
use crate::kernel::built_in::{exact_weight, from_exact_weight};
use crate::number::Arithmetic;
use crate::{Dioid, Error, Rational, Result, Scalar, Tropical};

/// The x that brings A ⊗ x nearest to b, by the greatest difference in any row.
///
/// Integers give an exact fit in fractions, since halves occur. Floats give one up to rounding.
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix, vector};
/// let (a, b): (Matrix<MaxPlus<f64>>, _) = (matrix![1, 4; 3, 2], vector![10, 20]);
/// let fit = a.best_fit(&b)?;
/// assert_eq!((&a * fit.solution(), fit.error()), (vector![14, 16], 4.0));
/// fit.verify(&a.to_sparse(), &b)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        serialize = "S::Mean: serde::Serialize",
        deserialize = "S::Mean: serde::Deserialize<'de>"
    ))
)]
pub struct BestFit<S: Tropical> {
    solution: Vector<S::Mean>,
    /// The plain number, whatever the dioid's order.
    error: S::Mean,
    row: Option<usize>,
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// The [`BestFit`] of A ⊗ x = b, in O(m·n).
    ///
    /// # Errors
    /// If the shapes do not fit, A or b holds ⊤, or an entry overflows.
    #[doc(alias("chebyshev", "lstsq", "regression"))]
    pub fn best_fit(&self, target: &Vector<S>) -> Result<BestFit<S>> {
        require(self.nrows() == target.len(), "best fit", self.shape(), (target.len(), 1))?;
        if self.0.fold(false, |found, entry| found | entry.is_top()) {
            self.triplets().try_for_each(refuse_top)?;
        }
        let greatest = self.residuate_vector(target)?;
        BestFit::new(&self.try_mul_vector(&greatest)?, &greatest, target)
    }
}

impl<S: Tropical> SparseMatrix<S> {
    /// The [`BestFit`] of A ⊗ x = b, in O(nnz). It is that of the dense matrix.
    ///
    /// # Errors
    /// As for [`MatrixBase::best_fit`].
    pub fn best_fit(&self, target: &Vector<S>) -> Result<BestFit<S>> {
        require(self.nrows() == target.len(), "best fit", self.shape(), (target.len(), 1))?;
        if self.iter().any(S::is_top) {
            self.triplets().try_for_each(refuse_top)?;
        }
        let greatest = self.residuate_vector(target)?;
        BestFit::new(&self.try_mul_vector(&greatest)?, &greatest, target)
    }
}

/// The same number in the carrier of means.
fn as_mean<S: Tropical>(scalar: &S) -> Result<S::Mean> {
    if precision::<S>().is_none() {
        return from_exact_weight(exact_weight(scalar));
    }
    let mut mean = S::Mean::unit();
    set_max_plus_value(&mut mean, max_plus_value(scalar));
    Ok(mean)
}

impl<S: Tropical> BestFit<S> {
    /// `reached` is A ⊗ `greatest`, which is A \ `target`.
    fn new(reached: &[S], greatest: &[S], target: &[S]) -> Result<Self> {
        if let Some(i) = target.iter().position(S::is_top) {
            return Err(Error::Invalid(format!(
                "entry {i} of the target is ⊤, which nothing comes near"
            )));
        }
        let (mut widest, mut row, mut unreached) = (S::Mean::unit(), None, None);
        for (i, (reached, target)) in
            reached.iter().zip(target).enumerate().filter(|(_, (a, b))| a != b)
        {
            let gap = as_mean(target)? / as_mean(reached)?;
            if reached.is_epsilon() {
                unreached = unreached.or(Some(i));
            } else if gap > widest {
                (widest, row) = (gap, Some(i));
            }
        }
        let half = exact_weight(&widest) / 2;
        let shift: S::Mean = from_exact_weight(half.clone())?;
        let solution =
            greatest.iter().map(|x| as_mean(x)?.try_otimes(&shift)).collect::<Result<_>>()?;
        let error =
            Arithmetic::nearest(&if unreached.is_some() { Rational::INFINITY } else { half })?;
        Ok(Self { solution, error: S::Mean::from_value(error)?, row: unreached.or(row) })
    }

    /// The greatest x with the least error. An entry whose column is all ε is ⊤.
    pub fn solution(&self) -> &Vector<S::Mean> {
        &self.solution
    }

    /// The greatest difference between A ⊗ x and b, as a plain number; 0 if the system has a solution.
    /// It is ∞ if a row stays ε where b is finite, and x is then the best for the other rows.
    pub fn error(&self) -> <S::Mean as Scalar>::Value {
        self.error.as_value().clone()
    }

    /// A row that falls short by the error, and that no x raises unless another passes its target by more.
    pub fn limiting_row(&self) -> Option<usize> {
        self.row
    }

    /// Checks, in exact arithmetic, that no row misses its target by more than the error, and that the
    /// limiting row allows no smaller one. Floats may differ by rounding.
    ///
    /// # Errors
    /// [`Refuted`](Error::Refuted), with the row at fault.
    pub fn verify(&self, matrix: &SparseMatrix<S>, target: &Vector<S>) -> Result<()> {
        let fits = matrix.shape() == (target.len(), self.solution.len())
            && self.row.is_none_or(|row| row < target.len())
            && !matrix.iter().chain(target).any(S::is_top);
        confirm(fits, || "the system has another shape".into())?;
        let (b, error) = (Vec::from_iter(target.iter().map(exact_weight)), self.error().exact());
        let sizes = matrix.iter().map(exact_weight).chain(b.iter().cloned()).map(|size| size.abs());
        let epsilon = precision::<S>().map_or(0.0, |precision| precision.epsilon()).exact();
        let slack = sizes.filter(Rational::is_finite).max().unwrap_or_default() * epsilon * 32;
        for (i, target) in b.iter().enumerate() {
            let terms =
                matrix.row(i).map(|(j, a)| exact_weight(a) + exact_weight(&self.solution[j]));
            let reached = terms.max().unwrap_or(Rational::NEG_INFINITY);
            let holds = reached == *target || (reached - target).abs() <= &error + &slack;
            confirm(holds, || format!("row {i} misses its target by more than the error"))?;
        }
        let Some(row) = self.row.filter(|&row| b[row].is_finite()) else {
            return confirm(error == Rational::ZERO, || "no row accounts for the error".into());
        };
        // With the error t, xⱼ is at most t + minₖ (bₖ − aₖⱼ), so the row reaches at most t more than this.
        let mut most = vec![Rational::INFINITY; self.solution.len()];
        for (k, j, a) in matrix.triplets() {
            most[j] = (&b[k] - exact_weight(a)).min(std::mem::take(&mut most[j]));
        }
        let reached = matrix.row(row).map(|(j, a)| exact_weight(a) + &most[j]).max();
        let least = (&b[row] - reached.unwrap_or(Rational::NEG_INFINITY)) / 2;
        confirm(least + slack >= error, || format!("row {row} allows a smaller error"))
    }
}
