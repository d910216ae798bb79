//! A circuit in the precedence graph of a matrix, with its weight and mean.

use std::fmt;

use crate::Rational;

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
