//! Tells the forms of a matrix apart, and makes scalars of their entries.

use super::entries::{Entries, Layout};
use super::{delimited, display, listed, literal, octave};
use crate::format::error::Fault;
use crate::format::limits;
use crate::{Matrix, Scalar, SparseMatrix};

/// A matrix as its file holds it.
pub(in crate::format) enum Either<S> {
    Dense(Matrix<S>),
    Sparse(SparseMatrix<S>),
}

impl<S: Scalar> Either<S> {
    pub(in crate::format) fn into_sparse(self) -> SparseMatrix<S> {
        match self {
            Self::Dense(matrix) => matrix.to_sparse(),
            Self::Sparse(matrix) => matrix,
        }
    }

    pub(in crate::format) fn into_dense(self) -> Result<Matrix<S>, Fault> {
        let sparse = match self {
            Self::Dense(matrix) => return Ok(matrix),
            Self::Sparse(matrix) => matrix,
        };
        let (rows, columns) = sparse.shape();
        let limit = limits::SPREAD_ENTRIES.max(4 * sparse.nnz()).min(limits::ENTRIES);
        if rows.saturating_mul(columns) <= limit {
            return Ok(sparse.to_dense());
        }
        Err(Fault::whole(format!(
            "{rows}×{columns} is too large for a dense matrix: the limit is {limit} entries"
        )))
    }
}

pub(in crate::format) fn read<S: Scalar>(
    text: &str,
    warnings: &mut Vec<String>,
) -> Result<Either<S>, Fault> {
    let mut values: Vec<S> = Vec::new();
    let mut take = |cell: &str| cell.parse().map(|value| values.push(value));
    let matrix = match layout(text, Entries::new(&mut take, warnings))? {
        Layout::Rows { shape: (rows, columns) } => {
            Matrix::from_vec(rows, columns, values).map(Either::Dense)
        }
        Layout::Listed { shape: (rows, columns), positions } => {
            let triplets: Vec<_> =
                positions.into_iter().zip(values).map(|((i, j), value)| (i, j, value)).collect();
            SparseMatrix::from_triplets(rows, columns, triplets).map(Either::Sparse)
        }
    };
    matrix.map_err(Fault::whole)
}

/// Whether the file lists its entries one by one.
pub(in crate::format) fn is_sparse(text: &str) -> bool {
    if octave::is_saved(text) { octave::is_sparse(text) } else { listed::is_listed(text) }
}

fn layout(text: &str, entries: Entries<'_>) -> Result<Layout, Fault> {
    if let Some(line) = text.split('\n').find(|line| line.len() > limits::LINE_BYTES) {
        let limit = limits::LINE_BYTES;
        return Err(Fault::on(
            text,
            line,
            format!("the line is too long: the limit is {limit} bytes"),
        ));
    }
    if octave::is_saved(text) {
        octave::read(text, entries)
    } else if listed::is_listed(text) {
        listed::read(text, entries)
    } else if let Some(start) = literal::start(text) {
        literal::read(text, start, entries)
    } else if display::is_display(text) {
        display::read(text, entries)
    } else {
        delimited::read(text, entries)
    }
}
