//! The product C = A ⊗ B with its argmax: the least p with `C[i, j] = A[i, p] ⊗ B[p, j]`.

use ndarray::{Array2, Data};

use crate::kernel::memory::{pages, slices::into_rows};
use crate::matrix::storage::dimensions::{require, require_argmax};
use crate::matrix::{Matrix, MatrixBase};
use crate::memory::require_room;
use crate::number::limits::{self, or_deferred};
use crate::{Complete, Result, kernel};

/// A product, and the inner index behind each of its entries.
pub(super) type WithArgmax<S> = (Matrix<S>, Array2<Option<u32>>);

impl<S: Complete, D: Data<Elem = S>> MatrixBase<D> {
    /// A ⊗ B, and for each entry (i, j) the least p at which `A[i, p] ⊗ B[p, j]` attains it: the
    /// argmax in max-plus, the argmin in min-plus. It is `None` where the entry is ε, or where no one
    /// term attains it. O(m·k·n).
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MinPlus, matrix};
    /// let legs: Matrix<MinPlus<i32>> = matrix![Eps, 1, 4; Eps, Eps, 2; 3, Eps, 9];
    /// let (trips, via) = legs.mul_with_argmax(&legs);
    /// assert_eq!((trips[(0, 2)], via[(0, 2)]), (MinPlus::new(3), Some(1)));
    /// assert_eq!(via[(1, 1)], None);
    /// ```
    ///
    /// # Panics
    /// Where [`try_mul_with_argmax`](Self::try_mul_with_argmax) fails.
    #[track_caller]
    pub fn mul_with_argmax<E: Data<Elem = S>>(
        &self,
        other: &MatrixBase<E>,
    ) -> (Matrix<S>, Array2<Option<u32>>) {
        let shape = (self.nrows(), other.ncols());
        let placeholder = || (Matrix::epsilon(shape.0, shape.1), Array2::from_elem(shape, None));
        or_deferred(self.try_mul_with_argmax(other), placeholder)
    }

    /// [`mul_with_argmax`](Self::mul_with_argmax), or the error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_mul_with_argmax<E: Data<Elem = S>>(
        &self,
        other: &MatrixBase<E>,
    ) -> Result<(Matrix<S>, Array2<Option<u32>>)> {
        require(self.ncols() == other.nrows(), "product", self.shape(), other.shape())?;
        require_argmax(self.ncols())?;
        require_room::<(S, Option<u32>)>(self.nrows(), other.ncols())?;
        // All are overwritten. Unlike `None`, a `Some` has no gaps, and so is filled in by whole vectors.
        let (m, n) = (self.nrows(), other.ncols());
        let mut product =
            MatrixBase(into_rows(pages::filled_by_threads(m * n, S::epsilon()), (m, n)));
        let mut argmax = into_rows(pages::filled_by_threads(m * n, Some(0)), (m, n));
        let used_kernel = kernel::with_argmax(
            self.0.view(),
            other.0.view(),
            product.0.view_mut(),
            argmax.view_mut(),
        );
        limits::deferred()?;
        if !used_kernel {
            product = self.try_mul(other)?;
            argmax.fill(None);
        } else if !kernel::built_in::has_sentinels::<S>() {
            return Ok((product, argmax));
        }
        // The kernel finds some index for an integer's ⊤, but not always the least.
        let needs_search =
            |entry: &S| if used_kernel { entry.is_top() } else { !entry.is_epsilon() };
        if product.0.fold(false, |found, entry| found | needs_search(entry)) {
            for ((i, j), entry) in product.0.indexed_iter().filter(|(_, entry)| needs_search(entry))
            {
                let attains = |&p: &usize| {
                    self[(i, p)].try_otimes(&other[(p, j)]).is_ok_and(|term| term == *entry)
                };
                argmax[(i, j)] = (0..self.ncols()).find(attains).map(|p| p as u32);
            }
        }
        Ok((product, argmax))
    }
}
