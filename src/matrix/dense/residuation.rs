//! Residuation: the greatest subsolutions of A ⊗ X = B and X ⊗ A = B, and their duals.
//!
//! (A \ B)ᵢⱼ = ∧ₖ aₖᵢ \ bₖⱼ, at the cost of a product. Baccelli, Cohen, Olsder and Quadrat,
//! "Synchronization and Linearity", §4.4 to §4.6.

use ndarray::{ArrayView2, ArrayViewMut2, Data};

use crate::kernel::{self, Side};
use crate::matrix::float::precision::{Rounding, rounding};
use crate::matrix::float::{residual, underflow};
use crate::matrix::storage::dimensions::require;
use crate::matrix::{Matrix, MatrixBase, Vector};
use crate::number::limits::or_deferred;
use crate::{Residuated, Result, Scalar};

/// Turns `x`, which holds ⊤, into the residual. That of floats keeps its laws in spite of rounding.
fn residuate<S: Residuated>(
    side: Side,
    factor: ArrayView2<'_, S>,
    bound: ArrayView2<'_, S>,
    mut x: ArrayViewMut2<'_, S>,
) -> Result<()> {
    if residual::may_round(factor, bound) {
        return kernel::residuate_rounded(side, factor, bound, x);
    }
    kernel::residuate(side, factor, bound, x.view_mut())?;
    if let Some(Rounding::Products(precision)) = rounding::<S>()
        && underflow::may_matter(precision, factor.iter(), bound.iter())
    {
        let (a, bound, mut x) = match side {
            Side::Left => (factor, bound, x),
            Side::Right => (factor.reversed_axes(), bound.reversed_axes(), x.reversed_axes()),
        };
        for (mut x, bound) in x.columns_mut().into_iter().zip(bound.columns()) {
            let (mut solution, column) = (x.to_vec(), |j| a.column(j).into_iter().enumerate());
            underflow::correct(precision, column, &bound.to_vec(), &mut solution);
            x.assign(&ndarray::aview1(&solution));
        }
    }
    Ok(())
}

impl<S: Residuated, D: Data<Elem = S>> MatrixBase<D> {
    /// A \ B, the greatest X with A ⊗ X ≤ B, at the cost of one product.
    ///
    /// Over floats this holds as the product rounds: A ⊗ X never passes B, and it equals B in each
    /// entry that any such X reaches. An entry of X is the least difference B − A where that serves,
    /// so it may lie a rounding below the greatest. Sums that round make it cost several products.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i64>> = matrix![1, 4; 3, 2];
    /// let due: Matrix<_> = matrix![10; 10];
    /// assert_eq!(a.residuate_left(&due), matrix![7; 6]);
    /// ```
    ///
    /// # Panics
    /// Where [`try_residuate_left`](Self::try_residuate_left) fails.
    #[track_caller]
    #[doc(alias("residu", "mldivide", "ldiv"))]
    pub fn residuate_left<E: Data<Elem = S>>(&self, bound: &MatrixBase<E>) -> Matrix<S> {
        or_deferred(self.try_residuate_left(bound), || Matrix::epsilon(self.ncols(), bound.ncols()))
    }

    /// [`residuate_left`](Self::residuate_left), or the error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_residuate_left<E: Data<Elem = S>>(
        &self,
        bound: &MatrixBase<E>,
    ) -> Result<Matrix<S>> {
        require(self.nrows() == bound.nrows(), "left residuation", self.shape(), bound.shape())?;
        let mut greatest = Matrix::try_filled(self.ncols(), bound.ncols(), S::top())?;
        residuate(Side::Left, self.0.view(), bound.0.view(), greatest.0.view_mut())?;
        Ok(greatest)
    }

    /// B / A for `self` = B, the greatest X with X ⊗ A ≤ B. It mirrors
    /// [`residuate_left`](Self::residuate_left), in cost and over floats too.
    ///
    /// # Panics
    /// Where [`try_residuate_right`](Self::try_residuate_right) fails.
    #[track_caller]
    #[doc(alias("mrdivide", "rdiv"))]
    pub fn residuate_right<E: Data<Elem = S>>(&self, factor: &MatrixBase<E>) -> Matrix<S> {
        or_deferred(self.try_residuate_right(factor), || {
            Matrix::epsilon(self.nrows(), factor.nrows())
        })
    }

    /// [`residuate_right`](Self::residuate_right), or the error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_residuate_right<E: Data<Elem = S>>(
        &self,
        factor: &MatrixBase<E>,
    ) -> Result<Matrix<S>> {
        require(self.ncols() == factor.ncols(), "right residuation", self.shape(), factor.shape())?;
        let mut greatest = Matrix::try_filled(self.nrows(), factor.nrows(), S::top())?;
        residuate(Side::Right, factor.0.view(), self.0.view(), greatest.0.view_mut())?;
        Ok(greatest)
    }

    /// A \ b, the greatest x with A ⊗ x ≤ b.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn residuate_vector(&self, bound: &Vector<S>) -> Result<Vector<S>> {
        self.try_residuate_left(&bound.as_column()).map(Vector::from_matrix)
    }

    /// The greatest x with A ⊗ x = b, or `None` if there is no solution.
    ///
    /// The equation is solvable exactly when A \ b solves it. The rows in which A ⊗ (A \ b) stays
    /// below b are those that no x can meet. Over floats a solution is found whenever some x
    /// gives b as the product rounds.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix, vector};
    /// let a: Matrix<MaxPlus<i64>> = matrix![1, 4; 3, 2];
    /// assert_eq!(a.solve(&vector![10, 10])?, Some(vector![7, 6]));
    /// assert_eq!(a.solve(&vector![10, 20])?, None);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn solve(&self, target: &Vector<S>) -> Result<Option<Vector<S>>> {
        let greatest = self.residuate_vector(target)?;
        Ok((self.try_mul_vector(&greatest)? == *target).then_some(greatest))
    }
}

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// The least X with A ⊙ X ≥ B, where ⊙ is the [dual product](Self::dual_mul).
    ///
    /// # Panics
    /// Where [`try_dual_residuate_left`](Self::try_dual_residuate_left) fails.
    #[track_caller]
    pub fn dual_residuate_left<E: Data<Elem = S>>(&self, bound: &MatrixBase<E>) -> Matrix<S> {
        or_deferred(self.try_dual_residuate_left(bound), || {
            Matrix::epsilon(self.ncols(), bound.ncols())
        })
    }

    /// [`dual_residuate_left`](Self::dual_residuate_left), or the error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_dual_residuate_left<E: Data<Elem = S>>(
        &self,
        bound: &MatrixBase<E>,
    ) -> Result<Matrix<S>> {
        Ok(self.dual().try_residuate_left(&bound.dual())?.dual())
    }

    /// The least X with X ⊙ A ≥ B, for `self` = B.
    ///
    /// # Panics
    /// Where [`try_dual_residuate_right`](Self::try_dual_residuate_right) fails.
    #[track_caller]
    pub fn dual_residuate_right<E: Data<Elem = S>>(&self, factor: &MatrixBase<E>) -> Matrix<S> {
        or_deferred(self.try_dual_residuate_right(factor), || {
            Matrix::epsilon(self.nrows(), factor.nrows())
        })
    }

    /// [`dual_residuate_right`](Self::dual_residuate_right), or the error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_dual_residuate_right<E: Data<Elem = S>>(
        &self,
        factor: &MatrixBase<E>,
    ) -> Result<Matrix<S>> {
        Ok(self.dual().try_residuate_right(&factor.dual())?.dual())
    }
}
