//! Dijkstra's algorithm, for labels of any order.
//!
//! It settles nodes from the greatest label down, in O(m log n), as long as no arc makes a label
//! greater. Shortest distances are labels in [`Reverse`]. The caller follows the
//! arcs, so it chooses the graph and when to stop. Nodes that tie with the one being settled skip the
//! heap, which counts where most arcs have no slack.
//!
//! Dijkstra, "A note on two problems in connexion with graphs".

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::radix_heap::{Label, RadixHeap};
use crate::Rational;
use crate::number::Whole;

impl Label for Rational {
    fn unreached() -> Self {
        Self::NEG_INFINITY
    }
}

impl<W: Whole> Label for Reverse<W> {
    fn unreached() -> Self {
        Reverse(W::GREATEST)
    }
}

pub(crate) struct Dijkstra<L> {
    labels: Vec<L>,
    /// The nodes that have a label.
    reached: Vec<usize>,
    heap: RadixHeap<L>,
    /// The label that is being settled, and the nodes that still wait with it.
    level: L,
    ties: VecDeque<usize>,
}

impl<L: Label> Dijkstra<L> {
    pub(crate) fn new(nodes: usize) -> Self {
        let (reached, ties) = Default::default();
        let (labels, level) = (vec![L::unreached(); nodes], L::unreached());
        Self { labels, reached, heap: RadixHeap::new(), level, ties }
    }

    /// Gives a node this label if it is greater than the one that it has, and tells whether it was.
    #[inline]
    pub(crate) fn relax(&mut self, node: usize, label: L) -> bool {
        if self.labels[node] >= label {
            return false;
        }
        let is_known = std::mem::replace(&mut self.labels[node], label.clone()) != L::unreached();
        // No branch: whether a node is new cannot be foreseen.
        self.reached.push(node);
        self.reached.truncate(self.reached.len() - usize::from(is_known));
        if self.level == label {
            self.ties.push_back(node);
        } else {
            self.heap.push((label, node));
        }
        true
    }

    /// The next node whose label is final, with that label.
    #[inline]
    pub(crate) fn settle(&mut self) -> Option<(usize, L)> {
        self.settle_and_announce(|_| ())
    }

    /// As [`settle`](Self::settle), and tells `announce` of nodes that will be settled soon, so that
    /// their arcs can be prefetched.
    #[inline]
    pub(crate) fn settle_and_announce(&mut self, announce: impl Fn(usize)) -> Option<(usize, L)> {
        let Self { labels, heap, level, ties, .. } = self;
        loop {
            if let Some(node) = ties.pop_front() {
                ties.get(8).copied().into_iter().for_each(&announce);
                return Some((node, level.clone()));
            }
            while let Some((label, node)) = heap.pop_near() {
                if labels[node] == label {
                    *level = label.clone();
                    return Some((node, label));
                }
            }
            *level = L::unreached();
            let take_ties = |next: &mut Vec<(L, usize)>| {
                next.iter().take(32).for_each(|&(_, node)| announce(node));
                if next.iter().all(|(label, _)| *label == next[0].0) {
                    *level = next[0].0.clone();
                    ties.extend(next.drain(..).map(|(_, node)| node));
                }
            };
            if !heap.refill(|(label, node)| labels[*node] == *label, take_ties) {
                return None;
            }
        }
    }

    pub(crate) fn label(&self, node: usize) -> Option<&L> {
        Some(&self.labels[node]).filter(|label| **label != L::unreached())
    }

    /// Whether no later step can change a node's label.
    pub(crate) fn is_final(&self, node: usize) -> bool {
        self.label(node).is_some_and(|label| *label >= self.level)
    }

    /// The nodes that have a label, each with it.
    pub(crate) fn reached(&self) -> impl ExactSizeIterator<Item = (usize, &L)> {
        self.reached.iter().map(|&node| (node, &self.labels[node]))
    }

    /// For another search, in the time that the last one took.
    pub(crate) fn clear(&mut self) {
        self.reached.drain(..).for_each(|node| self.labels[node] = L::unreached());
        self.heap.clear();
        self.ties.clear();
        self.level = L::unreached();
    }

    pub(crate) fn into_labels(self) -> Vec<L> {
        self.labels
    }
}
