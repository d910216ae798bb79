//! One matrix applied to many vectors in turn, as in a recurrence. The matrix is packed once, and a
//! step then allocates nothing and chooses nothing. Only dioids of machine numbers have these loops.
//!
//! - `panel`: the packed matrix. `apply`: its product with a vector, or its residual.
//! - `recurrence`: the steps of a linear system. `registers`: those of a small one.
//! - `entry`: the calls, which are compiled once for each machine type.

mod apply;
mod entry;
mod panel;
mod recurrence;
mod registers;

pub(crate) use entry::{Parts, System, pack, step_with_argmax};
pub(crate) use panel::{Action, padded};
pub(crate) use recurrence::{Layout, Signals, Stages, State};
