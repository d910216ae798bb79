//! Matrices, dense and sparse.

pub(super) mod dense;
pub(super) mod market;
