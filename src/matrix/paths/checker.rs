//! Checks a tree of best paths by Bellman's conditions: no arc improves a weight, and each arc of the
//! tree is tight. Floats may differ by rounding.

use super::tight_arcs::{Tolerance, Tree};
use crate::error::confirm;
use crate::matrix::SparseMatrix;
use crate::{Result, Scalar};

/// Row v of `arcs` has the arcs that leave v, in the direction away from the `roots`. Nothing is
/// asked of an arc for which `is_exempt(near, far, arc)` holds.
pub(super) fn verify_tree<S: Scalar>(
    arcs: &SparseMatrix<S>,
    weights: &[S],
    (roots, tree): (&[usize], &Tree),
    is_exempt: impl Fn(usize, usize, &S) -> bool,
) -> Result<()> {
    let entries = ndarray::aview1(&arcs.entries).insert_axis(ndarray::Axis(0));
    let (tolerance, unit) = (Tolerance::worst(weights.len(), entries), S::unit());
    let mut is_root = vec![false; weights.len()];
    for &root in roots {
        confirm(weights[root] >= unit, || format!("staying at node {root} must weigh e"))?;
        is_root[root] = weights[root] == unit;
    }
    for (near, far, arc) in arcs.triplets().filter(|&(near, far, arc)| !is_exempt(near, far, arc)) {
        let gains = || (*arc > unit && weights[near] > unit) || weights[far].is_epsilon();
        let holds = weights[near]
            .try_otimes(arc)
            .map_or_else(|_| !gains(), |sum| tolerance.reaches(&unit, &weights[far], &sum));
        confirm(holds, || format!("the arc between nodes {near} and {far} makes a better path"))?;
    }
    for far in (0..weights.len()).filter(|&far| !weights[far].is_epsilon()) {
        let is_tight = |near: usize| {
            arcs.get(near, far)
                .is_some_and(|arc| tolerance.reaches(&weights[near], arc, &weights[far]))
        };
        confirm(tree.parent(far).map_or(is_root[far], is_tight), || {
            format!("the route of node {far} has another weight")
        })?;
    }
    Ok(())
}
