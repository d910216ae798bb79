//! Matrices and vectors over a dioid. The entry (i, j) is the weight of the arc from j to i.
//!
//! - `storage`: the dense, sparse and vector types, with their conversions and printing.
//! - `dense`, `sparse`: their algebra: sums, products, powers and residuals.
//! - `paths`: the precedence graph, the Kleene star and optimal paths.
//! - `spectral`: eigenvalues, eigenvectors, the critical graph and the transient.
//! - `assignment`: the permanent, polynomials and the characteristic polynomial.
//! - `float`: corrections of stars and residuals for the rounding of floats.
//! - `serialization`: matrices, paths and spectra under serde.
//!
//! The loops of the dense product and of the star are in `kernel`.

mod assignment;
mod dense;
mod float;
mod paths;
#[cfg(feature = "serde")]
mod serialization;
mod sparse;
mod spectral;
mod storage;

pub use assignment::permanent::Assignment;
pub use assignment::polynomial::Polynomial;
pub use dense::gradient::mul_backward;
pub use paths::best_paths::{PathTree, Paths};
pub use paths::circuit::Circuit;
pub use paths::kleene_star::StarError;
pub use spectral::critical_graph::CriticalComponent;
pub use spectral::spectrum::{Class, Spectrum};
pub(crate) use storage::dimensions::require;
pub use storage::matrix::{Matrix, MatrixBase, MatrixView, MatrixViewMut};
pub use storage::sparse::SparseMatrix;
pub use storage::vector::Vector;
