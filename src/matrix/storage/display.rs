//! `Display` for matrices and vectors, with aligned columns.

use std::fmt;

use ndarray::Data;

use crate::Dioid;
use crate::matrix::{MatrixBase, SparseMatrix, Vector};

/// A longer entry stands out of its column, so that it does not pad every other.
const WIDEST: usize = 40;

/// One line per row, with the columns aligned on the right. A precision and `#` go to the entries.
impl<S: Dioid + fmt::Display, D: Data<Elem = S>> fmt::Display for MatrixBase<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return write!(f, "[] ({}×{})", self.nrows(), self.ncols());
        }
        let cells = self.0.map(|entry| match (f.precision(), f.alternate()) {
            (Some(places), _) => format!("{entry:.places$}"),
            (None, true) => format!("{entry:#}"),
            (None, false) => entry.to_string(),
        });
        let least = f.width().unwrap_or(0);
        let widths = cells.fold_axis(ndarray::Axis(0), least, |&width, cell| {
            let length = cell.chars().count();
            if length <= WIDEST { width.max(length) } else { width }
        });
        for ((i, j), cell) in cells.indexed_iter() {
            let gap = if j > 0 {
                "  "
            } else if i > 0 {
                "\n"
            } else {
                ""
            };
            write!(f, "{gap}{}{cell}", " ".repeat(widths[j].saturating_sub(cell.chars().count())))?;
        }
        Ok(())
    }
}

/// One line, like a matrix of one row.
impl<S: Dioid + fmt::Display> fmt::Display for Vector<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_row().fmt(f)
    }
}

/// The shape, and a line for each stored entry.
impl<S: Dioid + fmt::Display> fmt::Display for SparseMatrix<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}×{}, {} stored", self.nrows(), self.ncols(), self.nnz())?;
        self.triplets().try_for_each(|(i, j, entry)| {
            write!(f, "\n({i}, {j})  ")?;
            entry.fmt(f)
        })
    }
}
