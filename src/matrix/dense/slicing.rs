//! Transposes, slices and block matrices.

use std::ops::RangeBounds;

use ndarray::{Axis, Data, DataMut, s};

use crate::error::or_panic;
use crate::matrix::storage::dimensions::{require, resolve};
use crate::matrix::{Matrix, MatrixBase, MatrixView, MatrixViewMut};
use crate::{Dioid, Result};

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// The transpose as a view, in O(1). Products take it as it is.
    pub fn t(&self) -> MatrixView<'_, S> {
        MatrixBase(self.0.t())
    }

    /// The transpose as a matrix of its own, stored row by row.
    pub fn transpose(&self) -> Matrix<S> {
        MatrixBase(self.0.t().as_standard_layout().into_owned())
    }

    /// A block as a view.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![1, 2, 3; 4, 5, 6];
    /// assert_eq!(a.slice(.., 1..).to_owned(), matrix![2, 3; 5, 6]);
    /// ```
    ///
    /// # Panics
    /// If the ranges leave the matrix.
    #[track_caller]
    #[doc(alias("view_range", "submatrix"))]
    pub fn slice(
        &self,
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
    ) -> MatrixView<'_, S> {
        or_panic(self.try_slice(rows, columns))
    }

    /// [`slice`](Self::slice), or the range that leaves the matrix.
    ///
    /// # Errors
    /// If a range leaves the matrix.
    pub fn try_slice(
        &self,
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
    ) -> Result<MatrixView<'_, S>> {
        let (rows, columns) =
            (resolve(&rows, self.nrows(), "rows")?, resolve(&columns, self.ncols(), "columns")?);
        Ok(MatrixBase(self.0.slice(s![rows, columns])))
    }

    /// A copy of the given rows and columns, in the given order.
    ///
    /// # Panics
    /// If one does not exist.
    #[track_caller]
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Matrix<S> {
        Matrix::from_fn(rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])].clone())
    }
}

impl<S: Dioid, D: DataMut<Elem = S>> MatrixBase<D> {
    /// A block as a view that may be written.
    ///
    /// # Panics
    /// Where [`try_slice`](Self::try_slice) fails.
    #[track_caller]
    pub fn slice_mut(
        &mut self,
        rows: impl RangeBounds<usize>,
        columns: impl RangeBounds<usize>,
    ) -> MatrixViewMut<'_, S> {
        let rows = or_panic(resolve(&rows, self.nrows(), "rows"));
        let columns = or_panic(resolve(&columns, self.ncols(), "columns"));
        MatrixBase(self.0.slice_mut(s![rows, columns]))
    }

    /// Copies the entries of `source`, or fails if its shape differs.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn assign<E: Data<Elem = S>>(&mut self, source: &MatrixBase<E>) -> Result<()> {
        require(self.shape() == source.shape(), "assignment", self.shape(), source.shape())?;
        self.0.assign(&source.0);
        Ok(())
    }
}

impl<S: Dioid> Matrix<S> {
    /// The matrix made of these rows of blocks.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, matrix};
    /// let (a, z): (Matrix<MaxPlus<i32>>, _) = (matrix![7], Matrix::epsilon(1, 1));
    /// let whole = Matrix::from_blocks(&[&[a.view(), z.view()], &[z.view(), a.view()]])?;
    /// assert_eq!(whole, matrix![7, Eps; Eps, 7]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless their edges meet.
    #[doc(alias("hstack", "vstack", "hcat", "vcat", "concatenate"))]
    pub fn from_blocks(blocks: &[&[MatrixView<'_, S>]]) -> Result<Self> {
        let bands: Vec<Self> =
            blocks.iter().map(|band| Self::join(Axis(1), band)).collect::<Result<_>>()?;
        Self::join(Axis(0), &bands.iter().map(Self::view).collect::<Vec<_>>())
    }

    fn join(axis: Axis, parts: &[MatrixView<'_, S>]) -> Result<Self> {
        let Some((first, rest)) = parts.split_first() else { return Ok(Self::epsilon(0, 0)) };
        let mut whole = first.0.to_owned();
        for part in rest {
            let fit = whole.append(axis, part.0).is_ok();
            require(fit, "block matrix", first.shape(), part.shape())?;
        }
        Ok(Self(whole))
    }
}
