//! One hoist or robot arm that carries parts through stations with time windows: in which order
//! should it make its moves, and how fast is the line then?
//!
//! ```
//! use dioid::Budget;
//! use dioid::hoist::{Line, Station};
//!
//! let stations = [
//!     Station::new("load").moving(10),
//!     Station::new("etch").window(60, 90).moving(10),
//!     Station::new("rinse").window(50, 80).moving(10),
//!     Station::new("exit"),
//! ];
//! let line = Line::on_track(stations, [0, 2, 4, 6], 1)?;
//! let best = line.best_order(&Budget::default())?;
//! let schedule = best.schedule.unwrap();
//! assert_eq!((schedule.order(), schedule.period()), (&[0, 2, 1][..], &84.into()));
//! schedule.verify(&line)?;
//! # Ok::<(), dioid::Error>(())
//! ```
//!
//! The hoist makes each move once a period, and a station holds one part. A move is known by the
//! index of the station that it lifts from. An order of the moves makes a [P-time](crate::ptime) net.

// - `line` is the model: stations, windows and travel times.
// - `schedule` takes one order of the moves to its P-time net and its fastest schedule.
// - `best` finds the best order by `branch_and_bound`. The nodes of that search are in
//   `partial_order`, and its integer data and first bounds in `times`.
mod best;
mod branch_and_bound;
mod line;
mod partial_order;
mod schedule;
mod times;

pub use best::BestOrder;
#[cfg(feature = "formats")]
pub(crate) use line::MOST_STATIONS;
pub use line::{Line, Station};
pub use schedule::{Rating, Schedule};
