//! MAP

pub(super) mod closure;
pub(super) mod precision;
pub(super) mod residual;
pub(super) mod reweighting;
