//! Builds a net for the formats that list places, transitions and arcs separately, such as PNML.

use std::collections::{HashMap, HashSet};

use super::error::Fault;
use crate::net::{FreshNames, Net, PlaceSpec, TimeUnit, TransitionSpec};
use crate::{Interval, Rational};

/// A place or a transition of a [`Draft`], by its position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::format) enum Node {
    Place(usize),
    Transition(usize),
}

/// What a node is called, and where it stands in the file.
pub(in crate::format) struct Label {
    pub(in crate::format) name: String,
    /// It is added to a name that several nodes have.
    pub(in crate::format) id: String,
    pub(in crate::format) offset: usize,
}

pub(in crate::format) struct PlaceDraft {
    pub(in crate::format) label: Label,
    pub(in crate::format) tokens: u64,
    pub(in crate::format) window: (Rational, Rational),
    pub(in crate::format) capacity: Option<u64>,
    pub(in crate::format) arrivals: Option<Vec<Rational>>,
    producers: Vec<(usize, u64)>,
    consumers: Vec<(usize, u64)>,
    /// The windows that its arcs ask for.
    asked: Vec<Interval>,
}

pub(in crate::format) struct TransitionDraft {
    pub(in crate::format) label: Label,
    pub(in crate::format) durations: Vec<Rational>,
    pub(in crate::format) is_reentrant: bool,
}

#[derive(Default)]
pub(in crate::format) struct Draft {
    pub(in crate::format) name: Option<String>,
    pub(in crate::format) unit: Option<TimeUnit>,
    pub(in crate::format) places: Vec<PlaceDraft>,
    pub(in crate::format) transitions: Vec<TransitionDraft>,
    /// The position of each arc in its place's list.
    arcs: HashMap<(Node, Node), usize>,
}

impl Draft {
    pub(in crate::format) fn add_place(&mut self, label: Label) -> usize {
        self.places.push(PlaceDraft {
            label,
            tokens: 0,
            window: (Rational::ZERO, Rational::INFINITY),
            capacity: None,
            arrivals: None,
            producers: Vec::new(),
            consumers: Vec::new(),
            asked: Vec::new(),
        });
        self.places.len() - 1
    }

    pub(in crate::format) fn add_transition(&mut self, label: Label) -> usize {
        let durations = vec![Rational::ZERO];
        self.transitions.push(TransitionDraft { label, durations, is_reentrant: false });
        self.transitions.len() - 1
    }

    /// Two arcs between the same nodes add up.
    pub(in crate::format) fn add_arc(
        &mut self,
        from: Node,
        to: Node,
        weight: u64,
    ) -> Result<(), &'static str> {
        let (list, transition) = match (from, to) {
            (Node::Transition(index), Node::Place(place)) => {
                (&mut self.places[place].producers, index)
            }
            (Node::Place(place), Node::Transition(index)) => {
                (&mut self.places[place].consumers, index)
            }
            _ => return Err("an arc must join a place and a transition"),
        };
        let position = *self.arcs.entry((from, to)).or_insert(list.len());
        if position == list.len() {
            list.push((transition, 0));
        }
        let (_, total) = &mut list[position];
        *total = total.checked_add(weight).ok_or("the weight is too large")?;
        Ok(())
    }

    /// An arc of this place says how long its tokens stay.
    pub(in crate::format) fn ask_window(&mut self, place: usize, window: Interval) {
        self.places[place].asked.push(window);
    }

    pub(in crate::format) fn build(self, warnings: &mut Vec<String>) -> Result<Net, Fault> {
        let mut builder = Net::builder();
        if let Some(name) = self.name {
            builder.name(name);
        }
        if let Some(unit) = self.unit {
            builder.unit(unit);
        }
        let transitions =
            distinct_names(self.transitions.iter().map(|transition| &transition.label).collect());
        let places = distinct_names(self.places.iter().map(|place| &place.label).collect());
        for (transition, name) in self.transitions.into_iter().zip(&transitions) {
            let spec = TransitionSpec::new(name)
                .durations(transition.durations)
                .reentrant(transition.is_reentrant);
            builder.transition(spec).map_err(|error| Fault::at(transition.label.offset, error))?;
        }
        for (place, name) in self.places.into_iter().zip(places) {
            let offset = place.label.offset;
            let spec = place.spec(name, &transitions, warnings);
            builder.place(spec).map_err(|error| Fault::at(offset, error))?;
        }
        builder.build().map_err(Fault::whole)
    }
}

impl PlaceDraft {
    fn spec(self, name: String, transitions: &[String], warnings: &mut Vec<String>) -> PlaceSpec {
        let (mut least, mut most) = self.window;
        let lows = self.asked.iter().map(Interval::low);
        if let Some((low, high)) = lows.min().zip(self.asked.iter().map(Interval::high).max()) {
            (least, most) = (least.max(low.clone()), most.min(high.clone()));
        }
        if self.asked.iter().any(|window| *window != self.asked[0]) {
            warnings.push(format!(
                "the arcs of `{name}` have different times, but a place has one window; \
                 [{least:#}, {most:#}] is taken, which covers them all"
            ));
        }
        let mut spec = PlaceSpec::new(name).tokens(self.tokens).window(least, most);
        for (transition, weight) in self.producers {
            spec = spec.from_weighted(&transitions[transition], [weight]);
        }
        for (transition, weight) in self.consumers {
            spec = spec.to_weighted(&transitions[transition], [weight]);
        }
        if let Some(capacity) = self.capacity {
            spec = spec.capacity(capacity);
        }
        match self.arrivals {
            Some(dates) => spec.arrivals(dates),
            None => spec,
        }
    }
}

/// A node goes by its name, and by its id as well where names repeat.
fn distinct_names(labels: Vec<&Label>) -> Vec<String> {
    let mut seen = HashSet::new();
    let names = labels.iter().map(|label| label.name.clone());
    let repeated: HashSet<String> = names.filter(|name| !seen.insert(name.clone())).collect();
    let mut fresh = FreshNames::avoiding_all(seen);
    let distinct = |Label { name, id, .. }: &Label| {
        if repeated.contains(name) { fresh.take(format!("{name} ({id})")) } else { name.clone() }
    };
    labels.into_iter().map(distinct).collect()
}

/// The interval in which a transition of a time Petri net fires.
pub(in crate::format) struct Delay {
    pub(in crate::format) low: Rational,
    pub(in crate::format) high: Rational,
    pub(in crate::format) is_low_open: bool,
}

impl Delay {
    /// Its lower end, with a warning of what that leaves out.
    pub(in crate::format) fn duration(self, name: &str, notes: &mut Notes) -> Rational {
        if self.high.is_finite() && self.high != self.low {
            notes.add(
                "the upper end of an interval is not read: the lower end is the duration",
                name,
            );
        }
        if self.is_low_open {
            notes.add("an open lower end of an interval is taken as closed", name);
        }
        self.low
    }
}

/// Warnings that may concern many nodes, each given once.
#[derive(Default)]
pub(in crate::format) struct Notes {
    /// The text, the first node and the count of all.
    notes: Vec<(String, String, usize)>,
    positions: HashMap<String, usize>,
}

impl Notes {
    pub(in crate::format) fn add(&mut self, text: &str, node: &str) {
        let position = *self.positions.entry(text.to_owned()).or_insert(self.notes.len());
        if position == self.notes.len() {
            self.notes.push((text.to_owned(), node.to_owned(), 0));
        }
        let (_, _, count) = &mut self.notes[position];
        *count += 1;
    }

    pub(in crate::format) fn finish(self, warnings: &mut Vec<String>) {
        for (text, first, count) in self.notes {
            let more = if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
            warnings.push(if first.is_empty() {
                text
            } else {
                format!("{text}; that concerns `{first}`{more}")
            });
        }
    }
}
