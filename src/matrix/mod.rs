//! Matrices and vectors over a dioid.

mod argmax;
mod closure;
mod critical;
mod dense;
mod display;
mod fit;
mod graph;
mod interop;
mod literal;
mod operators;
mod product;
mod residuation;
mod shape;
mod sparse;
mod sparse_product;
mod sparse_solve;
mod spectrum;
mod transient;
mod vector;

pub use closure::{Circuit, StarError};
pub use critical::CriticalComponent;
pub use dense::{Matrix, MatrixBase, MatrixView, MatrixViewMut};
pub(crate) use fit::require;
pub use sparse::SparseMatrix;
pub use spectrum::{Class, Spectrum};
pub use vector::Vector;
