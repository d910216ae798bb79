//! MAP

mod conflict;
pub(super) mod dates;
