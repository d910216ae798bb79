//! Optimal paths with their nodes, between all pairs.
//!
//! The weights are those of A*, and `tight_arcs` recovers the paths from them.

use std::sync::OnceLock;

use ndarray::Data;

use super::checker::verify_tree;
use super::precedence_graph::gaining_circuit;
use super::tight_arcs::{Tolerance, Tree};
use crate::error::confirm;
use crate::matrix::float::precision::precision;
use crate::matrix::{Matrix, MatrixBase, SparseMatrix, StarError};
use crate::{Result, Scalar};

/// The best paths between all nodes: the longest in max-plus, the shortest in min-plus, the widest
/// in max-min. As everywhere, `a[(i, j)]` is the arc from j to i.
///
/// A route visits no node twice. Over floats it is the best up to rounding. The first route to a
/// node takes one search, and later ones only their length.
///
/// ```
/// use dioid::{Eps, Matrix, MinPlus, matrix};
/// let roads: Matrix<MinPlus<i32>> = matrix![0, Eps, Eps; 4, 0, Eps; 9, 3, 0];
/// let paths = roads.paths()?;
/// assert_eq!(paths.route(0, 2), Some(vec![0, 1, 2]));
/// assert_eq!(paths.weight(0, 2).value(), 7);
/// assert_eq!(paths.route(2, 0), None);
/// paths.verify(&roads)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Paths<S: Scalar> {
    pub(in crate::matrix) weights: Matrix<S>,
    /// The arcs that are themselves best paths; no other arc lies on one.
    pub(in crate::matrix) arcs: SparseMatrix<S>,
    /// For each node, the tree of best paths to it, built on first use.
    pub(in crate::matrix) trees: Vec<OnceLock<Tree>>,
}

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// The [`Paths`] between all nodes, at the cost of about one [`star`](Self::star).
    ///
    /// # Errors
    /// [`Diverges`](StarError::Diverges) with a circuit above e, round which a path can gain without
    /// end; [`paths_from_each`](Self::paths_from_each) gives the routes that it does not spoil.
    /// Also if the matrix is not square, or a weight overflows.
    #[doc(alias("floyd_warshall", "shortest_path", "apsp", "routes"))]
    pub fn paths(&self) -> Result<Paths<S>, StarError> {
        let (weights, order) = (self.try_star()?, self.nrows());
        if weights.trace() > S::unit()
            && let Some(circuit) = gaining_circuit(order, self.triplets())?
        {
            return Err(StarError::Diverges(circuit));
        }
        let (tolerance, unit, mut arcs) =
            (Tolerance::worst(order, self.0.view()), S::unit(), Vec::new());
        for (i, (row, best)) in self.0.rows().into_iter().zip(weights.0.rows()).enumerate() {
            for (j, (arc, best)) in row.iter().zip(best).enumerate() {
                let is_best = if precision::<S>().is_some() {
                    tolerance.reaches(&unit, arc, best)
                } else {
                    arc == best
                };
                if is_best && i != j && !arc.is_epsilon() {
                    arcs.push((i, j, arc.clone()));
                }
            }
        }
        let arcs = SparseMatrix::from_sorted(order, order, arcs);
        Ok(Paths { weights, arcs, trees: vec![OnceLock::new(); order] })
    }
}

impl<S: Scalar> SparseMatrix<S> {
    /// The [`Paths`] between all nodes, which take as much memory as a dense matrix.
    ///
    /// # Errors
    /// As for [`MatrixBase::paths`], and if the matrix is too large to be dense.
    pub fn paths(&self) -> Result<Paths<S>, StarError> {
        self.try_to_dense()?.paths()
    }
}

impl<S: Scalar> Paths<S> {
    /// The star: the entry (i, j) is the weight of the best path from j to i.
    pub fn weights(&self) -> &Matrix<S> {
        &self.weights
    }

    /// The weight of the best path; ε if there is none.
    ///
    /// # Panics
    /// If a node does not exist.
    #[track_caller]
    pub fn weight(&self, from: usize, to: usize) -> &S {
        &self.weights[(to, from)]
    }

    /// The nodes of the best path, with both its ends; `None` if there is none, or no such node.
    pub fn route(&self, from: usize, to: usize) -> Option<Vec<usize>> {
        self.towards(to)?.path_to_root(from)
    }

    /// The second node of the best path, as a routing table has it.
    pub fn next(&self, from: usize, to: usize) -> Option<usize> {
        self.towards(to)?.parent(from)
    }

    fn towards(&self, to: usize) -> Option<&Tree> {
        Some(
            self.trees
                .get(to)?
                .get_or_init(|| Tree::from_weights(&self.arcs, &self.weights.row(to), to)),
        )
    }

    /// Checks that each route has its weight in `matrix`, and that no arc leads to a better one.
    /// Floats may differ by rounding.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with the node at fault.
    pub fn verify<D: Data<Elem = S>>(&self, matrix: &MatrixBase<D>) -> Result<()> {
        confirm(matrix.shape() == self.weights.shape(), || "the matrix has another shape".into())?;
        let arcs = matrix.to_sparse();
        (0..arcs.nrows()).zip(self.weights.rows()).try_for_each(|(to, weights)| {
            self.towards(to)
                .map_or(Ok(()), |tree| verify_tree(&arcs, &weights, (&[to], tree), |_, _, _| false))
        })
    }
}
