//! Iterators, reductions and setters of a dense matrix, under the names of ndarray and nalgebra.

use ndarray::iter::{IntoIter, Iter, IterMut};
use ndarray::{Axis, Data, DataMut, Ix2, Zip};

use crate::Dioid;
use crate::error::or_panic;
use crate::matrix::storage::dimensions::require;
use crate::matrix::{Matrix, MatrixBase, Vector};

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// [`shape`](Self::shape).
    pub fn dim(&self) -> (usize, usize) {
        self.shape()
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no row or no column.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has as many rows as columns.
    pub fn is_square(&self) -> bool {
        self.0.is_square()
    }

    /// Each entry with its (row, column), row by row.
    pub fn indexed_iter(&self) -> impl ExactSizeIterator<Item = ((usize, usize), &S)> {
        self.0.indexed_iter()
    }

    /// A copy of each row.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, Vector, matrix, vector};
    /// let a: Matrix<MaxPlus<i32>> = matrix![1, 7; 3, 2];
    /// assert_eq!(a.rows().map(|row| row.sum()).collect::<Vector<_>>(), vector![7, 3]);
    /// ```
    #[doc(alias("row_iter", "outer_iter"))]
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Vector<S>> + DoubleEndedIterator {
        (0..self.nrows()).map(|i| self.row(i))
    }

    /// A copy of each column.
    #[doc(alias = "column_iter")]
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Vector<S>> + DoubleEndedIterator {
        (0..self.ncols()).map(|j| self.column(j))
    }

    /// [`diagonal`](Self::diagonal).
    pub fn diag(&self) -> Vector<S> {
        self.diagonal()
    }

    /// The ⊕ of all entries.
    pub fn sum(&self) -> S {
        self.0.fold(S::epsilon(), |sum, entry| sum.oplus(entry))
    }

    /// The ⊕ of the rows for `Axis(0)`, and of the columns for `Axis(1)`.
    ///
    /// # Panics
    /// On any other axis.
    pub fn sum_axis(&self, axis: Axis) -> Vector<S> {
        self.0.fold_axis(axis, S::epsilon(), |sum, entry| sum.oplus(entry)).into_iter().collect()
    }

    /// [`map`](Self::map), with entries by value.
    pub fn mapv<R: Dioid>(&self, convert: impl FnMut(S) -> R) -> Matrix<R> {
        MatrixBase(self.0.mapv(convert))
    }

    /// Applies `combine` to the entries of both at each position.
    ///
    /// # Panics
    /// If the shapes differ.
    #[track_caller]
    pub fn zip_map<E: Data<Elem: Dioid>, R: Dioid>(
        &self,
        other: &MatrixBase<E>,
        mut combine: impl FnMut(S, E::Elem) -> R,
    ) -> Matrix<R> {
        or_panic(require(self.shape() == other.shape(), "zip", self.shape(), other.shape()));
        MatrixBase(
            Zip::from(&self.0).and(&other.0).map_collect(|a, b| combine(a.clone(), b.clone())),
        )
    }
}

impl<S: Dioid, D: DataMut<Elem = S>> MatrixBase<D> {
    /// The entry (i, j) for writing, if there is one.
    pub fn get_mut(&mut self, i: usize, j: usize) -> Option<&mut S> {
        self.0.get_mut((i, j))
    }

    /// The entries for writing, row by row.
    pub fn iter_mut(&mut self) -> impl ExactSizeIterator<Item = &mut S> {
        self.0.iter_mut()
    }

    /// Each entry for writing, with its (row, column).
    pub fn indexed_iter_mut(&mut self) -> impl ExactSizeIterator<Item = ((usize, usize), &mut S)> {
        self.0.indexed_iter_mut()
    }

    /// Sets every entry to a scalar or a plain number.
    pub fn fill(&mut self, entry: impl Into<S>) {
        self.0.fill(entry.into());
    }

    /// Sets the diagonal to a scalar or a plain number.
    pub fn fill_diagonal(&mut self, entry: impl Into<S>) {
        self.0.diag_mut().fill(entry.into());
    }

    /// Lets `change` alter each entry.
    #[doc(alias = "apply")]
    pub fn map_inplace(&mut self, change: impl FnMut(&mut S)) {
        self.0.map_inplace(change);
    }

    /// Replaces each entry by `convert` of it.
    pub fn mapv_inplace(&mut self, convert: impl FnMut(S) -> S) {
        self.0.mapv_inplace(convert);
    }

    /// Replaces row `i`.
    ///
    /// # Panics
    /// If there is none, or the length differs.
    #[track_caller]
    pub fn set_row(&mut self, i: usize, row: &Vector<S>) {
        or_panic(self.slice_mut(i..=i, ..).assign(&row.as_row()));
    }

    /// Replaces column `j`.
    ///
    /// # Panics
    /// If there is none, or the length differs.
    #[track_caller]
    pub fn set_column(&mut self, j: usize, column: &Vector<S>) {
        or_panic(self.slice_mut(.., j..=j).assign(&column.as_column()));
    }

    /// Exchanges two rows.
    ///
    /// # Panics
    /// If one does not exist.
    pub fn swap_rows(&mut self, first: usize, second: usize) {
        (0..self.ncols()).for_each(|j| self.0.swap((first, j), (second, j)));
    }

    /// Exchanges two columns.
    ///
    /// # Panics
    /// If one does not exist.
    pub fn swap_columns(&mut self, first: usize, second: usize) {
        (0..self.nrows()).for_each(|i| self.0.swap((i, first), (i, second)));
    }
}

impl<S> IntoIterator for Matrix<S> {
    type Item = S;
    type IntoIter = IntoIter<S, Ix2>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, D: Data> IntoIterator for &'a MatrixBase<D> {
    type Item = &'a D::Elem;
    type IntoIter = Iter<'a, D::Elem, Ix2>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'a, D: DataMut> IntoIterator for &'a mut MatrixBase<D> {
    type Item = &'a mut D::Elem;
    type IntoIter = IterMut<'a, D::Elem, Ix2>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}
