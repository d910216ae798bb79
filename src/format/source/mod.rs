//! MAP

mod encoding;
mod foreign;
mod load;
pub(super) mod readers;
mod recognise;
mod sheets;
