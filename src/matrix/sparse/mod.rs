//! The algebra of sparse matrices. The type itself is in `storage::sparse`.
//!
//! - `operations`: reductions, powers, meets, stars and casts, as on dense matrices.
//! - `product`: products with a sparse factor.
//! - `solve`: A \ b and A* ⊗ b, without a dense matrix.

mod operations;
mod product;
mod solve;
