//! The column space of a matrix: the test of membership, and a basis in O(m·n²).
//!
//! A vector b lies in it iff A ⊗ (A \ b) = b. The basis drops each column that passes this test
//! against the others. Butkovič, "Max-linear Systems: Theory and Algorithms", §3.3 and §3.4.

use ndarray::Data;

use crate::matrix::float::precision::precision;
use crate::matrix::{MatrixBase, Vector};
use crate::number::limits;
use crate::{Result, Scalar};

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// Whether `vector` is a combination of the columns. [`solve`](Self::solve) gives its coefficients.
    ///
    /// # Errors
    /// If the shapes do not fit, or on overflow.
    #[doc(alias("contains", "in_span", "column_space"))]
    pub fn spans(&self, vector: &Vector<S>) -> Result<bool> {
        Ok(self.solve(vector)?.is_some())
    }

    /// The columns that the others do not generate, and of proportional ones the first, in O(m·n²).
    /// They generate all the rest. Floats combine as the product rounds.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![0, 0, 0, 1; 0, 2, 5, 1];
    /// let basis = a.basis()?;
    /// assert_eq!(basis, [0, 2]);
    /// assert!(a.select(&[0, 1], &basis).spans(&a.column(1))?);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a difference of two entries overflows, or the columns are too many for the memory.
    #[doc(alias("weak_basis", "extremals", "rank"))]
    pub fn basis(&self) -> Result<Vec<usize>> {
        if self.is_empty() {
            return Ok(Vec::new());
        }
        // The greatest coefficient of one column in another does not depend on the rest, unless it rounds.
        let known =
            precision::<S>().is_none().then(|| self.try_residuate_left(self)).transpose()?;
        let (mut others, mut kept) = (self.to_owned(), Vec::new());
        for j in (0..self.ncols()).rev() {
            limits::check()?;
            let column = self.column(j);
            others.slice_mut(.., j..=j).fill(S::epsilon());
            let coefficients = match &known {
                Some(known) => known.column(j),
                None => others.residuate_vector(&column)?,
            };
            let is_reached = |(row, entry): (ndarray::ArrayView1<'_, S>, &S)| {
                let attains = |(generator, factor): (&S, &S)| {
                    generator.try_otimes(factor).is_ok_and(|term| term == *entry)
                };
                entry.is_epsilon() || row.iter().zip(&coefficients).any(attains)
            };
            if !others.0.rows().into_iter().zip(&column).all(is_reached) {
                others.set_column(j, &column);
                kept.push(j);
            }
        }
        kept.reverse();
        Ok(kept)
    }
}
