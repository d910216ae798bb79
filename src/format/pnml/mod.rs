//! PNML, the exchange format of Petri net tools.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
