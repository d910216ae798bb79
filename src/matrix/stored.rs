//! Matrices, and the results that are worked out as they are asked for, under serde.

use ndarray::Data;
use serde::de::Error;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Matrix, MatrixBase, PathTree, Paths, SparseMatrix, Spectrum};
use crate::{Dioid, Scalar, Tropical};

/// The longest side of a matrix without entries. A few bytes must not stand for billions of rows.
const EMPTY_SIDE: usize = 1 << 24;

/// A dense matrix's entries run row by row. A sparse one's are (row, column, entry).
#[derive(Serialize, Deserialize)]
#[serde(rename = "Matrix")]
struct Stored<E> {
    rows: usize,
    columns: usize,
    entries: Vec<E>,
}

impl<S: Dioid + Serialize, D: Data<Elem = S>> Serialize for MatrixBase<D> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        Stored { rows: self.nrows(), columns: self.ncols(), entries: self.iter().collect() }
            .serialize(serializer)
    }
}

impl<'de, S: Dioid + Deserialize<'de>> Deserialize<'de> for Matrix<S> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let Stored { rows, columns, entries } = Stored::deserialize(deserializer)?;
        if entries.is_empty() && rows.max(columns) > EMPTY_SIDE {
            return Err(Error::custom(format!(
                "{rows}×{columns} is too large for a matrix without entries"
            )));
        }
        Self::from_vec(rows, columns, entries).map_err(Error::custom)
    }
}

impl<S: Dioid + Serialize> Serialize for SparseMatrix<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        Stored { rows: self.nrows(), columns: self.ncols(), entries: self.triplets().collect() }
            .serialize(serializer)
    }
}

impl<'de, S: Dioid + Deserialize<'de>> Deserialize<'de> for SparseMatrix<S> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let Stored { rows, columns, entries } = Stored::deserialize(deserializer)?;
        if rows > EMPTY_SIDE.saturating_mul(entries.len() / 1024 + 1) {
            return Err(Error::custom(format!("{rows} rows are too many for so few entries")));
        }
        Self::from_triplets(rows, columns, entries).map_err(Error::custom)
    }
}

/// `weights`, and the routing table `next[from][to]`.
impl<S: Scalar + Serialize> Serialize for Paths<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let nodes = 0..self.weights().nrows();
        let row = |from| Vec::from_iter(nodes.clone().map(|to| self.next(from, to)));
        let mut fields = serializer.serialize_struct("Paths", 2)?;
        fields.serialize_field("weights", self.weights())?;
        fields.serialize_field("next", &Vec::from_iter(nodes.clone().map(row)))?;
        fields.end()
    }
}

/// `source`, and for each node its `weights` and `predecessors`.
impl<S: Scalar + Serialize> Serialize for PathTree<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let predecessors = (0..self.weights().len()).map(|node| self.predecessor(node));
        let mut fields = serializer.serialize_struct("PathTree", 3)?;
        fields.serialize_field("source", &self.source)?;
        fields.serialize_field("weights", self.weights())?;
        fields.serialize_field("predecessors", &Vec::from_iter(predecessors))?;
        fields.end()
    }
}

/// What its methods of the same names give. The eigenvectors, which can fill a dense matrix, are left out.
impl<S: Tropical<Mean: Serialize>> Serialize for Spectrum<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let mut fields = serializer.serialize_struct("Spectrum", 6)?;
        fields.serialize_field("eigenvalues", &self.eigenvalues())?;
        fields.serialize_field("cycle_time", &self.cycle_time())?;
        fields.serialize_field("bias", &self.bias())?;
        fields.serialize_field("classes", &Vec::from_iter(self.classes()))?;
        fields
            .serialize_field("critical_components", &Vec::from_iter(self.critical_components()))?;
        fields.serialize_field("cyclicity", &self.cyclicity())?;
        fields.end()
    }
}
