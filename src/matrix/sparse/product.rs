//! Products with a sparse factor, row by row: row i of A ⊗ B is the ⊕ of aᵢₖ ⊗ (row k of B).
//!
//! If both are sparse, the terms of a row are sorted by column and merged. The rows of the result are
//! shared among threads.

use ndarray::Data;

use crate::matrix::dense::operators::operator;
use crate::matrix::storage::dimensions::require;
use crate::matrix::{Matrix, MatrixBase, SparseMatrix, Vector};
use crate::memory::require_room;
use crate::number::limits;
use crate::{Dioid, Result, threads};

/// Updates below which a second thread costs more than it gives.
const WORK_PER_TASK: usize = 1 << 14;

/// The fewest rows that are worth a task, when all of them take `work` updates.
fn rows_per_task(rows: usize, work: usize) -> usize {
    (rows.saturating_mul(WORK_PER_TASK) / work.max(1)).max(1)
}

/// A dense matrix whose rows start as ε and are filled by `fill`.
fn by_rows<S: Dioid>(
    (rows, columns): (usize, usize),
    work: usize,
    fill: impl Fn(usize, &mut [S]) -> Result<()> + Sync,
) -> Result<Matrix<S>> {
    require_room::<S>(rows, columns)?;
    let mut entries = vec![S::epsilon(); rows * columns];
    let length = columns.max(1);
    let step = rows_per_task(rows, work).saturating_mul(length);
    threads::for_parts(&mut entries, step, &|start, part| {
        (start / length..).zip(part.chunks_mut(length)).try_for_each(|(i, line)| fill(i, line))
    })?;
    Matrix::from_vec(rows, columns, entries)
}

impl<S: Dioid> SparseMatrix<S> {
    /// A ⊗ B; the form of `*` that returns its error. The time is that of the terms that exist,
    /// times a logarithm.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        require(self.ncols() == other.nrows(), "product", self.shape(), other.shape())?;
        let (rows, work) =
            (self.nrows(), self.nnz().saturating_mul(1 + other.nnz() / other.nrows().max(1)));
        let step = rows_per_task(rows, work);
        let band = |index: usize| -> Result<Vec<(usize, usize, S)>> {
            limits::check()?;
            let (mut done, mut terms) = (Vec::new(), Vec::new());
            for i in index * step..rows.min((index + 1).saturating_mul(step)) {
                for (k, a) in self.row(i) {
                    limits::tick()?;
                    for (j, b) in other.row(k) {
                        terms.push((i, j, a.try_otimes(b)?));
                    }
                }
                // The terms are sorted runs, which the stable sort merges.
                terms.sort_by_key(|&(_, j, _)| j);
                terms.dedup_by(|term, kept| {
                    if term.1 == kept.1 {
                        kept.2 = kept.2.oplus(&term.2);
                    }
                    term.1 == kept.1
                });
                done.append(&mut terms);
            }
            Ok(done)
        };
        let mut bands = vec![Vec::new(); rows.div_ceil(step)];
        threads::for_parts(&mut bands, 1, &|start, part| {
            for (index, triplets) in (start..).zip(part) {
                *triplets = band(index)?;
            }
            Ok(())
        })?;
        Ok(Self::from_sorted(rows, other.ncols(), bands.into_iter().flatten()))
    }

    /// A ⊗ B for a dense B, in O(nnz · columns); the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_mul_dense<D: Data<Elem = S>>(&self, other: &MatrixBase<D>) -> Result<Matrix<S>> {
        require(self.ncols() == other.nrows(), "product", self.shape(), other.shape())?;
        let (columns, dense) = (other.ncols(), other.0.as_standard_layout());
        let dense = dense.as_slice().expect("the layout is standard");
        by_rows((self.nrows(), columns), self.nnz().saturating_mul(columns), |i, line: &mut [S]| {
            for (k, a) in self.row(i) {
                for (sum, b) in line.iter_mut().zip(&dense[k * columns..]) {
                    *sum = sum.oplus(&a.try_otimes(b)?);
                }
            }
            Ok(())
        })
    }

    /// A ⊗ x in O(nnz); the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn try_mul_vector(&self, vector: &Vector<S>) -> Result<Vector<S>> {
        self.try_mul_dense(&vector.as_column()).map(Vector::from_matrix)
    }
}

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// A ⊗ B for a sparse B, in O(rows · nnz); the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_mul_sparse(&self, other: &SparseMatrix<S>) -> Result<Matrix<S>> {
        require(self.ncols() == other.nrows(), "product", self.shape(), other.shape())?;
        let dense = self.0.view();
        by_rows(
            (self.nrows(), other.ncols()),
            other.nnz().saturating_mul(self.nrows()),
            |i, line: &mut [S]| {
                for (k, a) in dense.row(i).iter().enumerate().filter(|(_, a)| !a.is_epsilon()) {
                    for (j, b) in other.row(k) {
                        line[j] = line[j].oplus(&a.try_otimes(b)?);
                    }
                }
                Ok(())
            },
        )
    }
}

operator!([S: Dioid] Add::add(a: SparseMatrix<S>, b: SparseMatrix<S>) -> SparseMatrix<S> = a.try_add(b));
operator!([S: Dioid] Mul::mul(a: SparseMatrix<S>, b: SparseMatrix<S>) -> SparseMatrix<S> = a.try_mul(b),
    else SparseMatrix::epsilon(a.nrows(), b.ncols()));
operator!([S: Dioid] Mul::mul(a: SparseMatrix<S>, x: Vector<S>) -> Vector<S> = a.try_mul_vector(x));
operator!([S: Dioid]
    Mul::mul(x: Vector<S>, a: SparseMatrix<S>) -> Vector<S> = x.as_row().try_mul_sparse(a).map(Vector::from_matrix));
operator!([S: Dioid, D: Data<Elem = S>] Mul::mul(a: SparseMatrix<S>, b: MatrixBase<D>) -> Matrix<S> = a.try_mul_dense(b));
operator!([S: Dioid, D: Data<Elem = S>] Mul::mul(a: MatrixBase<D>, b: SparseMatrix<S>) -> Matrix<S> = a.try_mul_sparse(b));
