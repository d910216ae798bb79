//! MAP

pub(super) mod deadlock;
pub(super) mod firing_circuit;
