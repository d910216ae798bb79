//! The product loops other than the cache-blocked one, each for a kind of shape or of entry.
//!
//! - `tiny`: all sides from 4 to 8. `direct`: small or thin operands, without packing.
//! - `gemv`: a matrix times a vector, which `gemv_vector` prepares. `dots`: the same, unprepared.
//! - `argmax`: the product with the inner index that attains each entry.
//! - `boolean`: products and closures on bit sets.
//! - `relax`: the scans of a shortest augmenting path.
//! - `plain`: the triple loop, for any dioid.
//! - `unoptimised`: replaces the vectorised loops in a build without optimisation.

pub(super) mod argmax;
pub(super) mod boolean;
pub(super) mod direct;
pub(super) mod dots;
pub(super) mod gemv;
pub(super) mod gemv_vector;
pub(super) mod plain;
pub(crate) mod relax;
pub(super) mod tiny;
pub(super) mod unoptimised;
