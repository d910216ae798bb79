//! MAP

pub(super) mod least_live;
pub(super) mod sizing;
