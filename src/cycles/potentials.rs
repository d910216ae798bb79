//! The difference-constraint solver: potentials that every arc respects, or a positive cycle.
//!
//! Bellman and Ford's relaxation with Tarjan's subtree disassembly, as described by Cherkassky and
//! Goldberg, "Negative-cycle detection algorithms". O(n·m) at worst, and near O(m) from good
//! starting values.

use std::collections::VecDeque;

use super::part::{Part, Ratio};
use crate::budget::Ticker;
use crate::number::Whole;
use crate::{Budget, Exhausted};

const NONE: u32 = u32::MAX;

/// The tree of the arcs that last raised each node, threaded in preorder through a virtual root.
#[derive(Clone, Copy)]
struct Branch {
    before: u32,
    after: u32,
    /// 0 for the root and for the nodes outside the tree, whose values are known to be stale.
    depth: u32,
    parent: u32,
    arc: u32,
    queued: bool,
}

/// Raises `potentials` to the least values with π(head) ≥ π(tail) + reduced weight on every arc.
/// Returns instead a cycle of positive reduced weight, if there is one.
pub(super) fn relax<W: Whole>(
    part: &Part<W>,
    ratio: &Ratio<W>,
    potentials: &mut [W],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Exhausted> {
    let leaving = |tail: usize| part.leaving(tail).map(|arc| (arc, part.arcs[arc].head as usize));
    raise(potentials, leaving, |value, arc| value.plus(&ratio.reduced(&part.arcs[arc])), budget)
}

/// The least potentials from 0 up, if a few visits of each node find them. It keeps no tree, so it is
/// several times as quick as [`relax`] at a ratio that no cycle beats, and gives up at any other.
pub(super) fn from_zero<W: Whole>(part: &Part<W>, ratio: &Ratio<W>) -> Option<Vec<W>> {
    const VISITS: usize = 4;
    let n = part.node_count();
    let (mut potentials, mut is_queued) = (vec![W::ZERO; n], vec![true; n]);
    let mut queue: VecDeque<u32> = (0..n as u32).collect();
    // No potential grows by more than a simple path can add, for which the numbers have room.
    let mut depths = vec![0_u32; n];
    for _ in 0..VISITS * n {
        let Some(tail) = queue.pop_front().map(|own| own as usize) else { return Some(potentials) };
        is_queued[tail] = false;
        let (own, depth) = (potentials[tail].clone(), depths[tail] + 1);
        for arc in &part.arcs[part.leaving(tail)] {
            let (head, value) = (arc.head as usize, own.plus(&ratio.reduced(arc)));
            if value > W::ZERO && value > potentials[head] {
                (potentials[head], depths[head]) =
                    (value, Some(depth).filter(|&own| own < n as u32)?);
                if !std::mem::replace(&mut is_queued[head], true) {
                    queue.push_back(arc.head);
                }
            }
        }
    }
    None
}

/// [`relax`] in any ordered group: `leaving` gives a node's (arc, head) pairs, and `extend` carries a
/// value along an arc. The nodes are first visited in their order.
pub(crate) fn raise<W: Ord, I: Iterator<Item = (usize, usize)>>(
    potentials: &mut [W],
    leaving: impl Fn(usize) -> I,
    extend: impl Fn(&W, usize) -> W,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Exhausted> {
    let n = potentials.len() as u32;
    let mut tree: Vec<Branch> = (0..=n)
        .map(|node| Branch {
            before: node.checked_sub(1).unwrap_or(n),
            after: if node == n { 0 } else { node + 1 },
            depth: u32::from(node < n),
            parent: NONE,
            arc: NONE,
            queued: true,
        })
        .collect();
    let mut queue: VecDeque<u32> = (0..n).collect();
    let mut ticker = Ticker::new(budget);
    while let Some(tail) = queue.pop_front() {
        let tail = tail as usize;
        tree[tail].queued = false;
        if tree[tail].depth == 0 {
            continue;
        }
        ticker.tick()?;
        for (arc, head) in leaving(tail) {
            let value = extend(&potentials[tail], arc);
            if value <= potentials[head] {
                continue;
            }
            if prune(&mut tree, head, tail) {
                return Ok(Some(cycle(&tree, head, tail, arc)));
            }
            potentials[head] = value;
            let Branch { after, depth, .. } = tree[tail];
            if !tree[head].queued {
                queue.push_back(head as u32);
            }
            let (before, parent) = (tail as u32, tail as u32);
            tree[head] =
                Branch { before, after, depth: depth + 1, parent, arc: arc as u32, queued: true };
            tree[after as usize].before = head as u32;
            tree[tail].after = head as u32;
        }
    }
    Ok(None)
}

/// Takes the subtree of `top` out of the tree, and tells whether `sought` was in it.
fn prune(tree: &mut [Branch], top: usize, sought: usize) -> bool {
    let Branch { before, mut after, depth, .. } = tree[top];
    if depth == 0 {
        return false;
    }
    let mut found = top == sought;
    while tree[after as usize].depth > depth {
        found |= after as usize == sought;
        tree[after as usize].depth = 0;
        after = tree[after as usize].after;
    }
    tree[before as usize].after = after;
    tree[after as usize].before = before;
    found
}

/// The tree path from `top` down to `bottom`, then `closing`.
fn cycle(tree: &[Branch], top: usize, mut bottom: usize, closing: usize) -> Vec<usize> {
    let mut arcs = vec![closing];
    while bottom != top {
        arcs.push(tree[bottom].arc as usize);
        bottom = tree[bottom].parent as usize;
    }
    arcs.reverse();
    arcs
}
