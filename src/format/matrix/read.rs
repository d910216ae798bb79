//! Detects the notation of a matrix, calls its reader, and parses the entries as scalars.

use std::collections::HashSet;

use super::entries::{Entries, Layout};
use super::labels::Labels;
use super::{delimited, display, listed, literal, octave};
use crate::cycles::Digraph;
use crate::format::common::error::Fault;
use crate::format::common::limits;
use crate::number::Arithmetic;
use crate::{Matrix, Rational, Scalar, SparseMatrix};

/// A matrix as its file holds it.
pub(in crate::format) enum DenseOrSparse<S> {
    Dense(Matrix<S>),
    Sparse(SparseMatrix<S>),
}

impl<S: Scalar> DenseOrSparse<S> {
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
) -> Result<(DenseOrSparse<S>, Labels), Fault> {
    let mut values: Vec<S> = Vec::new();
    let mut take = |cell: &str| cell.parse().map(|value| values.push(value));
    match layout(text, Entries::new(&mut take, warnings))? {
        Layout::Rows { shape: (rows, columns), mut labels } => {
            let mut matrix = Matrix::from_vec(rows, columns, values).map_err(Fault::whole)?;
            if let Some(order) = labels.align(warnings) {
                matrix = Matrix::from_fn(rows, columns, |i, j| matrix[(order[i], j)].clone());
            }
            Ok((DenseOrSparse::Dense(matrix), labels))
        }
        Layout::Listed { shape, positions } => {
            let triplets = positions.into_iter().zip(values).map(|((i, j), value)| (i, j, value));
            Ok((
                DenseOrSparse::Sparse(assemble(shape, triplets.collect(), warnings)?),
                Labels::default(),
            ))
        }
    }
}

/// With a warning if a position comes twice.
pub(super) fn assemble<S: Scalar>(
    (rows, columns): (usize, usize),
    triplets: Vec<(usize, usize, S)>,
    warnings: &mut Vec<String>,
) -> Result<SparseMatrix<S>, Fault> {
    let given = triplets.iter().filter(|(_, _, entry)| !entry.is_epsilon());
    let positions: Vec<(u32, u32)> = given.map(|&(i, j, _)| (i as u32, j as u32)).collect();
    let matrix = SparseMatrix::from_triplets(rows, columns, triplets).map_err(Fault::whole)?;
    let (repeats, mut seen) = (positions.len() - matrix.nnz(), HashSet::new());
    let repeated =
        (repeats > 0).then(|| positions.into_iter().find(|&position| !seen.insert(position)));
    warnings.extend(repeated.flatten().map(|(i, j)| {
        format!(
            "row {}, column {} has more than one entry; repeated entries, {repeats} in all, merge by the dioid's ⊕ and are not added",
            i + 1,
            j + 1
        )
    }));
    Ok(matrix)
}

/// Entry (i, j) is the best arc from j to i.
pub(in crate::format) fn of_digraph<S: Scalar>(
    graph: &Digraph<S::Value>,
    warnings: &mut Vec<String>,
) -> Result<DenseOrSparse<S>, Fault> {
    if graph.arcs().any(|arc| arc.transit.exact() != Rational::ONE) {
        warnings.push("the transits of the arcs are not part of a matrix, and are not used".into());
    }
    let entries =
        graph.arcs().map(|arc| Ok((arc.to, arc.from, S::from_value(arc.weight.clone())?)));
    let (entries, order) = (entries.collect::<crate::Result<Vec<_>>>(), graph.node_count());
    let matrix = entries.and_then(|entries| SparseMatrix::from_triplets(order, order, entries));
    matrix.map(DenseOrSparse::Sparse).map_err(Fault::whole)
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
