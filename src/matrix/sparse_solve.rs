//! A \ b and A* ⊗ b for a sparse matrix.

use std::collections::BinaryHeap;

use super::fit::require;
use super::graph::objective;
use super::{SparseMatrix, Vector};
use crate::budget::without_limit;
use crate::cycles::{Classes, Digraph, Query};
use crate::number::Arithmetic;
use crate::{Rational, Residuated, Result, Scalar};

impl<S: Residuated> SparseMatrix<S> {
    /// A \ b, the greatest x with A ⊗ x ≤ b, in O(nnz).
    pub fn residuate_vector(&self, bound: &Vector<S>) -> Result<Vector<S>> {
        require(self.nrows() == bound.len(), "left residuation", self.shape(), (bound.len(), 1))?;
        let mut greatest = Vector::from_elem(self.ncols(), S::top());
        for (i, j, entry) in self.triplets() {
            greatest[j] = greatest[j].meet(&entry.try_residuate_left(&bound[i])?);
        }
        Ok(greatest)
    }
}

impl<S: Scalar> SparseMatrix<S> {
    /// A* ⊗ b, the least x with x = A ⊗ x ⊕ b, without forming A*.
    ///
    /// An entry that b reaches through a circuit above e is ⊤. This takes one run of Howard's
    /// algorithm and one of Dijkstra's, in exact arithmetic; floats are rounded once, at the end.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MinPlus, matrix, vector};
    /// let roads: Matrix<MinPlus<i32>> = matrix![Eps, Eps, Eps; 4, Eps, Eps; 9, 3, Eps];
    /// assert_eq!(roads.to_sparse().least_solution(&vector![0, Eps, Eps])?, vector![0, 4, 7]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    pub fn least_solution(&self, input: &Vector<S>) -> Result<Vector<S>> {
        let order = self.order("least solution")?;
        require(order == input.len(), "least solution", self.shape(), (input.len(), 1))?;
        if S::ALGEBRA.adds() { self.heaviest_paths(input) } else { Ok(self.widest_paths(input)) }
    }

    fn heaviest_paths(&self, input: &Vector<S>) -> Result<Vector<S>> {
        let query = Query::mean(objective::<S>());
        let mut graph = Digraph::new(input.len());
        for (i, j, entry) in self.triplets() {
            graph.add_arc(
                j,
                i,
                if entry.is_top() { S::Value::NIL } else { entry.as_value().clone() },
            );
        }
        let classes = without_limit(|_| Classes::of(&graph, &query, Some(Rational::ZERO)));
        let mut diverges: Vec<bool> = classes.values().iter().map(Rational::is_positive).collect();
        for (i, j, _) in self.triplets().filter(|(_, _, entry)| entry.is_top()) {
            diverges[classes.components.containing(i)] |= classes.components.same(i, j);
        }
        let exact = |entry: &S| query.orient(entry.as_value().exact());
        let mut values: Vec<Rational> = input.iter().map(exact).collect();
        classes.spread(
            &mut values,
            |arc| exact(&self.entries[arc]),
            |component| diverges[component],
        );
        values
            .into_iter()
            .map(|value| S::from_value(S::Value::convert(&query.orient(value))?))
            .collect()
    }

    /// No entry lies above e, so the greatest unsettled value is final.
    fn widest_paths(&self, input: &Vector<S>) -> Vector<S> {
        let leaving = self.transpose();
        let mut values = input.clone();
        let mut heap: BinaryHeap<(S, usize)> = input.iter().cloned().zip(0..).collect();
        while let Some((value, node)) = heap.pop() {
            if value != values[node] {
                continue;
            }
            for (head, entry) in leaving.row(node) {
                let reached = entry.otimes(&value);
                if reached > values[head] {
                    values[head] = reached.clone();
                    heap.push((reached, head));
                }
            }
        }
        values
    }
}
