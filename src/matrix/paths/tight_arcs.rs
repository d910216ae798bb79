//! Trees of optimal paths, recovered from their weights by breadth-first search in O(n + m).
//!
//! An arc u → v is *tight* if weight(v) = weight(u) ⊗ arc. The search follows tight arcs and visits
//! each node once, so circuits of weight e cannot make a route loop. Over floats it is repeated with
//! a growing tolerance until it reaches every node that has a path.

use ndarray::ArrayView2;

use crate::Scalar;
use crate::kernel::memory::slices::prefetch;
use crate::matrix::SparseMatrix;
use crate::matrix::float::precision::{greatest_weight, max_plus_value, precision};

const UNREACHED: u32 = u32::MAX;

/// How far a sum of floats a + b may fall short and still count: relative · (|a| + |b|) + absolute.
#[derive(Clone, Copy)]
pub(in crate::matrix) struct Tolerance {
    pub(in crate::matrix) relative: f64,
    pub(in crate::matrix) absolute: f64,
}

impl Tolerance {
    const NONE: Self = Self { relative: 0.0, absolute: 0.0 };

    /// All that rounding can do to a path in a matrix of this order and with these entries.
    pub(super) fn worst<S: Scalar>(order: usize, entries: ArrayView2<'_, S>) -> Self {
        let max_weight = precision::<S>().map_or(0.0, |_| greatest_weight(entries));
        let relative =
            4.0 * order as f64 * precision::<S>().map_or(0.0, |precision| precision.epsilon());
        Self { relative, absolute: relative * order as f64 * max_weight }
    }

    /// Whether `near` ⊗ `arc` is as good as `far`.
    #[inline]
    pub(in crate::matrix) fn reaches<S: Scalar>(self, near: &S, arc: &S, far: &S) -> bool {
        let Some(precision) = precision::<S>() else {
            return near.try_otimes(arc).is_ok_and(|sum| sum >= *far);
        };
        let (near, arc, far) = (max_plus_value(near), max_plus_value(arc), max_plus_value(far));
        let sum = precision.round(near + arc);
        sum >= far
            || (sum.is_finite()
                && far - sum <= self.relative * (near.abs() + arc.abs()) + self.absolute)
    }
}

/// For each node, its neighbour on the way to a root.
#[derive(Clone, Debug)]
pub(in crate::matrix) struct Tree(Vec<u32>);

impl Tree {
    /// Row v of `arcs` has the arcs that leave v, and `weights` are the best from the root.
    pub(super) fn from_weights<S: Scalar>(
        arcs: &SparseMatrix<S>,
        weights: &[S],
        root: usize,
    ) -> Self {
        Self::within_rounding(arcs, weights, &[root])
    }

    /// The same from several roots. If floats were summed along the paths, these have the very weights.
    pub(super) fn from_path_sums<S: Scalar>(
        arcs: &SparseMatrix<S>,
        weights: &[S],
        roots: &[usize],
    ) -> Self {
        match Self::search(arcs, weights, roots, Tolerance::NONE) {
            (tree, true) => tree,
            _ => Self::within_rounding(arcs, weights, roots),
        }
    }

    fn within_rounding<S: Scalar>(arcs: &SparseMatrix<S>, weights: &[S], roots: &[usize]) -> Self {
        let search = |tolerance: Tolerance| Self::search(arcs, weights, roots, tolerance);
        let Some(precision) = precision::<S>() else { return search(Tolerance::NONE).0 };
        // Floats were added up in another order, so the tolerance grows until all are reached.
        let sizes = weights
            .iter()
            .map(|weight| max_plus_value(weight).abs())
            .filter(|size| size.is_finite());
        let (size, mut relative, mut absolute) =
            (sizes.fold(0.0, f64::max), 4.0 * precision.epsilon(), 0.0);
        loop {
            let (tree, is_complete) = search(Tolerance { relative, absolute });
            if is_complete || relative > 1.0 {
                return tree;
            }
            (relative, absolute) = (8.0 * relative, relative * size);
        }
    }

    /// Breadth first, which keeps routes short. Also tells whether it reached every node with a weight.
    fn search<S: Scalar>(
        arcs: &SparseMatrix<S>,
        weights: &[S],
        roots: &[usize],
        tolerance: Tolerance,
    ) -> (Self, bool) {
        let reachable = weights.iter().filter(|weight| !weight.is_epsilon()).count();
        let (mut parents, mut found) =
            (vec![UNREACHED; weights.len()], Vec::with_capacity(reachable));
        for &root in roots {
            if weights[root] == S::unit() && parents[root] == UNREACHED {
                parents[root] = root as u32;
                found.push(root);
            }
        }
        for turn in 0..reachable {
            let Some(&node) = found.get(turn).filter(|_| found.len() < reachable) else { break };
            if let Some(&later) = found.get(turn + 8) {
                prefetch(&arcs.indices, arcs.starts[later]);
                prefetch(&arcs.entries, arcs.starts[later]);
            }
            for (other, arc) in arcs.row(node) {
                if tolerance.reaches(&weights[node], arc, &weights[other])
                    && parents[other] == UNREACHED
                    && !weights[other].is_epsilon()
                {
                    parents[other] = node as u32;
                    found.push(other);
                }
            }
        }
        (Self(parents), found.len() >= reachable)
    }

    /// The neighbour of a node, unless it is the root or is not reached.
    pub(super) fn parent(&self, node: usize) -> Option<usize> {
        self.0
            .get(node)
            .filter(|&&parent| parent != UNREACHED)
            .map(|&parent| parent as usize)
            .filter(|&parent| parent != node)
    }

    /// The nodes from `node` to the root.
    pub(super) fn path_to_root(&self, node: usize) -> Option<Vec<usize>> {
        self.0.get(node).filter(|&&parent| parent != UNREACHED)?;
        Some(std::iter::successors(Some(node), |&child| self.parent(child)).collect())
    }
}

#[cfg(feature = "serde")]
impl Tree {
    /// `None` unless the parents of each node that has one lead to one of the `roots`.
    pub(in crate::matrix) fn of_parents(
        parents: &[Option<usize>],
        roots: &[usize],
    ) -> Option<Self> {
        let mut tree = vec![UNREACHED; parents.len()];
        for &root in roots {
            *tree.get_mut(root)? = root as u32;
        }
        for start in (0..parents.len()).filter(|&node| parents[node].is_some()) {
            let mut chain = vec![start];
            while *tree.get(*chain.last()?)? == UNREACHED {
                chain.push(parents[*chain.last()?].filter(|_| chain.len() <= parents.len())?);
            }
            chain.windows(2).for_each(|pair| tree[pair[0]] = pair[1] as u32);
        }
        Some(Self(tree))
    }
}
