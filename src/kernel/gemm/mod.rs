//! MAP

pub(super) mod blocks;
mod packed;
pub(super) mod packing;
mod pruning;
pub(super) mod tile;
