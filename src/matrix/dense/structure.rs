//! Inverses, Kronecker products and the projective norm.

use ndarray::Data;

use crate::error::or_panic;
use crate::matrix::{Matrix, MatrixBase, SparseMatrix, Vector};
use crate::memory::require_room;
use crate::number::Arithmetic;
use crate::number::limits;
use crate::{Carrier, Dioid, Rational, Result, Scalar, Tropical};

impl<S: Scalar> SparseMatrix<S> {
    /// A⁻¹, as [`MatrixBase::inverse`].
    ///
    /// # Errors
    /// As there.
    pub fn inverse(&self) -> Result<Option<Self>> {
        let order = self.order("inverse")?;
        if self.nnz() != order {
            return Ok(None);
        }
        let inverse = self.transpose().try_map(|entry| entry.try_residuate_left(&S::unit()))?;
        let has_one_each = |matrix: &Self| (0..order).all(|i| matrix.row(i).len() == 1);
        let is_inverse = has_one_each(self)
            && has_one_each(&inverse)
            && self.try_mul(&inverse)? == Self::identity(order);
        Ok(is_inverse.then_some(inverse))
    }
}

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// A⁻¹, if there is one: each row and column must hold ε but for one invertible entry. For any
    /// other matrix, [`residuate_left`](Self::residuate_left) comes nearest.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![Eps, 3; -5, Eps];
    /// assert_eq!(a.inverse()?, Some(matrix![Eps, 5; -3, Eps]));
    /// assert_eq!((a + Matrix::identity(2)).inverse()?, None);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, and on an integer's `MIN + 1`.
    #[doc(alias("inv", "try_inverse"))]
    pub fn inverse(&self) -> Result<Option<Matrix<S>>> {
        self.order("inverse")?;
        Ok(self.to_sparse().inverse()?.map(|inverse| inverse.to_dense()))
    }
}

fn kronecker_shape(a: (usize, usize), b: (usize, usize)) -> (usize, usize) {
    (a.0.saturating_mul(b.0), a.1.saturating_mul(b.1))
}

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// The Kronecker product, whose block (i, j) is aᵢⱼ ⊗ B.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let (a, b): (Matrix<MaxPlus<i32>>, Matrix<_>) = (matrix![0, 10], matrix![1; 2]);
    /// assert_eq!(a.kronecker(&b), matrix![1, 11; 2, 12]);
    /// ```
    ///
    /// # Panics
    /// Where [`try_kronecker`](Self::try_kronecker) fails.
    #[track_caller]
    #[doc(alias("kron", "tensor"))]
    pub fn kronecker<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Matrix<S> {
        let (rows, columns) = kronecker_shape(self.shape(), other.shape());
        limits::or_deferred(self.try_kronecker(other), || Matrix::epsilon(rows, columns))
    }

    /// [`kronecker`](Self::kronecker), or the error.
    ///
    /// # Errors
    /// If the result is too large for the memory, or an entry overflows.
    pub fn try_kronecker<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Result<Matrix<S>> {
        let ((rows, columns), (block_rows, block_columns)) =
            (kronecker_shape(self.shape(), other.shape()), other.shape());
        let mut product = Matrix::try_filled(rows, columns, S::epsilon())?;
        for (i, j, a) in self.triplets().filter(|(_, _, a)| !a.is_epsilon()) {
            limits::spend(block_rows * block_columns);
            limits::tick()?;
            for (k, l, b) in other.triplets() {
                product[(i * block_rows + k, j * block_columns + l)] = a.try_otimes(b)?;
            }
        }
        Ok(product)
    }
}

impl<S: Dioid> SparseMatrix<S> {
    /// The Kronecker product, as [`MatrixBase::kronecker`].
    ///
    /// # Panics
    /// Where [`try_kronecker`](Self::try_kronecker) fails.
    #[must_use]
    #[track_caller]
    pub fn kronecker(&self, other: &Self) -> Self {
        let (rows, columns) = kronecker_shape(self.shape(), other.shape());
        limits::or_deferred(self.try_kronecker(other), || Self::epsilon(rows, columns))
    }

    /// [`kronecker`](Self::kronecker), or the error.
    ///
    /// # Errors
    /// If the result is too large for the memory, or an entry overflows.
    pub fn try_kronecker(&self, other: &Self) -> Result<Self> {
        let ((rows, columns), (block_rows, block_columns)) =
            (kronecker_shape(self.shape(), other.shape()), other.shape());
        require_room::<S>(0, columns)?;
        require_room::<[(usize, usize, S); 4]>(self.nnz(), other.nnz())?;
        let block = |(i, j, a): (usize, usize, &S)| {
            let a = a.clone();
            other.triplets().map(move |(k, l, b)| {
                limits::spend(1);
                limits::tick()?;
                Ok((i * block_rows + k, j * block_columns + l, a.try_otimes(b)?))
            })
        };
        Self::from_triplets(
            rows,
            columns,
            self.triplets().flat_map(block).collect::<Result<Vec<_>>>()?,
        )
    }
}

/// The carrier that holds any difference of two entries.
type Spread<S> = <<S as Scalar>::Value as Carrier>::Quotient;

fn spread<'a, S: Tropical>(entries: impl Iterator<Item = &'a S> + Clone) -> Spread<S> {
    let size = match entries.clone().min().zip(entries.max()) {
        Some((least, most)) if least != most => {
            (most.as_value().exact() - least.as_value().exact()).abs()
        }
        _ => Rational::ZERO,
    };
    or_panic(Arithmetic::nearest(&size))
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// The greatest entry less the least, as a plain number: 0 if all are equal, and otherwise ∞ if
    /// one is infinite. Scaling the matrix does not change it.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<f64>> = matrix![1, 20; -2, 3];
    /// assert_eq!(a.projective_norm(), 22.0);
    /// ```
    #[doc(alias("norm", "mnorm", "mpnorm", "hilbert"))]
    pub fn projective_norm(&self) -> Spread<S> {
        spread(self.0.iter())
    }
}

impl<S: Tropical> Vector<S> {
    /// The greatest entry less the least, as [`MatrixBase::projective_norm`].
    pub fn projective_norm(&self) -> Spread<S> {
        spread(self.iter())
    }
}

impl<S: Tropical> SparseMatrix<S> {
    /// The greatest entry less the least, as [`MatrixBase::projective_norm`]. An absent entry is ε.
    pub fn projective_norm(&self) -> Spread<S> {
        let absent = (self.nnz() < self.nrows().saturating_mul(self.ncols())).then(S::epsilon);
        spread(self.entries.iter().chain(&absent))
    }
}
