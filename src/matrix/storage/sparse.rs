//! The sparse matrix type, in compressed sparse row (CSR) form. An entry that is absent is ε.

use std::ops::Range;

use ndarray::Data;

use super::dimensions::require;
use crate::error::or_panic;
use crate::matrix::{Matrix, MatrixBase};
use crate::memory::require_room;
use crate::{Dioid, Error, Result};

/// A matrix that stores only the entries other than ε, row by row. A stored 0 is the number 0.
///
/// `+` is ⊕ and `*` is ⊗, with sparse matrices, dense ones and vectors. A product of integers
/// fails if any one term overflows.
///
/// ```
/// use dioid::{Eps, MaxPlus, SparseMatrix, matrix};
/// let arcs = [(1, 0, 4), (1, 0, 7), (0, 1, 0)].map(|(i, j, weight)| (i, j, MaxPlus::new(weight)));
/// let a = SparseMatrix::from_triplets(2, 2, arcs)?;
/// assert_eq!((&a * &a).to_dense(), matrix![7, Eps; Eps, 7]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseMatrix<S> {
    pub(in crate::matrix) columns: usize,
    /// Where each row starts, and where the last one ends.
    pub(super) starts: Vec<usize>,
    /// Ascending within a row.
    pub(in crate::matrix) indices: Vec<usize>,
    pub(in crate::matrix) entries: Vec<S>,
}

impl<S: Dioid> SparseMatrix<S> {
    /// The zero matrix, which stores nothing.
    #[doc(alias("spzeros", "zeros"))]
    pub fn epsilon(rows: usize, columns: usize) -> Self {
        Self { columns, starts: vec![0; rows + 1], indices: Vec::new(), entries: Vec::new() }
    }

    /// The unit matrix.
    #[doc(alias("speye", "eye"))]
    pub fn identity(order: usize) -> Self {
        Self::from_sorted(order, order, (0..order).map(|i| (i, i, S::unit())))
    }

    /// The matrix with these (row, column, entry), in any order. Entries for one position are
    /// combined by ⊕.
    ///
    /// # Errors
    /// If a position lies outside the shape.
    pub fn from_triplets(
        rows: usize,
        columns: usize,
        triplets: impl IntoIterator<Item = (usize, usize, S)>,
    ) -> Result<Self> {
        require_room::<usize>(rows, 1)
            .map_err(|_| Error::Invalid(format!("{rows} rows are too many for the memory")))?;
        let triplets: Vec<(usize, usize, S)> = triplets.into_iter().collect();
        match triplets.iter().find(|&&(i, j, _)| i >= rows || j >= columns) {
            Some((i, j, _)) => Err(Error::Invalid(format!(
                "the entry ({i}, {j}) lies outside a {rows}×{columns} matrix"
            ))),
            None => Ok(Self::from_unsorted(rows, columns, triplets)),
        }
    }

    pub(super) fn from_unsorted(
        rows: usize,
        columns: usize,
        mut triplets: Vec<(usize, usize, S)>,
    ) -> Self {
        triplets.sort_unstable_by_key(|&(i, j, _)| (i, j));
        Self::from_sorted(rows, columns, triplets)
    }

    /// The positions ascend, and may repeat.
    pub(in crate::matrix) fn from_sorted(
        rows: usize,
        columns: usize,
        triplets: impl IntoIterator<Item = (usize, usize, S)>,
    ) -> Self {
        let mut matrix = Self { starts: Vec::with_capacity(rows + 1), ..Self::epsilon(0, columns) };
        for (i, j, entry) in triplets.into_iter().filter(|(_, _, entry)| !entry.is_epsilon()) {
            let repeats = matrix.starts.len() == i + 1 && matrix.indices.last() == Some(&j);
            match matrix.entries.last_mut().filter(|_| repeats) {
                Some(last) => *last = last.oplus(&entry),
                None => {
                    matrix.starts.resize(i + 1, matrix.entries.len());
                    matrix.indices.push(j);
                    matrix.entries.push(entry);
                }
            }
        }
        matrix.starts.resize(rows + 1, matrix.entries.len());
        matrix
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.nrows(), self.columns)
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.columns
    }

    /// The number of stored entries.
    pub fn nnz(&self) -> usize {
        self.entries.len()
    }

    fn span(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// The stored entry (i, j); `None` where the matrix is ε, and outside it.
    pub fn get(&self, i: usize, j: usize) -> Option<&S> {
        let span = (i < self.nrows()).then(|| self.span(i))?;
        self.indices[span.clone()]
            .binary_search(&j)
            .ok()
            .map(|position| &self.entries[span.start + position])
    }

    /// The stored (column, entry) of a row, ascending.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, i: usize) -> impl ExactSizeIterator<Item = (usize, &S)> + Clone {
        self.indices[self.span(i)].iter().copied().zip(&self.entries[self.span(i)])
    }

    /// The stored (row, column, entry), row by row.
    #[doc(alias("findnz", "spget"))]
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, &S)> + Clone {
        (0..self.nrows()).flat_map(|i| self.row(i).map(move |(j, entry)| (i, j, entry)))
    }

    /// The same matrix with every ε written out.
    ///
    /// # Panics
    /// If that is too large for the memory.
    #[track_caller]
    #[doc(alias("full", "dense"))]
    pub fn to_dense(&self) -> Matrix<S> {
        or_panic(self.try_to_dense())
    }

    pub(in crate::matrix) fn try_to_dense(&self) -> Result<Matrix<S>> {
        let mut dense = Matrix::try_filled(self.nrows(), self.columns, S::epsilon())?;
        self.triplets().for_each(|(i, j, entry)| dense[(i, j)] = entry.clone());
        Ok(dense)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_unsorted(
            self.columns,
            self.nrows(),
            self.triplets().map(|(i, j, entry)| (j, i, entry.clone())).collect(),
        )
    }

    /// Applies `convert` to each stored entry. What is absent stays absent.
    #[doc(alias("sparse_map", "mpsparse_map"))]
    pub fn map<R: Dioid>(&self, mut convert: impl FnMut(&S) -> R) -> SparseMatrix<R> {
        SparseMatrix::from_sorted(
            self.nrows(),
            self.columns,
            self.triplets().map(|(i, j, entry)| (i, j, convert(entry))),
        )
    }

    /// A ⊕ B; the form of `+` that returns its error.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        require(self.shape() == other.shape(), "sum", self.shape(), other.shape())?;
        let (mut left, mut right) = (self.triplets().peekable(), other.triplets().peekable());
        let merged = std::iter::from_fn(|| match (left.peek(), right.peek()) {
            (Some(a), Some(b)) if (b.0, b.1) < (a.0, a.1) => right.next(),
            _ => left.next().or_else(|| right.next()),
        });
        Ok(Self::from_sorted(
            self.nrows(),
            self.columns,
            merged.map(|(i, j, entry)| (i, j, entry.clone())),
        ))
    }

    pub(crate) fn order(&self, operation: &'static str) -> Result<usize> {
        super::dimensions::order(self.shape(), operation)
    }
}

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// The same matrix without its ε entries.
    #[doc(alias("sparse", "mpsparse"))]
    pub fn to_sparse(&self) -> SparseMatrix<S> {
        SparseMatrix::from_sorted(
            self.nrows(),
            self.ncols(),
            self.triplets().map(|(i, j, entry)| (i, j, entry.clone())),
        )
    }
}

impl<S: Dioid> From<&Matrix<S>> for SparseMatrix<S> {
    fn from(dense: &Matrix<S>) -> Self {
        dense.to_sparse()
    }
}

impl<S: Dioid> From<&SparseMatrix<S>> for Matrix<S> {
    #[track_caller]
    fn from(sparse: &SparseMatrix<S>) -> Self {
        sparse.to_dense()
    }
}
