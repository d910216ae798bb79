//! Cuts a skeleton down without changing whether some closed set runs dry.
//!
//! - A way that gives at least what another gives is of no use to a hostile routing.
//! - A cell that always gets at least what another of its node gets is never the better pick.
//! - A node with one cell is folded into its feeders. This is a step of Gaussian elimination.
//! - A node with one way, which alone feeds its outputs, hands copies of its cells on to them.
//!
//! These undo forks and joins, choices and merges, and loops, however they nest and whatever their
//! weights, so a well-structured net needs no search at all.

use super::amount::Amount;
use super::policy_iteration::add_scaled;
use super::skeleton::{Cell, Node, Skeleton, Way};
use crate::budget::Ticker;
use crate::{Budget, Exhausted};

/// What differs between fluid and tokens.
pub(in crate::routed) trait Semantics<W: Amount> {
    /// Whether any amount can be split among the ways.
    const IS_FLUID: bool;

    /// Whether the only cell of `node` can be folded away without loss.
    fn may_fold(&self, skeleton: &Skeleton<W>, node: &Node<W>, cell: usize) -> bool;
    /// That cell is being folded away; its own tokens must go somewhere.
    fn fold(&mut self, skeleton: &mut Skeleton<W>, node: &Node<W>, cell: &Cell<W>);
    /// Only `node` feeds this cell of its own. Tells whether that alone runs it dry.
    fn drains(&mut self, node: &Node<W>, index: usize, cell: &Cell<W>) -> bool;
}

impl<W: Amount> Way<W> {
    pub(in crate::routed) fn given(&self, cell: usize) -> W {
        self.gives.get(&cell).cloned().unwrap_or(W::ZERO)
    }

    fn is_as_lean_as(&self, other: &Self) -> bool {
        let same_cost = !self.cost.is_below(&other.cost) && !other.cost.is_below(&self.cost);
        same_cost && self.gives.iter().all(|(&cell, weight)| !other.given(cell).is_below(weight))
    }
}

/// The most new links, and the most ways of a feeder, that a step may make. Cheap steps go first.
const LEVELS: [(usize, usize); 4] = [(0, 0), (16, 0), (64, 8), (4096, 8)];

impl<W: Amount> Skeleton<W> {
    /// Tells whether that already showed a closed set that runs dry.
    pub(in crate::routed) fn reduce<S: Semantics<W>>(
        &mut self,
        semantics: &mut S,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        let (mut level, mut ticker) = (0, Ticker::new(budget));
        while let Some(&(links, ways)) = LEVELS.get(level) {
            let before = (self.nodes.len(), self.cells.len());
            for id in self.nodes.keys().copied().collect::<Vec<usize>>() {
                ticker.tick()?;
                if self.tidy(id, semantics) {
                    return Ok(true);
                }
                let Some(node) = self.nodes.get(&id) else { continue };
                let cell = *node.cells.first().expect("a node has a cell");
                let feeders = || self.cells[&cell].feeders.iter().filter(|&&feeder| feeder != id);
                let growth =
                    |count: usize| count.saturating_sub(1) * node.feeds.len().saturating_sub(1);
                if node.cells.len() == 1 {
                    let stays_small = node.ways.len() == 1
                        || feeders()
                            .all(|feeder| self.nodes[feeder].ways.len() * node.ways.len() <= ways);
                    let is_open = node.ways.iter().all(|way| !way.gives.contains_key(&cell));
                    if growth(feeders().count()) <= links
                        && stays_small
                        && is_open
                        && semantics.may_fold(self, node, cell)
                    {
                        self.fold(id, cell, semantics);
                    }
                } else if S::IS_FLUID
                    && level > 0
                    && growth(node.cells.len()) <= links
                    && self.may_hand_on(id)
                {
                    self.hand_on(id);
                    budget.check_size(self.cells.len())?;
                    budget.check_time()?;
                }
            }
            level = if before == (self.nodes.len(), self.cells.len()) { level + 1 } else { 0 };
        }
        Ok(false)
    }

    /// Drops a node's useless ways and cells. Tells whether it runs dry by itself.
    #[inline(never)]
    fn tidy<S: Semantics<W>>(&mut self, id: usize, semantics: &mut S) -> bool {
        for index in self.nodes.get(&id).map(|node| node.cells.clone()).unwrap_or_default() {
            let (Some(node), Some(cell)) = (self.nodes.get(&id), self.cells.get(&index)) else {
                continue;
            };
            let is_private = cell.feeders.iter().all(|&feeder| feeder == id);
            if is_private && semantics.drains(node, index, cell) {
                return true;
            }
            if is_private
                || node.cells.iter().any(|&other| other != index && self.is_leaner(other, index))
            {
                self.rule_out([index]);
            }
        }
        let Some(node) = self.nodes.get_mut(&id) else { return false };
        if let (1, Some(&own)) = (node.cells.len(), node.cells.first()) {
            // A way that gives back all that it took brings the end no nearer.
            let drains = |way: &Way<W>| way.given(own).is_below(&way.cost);
            if S::IS_FLUID && !node.ways.iter().any(drains) {
                self.exclude(id);
                return false;
            }
            let kept: Vec<bool> = node
                .ways
                .iter()
                .map(|way| {
                    drains(way)
                        || !node
                            .ways
                            .iter()
                            .any(|other| drains(other) && !other.cost.is_below(&way.cost))
                })
                .collect();
            let mut kept = kept.into_iter();
            node.ways.retain(|_| kept.next() == Some(true));
            for way in node.ways.iter_mut().filter(|_| S::IS_FLUID) {
                if let Some(series) = way.gives.remove(&own).map(|again| again.series()) {
                    way.gives.values_mut().for_each(|weight| *weight = weight.times(&series));
                }
            }
        }
        let mut ways: Vec<Way<W>> = Vec::new();
        for way in std::mem::take(&mut node.ways) {
            if !ways.iter().any(|other| other.is_as_lean_as(&way)) {
                ways.retain(|other| !way.is_as_lean_as(other));
                ways.push(way);
            }
        }
        node.ways = ways;
        false
    }

    fn is_leaner(&self, lean: usize, rich: usize) -> bool {
        let (own, other) = (&self.cells[&lean], &self.cells[&rich]);
        let gets_less = |feeder: &usize| {
            self.nodes[feeder].ways.iter().all(|way| !way.given(rich).is_below(&way.given(lean)))
        };
        own.feeders.is_subset(&other.feeders)
            && !other.tokens.is_below(&own.tokens)
            && own.feeders.iter().all(gets_less)
    }

    #[inline(never)]
    fn fold(&mut self, id: usize, index: usize, semantics: &mut impl Semantics<W>) {
        let (mut node, mut cell) =
            self.nodes.remove(&id).zip(self.cells.remove(&index)).expect("both exist");
        node.feeds.remove(&index);
        cell.feeders.remove(&id);
        semantics.fold(self, &node, &cell);
        for fed in &node.feeds {
            let feeders = &mut self.cells.get_mut(fed).expect("a fed cell exists").feeders;
            feeders.remove(&id);
            feeders.extend(&cell.feeders);
        }
        for feeder in &cell.feeders {
            let feeder = self.nodes.get_mut(feeder).expect("a feeder exists");
            feeder.feeds.remove(&index);
            feeder.feeds.extend(&node.feeds);
            for mut way in std::mem::take(&mut feeder.ways) {
                let Some(weight) = way.gives.remove(&index) else {
                    feeder.ways.push(way);
                    continue;
                };
                for (mut longer, next) in std::iter::repeat_n(way, node.ways.len()).zip(&node.ways)
                {
                    add_scaled(&mut longer.gives, &weight, &next.gives);
                    add_scaled(&mut longer.trail, &weight, &next.trail);
                    feeder.ways.push(longer);
                }
            }
        }
    }

    /// Copies of a cell with several feeders might never merge again.
    fn may_hand_on(&self, id: usize) -> bool {
        let node = &self.nodes[&id];
        node.ways.len() == 1
            && node.feeds.is_disjoint(&node.cells)
            && node.feeds.iter().chain(&node.cells).all(|cell| self.cells[cell].feeders.len() == 1)
    }

    #[inline(never)]
    fn hand_on(&mut self, id: usize) {
        let node = self.nodes.remove(&id).expect("it exists");
        for fed in &node.feeds {
            let (old, factor) =
                (self.detach(*fed).expect("a fed cell exists"), node.ways[0].given(*fed));
            for own in &node.cells {
                let (copy, source) = (self.next_cell, self.cells[own].clone());
                self.next_cell += 1;
                for feeder in &source.feeders {
                    let feeder = self.nodes.get_mut(feeder).expect("a feeder exists");
                    feeder.feeds.insert(copy);
                    for way in &mut feeder.ways {
                        let weight = way.given(*own).times(&factor);
                        if !weight.is_nothing() {
                            way.gives.insert(copy, weight);
                        }
                    }
                }
                self.nodes.get_mut(&old.node).expect("a cell has a node").cells.insert(copy);
                self.cells.insert(
                    copy,
                    Cell {
                        node: old.node,
                        origins: [&source.origins[..], &old.origins].concat(),
                        ..source
                    },
                );
            }
        }
        node.cells.into_iter().for_each(|own| _ = self.detach(own));
    }
}
