//! Writes a sparse matrix row by row, and leaves it with no spare memory.

use crate::Dioid;
use crate::kernel::memory::pages;
use crate::matrix::SparseMatrix;

pub(in crate::matrix) struct Builder<S>(SparseMatrix<S>);

impl<S: Dioid> Builder<S> {
    /// With room for the rows, and for so many `entries`.
    pub(in crate::matrix) fn new((rows, columns): (usize, usize), entries: usize) -> Self {
        let mut starts = pages::with_room(rows + 1);
        starts.push(0);
        Self(SparseMatrix::from_parts(
            columns,
            starts,
            pages::with_room(entries),
            pages::with_room(entries),
        ))
    }

    /// Adds an entry to the right of the others of its row, unless it is ε.
    #[inline]
    pub(in crate::matrix) fn push(&mut self, column: usize, entry: S) {
        if entry.is_epsilon() {
            return;
        } else if self.0.is_wide() {
            self.0.high_indices.push((column as u64 >> 32) as u32);
        }
        self.0.indices.push(column as u32);
        self.0.entries.push(entry);
    }

    /// As [`push`](Self::push), but an entry in the column of the last one is combined with it by ⊕.
    #[inline]
    pub(in crate::matrix) fn add(&mut self, column: usize, entry: S) {
        let (first, end) = (self.0.starts[self.0.nrows()], self.0.nnz());
        if first < end && self.0.column_at(end - 1) == column {
            self.0.entries[end - 1] = self.0.entries[end - 1].oplus(&entry);
        } else {
            self.push(column, entry);
        }
    }

    /// Adds the rows of another matrix that is not wide, after a row that has ended.
    pub(in crate::matrix) fn append(&mut self, mut rows: SparseMatrix<S>) {
        let offset = self.0.nnz();
        self.0.starts.extend(rows.starts[1..].iter().map(|start| start + offset));
        self.0.indices.append(&mut rows.indices);
        self.0.entries.append(&mut rows.entries);
    }

    /// Ends all rows before this one.
    #[inline]
    pub(in crate::matrix) fn go_to_row(&mut self, row: usize) {
        while self.0.starts.len() <= row {
            self.0.starts.push(self.0.nnz());
        }
    }

    pub(in crate::matrix) fn finish(mut self, rows: usize) -> SparseMatrix<S> {
        self.go_to_row(rows);
        self.0.indices.shrink_to_fit();
        self.0.high_indices.shrink_to_fit();
        self.0.entries.shrink_to_fit();
        self.0
    }
}

impl<S: Dioid> SparseMatrix<S> {
    /// Of a matrix that is not wide, or has no entries.
    pub(in crate::matrix) fn from_parts(
        columns: usize,
        starts: Vec<usize>,
        indices: Vec<u32>,
        entries: Vec<S>,
    ) -> Self {
        let (high_indices, known) = Default::default();
        Self { columns, starts, indices, high_indices, entries, known }
    }

    /// The positions ascend, and may repeat.
    pub(in crate::matrix) fn from_sorted(
        rows: usize,
        columns: usize,
        triplets: impl IntoIterator<Item = (usize, usize, S)>,
    ) -> Self {
        let triplets = triplets.into_iter();
        let mut builder = Builder::new((rows, columns), triplets.size_hint().0);
        triplets.for_each(|(i, j, entry)| {
            builder.go_to_row(i);
            builder.add(j, entry);
        });
        builder.finish(rows)
    }

    /// The same matrix, if ε has come to be stored.
    pub(in crate::matrix) fn without_epsilons(&self) -> Self {
        let triplets = self.triplets().map(|(i, j, entry)| (i, j, entry.clone()));
        Self::from_sorted(self.nrows(), self.ncols(), triplets)
    }
}
