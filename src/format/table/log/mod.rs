//! Firing dates as people plan and machines record them: a column per transition, or a row per event.

mod calendar;
mod clock;
mod events;
mod hints;
mod layout;
mod numerals;
mod read;
mod rows;
#[cfg(feature = "report")]
mod typed;
mod zones;

#[cfg(feature = "report")]
pub(crate) use clock::Clock;
pub(in crate::format) use hints::Hints;
pub(in crate::format) use layout::header;
pub(crate) use read::Logged;
pub(in crate::format) use read::read;
