//! MAP

mod cursor;
mod hadamard;
pub(super) mod lattice;
mod operators;
mod product;
pub(super) mod repeated;
mod residual;
mod runs;
mod star;
