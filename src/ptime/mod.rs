//! P-time event graphs and interval descriptor systems: will a token die, when and why, and at
//! which periods can the line run? [`repair`] mends a line that cannot, [`Cadence`] asks for a
//! timetable to use, and [`IntervalSystem::audit`] checks a log against the windows.
//!
//! ```
//! use dioid::net::{Net, PlaceSpec};
//! use dioid::ptime::{Compatibility, Horizon, IntervalSystem, Start};
//! use dioid::{Budget, Interval};
//!
//! let net = Net::builder()
//!     .place(PlaceSpec::new("bath").from("dip").to("lift").window(4, 6))?
//!     .place(PlaceSpec::new("hoist").from("lift").to("dip").tokens(1).window(1, 3))?
//!     .build()?;
//! let (system, budget) = (IntervalSystem::from_net(&net)?, Budget::default());
//! assert_eq!(system.periods(&budget)?.range(), Interval::new(5, 9).as_ref());
//!
//! let horizon = Horizon::new(3, Start::Strict);
//! let Compatibility::Compatible(found) = system.compatibility(&horizon, &budget)? else { panic!() };
//! assert_eq!(found.trajectory().dates(0), [1.into(), 6.into(), 11.into()]);
//! assert_eq!(system.first_violation(found.trajectory(), Start::Strict), None);
//! # Ok::<(), dioid::Error>(())
//! ```
//!
//! Firings are numbered from 1 here, as in the literature; those up to 0 lie before the start.

mod audit;
mod bound;
mod branching;
mod cadence;
mod centre;
mod check;
mod compatibility;
mod conflict;
mod descriptor;
mod display;
mod endurance;
mod from_net;
mod horizon;
mod lanes;
mod leaps;
mod link;
mod log;
mod losing;
mod overtaking;
mod periods;
mod phase;
mod phase_modes;
mod refutation;
mod repair;
mod round;
mod solved;
#[cfg(feature = "serde")]
mod stored;
mod system;
mod terms;
mod timetable;
mod trajectory;
mod unrolled;

pub use audit::Audit;
pub use bound::{Bound, Firing, Origin, Side};
pub use cadence::{Cadence, Periodic};
pub use check::Violation;
pub use compatibility::{Compatibility, CycleTimes, Trajectories};
pub use conflict::{Conflict, Run};
pub use descriptor::Descriptor;
pub use horizon::{Horizon, Start};
pub use log::Log;
pub use periods::{Obstruction, PeriodLimit, Periods};
pub use repair::{Change, Remedy, Repair, Terms, repair};
pub use system::{IntervalSystem, SystemType};
pub use timetable::Timetable;
pub use trajectory::Trajectory;
