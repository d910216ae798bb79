//! The token game, without time or routing.

use std::collections::BTreeMap;

use crate::Exhausted;
use crate::net::Net;

/// A net's arcs by transition. A place that nothing takes from is left out: it enables nothing.
pub(super) struct TokenGame {
    pub(super) initial: Vec<u64>,
    /// For each transition, its input places and their weights.
    inputs: Vec<Vec<(usize, u64)>>,
    /// For each transition, the places that it changes and by how much.
    pub(super) changes: Vec<Vec<(usize, i128)>>,
    /// For each place, the transitions that take from it and their weights.
    consumers: Vec<Vec<(usize, u64)>>,
    /// For each place, the transitions whose first input it is.
    first_consumers: Vec<Vec<usize>>,
    sources: Vec<usize>,
}

impl TokenGame {
    /// The net has constant weights and no capacities.
    pub(super) fn new(net: &Net) -> Self {
        let count = net.transitions().len();
        let (mut inputs, mut consumers) = (vec![Vec::new(); count], Vec::new());
        let mut changes = vec![BTreeMap::<usize, i128>::new(); count];
        for (index, place) in net.places().iter().enumerate() {
            consumers.push(
                place.consumers().iter().map(|arc| (arc.transition(), arc.weight(0))).collect(),
            );
            for arc in place.consumers() {
                inputs[arc.transition()].push((index, arc.weight(0)));
                *changes[arc.transition()].entry(index).or_default() -= i128::from(arc.weight(0));
            }
            for arc in place.producers().iter().filter(|_| !place.consumers().is_empty()) {
                *changes[arc.transition()].entry(index).or_default() += i128::from(arc.weight(0));
            }
        }
        let (mut first_consumers, mut sources) = (vec![Vec::new(); consumers.len()], Vec::new());
        for (transition, arcs) in inputs.iter().enumerate() {
            arcs.first()
                .map_or(&mut sources, |&(place, _)| &mut first_consumers[place])
                .push(transition);
        }
        let without_loops =
            |column: BTreeMap<usize, i128>| column.into_iter().filter(|&(_, by)| by != 0).collect();
        Self {
            initial: net.places().iter().map(|place| place.tokens()).collect(),
            changes: changes.into_iter().map(without_loops).collect(),
            inputs,
            consumers,
            first_consumers,
            sources,
        }
    }

    pub(super) fn transition_count(&self) -> usize {
        self.inputs.len()
    }

    #[inline]
    pub(super) fn is_enabled(&self, marking: &[u64], transition: usize) -> bool {
        self.inputs[transition].iter().all(|&(place, weight)| marking[place] >= weight)
    }

    /// Replaces the content of `enabled`.
    pub(super) fn list_enabled(&self, marking: &[u64], enabled: &mut Vec<usize>) {
        enabled.clone_from(&self.sources);
        for (consumers, _) in
            self.first_consumers.iter().zip(marking).filter(|(_, tokens)| **tokens > 0)
        {
            enabled.extend(
                consumers.iter().filter(|&&transition| self.is_enabled(marking, transition)),
            );
        }
    }

    /// Fires a transition that is enabled.
    pub(super) fn fire(&self, marking: &mut [u64], transition: usize) -> Result<(), Exhausted> {
        for &(place, by) in &self.changes[transition] {
            marking[place] = changed(marking[place], by)?;
        }
        Ok(())
    }

    /// The transitions that lack tokens in a place which only such transitions could add to. None of
    /// them can be the first to fire, so they never do. It takes linear time.
    pub(super) fn starved(&self, marking: &[u64]) -> Vec<usize> {
        let short = |arcs: &Vec<(usize, u64)>| {
            arcs.iter().filter(|&&(place, weight)| marking[place] < weight).count()
        };
        let mut lacking: Vec<usize> = self.inputs.iter().map(short).collect();
        let mut pending: Vec<usize> = (0..lacking.len()).filter(|&t| lacking[t] == 0).collect();
        let mut may_grow = vec![false; marking.len()];
        while let Some(transition) = pending.pop() {
            for &(place, by) in &self.changes[transition] {
                if by < 0 || std::mem::replace(&mut may_grow[place], true) {
                    continue;
                }
                for &(consumer, _) in
                    self.consumers[place].iter().filter(|arc| marking[place] < arc.1)
                {
                    lacking[consumer] -= 1;
                    if lacking[consumer] == 0 {
                        pending.push(consumer);
                    }
                }
            }
        }
        (0..lacking.len()).filter(|&transition| lacking[transition] > 0).collect()
    }
}

#[inline]
pub(super) fn changed(tokens: u64, by: i128) -> Result<u64, Exhausted> {
    u64::try_from(i128::from(tokens) + by).map_err(|_| Exhausted::Size)
}

/// Well-spread numbers that are the same in every run (Steele, Lea and Flood's SplitMix).
pub(super) fn split_mix(seed: u64) -> u64 {
    let mut bits = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
