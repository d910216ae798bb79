//! MAP

pub(super) mod equations;
mod evolution;
mod totals;
