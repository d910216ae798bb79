//! Constructors of dense matrices.

use ndarray::Array2;

use crate::error::or_panic;
use crate::kernel::memory::pages;
use crate::kernel::memory::slices::into_rows;
use crate::matrix::{Matrix, MatrixBase};
use crate::memory::require_room;
use crate::{Complete, Dioid, Error, Result};

impl<S: Dioid> Matrix<S> {
    /// The matrix whose entry (i, j) is `entry(i, j)`, asked for row by row.
    ///
    /// # Panics
    /// If it is too large for the memory, as all constructors do.
    #[track_caller]
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> S) -> Self {
        or_panic(require_room::<S>(rows, columns));
        MatrixBase(Array2::from_shape_fn((rows, columns), |(i, j)| entry(i, j)))
    }

    /// The matrix with `entry` everywhere.
    #[doc(alias("from_element", "full", "repeat"))]
    #[track_caller]
    pub fn from_elem(rows: usize, columns: usize, entry: S) -> Self {
        or_panic(Self::try_filled(rows, columns, entry))
    }

    #[inline(always)]
    pub(crate) fn try_filled(rows: usize, columns: usize, entry: S) -> Result<Self> {
        require_room::<S>(rows, columns)?;
        Ok(MatrixBase(into_rows(pages::filled_by_threads(rows * columns, entry), (rows, columns))))
    }

    /// The zero matrix: ε everywhere.
    #[doc(alias("mpzeros"))]
    pub fn epsilon(rows: usize, columns: usize) -> Self {
        Self::from_elem(rows, columns, S::epsilon())
    }

    /// The greatest matrix: ⊤ everywhere.
    pub fn top(rows: usize, columns: usize) -> Self
    where
        S: Complete,
    {
        Self::from_elem(rows, columns, S::top())
    }

    /// The unit matrix: e on the diagonal and ε elsewhere.
    #[doc(alias("mpeye", "mpI"))]
    #[track_caller]
    pub fn identity(order: usize) -> Self {
        Self::from_fn(order, order, |i, j| if i == j { S::unit() } else { S::epsilon() })
    }

    /// The square matrix with this diagonal and ε elsewhere.
    #[doc(alias("from_diag", "diagm"))]
    pub fn from_diagonal(diagonal: &[S]) -> Self {
        let order = diagonal.len();
        Self::from_fn(order, order, |i, j| if i == j { diagonal[i].clone() } else { S::epsilon() })
    }

    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    /// Unless there are `rows · columns`.
    pub fn from_vec(rows: usize, columns: usize, entries: Vec<S>) -> Result<Self> {
        let count = entries.len();
        Array2::from_shape_vec((rows, columns), entries).map(MatrixBase).map_err(|_| {
            Error::Invalid(format!("{count} entries do not fill a {rows}×{columns} matrix"))
        })
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    /// Unless they are equally long.
    pub fn from_rows<R: IntoIterator<Item = S>>(rows: impl IntoIterator<Item = R>) -> Result<Self> {
        let (mut entries, mut count, mut width) = (Vec::new(), 0, None);
        for row in rows {
            let before = entries.len();
            entries.extend(row);
            let length = entries.len() - before;
            let first = *width.get_or_insert(length);
            if length != first {
                return Err(Error::Invalid(format!(
                    "row {count} has {length} entries, but row 0 has {first}"
                )));
            }
            count += 1;
        }
        Self::from_vec(count, width.unwrap_or(0), entries)
    }

    /// The matrix with these columns.
    ///
    /// # Errors
    /// Unless they are equally long.
    pub fn from_columns<C: IntoIterator<Item = S>>(
        columns: impl IntoIterator<Item = C>,
    ) -> Result<Self> {
        let unequal = |_| Error::Invalid("the columns are not equally long".into());
        Ok(Self::from_rows(columns).map_err(unequal)?.transpose())
    }
}

/// The names that ndarray and nalgebra use.
impl<S: Dioid> Matrix<S> {
    /// The dioid's zeros: [`epsilon`](Self::epsilon), and not the number 0.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self::epsilon(rows, columns)
    }

    /// The dioid's ones: e everywhere, which in max-plus is the number 0.
    #[doc(alias("mpones"))]
    pub fn ones(rows: usize, columns: usize) -> Self {
        Self::from_elem(rows, columns, S::unit())
    }

    /// [`identity`](Self::identity).
    pub fn eye(order: usize) -> Self {
        Self::identity(order)
    }

    /// [`from_fn`](Self::from_fn), with pairs.
    #[track_caller]
    pub fn from_shape_fn(
        shape: (usize, usize),
        mut entry: impl FnMut((usize, usize)) -> S,
    ) -> Self {
        Self::from_fn(shape.0, shape.1, |i, j| entry((i, j)))
    }

    /// [`from_vec`](Self::from_vec), with a pair.
    ///
    /// # Errors
    /// Unless the entries fill the shape.
    pub fn from_shape_vec((rows, columns): (usize, usize), entries: Vec<S>) -> Result<Self> {
        Self::from_vec(rows, columns, entries)
    }

    /// The matrix with these scalars or plain numbers, row by row.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// assert_eq!(Matrix::<MaxPlus<f64>>::from_row_slice(1, 2, &[0.5, 3.0]), matrix![0.5, 3]);
    /// ```
    ///
    /// # Panics
    /// Unless the entries fill the shape, and on NaN.
    #[track_caller]
    pub fn from_row_slice(rows: usize, columns: usize, entries: &[impl Into<S> + Clone]) -> Self {
        or_panic(Self::from_vec(rows, columns, entries.iter().cloned().map(Into::into).collect()))
    }
}

/// The matrix without rows and columns.
impl<S: Dioid> Default for Matrix<S> {
    fn default() -> Self {
        Self::epsilon(0, 0)
    }
}
