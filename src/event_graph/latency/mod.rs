//! MAP

pub(super) mod backlog;
pub(super) mod periodic_source;
mod steady_state;
