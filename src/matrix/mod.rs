//! Matrices and vectors over a dioid.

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
