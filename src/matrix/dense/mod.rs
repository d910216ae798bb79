//! MAP

mod access;
mod argmax;
mod assign_operators;
mod construct;
pub(super) mod gradient;
pub(super) mod operators;
mod product;
mod residuation;
mod slicing;
mod span;
mod structure;
mod vector_conversions;
