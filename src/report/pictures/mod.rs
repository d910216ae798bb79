//! The report's pictures, as SVG.

mod axis;
mod corners;
mod entries;
mod excerpt;
mod fold;
mod front;
mod gantt;
mod hoist;
mod labels;
mod layout;
mod net;
mod periods;
mod picture;
mod residences;
mod staircase;
mod strip;
mod svg;

pub(super) use corners::corners;
pub(super) use entries::entries;
pub(super) use front::front;
pub(super) use gantt::{Bar, Lane, gantt};
pub(super) use hoist::hoist;
pub(super) use net::{Marked, net};
pub(super) use periods::periods;
pub use picture::Picture;
pub(super) use picture::{STYLE, Total};
pub(super) use residences::{Residence, residences};
pub(super) use staircase::staircase;
pub(super) use strip::strip;
