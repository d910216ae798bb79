//! Parts that keep their tokens under every routing, recognised in polynomial time.
//!
//! This is the rank theorem (Desel and Esparza, "Free Choice Petri Nets", chapter 6), in terms of
//! blocks. Let N be the incidence matrix, with a column per way, and U that of the even routing,
//! with a column per node. A part is *balanced* if U·y = 0 for some y > 0, and N has no greater
//! rank than U. An initial block is irreducible and has y as an eigenvector, so its radius is 1 and
//! it has weights z > 0 on its cells with z·U = 0. The columns of N lie in the span of U, so z·N = 0
//! too: no firing changes the weighted sum of the block's tokens.
//!
//! Conversely, take a part that is conservative but not balanced. Either the even routing has no
//! such y, or some way lies outside the span of U, and then the routing that favours it has none.
//! That routing lets a block leak, and policy iteration over the picks finds it.

use std::collections::BTreeSet;

use super::subnets::{Advice, find_leak};
use crate::order::IntoTree;
use crate::routed::Proof;
use crate::routed::reduction::gaussian_elimination::{Echelon, add_entry};
use crate::routed::reduction::policy_iteration::{self, Form, Sparse};
use crate::routed::reduction::skeleton::{Node, Skeleton};
use crate::{Budget, Exhausted, Rational};

/// A way of a node, by their positions.
type WayIndex = (usize, usize);

impl Skeleton<Rational> {
    /// If some block of the fluid leaks, the cells that were picked on the way there.
    pub(super) fn exact_leak(
        self,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Exhausted> {
        let (machines, others): (Vec<Self>, _) =
            self.split().into_iter().partition(Self::only_moves_tokens);
        proof.invariants += machines.len();
        find_leak(others, Self::advise, proof, budget)
    }

    /// Whether it has no join, and every firing gives as much as it takes, like a state machine.
    pub(in crate::routed) fn only_moves_tokens(&self) -> bool {
        self.nodes.values().all(|node| {
            node.cells.len() == 1
                && node.ways.iter().all(|way| way.gives.values().sum::<Rational>() == way.cost)
        })
    }

    /// Whether a block that holds a whole token can always fire, and so can every one that it feeds.
    /// In a balanced part of this kind, only a block that is empty from the start can starve.
    pub(in crate::routed) fn fires_on_any_token(&self) -> bool {
        self.nodes.values().all(|node| {
            let given: BTreeSet<usize> =
                node.ways.iter().flat_map(|way| way.gives.keys().copied()).into_tree();
            let is_whole = node.ways.iter().all(|way| {
                way.cost == Rational::ONE && way.gives.values().all(Rational::is_integer)
            });
            is_whole && node.feeds.iter().all(|fed| given.contains(fed) || node.cells.contains(fed))
        })
    }

    pub(in crate::routed) fn is_balanced(&self, budget: &Budget) -> Result<bool, Exhausted> {
        if self.only_moves_tokens() {
            return Ok(true);
        }
        let (nodes, ways) = (self.nodes.len(), self.ways());
        // N comes first, since its numbers stay small.
        let by_way = self.incidence(|index, _| [index]);
        if Echelon::of(by_way, ways.len(), budget)?.rank() + 1 != nodes {
            return Ok(false);
        }
        let even = Echelon::of(self.incidence(|_, node| [node]), nodes, budget)?;
        Ok(even.rank() + 1 == nodes && even.null_vector(nodes).iter().all(Rational::is_positive))
    }

    fn advise(&self, budget: &Budget) -> Result<Advice<Rational>, Exhausted> {
        if self.is_balanced(budget)? {
            return Ok(Advice::NoLeak);
        }
        let mut subnet = self.leak_under(None, budget)?;
        if subnet.is_none()
            && let Some(way) = self.way_outside_the_span(budget)?
        {
            subnet = self.leak_under(Some(way), budget)?;
        }
        Ok(subnet.map_or(Advice::None, Advice::TryFirst))
    }

    fn ways(&self) -> Vec<WayIndex> {
        let of_node = |(position, node): (usize, &Node<Rational>)| {
            (0..node.ways.len()).map(move |way| (position, way))
        };
        self.nodes.values().enumerate().flat_map(of_node).collect()
    }

    /// A row per cell. Each way is added to the `columns` for its index and its node's position.
    fn incidence<const N: usize>(
        &self,
        columns: impl Fn(usize, usize) -> [usize; N],
    ) -> Vec<Sparse<Rational>> {
        let cells: Vec<usize> = self.cells.keys().copied().collect();
        let row = |cell: &usize| cells.partition_point(|other| other < cell);
        let nodes: Vec<&Node<Rational>> = self.nodes.values().collect();
        let mut rows = vec![Sparse::new(); cells.len()];
        for (index, (position, way)) in self.ways().into_iter().enumerate() {
            let (node, way) = (nodes[position], &nodes[position].ways[way]);
            for column in columns(index, position) {
                for (cell, amount) in &way.gives {
                    add_entry(&mut rows[row(cell)], column, amount.clone());
                }
                for cell in &node.cells {
                    add_entry(&mut rows[row(cell)], column, -&way.cost);
                }
            }
        }
        rows
    }

    fn way_outside_the_span(&self, budget: &Budget) -> Result<Option<WayIndex>, Exhausted> {
        let nodes = self.nodes.len();
        let both = self.incidence(|index, node| [node, nodes + index]);
        let rest = Echelon::of(both, nodes, budget)?.rest;
        Ok(rest.first().and_then(|row| row.keys().next()).map(|column| self.ways()[column - nodes]))
    }

    /// A subnet that leaks under the even routing, in which the `favoured` way counts twice.
    fn leak_under(
        &self,
        favoured: Option<WayIndex>,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let ids: Vec<usize> = self.nodes.keys().copied().collect();
        let inflow = |&cell: &usize| {
            let mut terms = Sparse::new();
            for feeder in &self.cells[&cell].feeders {
                let (position, ways) =
                    (ids.partition_point(|id| id < feeder), &self.nodes[feeder].ways);
                let again = favoured.filter(|way| way.0 == position).map(|(_, way)| &ways[way]);
                let given: Rational = ways.iter().chain(again).map(|way| way.given(cell)).sum();
                let turns = ways.len() + usize::from(again.is_some());
                add_entry(&mut terms, position, given / Rational::from(turns));
            }
            Form { constant: Rational::ONE, terms }
        };
        let forms = |node: &Node<Rational>| node.cells.iter().map(inflow).collect();
        let totals =
            policy_iteration::least(&self.nodes.values().map(forms).collect::<Vec<_>>(), budget)?;

        let mut unpicked = Vec::new();
        for (node, total) in self.nodes.values().zip(totals) {
            let picked = total.map(|(_, form)| form);
            let others = node.cells.iter().enumerate().filter(|(form, _)| Some(*form) != picked);
            unpicked.extend(others.map(|(_, &cell)| cell));
        }
        let mut subnet = self.clone();
        subnet.rule_out(unpicked);
        Ok((!subnet.nodes.is_empty()).then_some(subnet))
    }
}
