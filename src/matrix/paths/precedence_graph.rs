//! The precedence graph of a matrix, with an arc j → i of weight aᵢⱼ for each entry other than ε, and
//! its critical circuit: the one of the greatest mean.

use ndarray::Data;

use crate::cycles::{Adjacency, Components, Digraph, Objective};
use crate::matrix::{Circuit, MatrixBase, SparseMatrix};
use crate::number::Arithmetic;
use crate::{Dioid, Error, Rational, Result, Scalar, Tropical};

/// The extreme that the dioid's ⊕ picks.
pub(in crate::matrix) fn objective<S: Scalar>() -> Objective {
    if S::ALGEBRA.maximises() { Objective::Max } else { Objective::Min }
}

pub(in crate::matrix) fn refuse_top<S: Scalar>((i, j, entry): (usize, usize, &S)) -> Result<()> {
    if !entry.is_top() {
        return Ok(());
    }
    let place = format!("row {}, column {} (counted from 1)", i + 1, j + 1);
    Err(Error::Invalid(format!(
        "{place} holds ⊤ = {entry}, but only finite entries and ε are arcs"
    )))
}

/// The graph with an arc j → i for each (i, j, entry) that is not ε. ⊤ is refused.
pub(in crate::matrix) fn digraph<'a, S: Scalar>(
    order: usize,
    entries: impl Iterator<Item = (usize, usize, &'a S)>,
) -> Result<Digraph<S::Value>> {
    let mut graph = Digraph::new(order);
    for (i, j, entry) in entries.filter(|(_, _, entry)| !entry.is_epsilon()) {
        refuse_top((i, j, entry))?;
        graph.add_arc(j, i, entry.as_value().clone());
    }
    Ok(graph)
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// The graph with an arc from j to i for each entry (i, j) that is not ε, row by row.
    ///
    /// It offers both extremes of the cycle mean, by either algorithm and with potentials.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, Rational, matrix};
    /// let a: Matrix<MaxPlus<i64>> = matrix![1, 5; 2, 3];
    /// assert_eq!(a.to_digraph()?.min_cycle_mean().unwrap().value(), &Rational::ONE);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square or holds ⊤.
    pub fn to_digraph(&self) -> Result<Digraph<S::Value>> {
        digraph(self.order("graph")?, self.triplets())
    }

    /// The circuit of the greatest mean in the dioid's order, so of the least number in min-plus.
    /// A circuit through ⊤ beats all others. `None` if there is no circuit.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, Rational, matrix};
    /// let a: Matrix<MaxPlus<i64>> = matrix![1, 5; 2, 3];
    /// assert_eq!(a.critical_circuit()?.unwrap().mean(), Rational::new(7, 2));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn critical_circuit(&self) -> Result<Option<Circuit>> {
        critical_circuit(self.order("critical circuit")?, self.triplets())
    }
}

fn critical_circuit<'a, S: Scalar>(
    order: usize,
    entries: impl Iterator<Item = (usize, usize, &'a S)> + Clone,
) -> Result<Option<Circuit>> {
    if let Some(nodes) = circuit_through_top(order, entries.clone()) {
        return Ok(Some(Circuit { nodes, weight: S::top().as_value().exact() }));
    }
    let graph = digraph(order, entries.filter(|(_, _, entry)| !entry.is_top()))?;
    let best = match objective::<S>() {
        Objective::Max => graph.max_cycle_mean(),
        Objective::Min => graph.min_cycle_mean(),
    };
    Ok(best.map(|cycle| {
        let arcs = || cycle.arcs().iter().map(|&arc| graph.arc(arc));
        Circuit {
            nodes: arcs().map(|arc| arc.from).collect(),
            weight: arcs().map(|arc| arc.weight.exact()).sum(),
        }
    }))
}

fn circuit_through_top<'a, S: Scalar>(
    order: usize,
    entries: impl Iterator<Item = (usize, usize, &'a S)> + Clone,
) -> Option<Vec<usize>> {
    entries.clone().find(|(_, _, entry)| entry.is_top())?;
    let arcs: Vec<(usize, usize, &S)> =
        entries.filter(|(_, _, entry)| !entry.is_epsilon()).collect();
    let adjacency = Adjacency::new(order, arcs.iter().map(|&(to, from, _)| (from, to)));
    let components = Components::of(&adjacency);
    let top =
        arcs.iter().position(|&(to, from, entry)| entry.is_top() && components.same(to, from))?;
    let (to, from, _) = arcs[top];
    Some(adjacency.cycle_through(top, from, to).into_iter().map(|arc| arcs[arc].1).collect())
}

/// Whether a circuit of this exact weight lies above e.
pub(super) fn gains<S: Scalar>(weight: &Rational) -> bool {
    if S::ALGEBRA.maximises() { weight.is_positive() } else { weight.is_negative() }
}

/// The critical circuit, if it lies above e.
pub(super) fn gaining_circuit<'a, S: Scalar>(
    order: usize,
    entries: impl Iterator<Item = (usize, usize, &'a S)> + Clone,
) -> Result<Option<Circuit>> {
    Ok(critical_circuit(order, entries)?.filter(|circuit| gains::<S>(circuit.weight())))
}

/// Marks all that the `open` nodes reach. Row v of `leaving` has the arcs from v.
pub(super) fn spread<S: Dioid>(
    leaving: &SparseMatrix<S>,
    mut open: Vec<usize>,
    is_marked: &mut [bool],
) {
    open.iter().for_each(|&node| is_marked[node] = true);
    while let Some(node) = open.pop() {
        let heads = leaving.row(node).map(|(head, _)| head);
        open.extend(heads.filter(|&head| !std::mem::replace(&mut is_marked[head], true)));
    }
}

/// For each node, whether one of the `starts` reaches it.
pub(super) fn reached_from<S: Dioid>(leaving: &SparseMatrix<S>, starts: Vec<usize>) -> Vec<bool> {
    let mut is_reached = vec![false; leaving.nrows()];
    spread(leaving, starts, &mut is_reached);
    is_reached
}

impl<S: Tropical> SparseMatrix<S> {
    /// The graph with an arc from j to i for each stored entry (i, j), as [`MatrixBase::to_digraph`].
    ///
    /// # Errors
    /// If the matrix is not square, or it holds ⊤.
    pub fn to_digraph(&self) -> Result<Digraph<S::Value>> {
        digraph(self.order("graph")?, self.triplets())
    }

    /// The circuit of the greatest mean, as [`MatrixBase::critical_circuit`].
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn critical_circuit(&self) -> Result<Option<Circuit>> {
        critical_circuit(self.order("critical circuit")?, self.triplets())
    }
}
