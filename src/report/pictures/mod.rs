//! The report's pictures, as SVG.

mod axis;
mod corners;
mod entries;
mod excerpt;
mod gantt;
mod layout;
mod net;
mod periods;
mod picture;
mod residences;
mod svg;

pub(super) use corners::corners;
pub(super) use entries::entries;
pub(super) use gantt::{Bar, Lane, gantt};
pub(super) use net::{Marked, net};
pub(super) use periods::periods;
pub use picture::Picture;
pub(super) use picture::{ROWS, STYLE, Total};
pub(super) use residences::{Residence, residences};
