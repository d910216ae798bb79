//! The net format of our own.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
