//! Pictures of nets.
//!
//! `net` draws one with `layout` and `labels`, after `excerpt` or `fold` has cut a large one down.
//! `strip` draws a large event graph whole.

mod excerpt;
mod fold;
mod labels;
mod layout;
pub(super) mod net;
pub(super) mod strip;
