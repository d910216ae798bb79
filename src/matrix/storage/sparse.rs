//! The sparse matrix type, in compressed sparse row (CSR) form. An entry that is absent is ε.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::Dioid;
use crate::kernel::sparse::Rows;

/// A matrix that stores only the entries other than ε, row by row. A stored 0 is the number 0.
///
/// `+` is ⊕ and `*` is ⊗, with sparse matrices, dense ones and vectors. Each result is that of the
/// dense matrix, bit for bit. An entry takes its own bytes and 4 more, and a row takes 8.
///
/// ```
/// use dioid::{Eps, MaxPlus, SparseMatrix, matrix};
/// let arcs = [(1, 0, 4), (1, 0, 7), (0, 1, 0)].map(|(i, j, weight)| (i, j, MaxPlus::new(weight)));
/// let a = SparseMatrix::from_triplets(2, 2, arcs)?;
/// assert_eq!((&a * &a).to_dense(), matrix![7, Eps; Eps, 7]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone)]
pub struct SparseMatrix<S> {
    pub(in crate::matrix) columns: usize,
    /// Where each row starts, and where the last one ends.
    pub(in crate::matrix) starts: Vec<usize>,
    /// The low 32 bits of each entry's column. The columns of a row ascend.
    pub(in crate::matrix) indices: Vec<u32>,
    /// The other bits, if the matrix [is wide](Self::is_wide).
    pub(in crate::matrix) high_indices: Vec<u32>,
    pub(in crate::matrix) entries: Vec<S>,
    pub(in crate::matrix) known: Known<S>,
}

/// What has been found out about the entries, which never change.
#[derive(Clone)]
pub(in crate::matrix) struct Known<S> {
    is_in_range: OnceLock<bool>,
    /// Whether an entry lies above e.
    pub(in crate::matrix) gains: OnceLock<bool>,
    /// The arcs that leave each node, from the first search for paths on.
    pub(in crate::matrix) transpose: OnceLock<Arc<SparseMatrix<S>>>,
}

impl<S> Default for Known<S> {
    fn default() -> Self {
        Self { is_in_range: OnceLock::new(), gains: OnceLock::new(), transpose: OnceLock::new() }
    }
}

impl<S: Dioid> SparseMatrix<S> {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.nrows(), self.columns)
    }

    /// [`shape`](Self::shape).
    pub fn dim(&self) -> (usize, usize) {
        self.shape()
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.columns
    }

    /// Whether it has as many rows as columns.
    pub fn is_square(&self) -> bool {
        self.nrows() == self.ncols()
    }

    /// The number of stored entries.
    pub fn nnz(&self) -> usize {
        self.entries.len()
    }

    /// Whether a column needs more than 32 bits. The kernels do not take such a matrix.
    pub(in crate::matrix) fn is_wide(&self) -> bool {
        u32::try_from(self.columns).is_err()
    }

    #[inline]
    pub(in crate::matrix) fn span(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// The column of the entry at this position of the storage.
    #[inline]
    pub(in crate::matrix) fn column_at(&self, position: usize) -> usize {
        let high = self.high_indices.get(position).map_or(0, |&high| u64::from(high) << 32);
        (high | u64::from(self.indices[position])) as usize
    }

    /// The position of the first entry of a row that is not to the left of `column`.
    pub(in crate::matrix) fn position_from(&self, row: usize, column: usize) -> usize {
        let Range { mut start, mut end } = self.span(row);
        while start < end {
            let middle = start.midpoint(end);
            if self.column_at(middle) < column { start = middle + 1 } else { end = middle }
        }
        start
    }

    /// The stored entry (i, j); `None` where the matrix is ε, and outside it.
    pub fn get(&self, i: usize, j: usize) -> Option<&S> {
        let position = (i < self.nrows()).then(|| self.position_from(i, j))?;
        let is_stored = position < self.starts[i + 1] && self.column_at(position) == j;
        is_stored.then(|| &self.entries[position])
    }

    /// The stored (column, entry) of a row, ascending.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    #[track_caller]
    pub fn row(&self, i: usize) -> impl ExactSizeIterator<Item = (usize, &S)> + Clone {
        let (rows, columns) = self.shape();
        assert!(i < rows, "row {i} lies outside a {rows}×{columns} matrix");
        self.span(i).map(|position| self.column_at(position)).zip(&self.entries[self.span(i)])
    }

    /// The stored (row, column, entry), row by row.
    #[doc(alias("findnz", "spget"))]
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, &S)> + Clone {
        (0..self.nrows()).flat_map(|i| self.row(i).map(move |(j, entry)| (i, j, entry)))
    }

    /// The stored entries, row by row.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &S> {
        self.entries.iter()
    }

    /// Each stored entry with its (row, column), row by row.
    pub fn indexed_iter(&self) -> impl Iterator<Item = ((usize, usize), &S)> {
        self.triplets().map(|(i, j, entry)| ((i, j), entry))
    }

    /// The view that the kernels take, of a matrix that is not wide.
    #[inline]
    pub(crate) fn rows(&self) -> Rows<'_, S> {
        debug_assert!(!self.is_wide());
        let Self { columns, starts, indices, entries, known, .. } = self;
        Rows { columns: *columns, starts, indices, entries, is_in_range: &known.is_in_range }
    }

    pub(crate) fn order(&self, operation: &'static str) -> crate::Result<usize> {
        super::dimensions::order(self.shape(), operation)
    }
}

impl<S: PartialEq> PartialEq for SparseMatrix<S> {
    fn eq(&self, other: &Self) -> bool {
        (self.columns, &self.starts, &self.indices, &self.high_indices, &self.entries)
            == (other.columns, &other.starts, &other.indices, &other.high_indices, &other.entries)
    }
}

impl<S: Eq> Eq for SparseMatrix<S> {}

impl<S: fmt::Debug> fmt::Debug for SparseMatrix<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let high = self.high_indices.iter().chain(std::iter::repeat(&0));
        let column = |(&low, &high): (&u32, &u32)| u64::from(high) << 32 | u64::from(low);
        f.debug_struct("SparseMatrix")
            .field("columns", &self.columns)
            .field("starts", &self.starts)
            .field("indices", &Vec::from_iter(self.indices.iter().zip(high).map(column)))
            .field("entries", &self.entries)
            .finish()
    }
}
