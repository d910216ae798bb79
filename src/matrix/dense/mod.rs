//! The algebra of dense matrices and vectors.
//!
//! - `construct`, `access`, `slicing`: constructors, iterators and setters, views and block matrices.
//! - `product`: sums, products and powers. `residuation`: A \ B, B / A and the system A ⊗ x = b.
//! - `argmax`: the product with the index that attains each entry. `gradient`: its backward pass.
//! - `batch`: many products at once.
//! - `span`: the column space and a basis of it.
//! - `structure`: inverses, Kronecker products and the projective norm, of sparse matrices too.
//! - `operators`, `assign_operators`: `+`, `*`, `/`, `&` and their assigning forms.
//! - `vector_conversions`: vectors to and from plain numbers and other carriers.

mod access;
mod argmax;
mod assign_operators;
mod batch;
mod construct;
pub(super) mod gradient;
pub(super) mod operators;
mod product;
mod residuation;
mod slicing;
mod span;
mod structure;
mod vector_conversions;
