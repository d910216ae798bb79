//! Charts whose horizontal axis is time: dates, stays or periods.

pub(super) mod gantt;
pub(super) mod hoist;
pub(super) mod periods;
pub(super) mod residences;
pub(super) mod resources;
pub(super) mod timeline;
