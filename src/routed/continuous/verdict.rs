//! Structural liveness, and liveness of the continuous net (Gaujal, "Liveness in Weighted Routed
//! Nets", Theorem 17).
//!
//! The net is structurally live unless `subnets` finds a block that leaks. The continuous net is
//! live if, besides, no siphon is empty. A leak is proved by a fair filter under which the block's
//! total flow is finite.

use std::collections::BTreeMap;

use crate::error::confirm;
use crate::routed::reduction::cluster_net::ClusterNet;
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
        let is_fair = |shares: &Vec<Rational>| {
            shares.iter().all(Rational::is_positive)
                && shares.iter().sum::<Rational>() == Rational::ONE
        };
        confirm(self.filter.shares.iter().all(is_fair), || "the filter is not fair".into())?;
        let is_finite = self.totals.len() == net.net().transitions().len()
            && !self.totals.iter().any(Rational::is_negative)
            && self
                .transitions
                .iter()
                .all(|&t| self.totals.get(t).is_some_and(Rational::is_finite));
        confirm(is_finite && !self.transitions.is_empty(), || "no total is finite".into())?;
        let step = net.fluid_step(&self.filter, |transition| self.totals[transition].clone());
        confirm(step.iter().zip(&self.totals).all(|(new, old)| new <= old), || {
            "the totals allow more flow".into()
        })
    }
}

/// A siphon with one input place for each of its clusters.
pub(in crate::routed) struct Block {
    pub(in crate::routed) subnet: ClusterNet<Rational>,
    /// By cluster: the fewest firings that a unit can be made to cause, and the option for that.
    pub(in crate::routed) policy: BTreeMap<usize, (Rational, usize)>,
}

impl Block {
    pub(in crate::routed) fn new(
        subnet: ClusterNet<Rational>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let policy = subnet
            .clusters
            .keys()
            .zip(subnet.least_firings(budget)?)
            .filter_map(|(&cluster, best)| Some((cluster, best?)));
        Ok(Self { policy: policy.collect(), subnet })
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
            Ok(ClusterNet::fluid(self, &Rational::ONE)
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
            let mut empty = ClusterNet::fluid(self, &Rational::ONE);
            empty.rule_out((0..self.places.len()).filter(|&place| self.places[place].tokens > 0));
            Ok(match empty.split().first() {
                Some(siphon) => ContinuousLiveness::EmptySiphon(
                    self.original_places(siphon.places.keys().copied()),
                ),
                None => ContinuousLiveness::Live(proof),
            })
        })
    }

    pub(in crate::routed) fn leaking_block(
        &self,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<Option<Block>, Exhausted> {
        let whole = ClusterNet::fluid(self, &Rational::ONE);
        let Some(picks) = whole.clone().exact_leak(proof, budget)? else { return Ok(None) };
        let joins = |subnet: &ClusterNet<Rational>| {
            subnet
                .clusters
                .values()
                .filter_map(|cluster| cluster.places.first().filter(|_| cluster.places.len() > 1))
                .copied()
                .collect::<Vec<usize>>()
        };
        let mut subnet = whole.clone();
        for place in picks.into_iter().rev().chain(joins(&whole)) {
            if subnet.places.contains_key(&place) {
                subnet.pick(place);
            }
        }
        joins(&subnet).into_iter().for_each(|place| subnet.pick(place));
        if let Some(block) = first_leak(subnet, budget)? {
            return Ok(Some(block));
        }

        // The copies of one join picked different inputs. A new search for each input settles it.
        let mut subnet = whole;
        while let Some(&place) = joins(&subnet).first() {
            let mut picked = subnet.clone();
            picked.pick(place);
            match picked.clone().exact_leak(proof, budget)? {
                Some(_) => subnet = picked,
                None => subnet.rule_out([place]),
            }
        }
        Ok(Some(first_leak(subnet, budget)?.expect("each pick kept a leak")))
    }

    fn leak(&self, block: &Block, budget: &Budget) -> Result<Leak> {
        let (mut filter, mut options) = (Filter::uniform(self), Vec::new());
        for (cluster, (firings, option)) in &block.policy {
            let Some(choice) = self.clusters[*cluster].choice else { continue };
            let potential = |(place, weight): (&usize, &Rational)| {
                weight * &block.policy[&block.subnet.places[place].cluster].0
            };
            let potentials: Vec<Rational> = block.subnet.clusters[cluster]
                .transitions
                .iter()
                .map(|transition| transition.outputs.iter().map(potential).sum())
                .collect();
            // A unit's potential, the fewest firings that it causes, is 1 more than that of its
            // best option's outputs. While the other options together add less than 1, each firing
            // still lowers the potential of the marking.
            let excess: Rational =
                potentials.iter().map(|potential| potential - &potentials[*option]).sum();
            if potentials.iter().any(|potential| potential >= firings) {
                options.push((choice, *option));
            }
            let count = Rational::from(potentials.len());
            let mut parts = count.clone();
            while parts <= excess {
                parts *= Rational::from(2);
            }
            filter.shares[choice].fill(parts.recip());
            filter.shares[choice][*option] = (&parts - count + Rational::ONE) / parts;
        }
        Ok(Leak {
            transitions: self.original_transitions(block.policy.keys().copied()),
            places: self.original_places(block.subnet.places.keys().copied()),
            totals: self.total_flow(&filter, budget)?,
            options,
            filter,
        })
    }
}

fn first_leak(subnet: ClusterNet<Rational>, budget: &Budget) -> Result<Option<Block>, Exhausted> {
    for part in subnet.split() {
        let block = Block::new(part, budget)?;
        if block.policy.len() == block.subnet.clusters.len() {
            return Ok(Some(block));
        }
    }
    Ok(None)
}
