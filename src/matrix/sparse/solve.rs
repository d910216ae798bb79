//! The linear systems of a sparse matrix: A ⊗ x ≤ b by residuation in O(nnz), and x = A ⊗ x ⊕ b.
//!
//! The least solution A* ⊗ b of the second is a problem of optimal paths. In max-plus and min-plus,
//! Howard's algorithm finds the components that diverge and potentials for the others, and Dijkstra's
//! runs on the reduced weights. In max-min and min-max, Dijkstra's algorithm is enough.

use crate::cycles::{Classes, Digraph, Dijkstra, Query};
use crate::matrix::float::{precision, residual};
use crate::matrix::paths::precedence_graph::objective;
use crate::matrix::storage::dimensions::require;
use crate::matrix::{SparseMatrix, Vector};
use crate::memory::require_room;
use crate::number::{Arithmetic, limits};
use crate::{Rational, Residuated, Result, Scalar};

impl<S: Residuated> SparseMatrix<S> {
    /// A \ b, the greatest x with A ⊗ x ≤ b, in O(nnz).
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn residuate_vector(&self, bound: &Vector<S>) -> Result<Vector<S>> {
        require(self.nrows() == bound.len(), "left residuation", self.shape(), (bound.len(), 1))?;
        require_room::<(S, usize)>(self.ncols(), 1)?;
        if let Some(precision) = precision::precision::<S>() {
            return residual::of_sparse(precision, self, bound);
        }
        let mut greatest = Vector::from_elem(self.ncols(), S::top());
        for (i, j, entry) in self.triplets() {
            greatest[j] = greatest[j].meet(&entry.try_residuate_left(&bound[i])?);
        }
        Ok(greatest)
    }

    /// The greatest x with A ⊗ x = b, if there is one, as [`MatrixBase::solve`](crate::matrix::MatrixBase::solve).
    ///
    /// # Errors
    /// If the shapes do not fit, or on overflow.
    pub fn solve(&self, target: &Vector<S>) -> Result<Option<Vector<S>>> {
        let greatest = self.residuate_vector(target)?;
        Ok((self.try_mul_vector(&greatest)? == *target).then_some(greatest))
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
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    #[doc(alias("astarb"))]
    pub fn least_solution(&self, input: &Vector<S>) -> Result<Vector<S>> {
        let order = self.order("least solution")?;
        require(order == input.len(), "least solution", self.shape(), (input.len(), 1))?;
        if S::ALGEBRA.adds() {
            self.heaviest_paths(input)
        } else {
            self.transpose().dijkstra(input)
        }
    }

    fn heaviest_paths(&self, input: &Vector<S>) -> Result<Vector<S>> {
        let query = Query::mean(objective::<S>());
        let mut graph = Digraph::new(input.len());
        for (i, j, entry) in self.triplets() {
            graph.add_arc(
                j,
                i,
                if entry.is_top() { S::Value::ORDINARY_ZERO } else { entry.as_value().clone() },
            );
        }
        let classes = Classes::of(&graph, &query, Some(Rational::ZERO))?;
        let mut diverges: Vec<bool> = classes.values().iter().map(Rational::is_positive).collect();
        for (i, j, _) in self.triplets().filter(|(_, _, entry)| entry.is_top()) {
            diverges[classes.components.containing(i)] |= classes.components.same(i, j);
        }
        let exact = |entry: &S| query.orient(entry.as_value().exact());
        let mut values: Vec<Rational> = input.iter().map(exact).collect();
        classes.longest_paths(
            &mut values,
            |arc| exact(&self.entries[arc]),
            |component| diverges[component],
        );
        values
            .into_iter()
            .map(|value| S::from_value(S::Value::convert(&query.orient(value))?))
            .collect()
    }

    /// (Aᵀ)* ⊗ b by Dijkstra's algorithm. No entry lies above e, so the greatest open value is final.
    pub(in crate::matrix) fn dijkstra(&self, input: &Vector<S>) -> Result<Vector<S>> {
        let mut search = Dijkstra::new(input.len());
        for (node, value) in input.iter().enumerate().filter(|(_, value)| !value.is_epsilon()) {
            search.relax(node, value.clone());
        }
        while let Some((node, value)) = search.settle() {
            limits::tick()?;
            for (head, entry) in self.row(node) {
                search.relax(head, entry.try_otimes(&value)?);
            }
        }
        Ok(search.into_labels().into_iter().map(|label| label.unwrap_or_else(S::epsilon)).collect())
    }
}
