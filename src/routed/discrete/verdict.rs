//! Liveness of the discrete net for its own marking.
//!
//! The net can die exactly when some whole firings starve a closed set (Gaujal, Lemmas 7 and 18). No
//! bound on those firings is used: the paper's Theorem 20 gives one that real nets exceed.
//!
//! Take a node that no routing can keep waiting. If it belongs to the set, it must fire by one of its
//! ways; otherwise it can be ruled out. That is all the branching, so concurrency costs nothing. More
//! tokens never bring an end nearer, so a marking that covers an earlier one is dropped, and by
//! Dickson's lemma the search ends even on an unbounded net.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

use crate::order::IntoTree;
use crate::routed::continuous::verdict::Block;
use crate::routed::reduction::policy_iteration::{Sparse, add_scaled};
use crate::routed::reduction::rules::Semantics;
use crate::routed::reduction::skeleton::{Cell, Node, Skeleton};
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
            let takes_one = self.cells.iter().all(|cell| cell.weight == 1);
            let most = if takes_one { 1 } else { u64::MAX };
            let mut skeleton =
                Skeleton::discrete(self, |cell| self.cells[cell].tokens.min(most).into());
            let (mut tokens, mut proof) = (Tokens::default(), Proof::default());
            if skeleton.is_live_state_machine() {
                return Ok(DiscreteLiveness::Live(Proof { invariants: 1, ..proof }));
            }
            if !skeleton.reduce(&mut tokens, budget)? {
                let mut parts = Vec::new();
                for part in skeleton.split() {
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
                    Some(trail) => add_scaled(&mut tokens.0, &Rational::ONE, &trail),
                    None => return Ok(DiscreteLiveness::Live(proof)),
                }
            }
            let killing = self.killing(&tokens.0, most);
            if self.cells.iter().all(|cell| cell.tokens <= most) {
                return Ok(DiscreteLiveness::Dead(killing));
            }
            // The same block gets rid of any number of tokens, each going the way of the first.
            let (mut subnet, picked) =
                (Skeleton::fluid(self, &Rational::ONE), HashSet::<usize>::from_iter(killing.cells));
            subnet.rule_out((0..self.cells.len()).filter(|cell| !picked.contains(cell)));
            Ok(DiscreteLiveness::Dead(self.drain(&Block::new(subnet, budget)?, budget)?))
        })
    }
}

impl Skeleton<Rational> {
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
        let empty = self.cells.iter().filter(|(_, cell)| cell.tokens < Rational::ONE);
        closed(self, empty.map(|(&index, _)| index).into_tree()).is_empty()
    }
}

/// Notes the firings that the reductions make.
#[derive(Default)]
struct Tokens(Sparse<Rational>);

impl Semantics<Rational> for Tokens {
    const IS_FLUID: bool = false;

    /// Whole firings must come in, and where there is a choice, one at a time.
    fn may_fold(&self, skeleton: &Skeleton<Rational>, node: &Node<Rational>, index: usize) -> bool {
        let (cell, is_forced) = (&skeleton.cells[&index], node.ways.len() == 1);
        let mut given = cell
            .feeders
            .iter()
            .flat_map(|feeder| &skeleton.nodes[feeder].ways)
            .map(|way| way.given(index));
        node.ways.iter().all(|way| way.cost == Rational::ONE)
            && (is_forced || cell.tokens < Rational::ONE)
            && given.all(|weight| weight.is_integer() && (is_forced || weight <= Rational::ONE))
    }

    fn fold(
        &mut self,
        skeleton: &mut Skeleton<Rational>,
        node: &Node<Rational>,
        cell: &Cell<Rational>,
    ) {
        let firings = cell.tokens.floor();
        if firings.is_positive() {
            add_scaled(&mut self.0, &firings, &node.ways[0].trail);
            for (fed, weight) in &node.ways[0].gives {
                if let Some(fed) = skeleton.cells.get_mut(fed) {
                    fed.tokens += &firings * weight;
                }
            }
        }
    }

    fn drains(&mut self, node: &Node<Rational>, index: usize, cell: &Cell<Rational>) -> bool {
        let spare = &cell.tokens - node.dearest();
        let losing = node.ways.iter().find(|way| way.given(index) < way.cost);
        if let Some(way) = losing.filter(|_| !spare.is_negative()) {
            add_scaled(
                &mut self.0,
                &((&spare / (&way.cost - way.given(index))).floor() + Rational::ONE),
                &way.trail,
            );
        }
        spare.is_negative() || losing.is_some()
    }
}

/// The units in each cell that is not ruled out.
type Marking = BTreeMap<usize, Rational>;

struct Visit {
    marking: Rc<Marking>,
    /// The visit before, and the node, way and count that were fired since.
    step: Option<(usize, usize, usize, Rational)>,
    depth: usize,
    /// The nearest earlier visit at a depth that is a power of two. Covering is looked for among
    /// these only: all but finitely many markings of an endless run are covered by a later one.
    anchor: Option<usize>,
}

/// The firings that starve a closed set, if any do.
fn search(
    whole: Skeleton<Rational>,
    proof: &mut Proof,
    budget: &Budget,
) -> Result<Option<Sparse<Rational>>, Exhausted> {
    let first = Rc::new(
        whole
            .cells
            .iter()
            .map(|(&index, cell)| (index, cell.tokens.clone()))
            .into_tree::<Marking>(),
    );
    let mut seen = HashSet::from([first.clone()]);
    let (mut visits, mut pending) =
        (vec![Visit { marking: first, step: None, depth: 1, anchor: None }], vec![0]);
    while let Some(index) = pending.pop() {
        budget.check_time()?;
        budget.check_size(visits.len().saturating_mul(whole.cells.len() + 8))?;
        proof.markings += 1;
        let (marking, depth) = (visits[index].marking.clone(), visits[index].depth);
        let is_short =
            |cell: &usize| marking[cell] < *whole.nodes[&whole.cells[cell].node].dearest();
        if !closed(&whole, marking.keys().copied().filter(is_short).into_tree()).is_empty() {
            let mut trail = Sparse::new();
            let steps = std::iter::successors(visits[index].step.as_ref(), |step| {
                visits[step.0].step.as_ref()
            });
            steps.for_each(|(_, node, way, count)| {
                add_scaled(&mut trail, count, &whole.nodes[node].ways[*way].trail)
            });
            return Ok(Some(trail));
        }
        let cells = |node: &'_ Node<Rational>| {
            node.cells
                .iter()
                .copied()
                .filter(|cell| marking.contains_key(cell))
                .collect::<Vec<usize>>()
        };
        let free = whole
            .nodes
            .iter()
            .map(|(&id, node)| (id, node, cells(node)))
            .filter(|(_, _, own)| !own.is_empty() && !own.iter().any(is_short));
        let Some((id, node, own)) = free.min_by_key(|(_, node, _)| node.ways.len()) else {
            unreachable!("all nodes waiting would be a closed set")
        };

        let rest =
            closed(&whole, marking.keys().copied().filter(|cell| !own.contains(cell)).into_tree());
        let mut nexts = vec![(
            rest.into_iter().map(|cell| (cell, marking[&cell].clone())).into_tree::<Marking>(),
            0,
            Rational::ZERO,
        )];
        for (position, way) in node.ways.iter().enumerate() {
            let all = || {
                own.iter()
                    .map(|cell| (&marking[cell] / &way.cost).floor())
                    .min()
                    .unwrap_or_default()
            };
            let (mut next, count) =
                ((*marking).clone(), if node.ways.len() == 1 { all() } else { Rational::ONE });
            own.iter().for_each(|&cell| {
                _ = next.entry(cell).and_modify(|units| *units -= &count * &way.cost)
            });
            way.gives.iter().for_each(|(&cell, weight)| {
                _ = next.entry(cell).and_modify(|units| *units += &count * weight)
            });
            nexts.push((next, position, count));
        }
        let anchor = if depth.is_power_of_two() { Some(index) } else { visits[index].anchor };
        for (next, way, count) in nexts {
            let mut anchors = std::iter::successors(anchor, |&earlier| visits[earlier].anchor)
                .map(|earlier| &visits[earlier].marking);
            let is_covered = anchors.any(|earlier| {
                earlier.len() == next.len()
                    && earlier.values().zip(next.values()).all(|(old, new)| old <= new)
            });
            let next = Rc::new(next);
            if !next.is_empty() && !is_covered && seen.insert(next.clone()) {
                pending.push(visits.len());
                visits.push(Visit {
                    marking: next,
                    step: Some((index, id, way, count)),
                    depth: depth + 1,
                    anchor,
                });
            }
        }
    }
    Ok(None)
}

/// The greatest part of `cells` whose every feeder has a cell in it.
fn closed(skeleton: &Skeleton<Rational>, mut cells: BTreeSet<usize>) -> BTreeSet<usize> {
    let is_out =
        |cells: &BTreeSet<usize>, node: &usize| skeleton.nodes[node].cells.is_disjoint(cells);
    let mut pending: Vec<usize> =
        skeleton.nodes.keys().copied().filter(|node| is_out(&cells, node)).collect();
    while let Some(node) = pending.pop() {
        for fed in &skeleton.nodes[&node].feeds {
            if cells.remove(fed) && is_out(&cells, &skeleton.cells[fed].node) {
                pending.push(skeleton.cells[fed].node);
            }
        }
    }
    cells
}
