//! The algebra of sparse matrices. The type itself is in `storage::sparse`.
//!
//! - `builder`: writes a matrix row by row. `construct`: the constructors, and dense copies.
//! - `entrywise`: sums, meets, scaling and casts. `slicing`: transposes and blocks.
//! - `product`: products of two sparse matrices, and powers. `mixed`: those with a dense factor or a vector.
//! - `wide`: the products of a matrix with more columns than the kernels can index.
//! - `residuation`: A \ B, B / A and the system A ⊗ x = b.
//! - `interop`: conversions to and from sprs and nalgebra-sparse.
//!
//! Stars and paths are in `paths`, and the loops of the products in `kernel::sparse`.

pub(super) mod builder;
mod construct;
mod entrywise;
#[cfg(any(feature = "sprs", feature = "nalgebra-sparse"))]
mod interop;
mod mixed;
mod product;
mod residuation;
mod slicing;
mod wide;
