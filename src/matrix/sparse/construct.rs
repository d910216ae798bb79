//! Constructors of sparse matrices, and conversions to and from dense ones.

use ndarray::Data;

use super::builder::Builder;
use crate::error::or_panic;
use crate::matrix::{Matrix, MatrixBase, SparseMatrix};
use crate::memory::require_room;
use crate::{Dioid, Error, Result};

/// Fails unless there is room for the start of each row.
pub(super) fn require_rows(rows: usize) -> Result<()> {
    require_room::<usize>(rows, 1)
        .map_err(|_| Error::Invalid(format!("{rows} rows are too many for the memory")))
}

impl<S: Dioid> SparseMatrix<S> {
    /// The zero matrix, which stores nothing.
    ///
    /// # Panics
    /// If the rows are too many for the memory.
    #[track_caller]
    #[doc(alias("spzeros", "zeros"))]
    pub fn epsilon(rows: usize, columns: usize) -> Self {
        or_panic(require_rows(rows));
        Self::from_parts(columns, vec![0; rows + 1], Vec::new(), Vec::new())
    }

    /// The unit matrix.
    ///
    /// # Panics
    /// If it is too large for the memory.
    #[track_caller]
    #[doc(alias("speye", "eye"))]
    pub fn identity(order: usize) -> Self {
        or_panic(require_room::<(usize, u32, S)>(order, 1));
        Self::from_sorted(order, order, (0..order).map(|i| (i, i, S::unit())))
    }

    /// The square matrix with this diagonal.
    pub fn from_diagonal(diagonal: &[S]) -> Self {
        let entries = diagonal.iter().enumerate().map(|(i, entry)| (i, i, entry.clone()));
        Self::from_sorted(diagonal.len(), diagonal.len(), entries)
    }

    /// The matrix with these (row, column, entry), in any order. Entries for one position are
    /// combined by ⊕.
    ///
    /// # Errors
    /// If a position lies outside the shape, or the rows are too many for the memory.
    pub fn from_triplets(
        rows: usize,
        columns: usize,
        triplets: impl IntoIterator<Item = (usize, usize, S)>,
    ) -> Result<Self> {
        require_rows(rows)?;
        let triplets: Vec<(usize, usize, S)> = triplets.into_iter().collect();
        match triplets.iter().find(|&&(i, j, _)| i >= rows || j >= columns) {
            Some((i, j, _)) => Err(Error::Invalid(format!(
                "the entry ({i}, {j}) lies outside a {rows}×{columns} matrix"
            ))),
            None => Ok(Self::from_unsorted(rows, columns, triplets)),
        }
    }

    /// A counting sort by rows, and then a sort of each row.
    pub(in crate::matrix) fn from_unsorted(
        rows: usize,
        columns: usize,
        mut triplets: Vec<(usize, usize, S)>,
    ) -> Self {
        if !triplets.is_sorted_by_key(|&(i, _, _)| i) {
            let mut next = vec![0; rows + 1];
            triplets.iter().for_each(|&(i, _, _)| next[i + 1] += 1);
            (1..rows).for_each(|i| next[i] += next[i - 1]);
            let mut by_rows = vec![(0, 0, S::epsilon()); triplets.len()];
            for triplet in triplets {
                let i = triplet.0;
                by_rows[next[i]] = triplet;
                next[i] += 1;
            }
            triplets = by_rows;
        }
        for row in triplets.chunk_by_mut(|a, b| a.0 == b.0) {
            row.sort_unstable_by_key(|&(_, j, _)| j);
        }
        Self::from_sorted(rows, columns, triplets)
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

    /// [`to_dense`](Self::to_dense), or the error.
    ///
    /// # Errors
    /// If it is too large for the memory.
    pub fn try_to_dense(&self) -> Result<Matrix<S>> {
        let mut dense = Matrix::try_filled(self.nrows(), self.columns, S::epsilon())?;
        self.triplets().for_each(|(i, j, entry)| dense[(i, j)] = entry.clone());
        Ok(dense)
    }
}

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// The same matrix without its ε entries.
    #[doc(alias("sparse", "mpsparse"))]
    pub fn to_sparse(&self) -> SparseMatrix<S> {
        let mut builder = Builder::new(self.shape(), self.count_stored());
        for (i, row) in self.0.rows().into_iter().enumerate() {
            builder.go_to_row(i);
            row.iter().enumerate().for_each(|(j, entry)| builder.push(j, entry.clone()));
        }
        builder.finish(self.nrows())
    }

    /// The number of entries other than ε.
    pub(crate) fn count_stored(&self) -> usize {
        self.0.fold(0, |count, entry| count + usize::from(!entry.is_epsilon()))
    }
}

/// The matrix without rows and columns.
impl<S: Dioid> Default for SparseMatrix<S> {
    fn default() -> Self {
        Self::epsilon(0, 0)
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
