//! The Kleene star A* = I ⊕ A ⊕ A² ⊕ … and A⁺ = A ⊗ A*, in O(n³), with a circuit if they diverge.
//!
//! `kernel` computes them by the block elimination of Lehmann, "Algebraic structures for transitive
//! closure". Floats whose ⊗ rounds pass through `float::closure`, which corrects for rounding.
//! A matrix that is mostly ε goes to `sparse_star` instead, however it is stored.

use std::fmt;

use ndarray::Data;

use super::sparse_star::may_search;
use crate::kernel::memory::slices::to_rows;
use crate::matrix::float::{closure, precision};
use crate::matrix::{Circuit, Matrix, MatrixBase, SparseMatrix};
use crate::number::limits::or_deferred;
use crate::{Complete, Error, Result, Tropical, kernel};

/// Why [`MatrixBase::convergent_star`] has no result.
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// assert!(matches!(a.convergent_star(), Err(dioid::StarError::Diverges(_))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StarError {
    /// This circuit lies above e, so the powers grow without bound.
    Diverges(Circuit),
    /// The matrix is not square, or an entry overflows.
    Failed(Error),
}

impl fmt::Display for StarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Diverges(circuit) => write!(f, "the star diverges: {circuit}"),
            Self::Failed(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for StarError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Diverges(_) => None,
            Self::Failed(cause) => cause.source(),
        }
    }
}

impl From<Error> for StarError {
    fn from(cause: Error) -> Self {
        Self::Failed(cause)
    }
}

impl From<StarError> for Error {
    fn from(error: StarError) -> Self {
        match error {
            StarError::Failed(cause) => cause,
            diverges => Self::Invalid(diverges.to_string()),
        }
    }
}

impl<S: Complete, D: Data<Elem = S>> MatrixBase<D> {
    /// A* = I ⊕ A ⊕ A² ⊕ …, the heaviest paths, at the cost of about one product.
    ///
    /// It always exists: an entry whose paths can visit a circuit above e is ⊤. Over floats the
    /// exact weight of the circuit decides that, not the rounded one. The method is the block elimination of
    /// Lehmann, "Algebraic structures for transitive closure", or a search from each node if the matrix
    /// is mostly ε, or sweeps over each node's best arcs if those suffice. Floats round by the method.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, Top, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![Eps, -3; 2, Eps];
    /// assert_eq!(a.star(), matrix![0, -3; 2, 0]);
    /// let b: Matrix<MaxPlus<i32>> = matrix![Eps, Eps; 2, 1];
    /// assert_eq!(b.star(), matrix![0, Eps; Top, Top]);
    /// ```
    ///
    /// # Panics
    /// Where [`try_star`](Self::try_star) fails.
    #[track_caller]
    #[doc(alias("kleene", "mpstar", "closure"))]
    pub fn star(&self) -> Matrix<S> {
        or_deferred(self.try_star(), || Matrix::epsilon(self.nrows(), self.ncols()))
    }

    /// [`star`](Self::star), or the error of shape or overflow.
    ///
    /// # Errors
    /// If the matrix is not square, or an entry overflows.
    pub fn try_star(&self) -> Result<Matrix<S>> {
        self.closure("star", &S::unit())
    }

    /// A⁺ = A ⊕ A² ⊕ …, the heaviest paths of at least one arc. Total, like [`star`](Self::star).
    ///
    /// # Panics
    /// Where [`try_plus`](Self::try_plus) fails.
    #[track_caller]
    #[doc(alias("mpplus", "transitive_closure"))]
    pub fn plus(&self) -> Matrix<S> {
        or_deferred(self.try_plus(), || Matrix::epsilon(self.nrows(), self.ncols()))
    }

    /// [`plus`](Self::plus), or the error of shape or overflow.
    ///
    /// # Errors
    /// If the matrix is not square, or an entry overflows.
    pub fn try_plus(&self) -> Result<Matrix<S>> {
        self.closure("plus", &S::epsilon())
    }

    /// (A ⊕ `diagonal`·I)⁺. Adding I first keeps a circuit that A* does not show from overflowing.
    fn closure(&self, operation: &'static str, diagonal: &S) -> Result<Matrix<S>> {
        // A dense matrix shows that it is dense in its first rows.
        let order = self.order(operation)?;
        let is_sparse =
            |rows: usize| may_search::<S>(order, || self.slice(0..rows, 0..order).count_stored());
        if is_sparse(order / 8)
            && is_sparse(order)
            && let Some(sparse) = Some(self.to_sparse()).filter(SparseMatrix::prefers_searches)
        {
            return sparse.dense_closure(!diagonal.is_epsilon());
        }
        if let Some(rounding) = precision::rounding::<S>() {
            return closure::close(rounding, self.0.view(), diagonal).map(MatrixBase);
        }
        let start = || {
            let mut paths = to_rows(self.0.view());
            paths.diag_mut().map_inplace(|entry| *entry = entry.oplus(diagonal));
            paths
        };
        kernel::close(start).map(MatrixBase)
    }
}

impl<S: Complete> SparseMatrix<S> {
    /// A*, which is the dense [`star`](MatrixBase::star) bit for bit.
    ///
    /// In the built-in dioids a large matrix takes a search from each node, on all threads and in
    /// memory that follows the result. A small or a full one goes by way of a dense matrix. For a few
    /// columns, [`paths_from_each`](Self::paths_from_each) is quicker.
    ///
    /// # Panics
    /// Where [`try_star`](Self::try_star) fails.
    #[must_use]
    #[track_caller]
    pub fn star(&self) -> Self {
        or_deferred(self.try_star(), || Self::epsilon(self.nrows(), self.ncols()))
    }

    /// [`star`](Self::star), or the error.
    ///
    /// # Errors
    /// If the matrix is not square, an entry overflows, or the result is too large for the memory.
    pub fn try_star(&self) -> Result<Self> {
        self.closure("star", &S::unit())
    }

    /// A⁺, as the [`star`](Self::star).
    ///
    /// # Panics
    /// Where [`try_plus`](Self::try_plus) fails.
    #[must_use]
    #[track_caller]
    pub fn plus(&self) -> Self {
        or_deferred(self.try_plus(), || Self::epsilon(self.nrows(), self.ncols()))
    }

    /// [`plus`](Self::plus), or the error.
    ///
    /// # Errors
    /// As for [`try_star`](Self::try_star).
    pub fn try_plus(&self) -> Result<Self> {
        self.closure("plus", &S::epsilon())
    }

    fn closure(&self, operation: &'static str, diagonal: &S) -> Result<Self> {
        self.order(operation)?;
        if self.prefers_searches() {
            return self.sparse_closure(!diagonal.is_epsilon());
        }
        Ok(self.try_to_dense()?.closure(operation, diagonal)?.to_sparse())
    }
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// A* if no circuit lies above e, and otherwise the one of the greatest mean.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MinPlus, StarError, matrix};
    /// let a: Matrix<MinPlus<i32>> = matrix![Eps, -3; 2, Eps];
    /// let Err(StarError::Diverges(circuit)) = a.convergent_star() else { panic!() };
    /// assert_eq!((circuit.nodes().len(), circuit.weight().to_f64()), (2, -1.0));
    /// ```
    ///
    /// # Errors
    /// If a circuit lies above e, the matrix is not square, or an entry overflows.
    pub fn convergent_star(&self) -> Result<Matrix<S>, StarError> {
        self.converged(self.try_star()?)
    }

    /// A⁺ if no circuit lies above e, and otherwise the one of the greatest mean.
    ///
    /// # Errors
    /// If a circuit lies above e, the matrix is not square, or an entry overflows.
    pub fn convergent_plus(&self) -> Result<Matrix<S>, StarError> {
        self.converged(self.try_plus()?)
    }

    fn converged(&self, paths: Matrix<S>) -> Result<Matrix<S>, StarError> {
        if paths.trace() > S::unit()
            && let Some(circuit) = self.critical_circuit()?
        {
            return Err(StarError::Diverges(circuit));
        }
        Ok(paths)
    }
}
