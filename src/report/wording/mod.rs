//! MAP

pub(super) mod json;
pub(super) mod markup;
pub(super) mod names;
pub(super) mod page;
pub(super) mod status;
pub(super) mod words;
