//! Corrections for rounding, so that stars and residuals of floats keep their defining properties.
//!
//! - `precision`: recognises the dioids whose ⊗ rounds, and reads them as max-plus or max-times `f64`.
//! - `closure`: a star that diverges only where the exact weight of a circuit lies above e.
//! - `divergence`: the exact search for such circuits.
//! - `reweighting`: the closure on reduced weights, which rounding cannot make diverge.
//! - `residual`: A \ B such that A ⊗ X ≤ B holds for the rounded sums.
//! - `chain`: the residual of a long chain of products, as a recurrence has.
//! - `underflow`: A \ B in max-times, where a product may round to 0.

pub(super) mod chain;
pub(super) mod closure;
mod divergence;
pub(super) mod precision;
pub(super) mod residual;
pub(super) mod reweighting;
pub(super) mod underflow;
