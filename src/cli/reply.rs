//! The result of a command: its text and status, or an error.

use crate::report::Status;

/// What goes to standard output, and what sets the exit status.
pub(super) struct Reply {
    pub(super) status: Status,
    pub(super) text: String,
}

/// Bad input or usage.
pub(super) type Failure = Box<dyn std::error::Error>;
