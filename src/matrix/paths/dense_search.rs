//! Dijkstra's algorithm in its first form, without a heap: O(n²), which is the size of a dense matrix.
//!
//! It makes the same sums as `search` does on the sparse matrix, so floats come out the same.

use ndarray::ArrayView2;

use crate::matrix::SparseMatrix;
use crate::number::limits;
use crate::{Complete, Result};

/// Raises `weights` to those of the best paths, in a matrix with no entry above e. True if it has
/// stopped at the `target`; the nodes whose weight is below the target's are then left at ε.
pub(super) fn search<S: Complete>(
    a: ArrayView2<'_, S>,
    weights: &mut [S],
    target: Option<usize>,
) -> Result<bool> {
    let taken = weights.iter_mut().map(|weight| std::mem::replace(weight, S::epsilon()));
    let mut open: Vec<(usize, S)> = taken.enumerate().collect();
    let mut next = (0..open.len())
        .reduce(|best, other| if open[other].1.precedes(&open[best].1) { best } else { other });
    let (mut overflow, mut has_overflowed) = (None, vec![false; open.len()]);
    while let Some(position) = next.filter(|&position| !open[position].1.is_epsilon()) {
        if target.is_some_and(|target| !weights[target].precedes(&open[position].1)) {
            return Ok(true);
        }
        limits::spend(open.len());
        limits::tick()?;
        let (node, weight) = open.swap_remove(position);
        let (leaving, mut best) = (a.column(node), S::epsilon());
        next = None;
        for (position, (head, label)) in open.iter_mut().enumerate() {
            match leaving[*head].try_otimes(&weight) {
                Ok(sum) => *label = sum.oplus(label),
                Err(error) => (overflow, has_overflowed[*head]) = (Some(error), true),
            }
            if !label.precedes(&best) {
                (next, best) = (Some(position), label.clone());
            }
        }
        weights[node] = weight;
    }
    // A sum that overflows is worse than any that does not, so it matters only where there is no other.
    match overflow.filter(|_| open.iter().any(|&(node, _)| has_overflowed[node])) {
        Some(error) if target.is_none_or(|target| weights[target].is_epsilon()) => Err(error),
        overflow => Ok(overflow.is_some()),
    }
}

/// The arcs on which these `weights` are attained. Row v has those that leave v.
pub(super) fn tight_arcs<S: Complete>(a: ArrayView2<'_, S>, weights: &[S]) -> SparseMatrix<S> {
    let (mut tight, is_by_rows) = (Vec::new(), a.strides()[1] == 1);
    let mut test = |from: usize, to: usize, arc: &S| {
        let is_tight = arc.try_otimes(&weights[from]).is_ok_and(|sum| sum == weights[to]);
        if is_tight && !weights[to].is_epsilon() {
            tight.push((from, to, arc.clone()));
        }
    };
    for (line, entries) in if is_by_rows { a } else { a.t() }.rows().into_iter().enumerate() {
        if is_by_rows {
            entries.iter().enumerate().for_each(|(from, arc)| test(from, line, arc));
        } else {
            entries.iter().enumerate().for_each(|(to, arc)| test(line, to, arc));
        }
    }
    SparseMatrix::from_unsorted(weights.len(), weights.len(), tight)
}
