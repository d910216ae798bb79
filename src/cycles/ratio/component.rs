//! One strong component as the solvers read it: scaled to integers, with its arcs grouped by tail.

use std::ops::Range;

use crate::Exhausted;
use crate::number::Whole;

pub(in crate::cycles) struct Component<W> {
    pub(in crate::cycles) starts: Vec<u32>,
    pub(in crate::cycles) arcs: Vec<OutArc<W>>,
}

pub(in crate::cycles) struct OutArc<W> {
    pub(in crate::cycles) head: u32,
    /// The arc's number in the whole graph.
    pub(super) id: u32,
    pub(in crate::cycles) weight: W,
    pub(in crate::cycles) transit: W,
}

impl<W: Whole> Component<W> {
    pub(in crate::cycles) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of the arcs that leave `node`.
    #[inline]
    pub(in crate::cycles) fn leaving(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// The sums along the arcs at these positions.
    pub(super) fn total(&self, arcs: &[usize]) -> Result<Ratio<W>, Exhausted> {
        arcs.iter().try_fold(Ratio { weight: W::ZERO, transit: W::ZERO }, |sum, &arc| {
            W::tick()?;
            let OutArc { weight, transit, .. } = &self.arcs[arc];
            Ok(Ratio { weight: sum.weight.plus(weight), transit: sum.transit.plus(transit) })
        })
    }
}

/// A ratio λ kept as its two terms, so that nothing is ever divided.
#[derive(Clone)]
pub(in crate::cycles) struct Ratio<W> {
    pub(in crate::cycles) weight: W,
    pub(in crate::cycles) transit: W,
}

impl<W: Whole> Ratio<W> {
    /// `weight − λ·transit`, times λ's own transit, which is positive.
    #[inline]
    pub(super) fn excess(&self, weight: &W, transit: &W) -> W {
        weight.times(&self.transit).minus(&self.weight.times(transit))
    }

    #[inline]
    pub(super) fn reduced(&self, arc: &OutArc<W>) -> W {
        self.excess(&arc.weight, &arc.transit)
    }

    pub(super) fn is_below(&self, other: &Self) -> bool {
        self.excess(&other.weight, &other.transit) > W::ZERO
    }
}

/// What a solver found in one component. Cycles are positions of arcs, in walking order.
pub(in crate::cycles) struct Solution<W> {
    pub(in crate::cycles) ratio: Ratio<W>,
    /// The cycle that attains the ratio; empty if none exceeded the floor.
    pub(in crate::cycles) cycle: Vec<usize>,
    /// Potentials with π(head) ≥ π(tail) + reduced weight on every arc, or else a cycle without
    /// positive transit whose reduced weight is positive, here and at every greater ratio.
    pub(in crate::cycles) proof: Result<Vec<W>, Vec<usize>>,
}
