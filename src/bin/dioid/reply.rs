//! How a command ends.

use dioid::report::Status;

/// What goes to standard output, and what sets the exit status.
pub(crate) struct Reply {
    pub(crate) status: Status,
    pub(crate) text: String,
}

/// Bad input or usage.
pub(crate) type Failure = Box<dyn std::error::Error>;
