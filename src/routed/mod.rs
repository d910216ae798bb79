//! Weighted routed nets: liveness of nets with choices and joins, continuous and discrete.
//!
//! After Gaujal, "Liveness in Weighted Routed Nets". Each token is routed to one output of its place,
//! in bunches of the arc's weight, and transitions with the same inputs are routed together. Live
//! means live under every fair routing. For an [equal-conflict](crate::net::Net::is_equal_conflict)
//! net that is ordinary liveness, and for any other net it is stricter; there
//! [`RoutedNet::ordinary_liveness`] gives the usual answer.
//!
//! ```
//! use dioid::Budget;
//! use dioid::net::{Net, PlaceSpec};
//! use dioid::routed::{DiscreteLiveness, RoutedNet};
//!
//! // A part that is scrapped never comes back.
//! let net = Net::builder()
//!     .place(PlaceSpec::new("parts").from("reuse").to("reuse").to("scrap").tokens(3))?
//!     .build()?;
//! let routed = RoutedNet::new(&net)?;
//! let DiscreteLiveness::Dead(killing) = routed.liveness(&Budget::default())? else { panic!() };
//! assert_eq!(killing.firings(), [0.into(), 3.into()]);
//! killing.verify(&routed)?;
//! # Ok::<(), dioid::Error>(())
//! ```

mod amount;
mod balance;
mod canonical;
mod continuous;
mod counters;
mod discrete;
mod display;
mod echelon;
mod evolution;
mod killing;
mod ordinary;
mod radius;
mod reduce;
mod routing;
mod skeleton;
mod stable;
mod stations;
mod subnets;
mod table;
mod totals;

pub use canonical::{Canonical, Role};
pub use continuous::{ContinuousLiveness, Leak};
pub use counters::CounterEquations;
pub use discrete::DiscreteLiveness;
pub use killing::Killing;
pub use ordinary::{OrdinaryLiveness, Stall};
pub use radius::Radius;
pub use routing::{Filter, Routing};
pub use stations::{Choice, RoutedNet};
pub use subnets::Proof;
