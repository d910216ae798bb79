//! A circuit in the precedence graph of a matrix, with its weight and mean.

use std::fmt;

use crate::matrix::SparseMatrix;
use crate::number::Arithmetic;
use crate::{Rational, Scalar};

/// A circuit in the graph of a matrix.
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// assert_eq!(a.critical_circuit()?.unwrap().weight(), &7.into());
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Circuit {
    pub(in crate::matrix) nodes: Vec<usize>,
    pub(in crate::matrix) weight: Rational,
}

impl Circuit {
    /// The circuit with these nodes, if they form one. Row v of `leaving` has the arcs from v.
    pub(super) fn through<S: Scalar>(leaving: &SparseMatrix<S>, nodes: &[usize]) -> Option<Self> {
        let heads = nodes.get(1..)?.iter().chain(nodes.first());
        let weight = |(&tail, &head)| Some(leaving.get(tail, head)?.as_value().exact());
        Some(Self {
            nodes: nodes.to_vec(),
            weight: nodes.iter().zip(heads).map(weight).sum::<Option<_>>()?,
        })
    }

    /// The nodes in walking order. The arc from a node j to the next one, i, is the entry (i, j),
    /// and the last node leads back to the first.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// The exact sum of its entries.
    pub fn weight(&self) -> &Rational {
        &self.weight
    }

    /// Its weight per arc.
    pub fn mean(&self) -> Rational {
        &self.weight / Rational::from(self.nodes.len())
    }
}

impl fmt::Display for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the circuit through {:?} has weight {}", self.nodes, self.weight)
    }
}
