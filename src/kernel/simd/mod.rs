//! MAP

pub(super) mod isa;
pub(super) mod lanes;
pub(super) mod rule;
