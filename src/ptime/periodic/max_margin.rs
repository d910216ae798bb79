//! The periodic timetable that maximises the least distance of a sojourn time (a *stay*) from the
//! ends of its window, and then the next least: a lexicographic max-min, by one cycle-ratio search
//! a level.
//!
//! A margin s adds s to the weight of both arcs of a window, so the greatest is minus the greatest
//! ratio of a circuit's weight to its number of such arcs. The circuits that attain it fix the stays
//! along them. Those keep s, and the search goes on with the others.

use std::collections::HashMap;

use crate::cycles::{Adjacency, Classes, Components, Digraph, Objective, Query};
use crate::ptime::model::constraint_graph::ConstraintGraph;
use crate::ptime::model::link::Link;
use crate::ptime::{IntervalSystem, Origin, Side};
use crate::{Budget, Rational, Result};

/// The most arcs that the searches after the first may have in all. The stays that are left then
/// keep the last margin.
const EFFORT: usize = 2_000_000;

pub(in crate::ptime) struct Centred {
    pub(super) margin: Rational,
    /// The bounds, each narrowed by the margin that its stay keeps.
    pub(in crate::ptime) offsets: ConstraintGraph,
}

/// `graph` has an arc for each link, and no positive circuit.
pub(in crate::ptime) fn of(
    system: &IntervalSystem,
    graph: &Digraph<Rational>,
    budget: &Budget,
) -> Result<Centred> {
    let mut is_open = has_proper_window(system);
    let mut weights: Vec<Rational> = graph.arcs().map(|arc| arc.weight.clone()).collect();
    let rebuilt = |weights: &[Rational], is_open: &[bool]| {
        let mut copy = Digraph::new(graph.node_count());
        for ((arc, weight), &is_open) in graph.arcs().zip(weights).zip(is_open) {
            copy.push(arc.from, arc.to, weight.clone(), i64::from(is_open).into());
        }
        copy
    };
    let mut margin = None;
    for _ in 0..=EFFORT / graph.arc_count().max(1) {
        if !is_open.contains(&true) {
            break;
        }
        let narrowed = rebuilt(&weights, &is_open);
        let classes =
            Classes::of(&narrowed, &Query::ratio(Objective::Max).with_budget(budget), None)?;
        let ratios = classes.outcomes.iter().filter(|(_, outcome)| !outcome.cycle.is_empty());
        let Some(greatest) = ratios.map(|(_, outcome)| &outcome.value).max() else { break };
        margin.get_or_insert(-greatest);

        // No circuit leaves its component, so each gains as much as it can by itself.
        let ratios = classes.values();
        let mut tight = Vec::new();
        for (index, arc) in
            narrowed.arcs().enumerate().filter(|(_, arc)| classes.components.same(arc.from, arc.to))
        {
            if is_open[index] {
                weights[index] -= &ratios[classes.components.containing(arc.from)];
            }
            if &classes.potentials[arc.from] + &weights[index] == classes.potentials[arc.to] {
                tight.push((arc.from, arc.to));
            }
        }
        let rigid = Components::of(&Adjacency::new(graph.node_count(), tight.into_iter()));
        for (arc, is_open) in graph.arcs().zip(&mut is_open) {
            *is_open &= !rigid.same(arc.from, arc.to);
        }
    }
    let offsets = ConstraintGraph::new(rebuilt(&weights, &is_open), Some(Rational::ZERO), budget)?;
    Ok(Centred { margin: margin.unwrap_or(Rational::INFINITY), offsets })
}

/// For each link, whether it is an end of a window with min < max < ∞.
fn has_proper_window(system: &IntervalSystem) -> Vec<bool> {
    // Equations have no places, so the bounds between two firings make a window.
    let window = |link: &Link| match link.origin {
        Origin::Place(place) => Some((place, link.rule as usize, 0)),
        Origin::Equation => Some((link.variable, link.other, link.delay)),
        _ => None,
    };
    let mut ends = HashMap::new();
    // A bound that counts from the clock comes last, and has the window of an earlier one.
    for link in &system.links {
        ends.entry((window(link), link.side)).or_insert(&link.initial);
    }
    let has_proper_window = |link: &Link| {
        let end = |side: Side| ends.get(&(window(link), side));
        window(link).is_some()
            && end(Side::Lower).zip(end(Side::Upper)).is_some_and(|(low, high)| low < high)
    };
    system.links.iter().map(has_proper_window).collect()
}
