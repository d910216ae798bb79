//! The best paths from one node, or from the nearest of several, with their checker.

use std::sync::{Arc, OnceLock};

use super::checker::verify_tree;
use super::precedence_graph::{gains, reached_from};
use super::tight_arcs::Tree;
use crate::error::confirm;
use crate::matrix::{Circuit, SparseMatrix, Vector};
use crate::{Result, Scalar};

/// The best paths from one node, as [`Paths`](crate::Paths) has them from all, or from whichever of
/// several nodes is best. The first route takes one search, and later ones only their length.
///
/// A circuit above e *spoils* the nodes that it leads to: their weight is ⊤, and they have no route.
/// All other routes stand.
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
    pub(in crate::matrix) sources: Vec<usize>,
    /// The node at which the search stopped early.
    pub(in crate::matrix) target: Option<usize>,
    pub(in crate::matrix) weights: Vector<S>,
    pub(in crate::matrix) circuits: Vec<Circuit>,
    /// Row v has the arcs from v, or at least those on best paths.
    pub(in crate::matrix) leaving: Arc<SparseMatrix<S>>,
    /// Built on first use.
    pub(in crate::matrix) tree: OnceLock<Tree>,
}

impl<S: Scalar> PathTree<S> {
    /// The weight of the best path to each node; ε where there is none. A search that stopped at
    /// its target also leaves ε at the nodes whose weight is below the target's.
    pub fn weights(&self) -> &Vector<S> {
        &self.weights
    }

    /// The nodes of the best path to `to`, with both its ends; `None` if there is none, or no such node.
    pub fn route(&self, to: usize) -> Option<Vec<usize>> {
        let mut nodes = self.tree().path_to_root(to)?;
        nodes.reverse();
        Some(nodes)
    }

    /// The node before `to` on its best path.
    pub fn predecessor(&self, to: usize) -> Option<usize> {
        self.tree().parent(to)
    }

    /// The circuits above e that spoil nodes: one for each strong component that has any.
    pub fn gaining_circuits(&self) -> &[Circuit] {
        &self.circuits
    }

    /// The weights, with ε at the spoiled nodes, and which those are.
    fn unspoiled(&self, leaving: &SparseMatrix<S>) -> (Vec<S>, Vec<bool>) {
        let starts = self.circuits.iter().map(|circuit| circuit.nodes[0]);
        let is_spoiled = reached_from(leaving, starts.collect());
        let weight = |(weight, &is_spoiled): (&S, &bool)| match is_spoiled {
            true => S::epsilon(),
            false => weight.clone(),
        };
        (self.weights.iter().zip(&is_spoiled).map(weight).collect(), is_spoiled)
    }

    fn tree(&self) -> &Tree {
        self.tree.get_or_init(|| {
            let from = |weights: &[S]| Tree::from_path_sums(&self.leaving, weights, &self.sources);
            if self.circuits.is_empty() {
                from(&self.weights)
            } else {
                from(&self.unspoiled(&self.leaving).0)
            }
        })
    }

    /// As [`Paths::verify`](crate::Paths::verify). It also checks that each gaining circuit is one,
    /// and is reached.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with the node at fault.
    pub fn verify(&self, matrix: &SparseMatrix<S>) -> Result<()> {
        let order = self.weights.len();
        confirm(matrix.shape() == (order, order), || "the matrix has another shape".into())?;
        let leaving = matrix.transpose();
        let is_reached = reached_from(&leaving, self.sources.clone());
        for circuit in &self.circuits {
            let holds = Circuit::through(&leaving, &circuit.nodes).as_ref() == Some(circuit)
                && gains::<S>(&circuit.weight)
                && is_reached[circuit.nodes[0]];
            confirm(holds, || format!("{:?} is no gaining circuit on the way", circuit.nodes))?;
        }
        let (weights, is_spoiled) = self.unspoiled(&leaving);
        if let Some(node) = (0..order).find(|&v| is_spoiled[v] && !self.weights[v].is_top()) {
            return confirm(false, || format!("a gaining circuit leads to node {node}"));
        }

        // If no arc gains, a path that has fallen below the target's weight cannot come back.
        let least = self.target.map_or_else(S::epsilon, |target| weights[target].clone());
        let is_cut = least.is_epsilon()
            || (leaving.iter().all(|arc| *arc <= S::unit())
                && weights.iter().all(|weight| weight.is_epsilon() || *weight >= least));
        confirm(is_cut, || "the search must not stop at its target".into())?;
        let is_exempt = |near: usize, far: usize, arc: &S| {
            let is_beyond = || weights[near].try_otimes(arc).ok().is_none_or(|sum| sum < least);
            is_spoiled[far] || (!least.is_epsilon() && is_beyond())
        };
        let roots: Vec<usize> = self.sources.iter().copied().filter(|&v| !is_spoiled[v]).collect();
        verify_tree(&leaving, &weights, (&roots, self.tree()), is_exempt)
    }
}
