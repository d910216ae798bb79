//! Corrections for rounding, so that stars and residuals of floats keep their defining properties.
//!
//! - `precision`: recognises max-plus and min-plus floats, and reads them all as max-plus `f64`.
//! - `closure`: a star that diverges only where the exact weight of a circuit is positive.
//! - `reweighting`: the closure on reduced weights, which rounding cannot make diverge.
//! - `residual`: A \ B such that A ⊗ X ≤ B holds for the rounded product.

pub(super) mod closure;
pub(super) mod precision;
pub(super) mod residual;
pub(super) mod reweighting;
