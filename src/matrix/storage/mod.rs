//! MAP

pub(super) mod dimensions;
mod display;
mod interop;
mod literal;
pub(super) mod matrix;
pub(super) mod sparse;
pub(super) mod vector;
