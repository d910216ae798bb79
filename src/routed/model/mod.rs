//! MAP

pub(super) mod canonical;
pub(super) mod routing;
pub(super) mod stations;
