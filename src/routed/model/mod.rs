//! The routed net, and how its conflicts are resolved.
//!
//! - `clusters`: the net as an equal-conflict net, on which the routed analyses work.
//! - `routing`: routings of tokens, and filters of fluid.
//! - `canonical`: Gaujal's canonical form.

pub(super) mod canonical;
pub(super) mod clusters;
pub(super) mod routing;
