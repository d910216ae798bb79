//! PNML place/transition nets, as the tools in use write them.
//!
//! Whatever a file holds is read, known to be harmless, warned of, or refused by name.

mod amounts;
mod labels;
mod nodes;
mod read;
mod times;
mod vocabulary;
mod write;

pub(super) use read::read;
pub(super) use write::write;
