//! The layer over SIMD that lets one loop serve every dioid, number type and instruction set.
//!
//! - `isa` dispatches on the instruction set at run time.
//! - `lanes` has the number types and the operations on vectors of them.
//! - `rule` says which ⊕ and ⊗ a product uses.
//! - `accumulator` keeps the running sums of a micro-kernel.
//! - `rounding` has the residual of a sum of floats.

pub(super) mod accumulator;
pub(super) mod isa;
pub(super) mod lanes;
pub(super) mod rounding;
pub(super) mod rule;
