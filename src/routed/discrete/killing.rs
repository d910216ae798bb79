//! A routing under which a net dies, and its checker.

use std::collections::{BTreeMap, BTreeSet};

use crate::budget::Ticker;
use crate::error::confirm;
use crate::order::{IntoTree, Order};
use crate::routed::continuous::verdict::Block;
use crate::routed::reduction::policy_iteration::Sparse;
use crate::routed::reduction::skeleton::Skeleton;
use crate::routed::{RoutedNet, Routing};
use crate::{Budget, Exhausted, Rational, Result};

/// Firings after which a siphon is starved: each of its places is short of tokens for an output that
/// the routing may insist on, and only the transitions that this stops could refill it.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let parts = PlaceSpec::new("parts").from("reuse").to("reuse").to("scrap").tokens(3);
/// let net = Net::builder().place(parts)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let DiscreteLiveness::Dead(killing) = routed.liveness(&budget)? else { panic!() };
/// assert_eq!(killing.firings(), [0.into(), 3.into()]);
/// killing.verify(&routed)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Killing {
    /// By exit; those of the transitions come first.
    counts: Vec<Rational>,
    own: usize,
    /// One for each station of the block.
    pub(in crate::routed) cells: Vec<usize>,
    transitions: Vec<usize>,
    places: Vec<usize>,
}

impl Killing {
    /// The firings of each starved transition, at most; 0 for the others, whose firings do not matter.
    pub fn firings(&self) -> &[Rational] {
        &self.counts[..self.own]
    }

    /// The transitions that never fire again.
    pub fn transitions(&self) -> &[usize] {
        &self.transitions
    }

    /// The places of the siphon.
    pub fn places(&self) -> &[usize] {
        &self.places
    }

    /// For each choice that plays a part: its index, and how often each option is taken.
    pub fn options<'a>(
        &'a self,
        net: &'a RoutedNet<'_>,
    ) -> impl Iterator<Item = (usize, Vec<Rational>)> + 'a {
        self.cells.iter().map(|&cell| &net.stations[net.cells[cell].station]).filter_map(
            |station| {
                Some((
                    station.choice?,
                    station.exits.iter().map(|&exit| self.counts[exit].clone()).collect(),
                ))
            },
        )
    }

    /// A fair routing that does it: those options, in any order, and then each option in turn, the
    /// one of the greatest weight first.
    ///
    /// # Errors
    /// If it is another net's.
    pub fn routing(&self, net: &RoutedNet<'_>) -> Result<Routing> {
        self.verify(net)?;
        let mut routing = Routing::in_turn(net);
        for (choice, counts) in self.options(net) {
            let exits = &net.stations[net.choices()[choice].station].exits;
            let mut cycle: Vec<usize> = (0..exits.len()).collect();
            cycle.order_by_key(|&option| std::cmp::Reverse(net.exits[exits[option]].cost));
            routing.set(choice, counts.into_iter().enumerate(), &cycle)?;
        }
        Ok(routing)
    }

    /// Checks by counting tokens that no starved transition can pass its number of firings. The first
    /// to do so would need tokens that only one of the others could give, by passing its own.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, net: &RoutedNet<'_>) -> Result<()> {
        let fits = self.counts.len() == net.exits.len()
            && self.cells.iter().all(|&cell| cell < net.cells.len());
        confirm(fits && !self.transitions.is_empty(), || {
            "the routing is that of another net".into()
        })?;
        let block: BTreeSet<usize> =
            self.cells.iter().map(|&cell| net.cells[cell].station).into_tree();
        self.cells.iter().try_for_each(|&index| {
            let (cell, name) =
                (&net.cells[index], net.net().places()[net.cells[index].place].name());
            confirm(net.suppliers(index).all(|station| block.contains(&station)), || {
                format!("`{name}` is fed from outside")
            })?;
            let dearest = net.stations[cell.station]
                .exits
                .iter()
                .map(|&exit| net.exits[exit].cost)
                .max()
                .unwrap_or(0);
            let needs = Rational::from(dearest) * Rational::from(cell.weight);
            confirm(net.left(index, cell.tokens, &self.counts) < needs, || {
                format!("`{name}` has enough tokens left")
            })
        })
    }
}

impl RoutedNet<'_> {
    /// What a cell that starts with `tokens` holds after these firings of each exit.
    fn left(&self, cell: usize, tokens: u64, counts: &[Rational]) -> Rational {
        let cell = &self.cells[cell];
        let given: Rational =
            cell.feeders.iter().map(|&(exit, weight)| &counts[exit] * Rational::from(weight)).sum();
        let taken: Rational = self.stations[cell.station]
            .exits
            .iter()
            .map(|&exit| &counts[exit] * Rational::from(self.exits[exit].cost))
            .sum();
        Rational::from(tokens) + given - taken * Rational::from(cell.weight)
    }

    /// The evidence from firings that starve some closed set, on a marking capped at `most` a place.
    pub(in crate::routed) fn killing(&self, trail: &Sparse<Rational>, most: u64) -> Killing {
        let mut counts = vec![Rational::ZERO; self.exits.len()];
        trail.iter().for_each(|(&exit, count)| counts[exit] = count.clone());
        let mut starved = Skeleton::discrete(self, |cell| {
            self.left(cell, self.cells[cell].tokens.min(most), &counts)
        });
        let is_rich =
            |(_, cell): &(&usize, &crate::routed::reduction::skeleton::Cell<Rational>)| {
                cell.tokens >= *starved.nodes[&cell.node].dearest()
            };
        let rich: Vec<usize> =
            starved.cells.iter().filter(is_rich).map(|(&index, _)| index).collect();
        starved.rule_out(rich);
        let mut block =
            starved.split().into_iter().next().expect("the firings starve a closed set");
        let picks: Vec<usize> =
            block.nodes.values().filter_map(|node| node.cells.first().copied()).collect();
        picks.into_iter().for_each(|cell| block.pick(cell));
        let block = block.split().into_iter().next().expect("a closed set has an initial block");
        (0..counts.len())
            .filter(|&exit| !block.nodes.contains_key(&self.exits[exit].station))
            .for_each(|exit| counts[exit] = Rational::ZERO);
        Killing {
            counts,
            own: self.net().transitions().len(),
            transitions: self.transitions_of(block.nodes.keys().copied()),
            places: self.places_of(block.cells.keys().copied()),
            cells: block.cells.keys().copied().collect(),
        }
    }

    /// Fires a block by its policy until it stops. Each firing lowers the worth of the marking.
    pub(super) fn drain(&self, block: &Block, budget: &Budget) -> Result<Killing, Exhausted> {
        let cells = &block.skeleton.cells;
        let mut tokens: BTreeMap<usize, Rational> =
            cells.keys().map(|&cell| (cell, self.cells[cell].tokens.into())).into_tree();
        let (mut trail, mut ticker) = (Sparse::<Rational>::new(), Ticker::new(budget));
        let mut pending: std::collections::VecDeque<usize> = cells.keys().copied().collect();
        while let Some(cell) = pending.pop_front() {
            ticker.tick()?;
            let Some((_, option)) = block.policy.get(&cells[&cell].node) else { continue };
            let exit = self.stations[cells[&cell].node].exits[*option];
            let needs =
                Rational::from(self.exits[exit].cost) * Rational::from(self.cells[cell].weight);
            let firings = (&tokens[&cell] / &needs).floor();
            if firings.is_positive() {
                tokens.entry(cell).and_modify(|left| *left -= &firings * needs);
                for &(fed, weight) in
                    self.exits[exit].outputs.iter().filter(|(fed, _)| cells.contains_key(fed))
                {
                    tokens.entry(fed).and_modify(|left| *left += &firings * Rational::from(weight));
                    pending.push_back(fed);
                }
                *trail.entry(exit).or_default() += firings;
            }
        }
        Ok(self.killing(&trail, u64::MAX))
    }
}
