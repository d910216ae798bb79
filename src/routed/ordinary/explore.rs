//! The reachability graph, built breadth first, in time linear in its markings and arcs.
//!
//! A bounded net is live exactly when every terminal strong component of that graph holds every
//! transition. A starved siphon on the way ends the search early, in an unbounded net too.

use super::game::TokenGame;
use super::stall::Stall;
use super::store::Store;
use crate::budget::Ticker;
use crate::cycles::{Adjacency, Components};
use crate::{Budget, Exhausted};

/// The first markings are all tested for a starved siphon, which gives the shortest sequence to
/// one. Of the later ones, one in `SAMPLE` is.
const TESTED: usize = 1 << 12;
const SAMPLE: usize = 64;
/// The bytes that one unit of a budget's size stands for.
const UNIT: usize = 100;

/// How a marking was first reached.
#[derive(Clone, Copy)]
struct Arrival {
    from: u32,
    transition: u32,
}

pub(super) struct Exploration<'a> {
    game: &'a TokenGame,
    store: Store,
    arrivals: Vec<Arrival>,
    /// The successors of each marking that has been expanded.
    graph: Adjacency,
    arcs: usize,
}

impl<'a> Exploration<'a> {
    pub(super) fn new(game: &'a TokenGame) -> Self {
        let arrivals = vec![Arrival { from: 0, transition: 0 }];
        Self { game, store: Store::new(game), arrivals, graph: Adjacency::empty(), arcs: 0 }
    }

    /// The markings whose successors are known.
    pub(super) fn expanded(&self) -> usize {
        self.graph.node_count()
    }

    pub(super) fn is_complete(&self) -> bool {
        self.expanded() == self.store.len()
    }

    /// Goes on until `most` markings are expanded, or all, or one has a starved siphon.
    pub(super) fn advance(
        &mut self,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Stall>, Exhausted> {
        let (mut tokens, mut enabled, mut successors) = (Vec::new(), Vec::new(), Vec::new());
        let mut ticker = Ticker::new(budget);
        while self.expanded() < most && !self.is_complete() {
            let marking = self.expanded();
            ticker.tick()?;
            self.store.unpack(marking, &mut tokens);
            self.game.list_enabled(&tokens, &mut enabled);
            if marking < TESTED || marking.is_multiple_of(SAMPLE) || enabled.is_empty() {
                let dead = self.game.starved(&tokens);
                if !dead.is_empty() {
                    return Ok(Some(self.stall(marking, dead)));
                }
            }
            successors.clear();
            for &transition in &enabled {
                ticker.tick()?;
                let next = self.store.after(self.game, (marking, &tokens), transition)?;
                if next == self.arrivals.len() {
                    self.arrivals
                        .push(Arrival { from: marking as u32, transition: transition as u32 });
                    budget.check_size(self.bytes() / UNIT)?;
                }
                successors.push(next);
            }
            self.arcs += successors.len();
            u32::try_from(self.arcs.max(self.store.len() + 2)).map_err(|_| Exhausted::Size)?;
            budget.check_size(self.bytes() / UNIT)?;
            self.graph.push_node(&successors);
        }
        Ok(None)
    }

    /// Twice what is held, since a list doubles as it grows, and room for the components.
    fn bytes(&self) -> usize {
        2 * (self.store.bytes() + 8 * self.arcs + 32 * self.store.len())
    }

    fn ancestors(&self, marking: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(marking), |&later| {
            (later > 0).then(|| self.arrivals[later].from as usize)
        })
    }

    fn stall(&self, marking: usize, dead: Vec<usize>) -> Stall {
        let steps = self.ancestors(marking).filter(|&ancestor| ancestor > 0);
        let mut sequence: Vec<usize> =
            steps.map(|ancestor| self.arrivals[ancestor].transition as usize).collect();
        sequence.reverse();
        Stall { sequence, dead }
    }

    /// A place that can fill without end, if the way to one of the last markings shows it: a marking
    /// that covers an earlier one can be left by the same firings again.
    pub(super) fn growing_place(&self) -> Option<usize> {
        const TRIED: usize = 32;
        let (mut later, mut earlier) = (Vec::new(), Vec::new());
        let frontier = self.expanded()..self.store.len();
        let step = frontier.len().div_ceil(TRIED).max(1);
        frontier.step_by(step).find_map(|marking| {
            self.store.unpack(marking, &mut later);
            self.ancestors(marking).skip(1).find_map(|ancestor| {
                self.store.unpack(ancestor, &mut earlier);
                let covers = earlier.iter().zip(&later).all(|(before, after)| before <= after);
                (0..later.len()).find(|&place| covers && earlier[place] < later[place])
            })
        })
    }

    /// Of a complete graph: the nearest terminal component that lacks a transition, if any does.
    pub(super) fn lacking_component(&self, budget: &Budget) -> Result<Option<Stall>, Exhausted> {
        let components = Components::of(&self.graph);
        let mut is_settled = vec![false; components.count()];
        for marking in 0..self.store.len() {
            let leaves = self.graph.from(marking).any(|(_, next)| !components.same(marking, next));
            is_settled[components.containing(marking)] |= leaves;
        }
        let (mut tokens, mut enabled, mut ticker) = (Vec::new(), Vec::new(), Ticker::new(budget));
        for entry in 0..self.store.len() {
            let component = components.containing(entry);
            if std::mem::replace(&mut is_settled[component], true) {
                continue;
            }
            let mut missing = self.game.transition_count();
            let mut fires = vec![false; missing];
            for member in components.members(component) {
                ticker.tick()?;
                self.store.unpack(member, &mut tokens);
                self.game.list_enabled(&tokens, &mut enabled);
                for &transition in &enabled {
                    missing -= usize::from(!std::mem::replace(&mut fires[transition], true));
                }
                if missing == 0 {
                    break;
                }
            }
            if missing > 0 {
                return Ok(Some(
                    self.stall(entry, (0..fires.len()).filter(|&t| !fires[t]).collect()),
                ));
            }
        }
        Ok(None)
    }
}
