//! What is read from files and written to them.

#[cfg(feature = "formats")]
pub(crate) mod formats;
#[cfg(feature = "cli")]
mod logs;
#[cfg(feature = "formats")]
mod printed;
#[cfg(feature = "serde")]
mod serialization;
#[cfg(feature = "formats")]
mod sheets;
#[cfg(feature = "formats")]
mod tools;
#[cfg(feature = "formats")]
mod workbooks;
#[cfg(feature = "formats")]
mod writers;
