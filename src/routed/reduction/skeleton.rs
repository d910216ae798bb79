//! The stations in a form that can be cut down.
//!
//! A set of nodes is *closed* if each has a picked cell whose feeders all lie in the set. A net dies
//! exactly when some closed set can be made to run dry, and the least such sets are the initial blocks
//! of the single-input subnets. Amounts are in firings: a cell's unit is what one firing takes.

use std::collections::BTreeSet;

use super::amount::Amount;
use super::policy_iteration::Sparse;
use super::table::Table;
use crate::Rational;
use crate::cycles::{Adjacency, Components};
use crate::order::IntoTree;
use crate::routed::RoutedNet;

#[derive(Clone, Debug)]
pub(in crate::routed) struct Skeleton<W> {
    pub(in crate::routed) nodes: Table<Node<W>>,
    pub(in crate::routed) cells: Table<Cell<W>>,
    pub(super) next_cell: usize,
}

#[derive(Clone, Debug)]
pub(in crate::routed) struct Node<W> {
    pub(in crate::routed) cells: BTreeSet<usize>,
    pub(in crate::routed) ways: Vec<Way<W>>,
    /// The cells that some exit gives to. A fair routing feeds them even if no way here does.
    pub(in crate::routed) feeds: BTreeSet<usize>,
}

/// One way in which a routing can fire a node.
#[derive(Clone, Debug)]
pub(in crate::routed) struct Way<W> {
    /// The units that it takes from each cell; 1 for fluid.
    pub(in crate::routed) cost: W,
    pub(in crate::routed) gives: Sparse<W>,
    /// The firings of the net's own exits that it stands for; empty for fluid.
    pub(in crate::routed) trail: Sparse<W>,
}

#[derive(Clone, Debug)]
pub(in crate::routed) struct Cell<W> {
    pub(in crate::routed) node: usize,
    pub(in crate::routed) feeders: BTreeSet<usize>,
    /// 0 for fluid, whose structure is all that is asked about.
    pub(in crate::routed) tokens: W,
    /// The net's own cells that picking this one picks.
    pub(in crate::routed) origins: Vec<usize>,
}

impl<W: Amount> Skeleton<W> {
    /// Every firing of a transition gives `factor` times its outputs.
    pub(in crate::routed) fn fluid(net: &RoutedNet<'_>, factor: &W) -> Self {
        Self::new(
            net,
            |_| W::ZERO,
            |exit, mut gives| {
                let scale = if exit < net.net().transitions().len() {
                    factor.clone()
                } else {
                    W::from_exact(&Rational::from(net.exits[exit].cost).recip())
                };
                gives.values_mut().for_each(|weight| *weight = weight.times(&scale));
                Way { cost: W::ONE, gives, trail: Sparse::new() }
            },
        )
    }

    fn new(
        net: &RoutedNet<'_>,
        tokens: impl Fn(usize) -> W,
        way: impl Fn(usize, Sparse<W>) -> Way<W>,
    ) -> Self {
        let units = |&(cell, weight): &(usize, u64)| {
            (
                cell,
                W::from_exact(&(Rational::from(weight) / Rational::from(net.cells[cell].weight))),
            )
        };
        let nodes = net.stations.iter().map(|station| {
            let ways: Vec<Way<W>> = station
                .exits
                .iter()
                .map(|&exit| way(exit, net.exits[exit].outputs.iter().map(units).into_tree()))
                .collect();
            Node {
                cells: station.cells.iter().copied().into_tree(),
                feeds: ways.iter().flat_map(|way| way.gives.keys()).copied().into_tree(),
                ways,
            }
        });
        let cell = |index: usize| Cell {
            node: net.cells[index].station,
            feeders: net.suppliers(index).into_tree(),
            tokens: tokens(index),
            origins: vec![index],
        };
        let cells = (0..net.cells.len()).map(|index| (index, cell(index))).into_tree();
        let mut skeleton =
            Self { nodes: nodes.enumerate().into_tree(), cells, next_cell: net.cells.len() };
        (0..net.stations.len())
            .filter(|&station| net.stations[station].cells.is_empty())
            .for_each(|source| skeleton.exclude(source));
        skeleton
    }

    /// Rules out a cell as a pick. A node that loses its last cell is in no closed set, and neither
    /// are the cells that it feeds.
    pub(in crate::routed) fn rule_out(&mut self, cells: impl IntoIterator<Item = usize>) {
        let mut pending: Vec<usize> = cells.into_iter().collect();
        while let Some(index) = pending.pop() {
            let Some(cell) = self.detach(index) else { continue };
            if self.nodes.get(&cell.node).is_some_and(|node| node.cells.is_empty()) {
                pending
                    .extend(self.nodes.remove(&cell.node).into_iter().flat_map(|node| node.feeds));
            }
        }
    }

    /// Rules out a node as a member of the closed set.
    pub(super) fn exclude(&mut self, node: usize) {
        let gone = self.nodes.remove(&node);
        self.rule_out(gone.into_iter().flat_map(|node| node.cells.into_iter().chain(node.feeds)));
    }

    /// Takes a cell out, with every mention of it.
    pub(super) fn detach(&mut self, index: usize) -> Option<Cell<W>> {
        let cell = self.cells.remove(&index)?;
        for feeder in &cell.feeders {
            if let Some(feeder) = self.nodes.get_mut(feeder) {
                feeder.feeds.remove(&index);
                feeder.ways.iter_mut().for_each(|way| _ = way.gives.remove(&index));
            }
        }
        self.nodes.get_mut(&cell.node).map(|node| node.cells.remove(&index));
        Some(cell)
    }

    /// Leaves a node only this cell.
    pub(in crate::routed) fn pick(&mut self, cell: usize) {
        let others: Vec<usize> = self.nodes[&self.cells[&cell].node]
            .cells
            .iter()
            .copied()
            .filter(|&other| other != cell)
            .collect();
        self.rule_out(others);
    }

    /// The independent parts. An initial block is strongly connected, so a cell that is fed from
    /// another strong component is never picked.
    pub(in crate::routed) fn split(mut self) -> Vec<Self> {
        loop {
            let ids: Vec<usize> = self.nodes.keys().copied().collect();
            let position = |node: usize| ids.partition_point(|&other| other < node);
            let arcs = self.cells.values().flat_map(|cell| {
                cell.feeders.iter().map(|&feeder| (position(feeder), position(cell.node)))
            });
            let components = Components::of(&Adjacency::new(ids.len(), arcs));
            let is_foreign = |cell: &Cell<W>| {
                cell.feeders
                    .iter()
                    .any(|&feeder| !components.same(position(feeder), position(cell.node)))
            };
            let foreign: Vec<usize> = self
                .cells
                .iter()
                .filter(|(_, cell)| is_foreign(cell))
                .map(|(&index, _)| index)
                .collect();
            if foreign.is_empty() {
                let mut parts = vec![
                    Self {
                        nodes: Table::default(),
                        cells: Table::default(),
                        next_cell: self.next_cell
                    };
                    components.count()
                ];
                for (index, cell) in self.cells.into_entries() {
                    parts[components.containing(position(cell.node))].cells.insert(index, cell);
                }
                for (id, node) in self.nodes.into_entries() {
                    parts[components.containing(position(id))].nodes.insert(id, node);
                }
                return parts;
            }
            self.rule_out(foreign);
        }
    }
}

impl Skeleton<Rational> {
    /// Whole firings on this marking of the net's cells.
    pub(in crate::routed) fn discrete(
        net: &RoutedNet<'_>,
        tokens: impl Fn(usize) -> Rational,
    ) -> Self {
        let way = |exit: usize, gives| Way {
            cost: net.exits[exit].cost.into(),
            gives,
            trail: std::iter::once((exit, Rational::ONE)).into_tree(),
        };
        Self::new(net, |cell| tokens(cell) / Rational::from(net.cells[cell].weight), way)
    }
}

impl Node<Rational> {
    /// With fewer units than this in a cell, a routing can keep the node waiting.
    pub(in crate::routed) fn dearest(&self) -> &Rational {
        self.ways.iter().map(|way| &way.cost).max().expect("a node has a way")
    }
}
