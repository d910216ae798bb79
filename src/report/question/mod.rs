//! MAP

mod series;
pub(super) mod topics;
mod windows;
