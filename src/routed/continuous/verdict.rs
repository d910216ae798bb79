//! Liveness of the continuous net, which is structural liveness of the discrete one.

use std::collections::BTreeMap;

use crate::error::confirm;
use crate::order::IntoTree;
use crate::routed::reduction::skeleton::Skeleton;
use crate::routed::{Filter, Proof, RoutedNet};
use crate::{Budget, Exhausted, Rational, Result};

/// The answer of [`RoutedNet::continuous_liveness`].
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// assert!(matches!(routed.continuous_liveness(&budget)?, ContinuousLiveness::Live(_)));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum ContinuousLiveness {
    /// Under every fair filter, the flow through every transition is endless.
    Live(Proof),
    /// The structure is live, but these places form a siphon that is empty, and so stays.
    EmptySiphon(Vec<usize>),
    /// No marking is live.
    Leaks(Leak),
}

/// An initial block whose spectral radius a fair filter brings below 1.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let parts = PlaceSpec::new("parts").from("reuse").to("reuse").to("scrap").tokens(3);
/// let net = Net::builder().place(parts)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let ContinuousLiveness::Leaks(leak) =
///     routed.continuous_liveness(&budget)? else { panic!() };
/// assert_eq!(leak.places(), [0]);
/// leak.verify(&routed)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Leak {
    transitions: Vec<usize>,
    places: Vec<usize>,
    options: Vec<(usize, usize)>,
    filter: Filter,
    totals: Vec<Rational>,
}

impl Leak {
    /// The transitions of the block, which starve.
    pub fn transitions(&self) -> &[usize] {
        &self.transitions
    }

    /// The places that it picks as their inputs. Only the block's transitions feed them.
    pub fn places(&self) -> &[usize] {
        &self.places
    }

    /// The (choice, option) pairs that make it leak. The choices whose every option does as well
    /// are left out, so this is empty if the weights lose tokens by themselves.
    pub fn options(&self) -> &[(usize, usize)] {
        &self.options
    }

    /// A fair filter that favours those options enough.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// Each transition's total flow under that filter; finite in the block.
    pub fn totals(&self) -> &[Rational] {
        &self.totals
    }

    /// Checks that the filter is fair, and that the totals solve the equations of total firings and
    /// are finite in the block. The least solution, which is what happens, is then finite too.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, net: &RoutedNet<'_>) -> Result<()> {
        self.filter.check(net)?;
        confirm(self.filter.shares.iter().flatten().all(Rational::is_positive), || {
            "the filter is not fair".into()
        })?;
        let is_finite = self.totals.len() == net.net().transitions().len()
            && self.transitions.iter().all(|&t| self.totals[t].is_finite());
        confirm(is_finite && !self.transitions.is_empty(), || "no total is finite".into())?;
        let step = net.fluid_step(&self.filter, |transition| self.totals[transition].clone());
        confirm(step.iter().zip(&self.totals).all(|(new, old)| new <= old), || {
            "the totals allow more flow".into()
        })
    }
}

/// A closed set of stations with one cell each.
pub(in crate::routed) struct Block {
    pub(in crate::routed) skeleton: Skeleton<Rational>,
    /// By station: the fewest firings that a unit can be made to cause, and the option for that.
    pub(in crate::routed) policy: BTreeMap<usize, (Rational, usize)>,
}

impl Block {
    pub(in crate::routed) fn new(
        skeleton: Skeleton<Rational>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let policy = skeleton
            .nodes
            .keys()
            .zip(skeleton.least_firings(budget)?)
            .filter_map(|(&station, best)| Some((station, best?)));
        Ok(Self { policy: policy.into_tree(), skeleton })
    }
}

impl RoutedNet<'_> {
    /// Whether some marking makes the discrete net live, which is when no initial block of a
    /// single-input subnet has a routing with a spectral radius below 1 (Gaujal, Theorem 17).
    ///
    /// The verdict is exact. Nested forks, choices and loops are reduced, and conservative nets are
    /// decided by the rank theorem, both in polynomial time; the rest is a search over the inputs of
    /// joins, which can be exponential.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn is_structurally_live(&self, budget: &Budget) -> Result<bool> {
        budget.run(|| {
            Ok(Skeleton::fluid(self, &Rational::ONE)
                .exact_leak(&mut Proof::default(), budget)?
                .is_none())
        })
    }

    /// Liveness of the continuous net: it is [structurally live](Self::is_structurally_live), and no
    /// siphon with an output is empty.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn continuous_liveness(&self, budget: &Budget) -> Result<ContinuousLiveness> {
        budget.run(|| {
            let mut proof = Proof::default();
            if let Some(block) = self.leaking_block(&mut proof, budget)? {
                return Ok(ContinuousLiveness::Leaks(self.leak(&block, budget)?));
            }
            let mut empty = Skeleton::fluid(self, &Rational::ONE);
            empty.rule_out((0..self.cells.len()).filter(|&cell| self.cells[cell].tokens > 0));
            Ok(match empty.split().first() {
                Some(siphon) => {
                    ContinuousLiveness::EmptySiphon(self.places_of(siphon.cells.keys().copied()))
                }
                None => ContinuousLiveness::Live(proof),
            })
        })
    }

    pub(in crate::routed) fn leaking_block(
        &self,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<Option<Block>, Exhausted> {
        let whole = Skeleton::fluid(self, &Rational::ONE);
        let Some(picks) = whole.clone().exact_leak(proof, budget)? else { return Ok(None) };
        let joins = |skeleton: &Skeleton<Rational>| {
            skeleton
                .nodes
                .values()
                .filter_map(|node| node.cells.first().filter(|_| node.cells.len() > 1))
                .copied()
                .collect::<Vec<usize>>()
        };
        let mut subnet = whole.clone();
        for cell in picks.into_iter().rev().chain(joins(&whole)) {
            if subnet.cells.contains_key(&cell) {
                subnet.pick(cell);
            }
        }
        joins(&subnet).into_iter().for_each(|cell| subnet.pick(cell));
        if let Some(block) = first_leak(subnet, budget)? {
            return Ok(Some(block));
        }

        // Copies of one join were picked in different ways. Asking again for each cell settles it.
        let mut subnet = whole;
        while let Some(&cell) = joins(&subnet).first() {
            let mut picked = subnet.clone();
            picked.pick(cell);
            match picked.clone().exact_leak(proof, budget)? {
                Some(_) => subnet = picked,
                None => subnet.rule_out([cell]),
            }
        }
        Ok(Some(first_leak(subnet, budget)?.expect("each pick kept a leak")))
    }

    fn leak(&self, block: &Block, budget: &Budget) -> Result<Leak> {
        let (mut filter, mut options) = (Filter::uniform(self), Vec::new());
        for (station, (own, option)) in &block.policy {
            let Some(choice) = self.stations[*station].choice else { continue };
            let worth = |(cell, weight): (&usize, &Rational)| {
                weight * &block.policy[&block.skeleton.cells[cell].node].0
            };
            let worths: Vec<Rational> = block.skeleton.nodes[station]
                .ways
                .iter()
                .map(|way| way.gives.iter().map(worth).sum())
                .collect();
            // A unit is worth 1 more than what its best option leads to. While the other options
            // together add less than that, each firing still lowers the worth of the marking.
            let excess: Rational = worths.iter().map(|worth| worth - &worths[*option]).sum();
            if worths.iter().any(|worth| worth >= own) {
                options.push((choice, *option));
            }
            let count = Rational::from(worths.len());
            let mut parts = count.clone();
            while parts <= excess {
                parts *= Rational::from(2);
            }
            filter.shares[choice].fill(parts.recip());
            filter.shares[choice][*option] = (&parts - count + Rational::ONE) / parts;
        }
        Ok(Leak {
            transitions: self.transitions_of(block.policy.keys().copied()),
            places: self.places_of(block.skeleton.cells.keys().copied()),
            totals: self.total_flow(&filter, budget)?,
            options,
            filter,
        })
    }
}

fn first_leak(subnet: Skeleton<Rational>, budget: &Budget) -> Result<Option<Block>, Exhausted> {
    for part in subnet.split() {
        let block = Block::new(part, budget)?;
        if block.policy.len() == block.skeleton.nodes.len() {
            return Ok(Some(block));
        }
    }
    Ok(None)
}
