//! The directed graph of the cycle solvers: a list of arcs, each with a weight and a transit.

use crate::cycles::Adjacency;
use crate::error::or_panic;
use crate::{Carrier, Error, Result};

/// A directed graph whose arcs have a weight and a transit. Loops and parallel arcs are allowed.
///
/// Nodes and arcs are numbered from 0, the arcs in the order of adding. A cycle's *mean* is its
/// weight per arc, and its *ratio* its weight per transit.
///
/// ```
/// use dioid::cycles::Digraph;
/// let mut graph = Digraph::new(2);
/// graph.add_arc(0, 1, 4);
/// graph.add_arc(1, 0, 2);
/// assert_eq!(graph.max_cycle_mean().unwrap().value(), &3.into());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Digraph<W> {
    nodes: usize,
    ends: Vec<[u32; 2]>,
    weights: Vec<W>,
    /// Empty while every transit is 1.
    transits: Vec<W>,
    one: W,
}

/// One arc of a [`Digraph`].
///
/// ```
/// # use dioid::cycles::*;
/// let mut graph = Digraph::new(2);
/// graph.add_arc(0, 1, 4);
/// graph.add_arc(1, 0, 2);
/// let arc = graph.arc(1);
/// assert_eq!((arc.from, arc.to, *arc.weight, *arc.transit), (1, 0, 2, 1));
/// ```
#[derive(Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Edge<'a, W> {
    /// The node that the arc leaves.
    pub from: usize,
    /// The node that the arc enters.
    pub to: usize,
    /// Its weight.
    pub weight: &'a W,
    /// Its transit.
    pub transit: &'a W,
}

/// Indices are 32 bits wide, and the greatest few are markers.
const MAX_COUNT: usize = u32::MAX as usize - 2;

impl<W: Carrier> Digraph<W> {
    /// A graph of `nodes` nodes and no arc.
    ///
    /// # Panics
    /// If there are 2³² − 2 nodes or more.
    #[track_caller]
    pub fn new(nodes: usize) -> Self {
        assert!(nodes <= MAX_COUNT, "{nodes} nodes are too many for a graph");
        let one = or_panic(W::convert(&crate::Rational::ONE));
        Self { nodes, ends: Vec::new(), weights: Vec::new(), transits: Vec::new(), one }
    }

    /// Adds an arc of transit 1 and returns its number.
    ///
    /// # Panics
    /// Where [`try_add_arc`](Self::try_add_arc) fails.
    #[track_caller]
    pub fn add_arc(&mut self, from: usize, to: usize, weight: W) -> usize {
        self.add_arc_with_transit(from, to, weight, self.one.clone())
    }

    /// Adds an arc and returns its number.
    ///
    /// # Panics
    /// Where [`try_add_arc`](Self::try_add_arc) fails.
    #[track_caller]
    pub fn add_arc_with_transit(&mut self, from: usize, to: usize, weight: W, transit: W) -> usize {
        or_panic(self.try_add_arc(from, to, weight, transit))
    }

    /// Adds an arc and returns its number. Both nodes must exist, the weight must be finite, and
    /// the transit finite and not negative.
    ///
    /// # Errors
    /// If a node does not exist, or the weight or the transit is not such.
    pub fn try_add_arc(&mut self, from: usize, to: usize, weight: W, transit: W) -> Result<usize> {
        let fault = if from.max(to) >= self.nodes {
            format!("node {} is not among the graph's {}", from.max(to), self.nodes)
        } else if !weight.is_bounded() {
            format!("the weight {weight} is not finite")
        } else if !transit.is_bounded() || transit < W::ORDINARY_ZERO {
            format!("the transit {transit} is negative or not finite")
        } else if self.ends.len() >= MAX_COUNT {
            "the graph has too many arcs".to_owned()
        } else {
            return Ok(self.push(from, to, weight, transit));
        };
        Err(Error::Invalid(fault))
    }

    /// Adds an arc unchecked. Inside the crate a transit may be negative.
    #[inline]
    pub(crate) fn push(&mut self, from: usize, to: usize, weight: W, transit: W) -> usize {
        let index = self.ends.len();
        if transit != self.one || !self.transits.is_empty() {
            self.transits.resize(index, self.one.clone());
            self.transits.push(transit);
        }
        self.ends.push([from as u32, to as u32]);
        self.weights.push(weight);
        index
    }

    /// As [`new`](Self::new), with room for so many arcs.
    #[cfg(feature = "formats")]
    pub(crate) fn with_room(nodes: usize, arcs: usize) -> Self {
        use crate::kernel::memory::pages::with_room;
        Self { ends: with_room(arcs), weights: with_room(arcs), ..Self::new(nodes) }
    }

    /// Adds the arcs of a graph on the same nodes.
    #[cfg(feature = "formats")]
    pub(crate) fn append(&mut self, mut other: Self) {
        if !self.transits.is_empty() || !other.transits.is_empty() {
            self.transits.resize(self.ends.len(), self.one.clone());
            other.transits.resize(other.ends.len(), other.one);
        }
        self.ends.append(&mut other.ends);
        self.weights.append(&mut other.weights);
        self.transits.append(&mut other.transits);
    }

    /// Adds a node and returns its number.
    ///
    /// # Panics
    /// If that makes 2³² − 2 nodes.
    pub fn add_node(&mut self) -> usize {
        assert!(self.nodes < MAX_COUNT, "the graph has too many nodes");
        self.nodes += 1;
        self.nodes - 1
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.ends.len()
    }

    /// The arc with this number.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn arc(&self, index: usize) -> Edge<'_, W> {
        let [from, to] = self.ends[index].map(|node| node as usize);
        Edge {
            from,
            to,
            weight: &self.weights[index],
            transit: self.transits.get(index).unwrap_or(&self.one),
        }
    }

    /// All arcs, in order.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = Edge<'_, W>> + Clone {
        (0..self.arc_count()).map(|index| self.arc(index))
    }

    pub(in crate::cycles) fn set_weight(&mut self, arc: usize, weight: W) {
        self.weights[arc] = weight;
    }

    pub(crate) fn adjacency(&self) -> Adjacency {
        Adjacency::new(self.nodes, self.ends.iter().map(|&[from, to]| (from as usize, to as usize)))
    }
}
