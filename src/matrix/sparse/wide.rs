//! A matrix with 2³² columns or more uses few of them. It enters a product without the others.

use crate::Dioid;
use crate::matrix::SparseMatrix;
use crate::{Error, Result};

impl<S: Dioid> SparseMatrix<S> {
    /// The columns that have an entry, ascending, and the matrix of those alone.
    pub(super) fn used_columns(&self) -> Result<(Vec<usize>, Self)> {
        let mut used: Vec<usize> = self.triplets().map(|(_, j, _)| j).collect();
        used.sort_unstable();
        used.dedup();
        let rank = |j: usize| used.partition_point(|&column| column < j);
        let triplets = self.triplets().map(|(i, j, entry)| (i, rank(j), entry.clone()));
        let narrow = Self::from_sorted(self.nrows(), used.len(), triplets);
        if narrow.is_wide() {
            return Err(Error::Unsupported("a factor has entries in 2³² columns or more".into()));
        }
        Ok((used, narrow))
    }

    /// The reverse of [`used_columns`](Self::used_columns), for a matrix with so many `columns`.
    pub(super) fn spread_over(&self, used: &[usize], columns: usize) -> Self {
        let triplets = self.triplets().map(|(i, j, entry)| (i, used[j], entry.clone()));
        Self::from_sorted(self.nrows(), columns, triplets)
    }
}
