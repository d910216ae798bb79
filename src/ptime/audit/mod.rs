//! MAP

mod any_start;
mod any_start_modes;
pub(super) mod log;
mod overtaking;
pub(super) mod violations;
