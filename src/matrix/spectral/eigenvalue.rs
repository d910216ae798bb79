//! The greatest eigenvalue λ, which is the maximum cycle mean, and the normalised star (A − λ)*.
//!
//! λ comes from the spectrum, by Howard's algorithm, or in O(n³) from the formula of Karp, "A
//! characterization of the minimum cycle mean in a digraph". Both solvers are in `cycles`.

use ndarray::Data;

use crate::cycles::{NO_ARC, greatest_mean};
use crate::matrix::float::reweighting;
use crate::matrix::{Matrix, MatrixBase, SparseMatrix, Spectrum};
use crate::number::{Arithmetic, Scale};
use crate::{Budget, Dioid, Error, Rational, Result, Scalar, Tropical};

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
    #[doc(alias("mpeigen", "spectral_radius", "cycle_mean"))]
    pub fn eigenvalue(&self) -> Result<S::Mean> {
        self.spectrum().map(|spectrum| spectrum.rounded(spectrum.greatest_mean()))
    }

    /// The same [`eigenvalue`](Self::eigenvalue) by Karp's formula: at most n products with a vector on
    /// the kernel, whatever the entries, and no graph is built. Entries that are not whole multiples of
    /// one unit within 58 bits, as most computed floats are not, fall back on `eigenvalue`.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
    /// assert_eq!(a.karp()?.value(), 3.5);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`eigenvalue`](Self::eigenvalue).
    pub fn karp(&self) -> Result<S::Mean> {
        self.order("Karp's formula")?;
        let sign = if S::ALGEBRA.maximises() { 1 } else { -1 };
        let in_units = |unit: &Rational| {
            let (mut is_whole, is_unscaled) = (true, *unit == Rational::ONE);
            let weights = self.0.map(|entry| {
                let exact = entry.as_value().exact();
                let whole = if is_unscaled { exact } else { exact / unit }
                    .to_integer::<i64>()
                    .filter(|&weight| weight != NO_ARC);
                is_whole &= whole.is_some() || entry.is_epsilon();
                whole.map_or(NO_ARC, |weight| sign * weight)
            });
            is_whole.then(|| (weights, unit.clone()))
        };
        let common = || Scale::of(self.iter().map(|entry| entry.as_value().exact())).factor.recip();
        let whole = in_units(&Rational::ONE).or_else(|| in_units(&common()));
        let Some((weights, unit)) = whole else { return self.eigenvalue() };
        let mean = greatest_mean(weights.view(), &Budget::unlimited())?;
        let mean = mean.map(|mean| mean * unit * Rational::from(sign));
        mean.map_or_else(
            || self.eigenvalue(),
            |mean| Scalar::from_value(Arithmetic::convert(&mean)?),
        )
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
        let mut paths =
            reweighting::plus(|i, j| self[(i, j)].as_value().exact() - &mean, &potentials)?;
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
