//! Trees of best paths, read off their weights.
//!
//! An arc is *tight* if the weight at its far end is that at its near end ⊗ the arc. A search along
//! tight arcs visits each node once, so circuits of weight e cannot make a route loop.

use crate::Scalar;
use crate::matrix::SparseMatrix;
use crate::matrix::float::precision::{height, precision};

const UNREACHED: u32 = u32::MAX;

/// How far a sum of floats may fall short and still count: a share of its terms, and some more.
#[derive(Clone, Copy)]
pub(in crate::matrix) struct Slack {
    pub(in crate::matrix) share: f64,
    pub(in crate::matrix) more: f64,
}

impl Slack {
    /// All that rounding can do to a path in a matrix of this order and greatest positive entry.
    pub(super) fn worst<S: Scalar>(order: usize, gain: f64) -> Self {
        let share = 4.0 * order as f64 * precision::<S>().map_or(0.0, |own| own.gap());
        Self { share, more: share * order as f64 * gain }
    }

    /// Whether `near` ⊗ `arc` is as good as `far`.
    #[inline]
    pub(in crate::matrix) fn reaches<S: Scalar>(self, near: &S, arc: &S, far: &S) -> bool {
        let Some(precision) = precision::<S>() else {
            return near.try_otimes(arc).is_ok_and(|sum| sum >= *far);
        };
        let (near, arc, far) = (height(near), height(arc), height(far));
        let sum = precision.round(near + arc);
        sum >= far
            || (sum.is_finite() && far - sum <= self.share * (near.abs() + arc.abs()) + self.more)
    }
}

/// For each node, its neighbour on the way to a root.
#[derive(Clone, Debug)]
pub(in crate::matrix) struct Tree(Vec<u32>);

impl Tree {
    /// Row v of `arcs` leads away from the root, and `weights` are the best from the root.
    pub(super) fn grow<S: Scalar>(arcs: &SparseMatrix<S>, weights: &[S], root: usize) -> Self {
        let wanted = weights.iter().filter(|weight| !weight.is_epsilon()).count();
        let search = |slack: Slack| Self::search(arcs, weights, (root, wanted), slack);
        let Some(precision) = precision::<S>() else {
            return search(Slack { share: 0.0, more: 0.0 }).0;
        };
        // Floats were added up in another order, so ever more slack is tried until all are reached.
        let sizes =
            weights.iter().map(|weight| height(weight).abs()).filter(|size| size.is_finite());
        let (size, mut share, mut more) = (sizes.fold(0.0, f64::max), 4.0 * precision.gap(), 0.0);
        loop {
            let (tree, reached) = search(Slack { share, more });
            if reached >= wanted || share > 1.0 {
                return tree;
            }
            (share, more) = (8.0 * share, share * size);
        }
    }

    /// Breadth first, which keeps routes short. Also gives the nodes reached.
    fn search<S: Scalar>(
        arcs: &SparseMatrix<S>,
        weights: &[S],
        (root, wanted): (usize, usize),
        slack: Slack,
    ) -> (Self, usize) {
        let (mut parents, mut found) = (vec![UNREACHED; weights.len()], Vec::with_capacity(wanted));
        parents[root] = root as u32;
        found.push(root);
        for turn in 0..wanted {
            let Some(&node) = found.get(turn).filter(|_| found.len() < wanted) else { break };
            for (other, arc) in arcs.row(node) {
                if slack.reaches(&weights[node], arc, &weights[other])
                    && parents[other] == UNREACHED
                {
                    parents[other] = node as u32;
                    found.push(other);
                }
            }
        }
        (Self(parents), found.len())
    }

    /// The neighbour of a node, unless it is the root or is not reached.
    pub(super) fn parent(&self, node: usize) -> Option<usize> {
        self.0
            .get(node)
            .filter(|&&own| own != UNREACHED)
            .map(|&own| own as usize)
            .filter(|&own| own != node)
    }

    /// The nodes from `node` to the root.
    pub(super) fn climb(&self, node: usize) -> Option<Vec<usize>> {
        self.0.get(node).filter(|&&own| own != UNREACHED)?;
        Some(std::iter::successors(Some(node), |&own| self.parent(own)).collect())
    }
}

#[cfg(feature = "serde")]
impl Tree {
    /// `None` unless the parents of each node that has one lead to the `root`.
    pub(in crate::matrix) fn of_parents(parents: &[Option<usize>], root: usize) -> Option<Self> {
        let mut tree = vec![UNREACHED; parents.len()];
        *tree.get_mut(root)? = root as u32;
        for start in (0..parents.len()).filter(|&node| parents[node].is_some()) {
            let mut climbed = vec![start];
            while *tree.get(*climbed.last()?)? == UNREACHED {
                climbed.push(parents[*climbed.last()?].filter(|_| climbed.len() <= parents.len())?);
            }
            climbed.windows(2).for_each(|pair| tree[pair[0]] = pair[1] as u32);
        }
        Some(Self(tree))
    }
}
