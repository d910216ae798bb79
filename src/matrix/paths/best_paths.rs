//! Optimal paths with their nodes: the all-pairs and the single-source problem.
//!
//! The weights come first: from A* for all pairs, and for one source from Dijkstra's algorithm or, if
//! an arc lies above e, from the sparse A* ⊗ b. `path_tree` then recovers the paths from the weights.

use std::sync::OnceLock;

use ndarray::{ArrayView2, Data};

use super::path_tree::{Tolerance, Tree};
use super::precedence_graph::critical_circuit;
use crate::error::confirm;
use crate::matrix::float::precision::{greatest_weight, precision};
use crate::matrix::{Matrix, MatrixBase, SparseMatrix, StarError, Vector};
use crate::{Error, Rational, Result, Scalar};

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

/// The best paths from one node, as [`Paths`] has them from all.
///
/// ```
/// use dioid::{Eps, Matrix, MinPlus, matrix, vector};
/// let roads: Matrix<MinPlus<i32>> = matrix![0, Eps, Eps; 4, 0, Eps; 9, 3, 0];
/// let tree = roads.to_sparse().paths_from(0)?;
/// assert_eq!((tree.route(2), tree.weights()), (Some(vec![0, 1, 2]), &vector![0, 4, 7]));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathTree<S: Scalar> {
    pub(in crate::matrix) source: usize,
    pub(in crate::matrix) weights: Vector<S>,
    pub(in crate::matrix) tree: Tree,
}

fn worst_tolerance<S: Scalar>(order: usize, entries: ArrayView2<'_, S>) -> Tolerance {
    Tolerance::worst::<S>(order, precision::<S>().map_or(0.0, |_| greatest_weight(entries)))
}

fn refuse_divergence<'a, S: Scalar>(
    order: usize,
    entries: impl Iterator<Item = (usize, usize, &'a S)> + Clone,
) -> Result<(), StarError> {
    let gains = |weight: &Rational| {
        if S::ALGEBRA.maximises() { weight.is_positive() } else { weight.is_negative() }
    };
    let circuit = critical_circuit(order, entries)?.filter(|circuit| gains(circuit.weight()));
    circuit.map_or(Ok(()), |circuit| Err(StarError::Diverges(circuit)))
}

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// The [`Paths`] between all nodes, at the cost of about one [`star`](Self::star).
    ///
    /// # Errors
    /// [`Diverges`](StarError::Diverges) with a circuit above e, round which a path can gain without
    /// end. Also if the matrix is not square, or a weight overflows.
    #[doc(alias("floyd_warshall", "shortest_path", "apsp", "routes"))]
    pub fn paths(&self) -> Result<Paths<S>, StarError> {
        let (weights, order) = (self.try_star()?, self.nrows());
        if weights.trace() > S::unit() {
            refuse_divergence(order, self.triplets())?;
        }
        let (tolerance, unit, mut arcs) =
            (worst_tolerance(order, self.0.view()), S::unit(), Vec::new());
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

    /// The [`PathTree`] from `source`, as [`SparseMatrix::paths_from`] finds it.
    ///
    /// # Errors
    /// As there.
    pub fn paths_from(&self, source: usize) -> Result<PathTree<S>, StarError> {
        self.order("paths")?;
        PathTree::new(&self.t().to_sparse(), source)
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

    /// The [`PathTree`] from `source`, in O(nnz log n) if no entry lies above e, and otherwise at the
    /// cost of a [`least_solution`](Self::least_solution).
    ///
    /// # Errors
    /// [`Diverges`](StarError::Diverges) with a circuit above e that `source` reaches. Also if the
    /// matrix is not square, there is no such node, or a weight overflows.
    #[doc(alias("dijkstra", "bellman_ford", "sssp"))]
    pub fn paths_from(&self, source: usize) -> Result<PathTree<S>, StarError> {
        self.order("paths")?;
        PathTree::new(&self.transpose(), source)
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
    /// [`Refuted`](Error::Refuted), with the node at fault.
    pub fn verify<D: Data<Elem = S>>(&self, matrix: &MatrixBase<D>) -> Result<()> {
        confirm(matrix.shape() == self.weights.shape(), || "the matrix has another shape".into())?;
        let arcs = matrix.to_sparse();
        (0..arcs.nrows()).zip(self.weights.rows()).try_for_each(|(to, weights)| {
            self.towards(to).map_or(Ok(()), |tree| verify_tree(&arcs, &weights, to, tree))
        })
    }
}

impl<S: Scalar> PathTree<S> {
    /// Row v of `leaving` has the arcs from v.
    fn new(leaving: &SparseMatrix<S>, source: usize) -> Result<Self, StarError> {
        let order = leaving.nrows();
        if source >= order {
            return Err(
                Error::Invalid(format!("node {source} is not among the matrix's {order}")).into()
            );
        }
        let start =
            Vector::from_fn(order, |node| if node == source { S::unit() } else { S::epsilon() });
        let never_gains = leaving.iter().all(|arc| *arc <= S::unit());
        let weights = match never_gains.then(|| leaving.dijkstra(&start)) {
            Some(Ok(weights)) => weights,
            _ => leaving.transpose().least_solution(&start)?,
        };
        if !never_gains && weights.iter().any(S::is_top) {
            let reached = leaving.triplets().filter(|&(from, _, _)| !weights[from].is_epsilon());
            refuse_divergence(order, reached.map(|(from, to, arc)| (to, from, arc)))?;
        }
        Ok(Self { source, tree: Tree::from_weights(leaving, &weights, source), weights })
    }

    /// The weight of the best path to each node; ε where there is none.
    pub fn weights(&self) -> &Vector<S> {
        &self.weights
    }

    /// The nodes of the best path to `to`, with both its ends; `None` if there is none, or no such node.
    pub fn route(&self, to: usize) -> Option<Vec<usize>> {
        let mut nodes = self.tree.path_to_root(to)?;
        nodes.reverse();
        Some(nodes)
    }

    /// The node before `to` on its best path.
    pub fn predecessor(&self, to: usize) -> Option<usize> {
        self.tree.parent(to)
    }

    /// As [`Paths::verify`].
    ///
    /// # Errors
    /// [`Refuted`](Error::Refuted), with the node at fault.
    pub fn verify(&self, matrix: &SparseMatrix<S>) -> Result<()> {
        let order = self.weights.len();
        confirm(matrix.shape() == (order, order), || "the matrix has another shape".into())?;
        verify_tree(&matrix.transpose(), &self.weights, self.source, &self.tree)
    }
}

/// Checks Bellman's conditions: no arc improves a weight, and each arc of the tree is tight. Row v
/// of `arcs` has the arcs that leave v, in the direction away from the root.
fn verify_tree<S: Scalar>(
    arcs: &SparseMatrix<S>,
    weights: &Vector<S>,
    root: usize,
    tree: &Tree,
) -> Result<()> {
    let entries = ndarray::aview1(&arcs.entries).insert_axis(ndarray::Axis(0));
    let (tolerance, unit) = (worst_tolerance(weights.len(), entries), S::unit());
    confirm(weights[root] == unit, || format!("staying at node {root} must weigh e"))?;
    for (near, far, arc) in arcs.triplets() {
        let gains = || (*arc > unit && weights[near] > unit) || weights[far].is_epsilon();
        let holds = weights[near]
            .try_otimes(arc)
            .map_or_else(|_| !gains(), |sum| tolerance.reaches(&unit, &weights[far], &sum));
        confirm(holds, || format!("the arc between nodes {near} and {far} makes a better path"))?;
    }
    (0..weights.len()).filter(|&far| far != root && !weights[far].is_epsilon()).try_for_each(
        |far| {
            let is_tight = |near: usize| {
                arcs.get(near, far)
                    .is_some_and(|arc| tolerance.reaches(&weights[near], arc, &weights[far]))
            };
            confirm(tree.parent(far).is_some_and(is_tight), || {
                format!("the route of node {far} has another weight")
            })
        },
    )
}
