//! The report's pictures, as SVG.
//!
//! - `nets/` draws nets, and `time/` has the charts of time.
//! - Other charts: `front` (capacity against period), `jitter`, `staircase` (a series), `polynomial`
//!   and `entries` (a matrix).
//! - Shared parts: `picture` is the result, `svg` writes the elements, and `axis` is a scale.

mod axis;
mod entries;
mod front;
mod jitter;
mod nets;
mod picture;
mod polynomial;
mod staircase;
mod svg;
mod time;

pub(in crate::report) use axis::Ticks;
pub(super) use entries::entries;
pub(super) use front::front;
pub(super) use jitter::jitter;
pub(super) use nets::net::{Marked, net};
pub(super) use nets::strip::strip;
pub use picture::Picture;
pub(super) use picture::{STYLE, Total};
pub(super) use polynomial::polynomial;
pub(super) use staircase::staircase;
pub(super) use time::gantt::{Bar, GanttRow, gantt};
pub(super) use time::hoist::hoist;
pub(super) use time::periods::periods;
pub(super) use time::residences::{Residence, residences};
pub(in crate::report) use time::resources::{ResourceRow, resources};
pub(super) use time::timeline::{Span, TimelineRow, timeline};
