//! Dijkstra's algorithm, for labels of any order.
//!
//! It settles nodes from the greatest label down, in O(m log n), as long as no arc makes a label
//! greater. Shortest distances are labels in [`Reverse`](std::cmp::Reverse). The caller follows the
//! arcs, so it chooses the graph and when to stop. Nodes that tie with the one being settled skip the
//! heap, which counts where most arcs have no slack.
//!
//! Dijkstra, "A note on two problems in connexion with graphs".

use std::collections::{BinaryHeap, VecDeque};

pub(crate) struct Dijkstra<L> {
    labels: Vec<Option<L>>,
    /// The nodes that have a label.
    reached: Vec<usize>,
    heap: BinaryHeap<(L, usize)>,
    /// The label that is being settled, and the nodes that still wait with it.
    level: Option<L>,
    ties: VecDeque<usize>,
}

impl<L: Ord + Clone> Dijkstra<L> {
    pub(crate) fn new(nodes: usize) -> Self {
        let (reached, heap, ties) = Default::default();
        Self { labels: vec![None; nodes], reached, heap, level: None, ties }
    }

    /// Gives a node this label if it is greater than the one that it has, and tells whether it was.
    #[inline]
    pub(crate) fn relax(&mut self, node: usize, label: L) -> bool {
        match &self.labels[node] {
            Some(known) if *known >= label => return false,
            Some(_) => {}
            None => self.reached.push(node),
        }
        if self.level.as_ref() == Some(&label) {
            self.ties.push_back(node);
        } else {
            self.heap.push((label.clone(), node));
        }
        self.labels[node] = Some(label);
        true
    }

    /// The next node whose label is final, with that label.
    #[inline]
    pub(crate) fn settle(&mut self) -> Option<(usize, L)> {
        if let Some(node) = self.ties.pop_front() {
            return Some((node, self.level.clone()?));
        }
        self.level = None;
        loop {
            let (label, node) = self.heap.pop()?;
            if self.labels[node].as_ref() == Some(&label) {
                self.level = Some(label.clone());
                return Some((node, label));
            }
        }
    }

    pub(crate) fn label(&self, node: usize) -> Option<&L> {
        self.labels[node].as_ref()
    }

    /// Whether no later step can change a node's label.
    pub(crate) fn is_final(&self, node: usize) -> bool {
        self.labels[node].is_some() && self.labels[node] >= self.level
    }

    /// The nodes that have a label, each with it.
    pub(crate) fn reached(&self) -> impl Iterator<Item = (usize, &L)> {
        self.reached.iter().filter_map(|&node| Some((node, self.label(node)?)))
    }

    /// For another search, in the time that the last one took.
    pub(crate) fn clear(&mut self) {
        self.reached.drain(..).for_each(|node| self.labels[node] = None);
        self.heap.clear();
        self.ties.clear();
        self.level = None;
    }

    pub(crate) fn into_labels(self) -> Vec<Option<L>> {
        self.labels
    }
}
