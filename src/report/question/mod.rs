//! What can be asked: the [`topics`], the refinements for time [`windows`] and for [`series`], and the
//! [`values`] that they take.

mod series;
pub(super) mod topics;
pub(super) mod values;
mod windows;
