//! Hoists or robot arms that carry parts through stations with time windows: in which order
//! should they make their moves, and how fast is the line then?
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
//! Each move is made once a period, and a tank holds one part. A move is known by the index of the
//! station that it lifts from. An order of the moves makes a [P-time](crate::ptime) net. A [`Station`]
//! may have several tanks or share one, and a [`Line`] several hoists and a limit on carriers.

// - `line` is the model: stations, windows, travel times and equipment.
// - `schedule` has the dates of the moves and their checker, and `nets` the P-time net of an order.
// - `best` finds the best order. `problem` states that for the search in `sequence`, and `branching`
//   is a branch and bound for the plain lines on which that is quicker.
mod best;
mod branching;
mod line;
mod nets;
mod problem;
mod schedule;
#[cfg(feature = "serde")]
mod serialization;

pub use best::{BestOrder, SafestOrder};
#[cfg(feature = "formats")]
pub(crate) use line::MOST_STATIONS;
pub use line::{Line, Station};
pub use nets::Rating;
pub use schedule::Schedule;
