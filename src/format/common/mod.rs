//! MAP

pub(super) mod draft;
pub(super) mod error;
pub(super) mod kind;
pub(crate) mod limits;
pub(super) mod losses;
pub(crate) mod names;
pub(super) mod stations;
pub(super) mod words;
pub(super) mod xml;
