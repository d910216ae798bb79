//! A matrix of exact numbers in any of the dioids, dense or sparse.

use std::borrow::Cow;

use crate::format::common::limits;
use crate::format::{ReadError, Source};
use crate::{Error, Matrix, MaxMin, MaxPlus, MinMax, MinPlus, Rational, Result};
use crate::{Scalar, SparseMatrix};

/// The dioid in which a matrix file is read: its sum, then its product.
///
/// ```
/// use dioid::format::Source;
/// use dioid::report::{Algebra, Model, ModelKind, Question, Report};
///
/// let mut roads = Source::from_text("roads.txt", "[. 4 9; . . 3; . . .]");
/// let model = Model::read_as(&mut roads, ModelKind::Matrix(Algebra::MinPlus))?;
/// assert!(Report::new(&model, &Question::star())?.json().contains(r#"["0","4","7"]"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algebra {
    /// [`MaxPlus`].
    MaxPlus,
    /// [`MinPlus`].
    MinPlus,
    /// [`MaxMin`].
    MaxMin,
    /// [`MinMax`].
    MinMax,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Dense,
    Sparse,
}

#[derive(Debug)]
pub(super) enum Stored<S> {
    Dense(Matrix<S>),
    Sparse(SparseMatrix<S>),
}

#[derive(Debug)]
pub(super) enum AnyMatrix {
    MaxPlus(Stored<MaxPlus<Rational>>),
    MinPlus(Stored<MinPlus<Rational>>),
    MaxMin(Stored<MaxMin<Rational>>),
    MinMax(Stored<MinMax<Rational>>),
}

/// Evaluates `$body` with `$stored` bound to the matrix, whatever its dioid.
macro_rules! in_any_dioid {
    ($matrix:expr, $stored:ident => $body:expr) => {
        match $matrix {
            AnyMatrix::MaxPlus($stored) => $body,
            AnyMatrix::MinPlus($stored) => $body,
            AnyMatrix::MaxMin($stored) => $body,
            AnyMatrix::MinMax($stored) => $body,
        }
    };
}
pub(super) use in_any_dioid;

impl AnyMatrix {
    pub(super) fn read(
        source: &mut Source,
        algebra: Algebra,
        layout: Layout,
    ) -> Result<Self, ReadError> {
        Ok(match algebra {
            Algebra::MaxPlus => Self::MaxPlus(Stored::read(source, layout)?),
            Algebra::MinPlus => Self::MinPlus(Stored::read(source, layout)?),
            Algebra::MaxMin => Self::MaxMin(Stored::read(source, layout)?),
            Algebra::MinMax => Self::MinMax(Stored::read(source, layout)?),
        })
    }
}

impl<S: Scalar> Stored<S> {
    pub(super) fn read(source: &mut Source, layout: Layout) -> Result<Self, ReadError> {
        match layout {
            Layout::Dense => source.read_matrix().map(Self::Dense),
            Layout::Sparse => source.read_sparse_matrix().map(Self::Sparse),
        }
    }

    pub(super) fn has_top(&self) -> bool {
        match self {
            Self::Dense(matrix) => matrix.iter().any(S::is_top),
            Self::Sparse(matrix) => matrix.triplets().any(|(_, _, entry)| entry.is_top()),
        }
    }

    /// Fails if a sparse matrix is too large to make dense.
    pub(super) fn dense(&self) -> Result<Cow<'_, Matrix<S>>> {
        match self {
            Self::Dense(matrix) => Ok(Cow::Borrowed(matrix)),
            Self::Sparse(matrix) => {
                check_size(matrix.nrows(), matrix.ncols())?;
                Ok(Cow::Owned(matrix.to_dense()))
            }
        }
    }

    pub(super) fn sparse(&self) -> Cow<'_, SparseMatrix<S>> {
        match self {
            Self::Dense(matrix) => Cow::Owned(matrix.to_sparse()),
            Self::Sparse(matrix) => Cow::Borrowed(matrix),
        }
    }
}

/// Refuses a result with too many entries, as the product of a long column and a long row may have.
pub(super) fn check_size(rows: usize, columns: usize) -> Result<()> {
    if rows.saturating_mul(columns) <= limits::ENTRIES {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "a {rows}×{columns} result is too large: the limit is {} entries",
        limits::ENTRIES
    )))
}
