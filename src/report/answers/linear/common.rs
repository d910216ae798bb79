//! Shared by the answers in this folder: a matrix's shape, entries and picture in any dioid, and
//! the restriction to max-plus and min-plus.

use crate::report::matrices::{AnyMatrix, Stored, in_any_dioid};
use crate::report::pictures::{self, Picture};
use crate::{Dioid, Error, Rational, Scalar};

/// Evaluates `$body`, a `Result`, for a matrix in max-plus or min-plus.
macro_rules! in_tropical {
    ($matrix:expr, $what:literal, $stored:ident => $body:expr) => {
        match &**$matrix {
            AnyMatrix::MaxPlus($stored) => $body,
            AnyMatrix::MinPlus($stored) => $body,
            _ => Err(super::common::not_tropical($what)),
        }
    };
}
pub(super) use in_tropical;

pub(super) fn not_tropical(what: &str) -> Error {
    Error::Unsupported(format!("{what} needs the algebra max-plus or min-plus"))
}

pub(super) fn entry(matrix: &AnyMatrix, i: usize, j: usize) -> Rational {
    in_any_dioid!(matrix, stored => match stored {
        Stored::Dense(dense) => dense[(i, j)].value(),
        Stored::Sparse(sparse) => sparse.get(i, j).cloned().unwrap_or_else(Dioid::epsilon).as_value().clone(),
    })
}

pub(super) fn shape(matrix: &AnyMatrix) -> (usize, usize) {
    in_any_dioid!(matrix, stored => match stored {
        Stored::Dense(dense) => dense.shape(),
        Stored::Sparse(sparse) => sparse.shape(),
    })
}

pub(super) fn picture(
    matrix: &AnyMatrix,
    is_marked: &dyn Fn(usize, usize) -> bool,
    caption: &str,
) -> Vec<Picture> {
    vec![pictures::entries(shape(matrix), &|i, j| (entry(matrix, i, j), is_marked(i, j)), caption)]
}

/// Indices as the command counts them, from 1.
pub(super) fn numbers(indices: &[usize]) -> Vec<String> {
    indices.iter().map(|index| (index + 1).to_string()).collect()
}
