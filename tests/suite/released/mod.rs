//! The two promises: programs written against a release keep working, and its files keep opening.
//!
//! The folder of a release holds files that it read, files that it wrote, and what its command
//! answered. None of them is ever changed, unless an answer there is shown to be wrong.

#[cfg(feature = "cli")]
mod answers;
#[cfg(feature = "formats")]
mod files;
mod interface;
