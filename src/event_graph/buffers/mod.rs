//! Buffer sizing: the least capacities of the places.
//!
//! - `least_live`: for liveness when the marking may be chosen, in linear time.
//! - `sizing`: for a given period under the model's marking, which is NP-hard.

pub(super) mod least_live;
pub(super) mod sizing;
