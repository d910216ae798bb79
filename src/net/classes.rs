//! The structural classes of Petri nets: event graphs, state machines, free-choice, equal-conflict and
//! workflow nets, among others. Each test takes linear time.

use std::collections::HashMap;

use super::{Connection, Net};
use crate::cycles::{Adjacency, Components};

impl Net {
    /// Whether every place has one producer and one consumer, with any weights.
    pub fn is_event_graph(&self) -> bool {
        self.places.iter().all(|place| place.producers.len() == 1 && place.consumers.len() == 1)
    }

    /// Whether the net is ordinary, and every transition has one input and one output place.
    pub fn is_state_machine(&self) -> bool {
        self.is_ordinary()
            && self.inputs().iter().chain(&self.outputs()).all(|arcs| arcs.len() == 1)
    }

    /// Whether every arc has the weight 1.
    pub fn is_ordinary(&self) -> bool {
        self.places.iter().flat_map(|place| place.connections()).all(|arc| arc.weights == [1])
    }

    /// Whether the net is ordinary, and a place with several consumers is their only input.
    pub fn is_free_choice(&self) -> bool {
        let inputs = self.inputs();
        self.is_ordinary()
            && self.places.iter().all(|place| {
                place.consumers.len() <= 1
                    || place.consumers.iter().all(|arc| inputs[arc.transition].len() == 1)
            })
    }

    /// Whether transitions that share an input place have the same input places and weights.
    pub fn is_equal_conflict(&self) -> bool {
        let groups = self.conflict_groups();
        self.places.iter().all(|place| {
            place
                .consumers
                .windows(2)
                .all(|pair| groups[pair[0].transition] == groups[pair[1].transition])
        })
    }

    /// Whether every place and transition can be reached from every other.
    pub fn is_strongly_connected(&self) -> bool {
        self.is_strongly_connected_with(None)
    }

    /// `link` is a further arc from one place to another.
    fn is_strongly_connected_with(&self, link: Option<(usize, usize)>) -> bool {
        let offset = self.transitions.len();
        let arcs = self.places.iter().enumerate().flat_map(|(index, place)| {
            let node = offset + index;
            let into = place.producers.iter().map(move |arc| (arc.transition, node));
            into.chain(place.consumers.iter().map(move |arc| (node, arc.transition)))
        });
        let arcs = arcs.chain(link.map(|(from, to)| (offset + from, offset + to)));
        Components::of(&Adjacency::new(offset + self.places.len(), arcs)).count() == 1
    }

    /// Whether some transition has several phases.
    pub fn is_cyclo_static(&self) -> bool {
        self.transitions.iter().any(|transition| transition.phases > 1)
    }

    /// Whether some place bounds the stay of its tokens from above.
    pub fn is_p_time(&self) -> bool {
        let is_bounded = |rule: &super::Rule| rule.window.high().is_finite();
        self.places
            .iter()
            .any(|place| place.window.high().is_finite() || place.rules.iter().any(is_bounded))
    }

    /// Whether no place has two producers or two consumers, as the event-graph analyses need.
    #[cfg(feature = "report")]
    pub(crate) fn has_no_choice_or_merge(&self) -> bool {
        self.places.iter().all(|place| place.producers.len() <= 1 && place.consumers.len() <= 1)
    }

    /// The source and the sink of a workflow net: its only place without a producer and its only
    /// one without a consumer, with every node on a path between them.
    #[cfg(feature = "report")]
    pub(crate) fn workflow_ends(&self) -> Option<(usize, usize)> {
        let only = |lacks: fn(&super::Place) -> bool| {
            let mut found = (0..self.places.len()).filter(|&index| lacks(&self.places[index]));
            found.next().filter(|_| found.next().is_none())
        };
        let source = only(|place| place.producers.is_empty())?;
        let sink = only(|place| place.consumers.is_empty())?;
        (source != sink && self.is_strongly_connected_with(Some((sink, source))))
            .then_some((source, sink))
    }

    /// For each transition, the first one that has the same input places and weights.
    pub(crate) fn conflict_groups(&self) -> Vec<usize> {
        let inputs = self.inputs();
        let mut first: HashMap<&[(usize, &[u64])], usize> = HashMap::new();
        inputs.iter().enumerate().map(|(index, arcs)| *first.entry(arcs).or_insert(index)).collect()
    }

    /// Each transition's input places, ascending, with the weights.
    pub(crate) fn inputs(&self) -> Vec<Vec<(usize, &[u64])>> {
        self.by_transition(self.places.iter().map(|place| &place.consumers[..]))
    }

    /// Each transition's output places, ascending, with the weights.
    pub(crate) fn outputs(&self) -> Vec<Vec<(usize, &[u64])>> {
        self.by_transition(self.places.iter().map(|place| &place.producers[..]))
    }

    fn by_transition<'a>(
        &self,
        sides: impl Iterator<Item = &'a [Connection]>,
    ) -> Vec<Vec<(usize, &'a [u64])>> {
        let mut arcs = vec![Vec::new(); self.transitions.len()];
        for (place, side) in sides.enumerate() {
            for arc in side {
                arcs[arc.transition].push((place, &arc.weights[..]));
            }
        }
        arcs
    }
}
