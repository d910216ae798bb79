//! One strong component in the solvers' own form: scaled to whole numbers, arcs by tail.

use std::ops::Range;

use crate::Exhausted;
use crate::number::Whole;

pub(super) struct Part<W> {
    pub(super) starts: Vec<u32>,
    pub(super) arcs: Vec<Out<W>>,
}

pub(super) struct Out<W> {
    pub(super) head: u32,
    /// The arc's number in the whole graph.
    pub(super) id: u32,
    pub(super) weight: W,
    pub(super) transit: W,
}

impl<W: Whole> Part<W> {
    pub(super) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of the arcs that leave `node`.
    #[inline]
    pub(super) fn leaving(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// The sums along the arcs at these positions.
    pub(super) fn total(&self, arcs: &[usize]) -> Result<Ratio<W>, Exhausted> {
        arcs.iter().try_fold(Ratio { weight: W::ZERO, transit: W::ZERO }, |sum, &arc| {
            W::tick()?;
            let Out { weight, transit, .. } = &self.arcs[arc];
            Ok(Ratio { weight: sum.weight.plus(weight), transit: sum.transit.plus(transit) })
        })
    }
}

/// A ratio λ kept as its two terms, so that nothing is ever divided.
#[derive(Clone)]
pub(super) struct Ratio<W> {
    pub(super) weight: W,
    pub(super) transit: W,
}

impl<W: Whole> Ratio<W> {
    /// `weight − λ·transit`, times λ's own transit, which is positive.
    #[inline]
    pub(super) fn excess(&self, weight: &W, transit: &W) -> W {
        weight.times(&self.transit).minus(&self.weight.times(transit))
    }

    #[inline]
    pub(super) fn reduced(&self, arc: &Out<W>) -> W {
        self.excess(&arc.weight, &arc.transit)
    }

    pub(super) fn is_below(&self, other: &Self) -> bool {
        self.excess(&other.weight, &other.transit) > W::ZERO
    }
}

/// What a solver found in one part. Cycles are positions of arcs, in walking order.
pub(super) struct Found<W> {
    pub(super) ratio: Ratio<W>,
    /// The cycle that attains the ratio; empty if none exceeded the floor.
    pub(super) cycle: Vec<usize>,
    /// Potentials with π(head) ≥ π(tail) + reduced weight on every arc, or else a cycle without
    /// positive transit whose reduced weight is positive, here and at every greater ratio.
    pub(super) proof: Result<Vec<W>, Vec<usize>>,
}
