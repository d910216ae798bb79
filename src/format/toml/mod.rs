//! The net format of our own.

mod item;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
