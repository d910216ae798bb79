//! The cache-blocked product C ← C ⊕ A ⊗ B of large matrices, in O(m·n·k).
//!
//! It is laid out like a BLAS GEMM: Goto and van de Geijn, "Anatomy of high-performance matrix
//! multiplication". From the outer loop inwards:
//! - `blocks` cuts the product into blocks, and schedules them on threads.
//! - `packed` is the macro-kernel, which multiplies by one packed block of B.
//! - `packing` copies the operands into contiguous panels.
//! - `pruning` skips the tiles that cannot change C.
//! - `tile` is the micro-kernel, which keeps a tile of C in registers.

pub(super) mod blocks;
mod packed;
pub(super) mod packing;
mod pruning;
pub(super) mod tile;
