//! Reductions, powers, meets, stars and casts of a sparse matrix, under the names of the dense ones.

use std::cmp::Ordering;
use std::ops::Mul;

use crate::matrix::storage::dimensions::require;
use crate::matrix::{SparseMatrix, Vector};
use crate::number::limits::or_deferred;
use crate::scalar::by_squaring;
use crate::{Carrier, Complete, Dioid, Result, Scalar};

impl<S: Dioid> SparseMatrix<S> {
    /// The square matrix with this diagonal.
    pub fn from_diagonal(diagonal: &[S]) -> Self {
        let entries = diagonal.iter().enumerate().map(|(i, entry)| (i, i, entry.clone()));
        Self::from_sorted(diagonal.len(), diagonal.len(), entries)
    }

    /// [`shape`](Self::shape).
    pub fn dim(&self) -> (usize, usize) {
        self.shape()
    }

    /// Whether it has as many rows as columns.
    pub fn is_square(&self) -> bool {
        self.nrows() == self.ncols()
    }

    /// The stored entries, row by row.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &S> {
        self.entries.iter()
    }

    /// Each stored entry with its (row, column), row by row.
    pub fn indexed_iter(&self) -> impl Iterator<Item = ((usize, usize), &S)> {
        self.triplets().map(|(i, j, entry)| ((i, j), entry))
    }

    /// [`transpose`](Self::transpose).
    #[must_use]
    pub fn t(&self) -> Self {
        self.transpose()
    }

    /// A copy of the diagonal.
    pub fn diagonal(&self) -> Vector<S> {
        let entry = |i| self.get(i, i).cloned().unwrap_or_else(S::epsilon);
        Vector::from_fn(self.nrows().min(self.ncols()), entry)
    }

    /// The ⊕ of the diagonal.
    #[doc(alias("tr", "mptrace"))]
    pub fn trace(&self) -> S {
        self.diagonal().sum()
    }

    /// The ⊕ of all entries.
    pub fn sum(&self) -> S {
        self.iter().fold(S::epsilon(), |sum, entry| sum.oplus(entry))
    }

    /// `self * other`, for those who come from ndarray.
    ///
    /// # Panics
    /// If the shapes do not fit, or on overflow.
    #[track_caller]
    pub fn dot<'a, R>(&'a self, other: R) -> <&'a Self as Mul<R>>::Output
    where
        &'a Self: Mul<R>,
    {
        self * other
    }

    /// Aᵏ, and the identity for k = 0.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![Eps, 1; 2, Eps];
    /// assert_eq!(a.to_sparse().pow(4).trace(), MaxPlus::new(6));
    /// ```
    ///
    /// # Panics
    /// Where [`try_pow`](Self::try_pow) fails.
    #[must_use]
    #[track_caller]
    pub fn pow(&self, exponent: u64) -> Self {
        or_deferred(self.try_pow(exponent), || self.map(|_| S::epsilon()))
    }

    /// [`pow`](Self::pow), or the error.
    ///
    /// # Errors
    /// If the matrix is not square, or a term overflows.
    pub fn try_pow(&self, exponent: u64) -> Result<Self> {
        let order = self.order("power")?;
        Ok(by_squaring(self, exponent, Self::try_mul)?.unwrap_or_else(|| Self::identity(order)))
    }

    /// A ⊗ s, entry by entry; the form of `*` that returns its error.
    ///
    /// # Errors
    /// On overflow.
    pub fn try_scale(&self, factor: &S) -> Result<Self> {
        self.try_map(|entry| entry.try_otimes(factor))
    }

    pub(in crate::matrix) fn try_map<R: Dioid>(
        &self,
        mut convert: impl FnMut(&S) -> Result<R>,
    ) -> Result<SparseMatrix<R>> {
        let entries = self.triplets().map(|(i, j, entry)| Ok((i, j, convert(entry)?)));
        Ok(SparseMatrix::from_sorted(
            self.nrows(),
            self.ncols(),
            entries.collect::<Result<Vec<_>>>()?,
        ))
    }
}

impl<S: Complete> SparseMatrix<S> {
    /// A ∧ B; the form of `&` that returns its error.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn try_meet(&self, other: &Self) -> Result<Self> {
        require(self.shape() == other.shape(), "meet", self.shape(), other.shape())?;
        let common =
            self.triplets().filter_map(|(i, j, entry)| Some((i, j, entry.meet(other.get(i, j)?))));
        Ok(Self::from_sorted(self.nrows(), self.ncols(), common))
    }

    /// A*, by way of the dense [`star`](crate::matrix::MatrixBase::star). For a few columns of a large
    /// matrix, [`least_solution`](Self::least_solution) is quicker.
    ///
    /// # Panics
    /// Where [`try_star`](Self::try_star) fails.
    #[must_use]
    #[track_caller]
    pub fn star(&self) -> Self {
        or_deferred(self.try_star(), || self.map(|_| S::epsilon()))
    }

    /// [`star`](Self::star), or the error.
    ///
    /// # Errors
    /// If the matrix is not square or too large to be dense, or an entry overflows.
    pub fn try_star(&self) -> Result<Self> {
        Ok(self.try_to_dense()?.try_star()?.to_sparse())
    }

    /// A⁺, by way of the dense [`plus`](crate::matrix::MatrixBase::plus).
    ///
    /// # Panics
    /// Where [`try_plus`](Self::try_plus) fails.
    #[must_use]
    #[track_caller]
    pub fn plus(&self) -> Self {
        or_deferred(self.try_plus(), || self.map(|_| S::epsilon()))
    }

    /// [`plus`](Self::plus), or the error.
    ///
    /// # Errors
    /// As for [`try_star`](Self::try_star).
    pub fn try_plus(&self) -> Result<Self> {
        Ok(self.try_to_dense()?.try_plus()?.to_sparse())
    }
}

impl<S: Scalar> SparseMatrix<S> {
    /// The same values over another carrier: rounded for a float, and otherwise exact.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast<U: Carrier>(&self) -> Result<SparseMatrix<S::Over<U>>> {
        self.try_map(Scalar::cast)
    }

    /// As [`cast`](Self::cast), but each float counts as its shortest decimal.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast_decimal<U: Carrier>(&self) -> Result<SparseMatrix<S::Over<U>>> {
        self.try_map(Scalar::cast_decimal)
    }

    /// The opposite numbers in the dual dioid, as [`Scalar::negated`] gives them.
    ///
    /// # Errors
    /// On an integer's `MIN + 1`.
    pub fn negated(&self) -> Result<SparseMatrix<S::Dual>> {
        self.try_map(Scalar::negated)
    }
}

/// The matrix without rows and columns.
impl<S: Dioid> Default for SparseMatrix<S> {
    fn default() -> Self {
        Self::epsilon(0, 0)
    }
}

/// The dioid's order, entry by entry. Matrices of different shapes are not comparable.
impl<S: Dioid> PartialOrd for SparseMatrix<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let sum = self.try_add(other).ok()?;
        match (sum == *self, sum == *other) {
            (true, true) => Some(Ordering::Equal),
            (false, true) => Some(Ordering::Less),
            (true, false) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}
