//! The matrix and vector types: how they are stored, converted and printed.
//!
//! - `matrix`: the dense matrix and its views, over ndarray.
//! - `sparse`: the sparse matrix, in compressed rows.
//! - `vector`: the vector.
//! - `dimensions`: checks of shapes.
//! - `literal`: the macros `matrix!` and `vector!`.
//! - `interop`: conversions to and from ndarray and nalgebra, and approximate equality.
//! - `display`: printing.

pub(super) mod dimensions;
mod display;
mod interop;
mod literal;
pub(super) mod matrix;
pub(super) mod sparse;
pub(super) mod vector;
