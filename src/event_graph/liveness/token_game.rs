//! The token game: fires a subgraph without time, up to given counts or into a deadlock.
//!
//! A worklist holds the transitions whose inputs have changed, and each makes all its enabled
//! firings in one step. At worst the time grows with the number of firings.

use std::collections::VecDeque;

use crate::budget::Ticker;
use crate::cycles::Adjacency;
use crate::event_graph::model::graph::{Channel, Subgraph};
use crate::event_graph::{Deadlock, EventGraph, Shortage};
use crate::{Budget, Exhausted};

/// Times a weight of 64 bits, this still fits the token counts.
pub(super) const MAX_FIRINGS: i128 = 1 << 62;

impl Channel {
    /// The consumer's firings that the tokens are enough for, after these of the producer.
    fn allows(&self, firings: i128) -> i128 {
        self.consume.firing_of(self.tokens + self.produce.before(firings))
    }
}

impl EventGraph<'_> {
    /// Fires `part` alone until each transition has made its `quota`, or until it is stuck. No
    /// firing ever disables another, so the order does not matter.
    pub(in crate::event_graph) fn play(
        &self,
        part: &Subgraph,
        quota: Option<&[i128]>,
        budget: &Budget,
    ) -> Result<Option<Deadlock>, Exhausted> {
        let n = part.transitions.len();
        let (entering, leaving) = (self.entering(part), self.leaving(part));
        let channel = |arc: usize| &self.channels[part.channels[arc]];
        let inputs = |position: usize| {
            entering.from(position).filter(|&(arc, _)| !channel(arc).is_harmless_loop())
        };
        let wanted = |position: usize| quota.map_or(MAX_FIRINGS, |quota| quota[position]);

        let (mut firings, mut is_queued) = (vec![0; n], vec![true; n]);
        let (mut queue, mut ticker) = ((0..n).collect::<VecDeque<usize>>(), Ticker::new(budget));
        while let Some(position) = queue.pop_front() {
            ticker.tick()?;
            is_queued[position] = false;
            let reached = inputs(position)
                .map(|(arc, from)| channel(arc).allows(firings[from]))
                .fold(wanted(position), i128::min);
            if reached >= MAX_FIRINGS {
                return Err(Exhausted::Size);
            }
            if std::mem::replace(&mut firings[position], reached) < reached {
                queue.extend(
                    leaving
                        .from(position)
                        .map(|(_, to)| to)
                        .filter(|&to| !std::mem::replace(&mut is_queued[to], true)),
                );
            }
        }

        let is_stuck = |position: usize| firings[position] < wanted(position);
        let short = (0..part.channels.len()).map(|arc| (arc, part.ends(channel(arc))));
        let short: Vec<(usize, (usize, usize))> = short
            .filter(|&(arc, (from, to))| {
                is_stuck(from) && is_stuck(to) && channel(arc).allows(firings[from]) == firings[to]
            })
            .collect();
        let shortage = |index: usize| {
            let (channel, (from, to)) = (channel(short[index].0), short[index].1);
            Shortage::of(channel, [firings[from], firings[to]])
        };
        let circuit = Adjacency::new(n, short.iter().map(|&(_, ends)| ends)).any_cycle();
        Ok(circuit.map(|arcs| Deadlock::Starved(arcs.into_iter().map(shortage).collect())))
    }
}
