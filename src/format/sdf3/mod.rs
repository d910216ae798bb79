//! SDF3's XML for dataflow graphs.

mod phases;
mod processors;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
