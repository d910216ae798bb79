//! MAP

mod characteristic;
mod jonker_volgenant;
pub(super) mod permanent;
pub(super) mod polynomial;
