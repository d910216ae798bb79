//! A system of bounds, and its firings and bounds in the model's own words.

use std::sync::Arc;

use serde::Serialize;

use crate::net::Net;
use crate::ptime::{Bound, Firing, IntervalSystem, Origin, Side};
use crate::report::names::Names;
use crate::report::words::time;
use crate::{Rational, Result};

/// An interval system, and the net that it stands for, if any.
pub(in crate::report::answers) struct Windows {
    pub(in crate::report::answers) system: Arc<IntervalSystem>,
    pub(super) net: Option<Arc<Net>>,
}

#[derive(Serialize)]
pub(super) struct BoundObject<'a> {
    origin: &'static str,
    place: Option<&'a str>,
    side: &'static str,
    firing: String,
    reference: Option<String>,
    offset: &'a Rational,
}

fn side_word(side: Side) -> &'static str {
    if side == Side::Lower { "lower" } else { "upper" }
}

impl Windows {
    pub(in crate::report::answers) fn of_net(net: &Arc<Net>) -> Result<Self> {
        Ok(Self { system: Arc::new(IntervalSystem::from_net(net)?), net: Some(Arc::clone(net)) })
    }

    pub(in crate::report::answers) fn of_bounds(system: &Arc<IntervalSystem>) -> Self {
        Self { system: Arc::clone(system), net: None }
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.system.names().iter().map(String::as_str).collect()
    }

    pub(super) fn name(&self, firing: Firing) -> &str {
        &self.system.names()[firing.variable]
    }

    /// `t3(1)`.
    pub(super) fn firing(&self, firing: Firing) -> String {
        format!("{}({})", self.name(firing), firing.number)
    }

    fn place(&self, bound: &Bound) -> Option<&str> {
        let (Origin::Place(place) | Origin::Room(place)) = bound.origin else { return None };
        self.net.as_ref().map(|net| net.place(place))
    }

    /// What a bound comes from, as the subject of a sentence.
    pub(super) fn source(&self, bound: &Bound) -> String {
        let name = self.name(bound.firing);
        match (bound.origin, self.place(bound)) {
            (Origin::Room(_), Some(place)) => format!("the capacity of {place}"),
            (_, Some(place)) => place.to_owned(),
            (Origin::Order, _) if bound.offset.is_positive() => format!("the duration of {name}"),
            (Origin::Order, _) => format!("the order of {name}"),
            (Origin::Start, _) => "the start at 0".to_owned(),
            (Origin::Fixed, _) => format!("the date of {}", self.firing(bound.firing)),
            _ => format!("the {} bound of {name}", side_word(bound.side)),
        }
    }

    /// `t3(1) ≥ t1(0) + 6`.
    pub(super) fn inequality(&self, bound: &Bound) -> String {
        let firing = self.firing(bound.firing);
        let relation = if bound.side == Side::Lower { '≥' } else { '≤' };
        let Some(reference) = bound.reference else {
            return format!("{firing} {relation} {}", time(&bound.offset));
        };
        let sign = if bound.offset.is_negative() { '-' } else { '+' };
        let (reference, offset) = (self.firing(reference), time(&bound.offset.abs()));
        format!("{firing} {relation} {reference} {sign} {offset}")
    }

    pub(super) fn bound_object<'a>(&'a self, bound: &'a Bound) -> BoundObject<'a> {
        let origin = match bound.origin {
            Origin::Place(_) => "window",
            Origin::Room(_) => "capacity",
            Origin::Order => "order",
            Origin::Start => "start",
            Origin::Fixed => "fixed",
            Origin::Equation => "equation",
        };
        BoundObject {
            origin,
            place: self.place(bound),
            side: side_word(bound.side),
            firing: self.firing(bound.firing),
            reference: bound.reference.map(|reference| self.firing(reference)),
            offset: &bound.offset,
        }
    }

    pub(super) fn bound_objects<'a>(&'a self, bounds: &'a [Bound]) -> Vec<BoundObject<'a>> {
        bounds.iter().map(|bound| self.bound_object(bound)).collect()
    }
}
