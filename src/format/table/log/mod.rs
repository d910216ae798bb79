//! Firing dates as people plan and machines record them: a column per transition, or a row per event.

mod clock;
mod events;
mod layout;
mod read;

#[cfg(feature = "report")]
pub(crate) use clock::Clock;
pub(in crate::format) use layout::header;
pub(crate) use read::Logged;
pub(in crate::format) use read::read;
