//! Transposes and blocks of sparse matrices. Each is a copy.

use std::ops::RangeBounds;

use super::builder::Builder;
use super::construct::require_rows;
use crate::error::or_panic;
use crate::kernel::memory::pages;
use crate::kernel::memory::slices::{blank, prefetch};
use crate::matrix::SparseMatrix;
use crate::matrix::storage::dimensions::resolve;
use crate::{Dioid, Result};

/// How many entries ahead a transpose asks for the places that it will write.
const AHEAD: usize = 24;

impl<S: Dioid> SparseMatrix<S> {
    /// The transpose, by a counting sort in O(nnz + columns).
    ///
    /// # Panics
    /// If its rows are too many for the memory.
    #[must_use]
    #[track_caller]
    pub fn transpose(&self) -> Self {
        or_panic(self.try_transpose())
    }

    /// [`transpose`](Self::transpose).
    #[must_use]
    #[track_caller]
    pub fn t(&self) -> Self {
        self.transpose()
    }

    pub(in crate::matrix) fn try_transpose(&self) -> Result<Self> {
        let (rows, columns) = self.shape();
        require_rows(columns)?;
        if u32::try_from(rows.max(columns)).is_err() {
            let turned = self.triplets().map(|(i, j, entry)| (j, i, entry.clone()));
            return Ok(Self::from_unsorted(columns, rows, turned.collect()));
        }
        // The counts are offset by two, so that `starts[j + 1]` serves as the cursor of column j, and
        // ends up as the start of the next.
        let mut starts = vec![0; columns + 2];
        self.indices.iter().for_each(|&j| starts[j as usize + 2] += 1);
        (2..starts.len()).for_each(|j| starts[j] += starts[j - 1]);
        let (mut indices, mut entries) = (pages::zeroed(self.nnz()), blank::<S>(self.nnz()));
        for i in 0..rows {
            for position in self.span(i) {
                if let Some(&later) = self.indices.get(position + AHEAD) {
                    prefetch(&indices, starts[later as usize + 1]);
                    prefetch(&entries, starts[later as usize + 1]);
                }
                let cursor = &mut starts[self.indices[position] as usize + 1];
                (indices[*cursor], entries[*cursor]) = (i as u32, self.entries[position].clone());
                *cursor += 1;
            }
        }
        starts.pop();
        Ok(Self::from_parts(rows, starts, indices, entries))
    }

    /// A copy of a block.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![1, Eps, 3; 4, 5, Eps];
    /// assert_eq!(a.to_sparse().slice(.., 1..).to_dense(), matrix![Eps, 3; 5, Eps]);
    /// ```
    ///
    /// # Panics
    /// If the ranges leave the matrix.
    #[must_use]
    #[track_caller]
    #[doc(alias("submatrix"))]
    pub fn slice(&self, rows: impl RangeBounds<usize>, columns: impl RangeBounds<usize>) -> Self {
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
    ) -> Result<Self> {
        let (rows, columns) =
            (resolve(&rows, self.nrows(), "rows")?, resolve(&columns, self.ncols(), "columns")?);
        let most = self.starts[rows.end] - self.starts[rows.start];
        let mut builder = Builder::new((rows.len(), columns.len()), most);
        for (place, i) in rows.clone().enumerate() {
            builder.go_to_row(place);
            for (j, entry) in self.row(i).filter(|(j, _)| columns.contains(j)) {
                builder.push(j - columns.start, entry.clone());
            }
        }
        Ok(builder.finish(rows.len()))
    }

    /// A copy of the given rows and columns, in the given order.
    ///
    /// # Panics
    /// If one does not exist.
    #[must_use]
    #[track_caller]
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let (m, n) = self.shape();
        let mut places: Vec<(usize, usize)> = columns.iter().copied().zip(0..).collect();
        places.sort_unstable();
        if let Some((j, _)) = places.last() {
            assert!(*j < n, "column {j} lies outside a {m}×{n} matrix");
        }
        let mut triplets = Vec::new();
        for (place, &i) in rows.iter().enumerate() {
            for (j, entry) in self.row(i) {
                let from = &places[places.partition_point(|&(column, _)| column < j)..];
                let copies = from.iter().take_while(|&&(column, _)| column == j);
                triplets.extend(copies.map(|&(_, other)| (place, other, entry.clone())));
            }
        }
        Self::from_unsorted(rows.len(), columns.len(), triplets)
    }
}
