//! Checks a log of planned or recorded dates against the windows.
//!
//! - `log`: the input.
//! - `violations`: the audit, which tries each bound at each firing.
//! - `any_start`: infers the marking at which a record began; `any_start_modes` does so under
//!   modes.
//! - `overtaking`: matches entries to exits where a place was not first in, first out.

mod any_start;
mod any_start_modes;
pub(super) mod log;
mod overtaking;
pub(super) mod violations;
