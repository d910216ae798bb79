//! The greatest eigenvalue in one call, and the star that it normalises.

use ndarray::Data;

use super::{Matrix, MatrixBase, SparseMatrix, Spectrum, shifted};
use crate::number::Arithmetic;
use crate::{Dioid, Error, Rational, Result, Tropical};

impl<S: Tropical> Spectrum<S> {
    fn greatest_mean(&self) -> &Rational {
        self.means.iter().max().unwrap_or(const { &Rational::NEG_INFINITY })
    }
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// λ, the greatest mean of a circuit in the dioid's order; ε if there is no circuit. It is the
    /// greatest eigenvalue, and the only one of an irreducible matrix. [`spectrum`](Self::spectrum)
    /// has the others and the eigenvectors.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, Rational, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![1, 5; 2, 3];
    /// assert_eq!(a.eigenvalue()?.value(), Rational::new(7, 2));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square or holds ⊤.
    #[doc(alias("karp", "mpeigen", "spectral_radius", "cycle_mean"))]
    pub fn eigenvalue(&self) -> Result<S::Mean> {
        self.spectrum().map(|spectrum| spectrum.rounded(spectrum.greatest_mean()))
    }

    /// (A − λ)*, whose columns at the critical nodes are the eigenvectors of λ.
    ///
    /// It never holds ⊤: λ is taken off exactly, and floats are rounded only once that is safe.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
    /// assert_eq!(a.normalized_star()?, matrix![0, 1.5; -1.5, 0]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, holds ⊤ or has no circuit.
    #[doc(alias("normalised_star", "metric_matrix"))]
    pub fn normalized_star(&self) -> Result<Matrix<S::Mean>> {
        let spectrum = self.spectrum()?;
        let oriented = |value: &Rational| spectrum.query.orient(value.clone());
        let mean = oriented(spectrum.greatest_mean());
        if !mean.is_finite() {
            return Err(Error::Invalid(
                "the matrix has no circuit, so there is no λ to take off".into(),
            ));
        }
        let potentials: Vec<Rational> = spectrum.classes.potentials.iter().map(oriented).collect();
        let mut paths = shifted::plus(|i, j| self[(i, j)].as_value().exact() - &mean, &potentials)?;
        paths.fill_diagonal(S::Mean::unit());
        Ok(paths)
    }
}

impl<S: Tropical> SparseMatrix<S> {
    /// λ, as [`MatrixBase::eigenvalue`].
    ///
    /// # Errors
    /// If the matrix is not square or holds ⊤.
    pub fn eigenvalue(&self) -> Result<S::Mean> {
        self.spectrum().map(|spectrum| spectrum.rounded(spectrum.greatest_mean()))
    }
}
