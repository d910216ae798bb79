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

// - `model`: the net as an equal-conflict net of clusters, its routings, and its canonical form.
// - `reduction`: reduction rules and linear algebra, shared by the analyses below.
// - `continuous`: structural and continuous liveness, and the spectral radius.
// - `discrete`: liveness of the given marking under every fair routing.
// - `ordinary`: liveness without routing, on the reachability graph.
// - `counters`: the firings under one given routing or filter.
// - `display`: the `Display` implementations.
mod continuous;
mod counters;
mod discrete;
mod display;
mod model;
mod ordinary;
mod reduction;

pub use continuous::spectral_radius::Radius;
pub use continuous::subnets::Proof;
pub use continuous::verdict::{ContinuousLiveness, Leak};
pub use counters::equations::CounterEquations;
pub use discrete::killing::Killing;
pub use discrete::verdict::DiscreteLiveness;
pub use model::canonical::{Canonical, Role};
pub use model::clusters::{Choice, RoutedNet};
pub use model::routing::{Filter, Routing};
pub use ordinary::{OrdinaryLiveness, Stall};
