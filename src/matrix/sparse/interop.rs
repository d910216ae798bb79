//! Sparse matrices to and from sprs and nalgebra-sparse, behind the features of those names.
//!
//! Their matrices hold plain numbers. What they do not store is ε here, and a stored 0 is the number 0.

use crate::matrix::SparseMatrix;
use crate::{Result, Scalar};

impl<S: Scalar> SparseMatrix<S> {
    fn from_numbers<'a>(
        (rows, columns): (usize, usize),
        triplets: impl Iterator<Item = (usize, usize, &'a S::Value)>,
    ) -> Result<Self> {
        let scalars = triplets.map(|(i, j, number)| Ok((i, j, S::from_value(number.clone())?)));
        Self::from_triplets(rows, columns, scalars.collect::<Result<Vec<_>>>()?)
    }

    /// The starts of the rows, the columns and the numbers.
    fn to_numbers(&self) -> (Vec<usize>, Vec<usize>, Vec<S::Value>) {
        let columns = (0..self.nnz()).map(|position| self.column_at(position)).collect();
        (self.starts.clone(), columns, self.iter().map(|entry| entry.as_value().clone()).collect())
    }

    /// A copy of a matrix of sprs, by rows or by columns. What that does not store is ε.
    ///
    /// ```
    /// use dioid::{MinPlus, SparseMatrix};
    /// let theirs = sprs::CsMat::new_csc((2, 2), vec![0, 1, 2], vec![1, 0], vec![3.0, 0.0]);
    /// let ours = SparseMatrix::<MinPlus<f64>>::from_sprs(theirs.view())?;
    /// assert_eq!((ours.get(0, 1), ours.get(0, 0)), (Some(&MinPlus::new(0.0)), None));
    /// assert_eq!(ours.to_sprs(), theirs.to_csr());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// On NaN.
    #[cfg(feature = "sprs")]
    pub fn from_sprs<I: sprs::SpIndex, P: sprs::SpIndex>(
        matrix: sprs::CsMatViewI<'_, S::Value, I, P>,
    ) -> Result<Self> {
        let triplets = matrix.iter_rbr().map(|(number, (i, j))| (i.index(), j.index(), number));
        Self::from_numbers(matrix.shape(), triplets)
    }

    /// A copy of the stored numbers for sprs, by rows. That reads an absent entry as 0.
    #[cfg(feature = "sprs")]
    pub fn to_sprs(&self) -> sprs::CsMat<S::Value> {
        let (starts, columns, numbers) = self.to_numbers();
        sprs::CsMat::new(self.shape(), starts, columns, numbers)
    }

    /// A copy of a matrix of nalgebra-sparse. What that does not store is ε. `CsrMatrix::from`
    /// converts its other formats.
    ///
    /// ```
    /// use dioid::{MaxPlus, SparseMatrix};
    /// let theirs = nalgebra_sparse::CsrMatrix::<f64>::identity(2);
    /// let ours = SparseMatrix::<MaxPlus<f64>>::from_nalgebra_sparse(&theirs)?;
    /// assert_eq!(ours.pow(3).to_nalgebra_sparse(), theirs * 3.0);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// On NaN.
    #[cfg(feature = "nalgebra-sparse")]
    pub fn from_nalgebra_sparse(matrix: &nalgebra_sparse::CsrMatrix<S::Value>) -> Result<Self> {
        Self::from_numbers((matrix.nrows(), matrix.ncols()), matrix.triplet_iter())
    }

    /// A copy of the stored numbers for nalgebra-sparse. That reads an absent entry as 0.
    #[cfg(feature = "nalgebra-sparse")]
    #[allow(clippy::missing_panics_doc, reason = "both crates keep the columns of a row in order")]
    pub fn to_nalgebra_sparse(&self) -> nalgebra_sparse::CsrMatrix<S::Value> {
        let ((m, n), (starts, columns, numbers)) = (self.shape(), self.to_numbers());
        nalgebra_sparse::CsrMatrix::try_from_csr_data(m, n, starts, columns, numbers)
            .expect("the columns of a row ascend")
    }
}
