//! Liveness of the discrete net for its own marking: a depth-first search for a siphon that can be
//! starved, exponential at worst.
//!
//! The net can die exactly when some integer firing counts leave each place of a siphon with too
//! few tokens for one of its consumers (Gaujal, "Liveness in Weighted Routed Nets", Lemmas 7 and
//! 18). No bound on those counts is used: the paper's Theorem 20 gives one that real nets exceed.
//!
//! Take a cluster whose transitions are all enabled. If it has a place in the siphon, one of them
//! must fire; otherwise its places can be ruled out. That is all the branching, so interleavings
//! are not enumerated. More tokens never make starvation easier, so a marking that covers an
//! earlier one is dropped, and by Dickson's lemma the search ends even on an unbounded net.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

use crate::routed::continuous::verdict::Block;
use crate::routed::reduction::cluster_net::{Cluster, ClusterNet, Place};
use crate::routed::reduction::policy_iteration::{Sparse, add_scaled};
use crate::routed::reduction::rules::Semantics;
use crate::routed::{Killing, Proof, RoutedNet};
use crate::{Budget, Exhausted, Rational, Result};

/// The answer of [`RoutedNet::liveness`].
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?.build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// assert!(matches!(routed.liveness(&budget)?, DiscreteLiveness::Live(_)));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum DiscreteLiveness {
    /// Under every fair routing, every transition fires for ever.
    Live(Proof),
    /// This routing stops some transitions.
    Dead(Killing),
}

impl RoutedNet<'_> {
    /// Whether the net is live under every fair routing, from its own marking.
    ///
    /// Reductions come first, and settle well-structured nets whose arcs take one token. The rank
    /// theorem settles state machines and conservative free-choice nets. A leak of
    /// the continuous net kills the discrete one too. What is left is a search over markings, which
    /// always ends but can be exponential. Where all arcs take one token, only the marked places
    /// matter and not how many tokens they hold, as in Commoner's theorem.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn liveness(&self, budget: &Budget) -> Result<DiscreteLiveness> {
        budget.run(|| {
            let takes_one = self.places.iter().all(|place| place.weight == 1);
            let most = if takes_one { 1 } else { u64::MAX };
            let mut subnet =
                ClusterNet::discrete(self, |place| self.places[place].tokens.min(most).into());
            let (mut tokens, mut proof) = (Tokens::default(), Proof::default());
            if subnet.is_live_state_machine() {
                return Ok(DiscreteLiveness::Live(Proof { invariants: 1, ..proof }));
            }
            if !subnet.reduce(&mut tokens, budget)? {
                let mut parts = Vec::new();
                for part in subnet.split() {
                    if part.keeps_firing(budget)? {
                        proof.invariants += 1;
                    } else {
                        parts.push(part);
                    }
                }
                if !parts.is_empty()
                    && let Some(block) = self.leaking_block(&mut proof, budget)?
                {
                    return Ok(DiscreteLiveness::Dead(self.drain(&block, budget)?));
                }
                let mut searches = parts.into_iter().map(|part| search(part, &mut proof, budget));
                match searches.find_map(Result::transpose).transpose()? {
                    Some(parikh) => add_scaled(&mut tokens.0, &Rational::ONE, &parikh),
                    None => return Ok(DiscreteLiveness::Live(proof)),
                }
            }
            let killing = self.killing(&tokens.0, most);
            if self.places.iter().all(|place| place.tokens <= most) {
                return Ok(DiscreteLiveness::Dead(killing));
            }
            // The same block loses any number of tokens, if each is routed as the first was.
            let (mut subnet, picked) = (
                ClusterNet::fluid(self, &Rational::ONE),
                HashSet::<usize>::from_iter(killing.picks),
            );
            subnet.rule_out((0..self.places.len()).filter(|place| !picked.contains(place)));
            Ok(DiscreteLiveness::Dead(self.drain(&Block::new(subnet, budget)?, budget)?))
        })
    }
}

impl ClusterNet<Rational> {
    /// Reductions gain nothing on a state machine, and cost more than this test.
    fn is_live_state_machine(&self) -> bool {
        let is_live = |part: &Self| {
            part.only_moves_tokens() && part.fires_on_any_token() && part.has_no_empty_siphon()
        };
        self.only_moves_tokens() && self.clone().split().iter().all(is_live)
    }

    /// Whether the rank theorem shows that no block of this part can starve.
    fn keeps_firing(&self, budget: &Budget) -> Result<bool, Exhausted> {
        Ok(self.fires_on_any_token() && self.has_no_empty_siphon() && self.is_balanced(budget)?)
    }

    fn has_no_empty_siphon(&self) -> bool {
        let empty = self.places.iter().filter(|(_, place)| place.tokens < Rational::ONE);
        greatest_siphon(self, empty.map(|(&index, _)| index).collect()).is_empty()
    }
}

/// The discrete semantics. It keeps the Parikh vector of the firings that the reductions make.
#[derive(Default)]
struct Tokens(Sparse<Rational>);

impl Semantics<Rational> for Tokens {
    const IS_FLUID: bool = false;

    /// Tokens must arrive in whole units, and where there is a choice, one at a time.
    fn may_agglomerate(
        &self,
        subnet: &ClusterNet<Rational>,
        cluster: &Cluster<Rational>,
        index: usize,
    ) -> bool {
        let (place, is_forced) = (&subnet.places[&index], cluster.transitions.len() == 1);
        let mut given = place
            .producers
            .iter()
            .flat_map(|producer| &subnet.clusters[producer].transitions)
            .map(|transition| transition.given(index));
        cluster.transitions.iter().all(|transition| transition.cost == Rational::ONE)
            && (is_forced || place.tokens < Rational::ONE)
            && given.all(|weight| weight.is_integer() && (is_forced || weight <= Rational::ONE))
    }

    fn agglomerate(
        &mut self,
        subnet: &mut ClusterNet<Rational>,
        cluster: &Cluster<Rational>,
        place: &Place<Rational>,
    ) {
        let firings = place.tokens.floor();
        if firings.is_positive() {
            add_scaled(&mut self.0, &firings, &cluster.transitions[0].parikh);
            for (fed, weight) in &cluster.transitions[0].outputs {
                if let Some(fed) = subnet.places.get_mut(fed) {
                    fed.tokens += &firings * weight;
                }
            }
        }
    }

    fn drains(
        &mut self,
        cluster: &Cluster<Rational>,
        index: usize,
        place: &Place<Rational>,
    ) -> bool {
        let surplus = &place.tokens - cluster.max_cost();
        let draining =
            cluster.transitions.iter().find(|transition| transition.given(index) < transition.cost);
        if let Some(transition) = draining.filter(|_| !surplus.is_negative()) {
            add_scaled(
                &mut self.0,
                &((&surplus / (&transition.cost - transition.given(index))).floor()
                    + Rational::ONE),
                &transition.parikh,
            );
        }
        surplus.is_negative() || draining.is_some()
    }
}

/// The units in each place that is not ruled out.
type Marking = BTreeMap<usize, Rational>;

struct Visit {
    marking: Rc<Marking>,
    /// The visit before, and the cluster, transition and count that were fired since.
    step: Option<(usize, usize, usize, Rational)>,
    depth: usize,
    /// The nearest earlier visit at a depth that is a power of two. Covering is looked for among
    /// these only: all but finitely many markings of an endless run are covered by a later one.
    checkpoint: Option<usize>,
}

/// The Parikh vector of firings that starve a siphon, if any do.
fn search(
    whole: ClusterNet<Rational>,
    proof: &mut Proof,
    budget: &Budget,
) -> Result<Option<Sparse<Rational>>, Exhausted> {
    let first = Rc::new(
        whole
            .places
            .iter()
            .map(|(&index, place)| (index, place.tokens.clone()))
            .collect::<Marking>(),
    );
    let mut seen = HashSet::from([first.clone()]);
    let (mut visits, mut pending) =
        (vec![Visit { marking: first, step: None, depth: 1, checkpoint: None }], vec![0]);
    while let Some(index) = pending.pop() {
        budget.check_time()?;
        budget.check_size(visits.len().saturating_mul(whole.places.len() + 8))?;
        proof.markings += 1;
        let (marking, depth) = (visits[index].marking.clone(), visits[index].depth);
        let is_short = |place: &usize| {
            marking[place] < *whole.clusters[&whole.places[place].cluster].max_cost()
        };
        if !greatest_siphon(&whole, marking.keys().copied().filter(is_short).collect()).is_empty() {
            let mut parikh = Sparse::new();
            let steps = std::iter::successors(visits[index].step.as_ref(), |step| {
                visits[step.0].step.as_ref()
            });
            steps.for_each(|(_, cluster, transition, count)| {
                add_scaled(
                    &mut parikh,
                    count,
                    &whole.clusters[cluster].transitions[*transition].parikh,
                )
            });
            return Ok(Some(parikh));
        }
        let places = |cluster: &'_ Cluster<Rational>| {
            cluster
                .places
                .iter()
                .copied()
                .filter(|place| marking.contains_key(place))
                .collect::<Vec<usize>>()
        };
        let free = whole
            .clusters
            .iter()
            .map(|(&id, cluster)| (id, cluster, places(cluster)))
            .filter(|(_, _, inputs)| !inputs.is_empty() && !inputs.iter().any(is_short));
        let Some((id, cluster, inputs)) =
            free.min_by_key(|(_, cluster, _)| cluster.transitions.len())
        else {
            unreachable!("all nodes waiting would be a closed set")
        };

        let rest = greatest_siphon(
            &whole,
            marking.keys().copied().filter(|place| !inputs.contains(place)).collect(),
        );
        let mut nexts = vec![(
            rest.into_iter().map(|place| (place, marking[&place].clone())).collect::<Marking>(),
            0,
            Rational::ZERO,
        )];
        for (position, transition) in cluster.transitions.iter().enumerate() {
            let all = || {
                inputs
                    .iter()
                    .map(|place| (&marking[place] / &transition.cost).floor())
                    .min()
                    .unwrap_or_default()
            };
            let (mut next, count) = (
                (*marking).clone(),
                if cluster.transitions.len() == 1 { all() } else { Rational::ONE },
            );
            inputs.iter().for_each(|&place| {
                _ = next.entry(place).and_modify(|units| *units -= &count * &transition.cost)
            });
            transition.outputs.iter().for_each(|(&place, weight)| {
                _ = next.entry(place).and_modify(|units| *units += &count * weight)
            });
            nexts.push((next, position, count));
        }
        let checkpoint =
            if depth.is_power_of_two() { Some(index) } else { visits[index].checkpoint };
        for (next, transition, count) in nexts {
            let mut checkpoints =
                std::iter::successors(checkpoint, |&earlier| visits[earlier].checkpoint)
                    .map(|earlier| &visits[earlier].marking);
            let is_covered = checkpoints.any(|earlier| {
                earlier.len() == next.len()
                    && earlier.values().zip(next.values()).all(|(old, new)| old <= new)
            });
            let next = Rc::new(next);
            if !next.is_empty() && !is_covered && seen.insert(next.clone()) {
                pending.push(visits.len());
                visits.push(Visit {
                    marking: next,
                    step: Some((index, id, transition, count)),
                    depth: depth + 1,
                    checkpoint,
                });
            }
        }
    }
    Ok(None)
}

/// The greatest siphon within `places`: each cluster that produces into it has an input in it.
fn greatest_siphon(subnet: &ClusterNet<Rational>, mut places: BTreeSet<usize>) -> BTreeSet<usize> {
    let is_out = |places: &BTreeSet<usize>, cluster: &usize| {
        subnet.clusters[cluster].places.is_disjoint(places)
    };
    let mut pending: Vec<usize> =
        subnet.clusters.keys().copied().filter(|cluster| is_out(&places, cluster)).collect();
    while let Some(cluster) = pending.pop() {
        for fed in &subnet.clusters[&cluster].postset {
            if places.remove(fed) && is_out(&places, &subnet.places[fed].cluster) {
                pending.push(subnet.places[fed].cluster);
            }
        }
    }
    places
}
