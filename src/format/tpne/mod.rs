//! The three formats of TimedPetriNetEditor.

pub(super) mod flowshop;
pub(super) mod json;
pub(super) mod teg;
