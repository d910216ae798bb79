//! A routing under which a net dies, and its checker.

use std::collections::{BTreeMap, BTreeSet};

use crate::budget::Ticker;
use crate::error::confirm;
use crate::routed::continuous::verdict::Block;
use crate::routed::reduction::cluster_net::{ClusterNet, Place};
use crate::routed::reduction::policy_iteration::Sparse;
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
    /// By transition of the equal-conflict net; the first `transition_count` are the original ones.
    counts: Vec<Rational>,
    transition_count: usize,
    /// The picked input place of each cluster of the block, as an index of the equal-conflict net.
    pub(in crate::routed) picks: Vec<usize>,
    transitions: Vec<usize>,
    places: Vec<usize>,
}

impl Killing {
    /// The firings of each starved transition, at most; 0 for the others, whose firings do not matter.
    pub fn firings(&self) -> &[Rational] {
        &self.counts[..self.transition_count]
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
        self.picks.iter().map(|&place| &net.clusters[net.places[place].cluster]).filter_map(
            |cluster| {
                Some((
                    cluster.choice?,
                    cluster
                        .transitions
                        .iter()
                        .map(|&transition| self.counts[transition].clone())
                        .collect(),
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
            let transitions = &net.clusters[net.choices()[choice].cluster].transitions;
            let mut cycle: Vec<usize> = (0..transitions.len()).collect();
            cycle.sort_by_key(|&option| {
                std::cmp::Reverse(net.transitions[transitions[option]].cost)
            });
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
        let fits = self.counts.len() == net.transitions.len()
            && self.counts.iter().all(|count| count.is_integer() && !count.is_negative())
            && self.transition_count == net.net().transitions().len()
            && self.picks.iter().all(|&place| place < net.places.len());
        confirm(fits && !self.transitions.is_empty(), || {
            "the routing is that of another net".into()
        })?;
        let block: BTreeSet<usize> =
            self.picks.iter().map(|&place| net.places[place].cluster).collect();
        let starved = net.original_transitions(block.iter().copied());
        let is_named = self.transitions.iter().all(|t| starved.binary_search(t).is_ok())
            && self.places == net.original_places(self.picks.iter().copied());
        confirm(is_named, || "the siphon has other places or transitions".into())?;
        self.picks.iter().try_for_each(|&index| {
            let (place, name) =
                (&net.places[index], net.net().places()[net.places[index].origin].name());
            confirm(net.producing_clusters(index).all(|cluster| block.contains(&cluster)), || {
                format!("`{name}` is fed from outside")
            })?;
            let max_cost = net.clusters[place.cluster]
                .transitions
                .iter()
                .map(|&transition| net.transitions[transition].cost)
                .max()
                .unwrap_or(0);
            let needs = Rational::from(max_cost) * Rational::from(place.weight);
            confirm(net.left(index, place.tokens, &self.counts) < needs, || {
                format!("`{name}` has enough tokens left")
            })
        })
    }
}

impl RoutedNet<'_> {
    /// What a place that starts with `tokens` holds after these firings of each transition.
    fn left(&self, place: usize, tokens: u64, counts: &[Rational]) -> Rational {
        let place = &self.places[place];
        let given: Rational = place
            .producers
            .iter()
            .map(|&(transition, weight)| &counts[transition] * Rational::from(weight))
            .sum();
        let taken: Rational = self.clusters[place.cluster]
            .transitions
            .iter()
            .map(|&transition| {
                &counts[transition] * Rational::from(self.transitions[transition].cost)
            })
            .sum();
        Rational::from(tokens) + given - taken * Rational::from(place.weight)
    }

    /// The evidence from firings that starve some siphon, on a marking capped at `most` a place.
    pub(in crate::routed) fn killing(&self, parikh: &Sparse<Rational>, most: u64) -> Killing {
        let mut counts = vec![Rational::ZERO; self.transitions.len()];
        parikh.iter().for_each(|(&transition, count)| counts[transition] = count.clone());
        let mut starved = ClusterNet::discrete(self, |place| {
            self.left(place, self.places[place].tokens.min(most), &counts)
        });
        let has_enough = |(_, place): &(&usize, &Place<Rational>)| {
            place.tokens >= *starved.clusters[&place.cluster].max_cost()
        };
        let sufficient: Vec<usize> =
            starved.places.iter().filter(has_enough).map(|(&index, _)| index).collect();
        starved.rule_out(sufficient);
        let mut block =
            starved.split().into_iter().next().expect("the firings starve a closed set");
        let picks: Vec<usize> =
            block.clusters.values().filter_map(|cluster| cluster.places.first().copied()).collect();
        picks.into_iter().for_each(|place| block.pick(place));
        let block = block.split().into_iter().next().expect("a closed set has an initial block");
        (0..counts.len())
            .filter(|&transition| {
                !block.clusters.contains_key(&self.transitions[transition].cluster)
            })
            .for_each(|transition| counts[transition] = Rational::ZERO);
        Killing {
            counts,
            transition_count: self.net().transitions().len(),
            transitions: self.original_transitions(block.clusters.keys().copied()),
            places: self.original_places(block.places.keys().copied()),
            picks: block.places.keys().copied().collect(),
        }
    }

    /// Fires a block by its policy until it stops, which it does since each firing lowers the
    /// potential of the marking.
    pub(super) fn drain(&self, block: &Block, budget: &Budget) -> Result<Killing, Exhausted> {
        let places = &block.subnet.places;
        let mut tokens: BTreeMap<usize, Rational> =
            places.keys().map(|&place| (place, self.places[place].tokens.into())).collect();
        let (mut parikh, mut ticker) = (Sparse::<Rational>::new(), Ticker::new(budget));
        let mut pending: std::collections::VecDeque<usize> = places.keys().copied().collect();
        while let Some(place) = pending.pop_front() {
            ticker.tick()?;
            let Some((_, option)) = block.policy.get(&places[&place].cluster) else { continue };
            let transition = self.clusters[places[&place].cluster].transitions[*option];
            let needs = Rational::from(self.transitions[transition].cost)
                * Rational::from(self.places[place].weight);
            let firings = (&tokens[&place] / &needs).floor();
            if firings.is_positive() {
                tokens.entry(place).and_modify(|left| *left -= &firings * needs);
                for &(fed, weight) in self.transitions[transition]
                    .outputs
                    .iter()
                    .filter(|(fed, _)| places.contains_key(fed))
                {
                    tokens.entry(fed).and_modify(|left| *left += &firings * Rational::from(weight));
                    pending.push_back(fed);
                }
                *parikh.entry(transition).or_default() += firings;
            }
        }
        Ok(self.killing(&parikh, u64::MAX))
    }
}
