//! Residuation by a sparse matrix: (A \ b)ⱼ = ∧ᵢ aᵢⱼ \ bᵢ over the stored entries, in O(nnz) for each
//! bound. The results are dense, since a column without entries gives ⊤.

use ndarray::Data;

use crate::kernel::Side;
use crate::kernel::built_in::{algebra, exact_weight, from_exact_weight};
use crate::kernel::memory::slices::into_rows;
use crate::matrix::dense::operators::operator;
use crate::matrix::float::precision::{Rounding, rounding};
use crate::matrix::float::{residual, underflow};
use crate::matrix::storage::dimensions::require;
use crate::matrix::{Matrix, MatrixBase, SparseMatrix, Vector};
use crate::memory::require_room;
use crate::number::limits::{self, or_deferred};
use crate::{Error, Rational, Residuated, Result, threads};

/// Terms below which another thread costs more than it gives.
const TERMS_PER_THREAD: usize = 1 << 15;

impl<S: Residuated> SparseMatrix<S> {
    /// A \ b, the greatest x with A ⊗ x ≤ b, in O(nnz).
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn residuate_vector(&self, bound: &Vector<S>) -> Result<Vector<S>> {
        require(self.nrows() == bound.len(), "left residuation", self.shape(), (bound.len(), 1))?;
        self.residuals(Side::Left, bound, 1).map(Vector::from)
    }

    /// A \ B, the greatest X with A ⊗ X ≤ B, as [`MatrixBase::residuate_left`]. B / A is written `&b / &a`.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, Top, matrix};
    /// let (a, due): (Matrix<MaxPlus<i64>>, Matrix<_>) = (matrix![1, Eps; 3, Eps], matrix![10; 10]);
    /// assert_eq!(a.to_sparse().residuate_left(&due), matrix![7; Top]);
    /// ```
    ///
    /// # Panics
    /// Where [`try_residuate_left`](Self::try_residuate_left) fails.
    #[track_caller]
    pub fn residuate_left<D: Data<Elem = S>>(&self, bound: &MatrixBase<D>) -> Matrix<S> {
        or_deferred(self.try_residuate_left(bound), || Matrix::epsilon(self.ncols(), bound.ncols()))
    }

    /// [`residuate_left`](Self::residuate_left), or the error.
    ///
    /// # Errors
    /// As for [`residuate_vector`](Self::residuate_vector).
    pub fn try_residuate_left<D: Data<Elem = S>>(
        &self,
        bound: &MatrixBase<D>,
    ) -> Result<Matrix<S>> {
        require(self.nrows() == bound.nrows(), "left residuation", self.shape(), bound.shape())?;
        let (bounds, count) = (Vec::from_iter(bound.t().iter().cloned()), bound.ncols());
        let columns = self.residuals(Side::Left, &bounds, count)?;
        Ok(MatrixBase(into_rows(columns, (count, self.ncols()))).transpose())
    }

    /// The greatest x with A ⊗ x = b, if there is one, as [`MatrixBase::solve`].
    ///
    /// # Errors
    /// If the shapes do not fit, or on overflow.
    pub fn solve(&self, target: &Vector<S>) -> Result<Option<Vector<S>>> {
        let greatest = self.residuate_vector(target)?;
        Ok((self.try_mul_vector(&greatest)? == *target).then_some(greatest))
    }

    /// `x ← A \ bound` where `self` is Aᵀ, in a dioid whose residuals need no correction.
    pub(crate) fn residuate_transposed(&self, bound: &[S], x: &mut [S]) -> Result<()> {
        let outcome = x.iter_mut().enumerate().try_for_each(|(j, x)| {
            let lower =
                |x: S, (i, entry): (usize, &S)| x.try_meet(&entry.try_residuate_left(&bound[i])?);
            self.row(j).try_fold(S::top(), lower).map(|greatest| *x = greatest)
        });
        match outcome {
            Err(Error::Overflow { .. }) if algebra::<S>().is_some() => {
                self.transpose().exact_residual(bound, x)
            }
            _ => outcome,
        }
    }

    /// The residuals of so many `bounds`, which lie end to end, as the results do. An entry stands on
    /// this `side` of the unknown.
    fn residuals(&self, side: Side, bounds: &[S], count: usize) -> Result<Vec<S>> {
        let (m, n) = self.shape();
        require_room::<S>(count, n)?;
        let mut all = vec![S::top(); count * n];
        let solver = residual::SparseSolver::new(self, bounds);
        let workers = threads::worth(self.nnz().saturating_mul(count), TERMS_PER_THREAD).min(count);
        threads::share(workers, all.chunks_mut(n.max(1)).enumerate(), |systems| {
            for (index, x) in systems {
                limits::check()?;
                let bound = &bounds[index * m..][..m];
                match &solver {
                    Some(solver) => solver.solve(bound, x)?,
                    None => self.meet_residuals(side, bound, x)?,
                }
            }
            Ok(())
        })?;
        if let Some(Rounding::Products(precision)) = rounding::<S>()
            && underflow::may_matter(precision, self.iter(), bounds.iter())
        {
            let columns = self.try_transpose()?;
            for (x, bound) in all.chunks_mut(n.max(1)).zip(bounds.chunks(m)) {
                underflow::correct(precision, |j| columns.row(j), bound, x);
            }
        }
        Ok(all)
    }

    /// Lowers `x` from ⊤ to the residual.
    fn meet_residuals(&self, side: Side, bound: &[S], x: &mut [S]) -> Result<()> {
        let outcome = bound.iter().enumerate().try_for_each(|(i, bound)| {
            self.row(i).try_for_each(|(j, entry)| {
                x[j] = x[j].try_meet(&match side {
                    Side::Left => entry.try_residuate_left(bound)?,
                    Side::Right => bound.try_residuate_right(entry)?,
                })?;
                Ok(())
            })
        });
        match outcome {
            Err(Error::Overflow { .. }) if algebra::<S>().is_some() => {
                self.exact_residual(bound, x)
            }
            _ => outcome,
        }
    }

    /// A difference of integers that overflows may yet lose to another.
    #[cold]
    fn exact_residual(&self, bound: &[S], x: &mut [S]) -> Result<()> {
        let mut least = vec![Rational::INFINITY; x.len()];
        for (i, j, entry) in self.triplets().filter(|&(i, _, _)| !bound[i].is_top()) {
            let difference = match entry.is_top() {
                true => Rational::NEG_INFINITY,
                false => exact_weight(&bound[i]) - exact_weight(entry),
            };
            least[j] = difference.min(std::mem::take(&mut least[j]));
        }
        x.iter_mut().zip(least).try_for_each(|(x, least)| from_exact_weight(least).map(|s| *x = s))
    }
}

impl<S: Residuated, D: Data<Elem = S>> MatrixBase<D> {
    /// B / A for `self` = B and a sparse A; the form of `/` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_residuate_right_sparse(&self, factor: &SparseMatrix<S>) -> Result<Matrix<S>> {
        require(self.ncols() == factor.ncols(), "right residuation", self.shape(), factor.shape())?;
        let bounds = Vec::from_iter(self.iter().cloned());
        let rows = factor.try_transpose()?.residuals(Side::Right, &bounds, self.nrows())?;
        Ok(MatrixBase(into_rows(rows, (self.nrows(), factor.nrows()))))
    }
}

operator!([S: Residuated, D: Data<Elem = S>]
    Div::div(b: MatrixBase<D>, a: SparseMatrix<S>) -> Matrix<S> = b.try_residuate_right_sparse(a),
    else Matrix::epsilon(b.nrows(), a.nrows()));
