//! A P-time event graph as an interval system.

use super::link::Link;
use super::{Conflict, IntervalSystem, Origin, Side, Start};
use crate::cycles::Adjacency;
use crate::net::{Net, Place};
use crate::{Error, Rational, Result};

/// Keeps firing numbers, and their sums along a circuit, inside 64 bits.
const MAX_TOKENS: u64 = u32::MAX as u64;

impl IntervalSystem {
    /// The system of a P-time event graph, whose variables are the start dates of its transitions.
    ///
    /// The duration of a transition shifts the windows that follow it, and keeps its firings apart
    /// unless it is reentrant.
    ///
    /// # Errors
    /// Naming the place, on a weight other than 1, a choice, a place without a producer, and a
    /// bounded place without a consumer.
    pub fn from_net(net: &Net) -> Result<Self> {
        let transitions = net.transitions();
        if let Some(transition) =
            transitions.iter().find(|transition| transition.durations().len() > 1)
        {
            let name = transition.name();
            return Err(Error::Unsupported(format!(
                "transition `{name}` has several durations, but a P-time event graph has no phases"
            )));
        }
        let duration = |index: usize| transitions[index].duration(0);
        let turn = |index: usize| {
            if transitions[index].is_reentrant() { Rational::ZERO } else { duration(index).clone() }
        };
        let mut links: Vec<Link> =
            (0..transitions.len()).map(|index| Link::order(index, turn(index))).collect();
        for (index, place) in net.places().iter().enumerate() {
            let Some((from, to)) = ends(net, place)? else { continue };
            let mut link = |origin: Origin,
                            side: Side,
                            (other, variable): (usize, usize),
                            tokens: u64,
                            stay: &Rational| {
                let (offset, initial) = (stay + duration(other), stay.clone());
                links.push(Link {
                    origin,
                    side,
                    variable,
                    other,
                    delay: tokens as i64,
                    offset,
                    initial,
                });
            };
            link(
                Origin::Place(index),
                Side::Lower,
                (from, to),
                place.tokens(),
                place.window().low(),
            );
            if place.window().high().is_finite() {
                link(
                    Origin::Place(index),
                    Side::Upper,
                    (from, to),
                    place.tokens(),
                    place.window().high(),
                );
            }
            if let Some(capacity) = place.capacity() {
                link(
                    Origin::Room(index),
                    Side::Lower,
                    (to, from),
                    capacity - place.tokens(),
                    &Rational::ZERO,
                );
            }
        }
        let mut system = Self {
            names: transitions.iter().map(|transition| transition.name().to_owned()).collect(),
            arrivals: net.places().iter().map(|place| place.arrivals().to_vec()).collect(),
            links,
            lower: None,
            upper: None,
            deadlock: None,
        };
        let empty: Vec<&Link> = system
            .links
            .iter()
            .filter(|link| link.side == Side::Lower && link.delay == 0)
            .collect();
        let circuit =
            Adjacency::new(transitions.len(), empty.iter().map(|link| (link.other, link.variable)))
                .any_cycle();
        system.deadlock = circuit.map(|arcs| {
            Conflict::deadlock(
                arcs.iter().map(|&arc| system.bound(empty[arc], 1, Start::Free)).collect(),
            )
        });
        Ok(system)
    }
}

/// The producer and the consumer; `None` for a place that only collects tokens.
fn ends(net: &Net, place: &Place) -> Result<Option<(usize, usize)>> {
    let refuse = |fault: &str| Err(Error::Unsupported(format!("place `{}` {fault}", place.name())));
    if let Some(arc) = place.connections().find(|arc| arc.weights() != [1]) {
        let name = net.transitions()[arc.transition()].name();
        return refuse(&format!(
            "has a weight other than 1 on its arc with `{name}`; a P-time event graph needs weights of 1"
        ));
    }
    if place.tokens().max(place.capacity().unwrap_or(0)) > MAX_TOKENS {
        return refuse(&format!("has too large a marking or capacity: the limit is {MAX_TOKENS}"));
    }
    match (place.producers(), place.consumers()) {
        ([from], [to]) => Ok(Some((from.transition(), to.transition()))),
        (_, []) if place.window().high().is_finite() || place.capacity().is_some() => {
            refuse("has no consumer, so its window or capacity must fail; give it one")
        }
        (_, []) => Ok(None),
        ([], [_]) => refuse("has no producer, so it runs out; a P-time event graph needs one"),
        (_, [_]) => refuse("has several producers; a P-time event graph needs exactly one"),
        _ => {
            refuse("is a choice between several consumers; a P-time event graph needs exactly one")
        }
    }
}
