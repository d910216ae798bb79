//! MAP

pub(super) mod killing;
pub(super) mod verdict;
