//! The loops of matrix algebra: vectorised and threaded for the built-in dioids of numbers, which
//! `built_in` recognises, and plain for any other.
//!
//! `sparse/` has the products with a sparse factor, `steps/` those of a recurrence, and `small` those of
//! a few entries. Any other dense product passes down through these layers:
//! - `entry` hands each dioid to its carrier.
//! - `engine` picks a machine type in which the product is exact. `shrink` tries narrower integers.
//!   `range` checks that they leave room for their sums.
//! - `driver` picks a loop for the shape, and splits the work among threads.
//! - `threshold/` proves most terms useless, where the entries allow that.
//! - `gemm/` is the cache-blocked product, the *plain kernel*, and `loops/` has those for special shapes and entries.
//!
//! Built on the product are `closure`, and the residuals of floats: `difference` in max-plus and
//! `quotient` in max-times. Below it, `target` writes sums with their argmax, `simd/` has the vector
//! operations, and `memory/` the views and buffers, with all the crate's `unsafe`.
//!
//! Throughout, A is m × k and B is k × n. The *join* is the ⊕ of the product, max or min, and a
//! *term* is one aᵢₚ ⊗ bₚⱼ.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges unroll, which keeps the sums in registers"
)]

pub(crate) mod built_in;
mod closure;
mod difference;
mod driver;
mod engine;
mod entry;
mod gemm;
mod loops;
pub(crate) mod memory;
mod quotient;
mod range;
mod shrink;
mod simd;
mod small;
pub(crate) mod sparse;
pub(crate) mod steps;
mod target;
#[cfg(test)]
mod tests;
mod threshold;

pub(crate) use entry::{
    Side, accumulate, accumulate_dual, close, residuate, residuate_rounded, with_argmax,
};
pub(crate) use loops::relax;
pub(crate) use memory::grid::{
    unwrap_view, wrap_booleans, wrap_max_times, wrap_view, wrap_view_mut,
};
#[cfg(test)]
pub(crate) use simd::isa::{PINNED, levels};
pub(crate) use small::{dots, scale, small_product, small_product_into, try_collect};
