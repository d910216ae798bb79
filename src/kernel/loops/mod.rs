//! MAP

pub(super) mod argmax;
mod argmax_tiles;
pub(super) mod boolean;
pub(super) mod direct;
pub(super) mod gemv;
pub(super) mod gemv_vector;
pub(super) mod plain;
pub(super) mod range;
pub(super) mod tiny;
pub(super) mod unoptimised;
