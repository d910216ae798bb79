//! The Bellman–Ford algorithm with Tarjan's subtree disassembly: the solver of difference constraints.
//!
//! It raises potentials until π(head) ≥ π(tail) + weight on every arc, or finds a cycle of positive
//! weight as soon as the tree of last improvements closes one. O(n·m) at worst.
//!
//! Cherkassky and Goldberg, "Negative-cycle detection algorithms".

use std::collections::VecDeque;

use crate::budget::Ticker;
use crate::{Budget, Exhausted};

const NONE: u32 = u32::MAX;

/// A node in the tree of last improvements, which is threaded in preorder through a virtual root.
#[derive(Clone, Copy)]
struct TreeNode {
    before: u32,
    after: u32,
    /// 0 for the root and for the nodes outside the tree, whose values are known to be stale.
    depth: u32,
    parent: u32,
    arc: u32,
    queued: bool,
}

/// Raises `potentials`, or returns the arcs of a positive cycle. It works in any ordered group:
/// `leaving` gives a node's (arc, head) pairs, and `extend` carries a
/// value along an arc. The nodes are first visited in their order.
pub(crate) fn bellman_ford<W: Ord, I: Iterator<Item = (usize, usize)>>(
    potentials: &mut [W],
    leaving: impl Fn(usize) -> I,
    extend: impl Fn(&W, usize) -> W,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Exhausted> {
    let n = potentials.len() as u32;
    let mut tree: Vec<TreeNode> = (0..=n)
        .map(|node| TreeNode {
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
            if disassemble(&mut tree, head, tail) {
                return Ok(Some(cycle(&tree, head, tail, arc)));
            }
            potentials[head] = value;
            let TreeNode { after, depth, .. } = tree[tail];
            if !tree[head].queued {
                queue.push_back(head as u32);
            }
            let (before, parent) = (tail as u32, tail as u32);
            tree[head] =
                TreeNode { before, after, depth: depth + 1, parent, arc: arc as u32, queued: true };
            tree[after as usize].before = head as u32;
            tree[tail].after = head as u32;
        }
    }
    Ok(None)
}

/// Takes the subtree of `top` out of the tree, and tells whether `sought` was in it.
fn disassemble(tree: &mut [TreeNode], top: usize, sought: usize) -> bool {
    let TreeNode { before, mut after, depth, .. } = tree[top];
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
fn cycle(tree: &[TreeNode], top: usize, mut bottom: usize, closing: usize) -> Vec<usize> {
    let mut arcs = vec![closing];
    while bottom != top {
        arcs.push(tree[bottom].arc as usize);
        bottom = tree[bottom].parent as usize;
    }
    arcs.reverse();
    arcs
}
