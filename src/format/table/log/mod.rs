//! Reads planned or recorded firing dates: a table with a column per transition, or an event log
//! with a row per event.
//!
//! `read` runs the steps: `layout` interprets the header, `rows` collects the cells, `clock` turns
//! their dates into numbers, and `events` orders them into firings. Dates are parsed by `calendar`
//! (written dates), `numerals` (Unix time and the like) and `zones` (time zones). `hints` holds the
//! columns and date format that the user names, and `typed` parses one more date in the log's
//! notation.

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
pub(crate) use read::ParsedLog;
pub(in crate::format) use read::read;
