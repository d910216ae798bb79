//! MAP

pub(super) mod bound;
pub(super) mod conflict;
pub(super) mod constraint_graph;
pub(super) mod descriptor;
mod from_net;
pub(super) mod horizon;
pub(super) mod link;
pub(super) mod round;
pub(super) mod system;
pub(super) mod terms;
pub(super) mod trajectory;
