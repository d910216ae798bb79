//! Matrices and vectors over a dioid. The entry (i, j) is the weight of the arc from j to i.
//!
//! - `storage`: the dense, sparse and vector types, with their conversions and printing.
//! - `dense`, `sparse`: their algebra: sums, products, powers and residuals.
//! - `paths`: the precedence graph, the Kleene star and optimal paths.
//! - `spectral`: eigenvalues, eigenvectors, the critical graph and the transient.
//! - `assignment`: the permanent, matchings, polynomials and the characteristic polynomial.
//! - `best_fit`: the nearest solution of A ⊗ x = b in the Chebyshev norm.
//! - `float`: corrections of stars and residuals for the rounding of floats.
//! - `scaling`: entries as whole numbers, for the exact solvers of paths and assignments.
//! - `serialization`: matrices, paths and spectra under serde.
//!
//! The loops of the dense product and of the star are in `kernel`.

mod assignment;
mod best_fit;
mod dense;
mod float;
mod paths;
mod scaling;
#[cfg(feature = "serde")]
mod serialization;
mod sparse;
mod spectral;
mod storage;

pub use assignment::matching::Matching;
pub use assignment::permanent::Assignment;
pub use assignment::polynomial::Polynomial;
pub use best_fit::BestFit;
pub use dense::gradient::mul_backward;
pub(crate) use float::chain::{Magnitudes, greatest_residual, rounds};
pub use paths::all_pairs::Paths;
pub use paths::circuit::Circuit;
pub use paths::kleene_star::StarError;
pub use paths::single_source::PathTree;
pub use spectral::critical_graph::CriticalComponent;
pub use spectral::spectrum::{Class, Spectrum};
pub(crate) use storage::dimensions::{require, require_argmax};
pub use storage::matrix::{Matrix, MatrixBase, MatrixView, MatrixViewMut};
pub use storage::sparse::SparseMatrix;
pub use storage::vector::Vector;
