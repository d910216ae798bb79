//! The Kleene star A* = I ⊕ A ⊕ A² ⊕ … and A⁺ = A ⊗ A*, in O(n³), with a circuit if they diverge.
//!
//! `kernel` computes them by the block elimination of Lehmann, "Algebraic structures for transitive
//! closure". Max-plus and min-plus floats pass through `float::closure`, which corrects for rounding.

use std::fmt;

use ndarray::Data;

use crate::matrix::float::{closure, precision};
use crate::matrix::storage::dimensions::require;
use crate::matrix::{Circuit, Matrix, MatrixBase, Vector};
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
    /// exact sum of the circuit decides that, not the rounded one. The method is the block elimination of
    /// Lehmann, "Algebraic structures for transitive closure".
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
        self.order(operation)?;
        if let Some(precision) = precision::precision::<S>() {
            return closure::close(precision, self.0.view(), diagonal).map(MatrixBase);
        }
        let start = || {
            let mut paths = self.0.as_standard_layout().into_owned();
            paths.diag_mut().map_inplace(|entry| *entry = entry.oplus(diagonal));
            paths
        };
        kernel::close(start).map(MatrixBase)
    }

    /// A* ⊗ b, the least x with x = A ⊗ x ⊕ b.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    #[doc(alias("astarb", "mpastarb"))]
    pub fn least_solution(&self, input: &Vector<S>) -> Result<Vector<S>> {
        require(self.ncols() == input.len(), "least solution", self.shape(), (input.len(), 1))?;
        match self.try_star() {
            Ok(star) => star.try_mul_vector(input),
            // A path that overflows may start where b is ε, or b may bring it back.
            Err(error @ Error::Overflow { .. }) => {
                let mut solution = input.as_column().to_owned();
                kernel::solve_exactly(self.0.view(), solution.0.view_mut(), error)?;
                Ok(Vector::from_matrix(solution))
            }
            Err(error) => Err(error),
        }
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
