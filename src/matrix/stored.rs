//! Matrices under serde.

use ndarray::Data;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Matrix, MatrixBase, SparseMatrix};
use crate::Dioid;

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
