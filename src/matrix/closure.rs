//! The Kleene star of a matrix, and the circuit that makes it infinite.

use ndarray::Data;

use super::fit::require;
use super::{Matrix, MatrixBase, Vector};
use crate::error::or_panic;
use crate::{Complete, Error, Rational, Result, Tropical, kernel};

/// A circuit in the graph of a matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    pub(super) nodes: Vec<usize>,
    pub(super) weight: Rational,
}

impl Circuit {
    /// The nodes in walking order. The arc from a node j to the next one, i, is the entry (i, j),
    /// and the last node leads back to the first.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// The exact sum of its entries.
    pub fn weight(&self) -> &Rational {
        &self.weight
    }

    /// Its weight per arc.
    pub fn mean(&self) -> Rational {
        &self.weight / Rational::from(self.nodes.len())
    }
}

/// Why [`MatrixBase::convergent_star`] has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StarError {
    /// This circuit lies above e, so the powers grow without bound.
    #[error("the star diverges: the circuit through {:?} has weight {}", .0.nodes, .0.weight)]
    Diverges(Circuit),
    /// The matrix is not square, or an entry overflows.
    #[error(transparent)]
    Failed(#[from] Error),
}

impl<S: Complete, D: Data<Elem = S>> MatrixBase<D> {
    /// A* = I ⊕ A ⊕ A² ⊕ …, the heaviest paths, at the cost of about one product.
    ///
    /// It always exists: an entry whose paths can visit a circuit above e is ⊤. Over floats a
    /// circuit of weight 0 may round to either side. The method is the block elimination of
    /// Lehmann, "Algebraic structures for transitive closure".
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, Top, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![Eps, -3; 2, Eps];
    /// assert_eq!(a.star(), matrix![0, -3; 2, 0]);
    /// let b: Matrix<MaxPlus<i32>> = matrix![Eps, Eps; 2, 1];
    /// assert_eq!(b.star(), matrix![0, Eps; Top, Top]);
    /// ```
    #[track_caller]
    pub fn star(&self) -> Matrix<S> {
        or_panic(self.try_star())
    }

    /// [`star`](Self::star), or the error of shape or overflow.
    pub fn try_star(&self) -> Result<Matrix<S>> {
        self.closure("star", &S::unit())
    }

    /// A⁺ = A ⊕ A² ⊕ …, the heaviest paths of at least one arc. Total, like [`star`](Self::star).
    #[track_caller]
    pub fn plus(&self) -> Matrix<S> {
        or_panic(self.try_plus())
    }

    /// [`plus`](Self::plus), or the error of shape or overflow.
    pub fn try_plus(&self) -> Result<Matrix<S>> {
        self.closure("plus", &S::epsilon())
    }

    /// (A ⊕ `stay`·I)⁺. Adding I first keeps a circuit that A* does not show from overflowing.
    fn closure(&self, operation: &'static str, stay: &S) -> Result<Matrix<S>> {
        self.order(operation)?;
        let start = || {
            let mut paths = self.0.as_standard_layout().into_owned();
            paths.diag_mut().map_inplace(|entry| *entry = entry.oplus(stay));
            paths
        };
        kernel::close(start).map(MatrixBase)
    }

    /// A* ⊗ b, the least x with x = A ⊗ x ⊕ b.
    pub fn least_solution(&self, input: &Vector<S>) -> Result<Vector<S>> {
        require(self.ncols() == input.len(), "least solution", self.shape(), (input.len(), 1))?;
        self.try_star()?.try_mul_vector(input)
    }
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// A* if no circuit lies above e, and otherwise the one of the greatest mean.
    ///
    /// Over floats, the circuit's exact weight shows whether rounding alone was to blame.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MinPlus, StarError, matrix};
    /// let a: Matrix<MinPlus<i32>> = matrix![Eps, -3; 2, Eps];
    /// let Err(StarError::Diverges(circuit)) = a.convergent_star() else { panic!() };
    /// assert_eq!((circuit.nodes().len(), circuit.weight().to_f64()), (2, -1.0));
    /// ```
    pub fn convergent_star(&self) -> Result<Matrix<S>, StarError> {
        self.converged(self.try_star()?)
    }

    /// A⁺ if no circuit lies above e, and otherwise the one of the greatest mean.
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
