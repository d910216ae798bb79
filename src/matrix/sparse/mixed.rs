//! Products of a sparse matrix with a vector or a dense matrix, from either side. Each has three
//! forms: with a new result, with argmax, and into the caller's buffer.
//!
//! This file checks the shapes and allocates the results; `kernel::sparse` computes them.

use ndarray::{Array2, Data, DataMut};

use crate::kernel::memory::pages;
use crate::kernel::memory::slices::{blank, into_rows};
use crate::kernel::sparse::{self, Factors, Output};
use crate::matrix::dense::operators::operator;
use crate::matrix::storage::dimensions::{require, require_argmax};
use crate::matrix::{Matrix, MatrixBase, MatrixView, SparseMatrix, Vector};
use crate::memory::require_room;
use crate::{Dioid, Result};

type Shape = (usize, usize);
type Argmax = Vec<Option<u32>>;

/// A product whose shapes fit.
struct Product<'a, S> {
    sparse: &'a SparseMatrix<S>,
    /// Row by row.
    dense: &'a [S],
    is_sparse_first: bool,
    shape: Shape,
}

impl<'a, S: Dioid> Product<'a, S> {
    #[inline]
    fn sparse_first(sparse: &'a SparseMatrix<S>, dense: &'a [S], (k, n): Shape) -> Result<Self> {
        require(sparse.ncols() == k, "product", sparse.shape(), (k, n))?;
        Ok(Self { sparse, dense, is_sparse_first: true, shape: (sparse.nrows(), n) })
    }

    #[inline]
    fn dense_first(dense: &'a [S], (m, k): Shape, sparse: &'a SparseMatrix<S>) -> Result<Self> {
        require(k == sparse.nrows(), "product", (m, k), sparse.shape())?;
        Ok(Self { sparse, dense, is_sparse_first: false, shape: (m, sparse.ncols()) })
    }

    #[inline]
    fn run(&self, output: Output<S>) -> Result<()> {
        if output.entries.is_empty() {
            return Ok(());
        } else if self.sparse.is_wide() {
            return self.run_on_used_columns(output);
        }
        let rows = self.sparse.rows();
        let factors = match self.is_sparse_first {
            true => Factors::SparseDense(rows, self.dense, self.shape.1),
            false => Factors::DenseSparse(self.dense, rows),
        };
        sparse::product(factors, output)
    }

    #[cold]
    fn run_on_used_columns(&self, output: Output<S>) -> Result<()> {
        let ((used, narrow), (m, n)) = (self.sparse.used_columns()?, self.shape);
        if self.is_sparse_first {
            let dense: Vec<S> =
                used.iter().flat_map(|k| &self.dense[k * n..][..n]).cloned().collect();
            return Product { sparse: &narrow, dense: &dense, ..*self }.run(output);
        }
        let (entries, argmax) =
            Product { sparse: &narrow, shape: (m, used.len()), ..*self }.with_argmax()?;
        output.entries.fill(S::epsilon());
        let positions = (0..m).flat_map(|i| used.iter().map(move |j| i * n + j));
        for ((position, entry), at) in positions.zip(entries).zip(argmax) {
            output.entries[position] = entry;
            output.argmax.get_mut(position).into_iter().for_each(|index| *index = at);
        }
        Ok(())
    }

    #[inline]
    fn entries(&self) -> Result<Vec<S>> {
        require_room::<S>(self.shape.0, self.shape.1)?;
        let mut entries = blank(self.shape.0 * self.shape.1);
        self.run(Output::to(&mut entries))?;
        Ok(entries)
    }

    fn with_argmax(&self) -> Result<(Vec<S>, Argmax)> {
        require_argmax(if self.is_sparse_first {
            self.sparse.ncols()
        } else {
            self.sparse.nrows()
        })?;
        require_room::<(S, Option<u32>)>(self.shape.0, self.shape.1)?;
        let count = self.shape.0 * self.shape.1;
        let (mut entries, mut argmax) = (blank(count), pages::filled(count, None));
        self.run(Output { argmax: &mut argmax, ..Output::to(&mut entries) })?;
        Ok((entries, argmax))
    }

    fn vector_with_argmax(&self) -> Result<(Vector<S>, Argmax)> {
        self.with_argmax().map(|(entries, argmax)| (entries.into(), argmax))
    }

    fn matrix(&self) -> Result<Matrix<S>> {
        Ok(MatrixBase(into_rows(self.entries()?, self.shape)))
    }

    fn matrix_with_argmax(&self) -> Result<(Matrix<S>, Array2<Option<u32>>)> {
        let (entries, argmax) = self.with_argmax()?;
        Ok((MatrixBase(into_rows(entries, self.shape)), into_rows(argmax, self.shape)))
    }

    #[inline]
    fn write(&self, entries: &mut [S], shape: Shape, accumulates: bool) -> Result<()> {
        require(shape == self.shape, "a product and its buffer", self.shape, shape)?;
        self.run(Output { accumulates, ..Output::to(entries) })
    }

    fn write_matrix<D: DataMut<Elem = S>>(
        &self,
        target: &mut MatrixBase<D>,
        accumulates: bool,
    ) -> Result<()> {
        let shape = target.shape();
        if let Some(entries) = target.0.as_slice_mut() {
            return self.write(entries, shape, accumulates);
        }
        let mut entries: Vec<S> = target.iter().cloned().collect();
        self.write(&mut entries, shape, accumulates)?;
        target.assign(&MatrixBase(into_rows(entries, shape)))
    }
}

/// Lends the entries row by row, as a copy if they are not stored so.
fn by_rows<S: Dioid, T>(
    dense: MatrixView<'_, S>,
    work: impl FnOnce(&[S], Shape) -> Result<T>,
) -> Result<T> {
    work(dense.0.as_standard_layout().as_slice().expect("the layout is standard"), dense.shape())
}

impl<S: Dioid> SparseMatrix<S> {
    /// A ⊗ x in O(nnz), on all threads; the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    #[doc(alias("spmv", "mxv"))]
    pub fn try_mul_vector(&self, vector: &Vector<S>) -> Result<Vector<S>> {
        Product::sparse_first(self, vector, (vector.len(), 1))?.entries().map(Vector::from)
    }

    /// A ⊗ x, and for each row the least column that attains it; `None` where the result is ε.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MinPlus, Vector, matrix, vector};
    /// let a: Matrix<MinPlus<i32>> = matrix![5, 1; Eps, Eps];
    /// let x: Vector<_> = vector![0, 2];
    /// assert_eq!(a.to_sparse().mul_vector_with_argmax(&x)?, (vector![3, Eps], vec![Some(1), None]));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn mul_vector_with_argmax(&self, vector: &[S]) -> Result<(Vector<S>, Vec<Option<u32>>)> {
        Product::sparse_first(self, vector, (vector.len(), 1))?.vector_with_argmax()
    }

    /// Overwrites `product` with A ⊗ x. On one thread nothing is allocated.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, Vector, matrix, vector};
    /// let a: Matrix<MaxPlus<f64>> = matrix![Eps, 1; 2, Eps];
    /// let (a, mut x, mut next): (_, Vector<_>, _) = (a.to_sparse(), vector![0, 0], Vector::epsilon(2));
    /// for _ in 0..3 {
    ///     a.mul_vector_into(&x, &mut next)?;
    ///     std::mem::swap(&mut x, &mut next);
    /// }
    /// assert_eq!(x, vector![4, 5]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows. An overflow leaves `product` partly written.
    pub fn mul_vector_into(&self, vector: &[S], product: &mut [S]) -> Result<()> {
        let shape = (product.len(), 1);
        Product::sparse_first(self, vector, (vector.len(), 1))?.write(product, shape, false)
    }

    /// A ⊗ B for a dense B, in O(nnz · columns); the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    #[doc(alias("spmm"))]
    pub fn try_mul_dense<D: Data<Elem = S>>(&self, other: &MatrixBase<D>) -> Result<Matrix<S>> {
        by_rows(other.view(), |b, shape| Product::sparse_first(self, b, shape)?.matrix())
    }

    /// A ⊗ B for a dense B, with the argmax of [`MatrixBase::mul_with_argmax`].
    ///
    /// # Errors
    /// As for [`try_mul_dense`](Self::try_mul_dense).
    pub fn mul_dense_with_argmax<D: Data<Elem = S>>(
        &self,
        other: &MatrixBase<D>,
    ) -> Result<(Matrix<S>, Array2<Option<u32>>)> {
        by_rows(other.view(), |b, shape| {
            Product::sparse_first(self, b, shape)?.matrix_with_argmax()
        })
    }

    /// Overwrites `product` with A ⊗ B for a dense B.
    ///
    /// # Errors
    /// As for [`mul_vector_into`](Self::mul_vector_into).
    pub fn mul_dense_into<D: Data<Elem = S>, E: DataMut<Elem = S>>(
        &self,
        other: &MatrixBase<D>,
        product: &mut MatrixBase<E>,
    ) -> Result<()> {
        by_rows(other.view(), |b, shape| {
            Product::sparse_first(self, b, shape)?.write_matrix(product, false)
        })
    }
}

impl<S: Dioid> Vector<S> {
    /// x ⊗ A for this row x, in O(nnz); the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    #[doc(alias("vxm"))]
    pub fn try_mul_sparse(&self, matrix: &SparseMatrix<S>) -> Result<Self> {
        Product::dense_first(self, (1, self.len()), matrix)?.entries().map(Self::from)
    }

    /// x ⊗ A, and for each column the least row that attains it; `None` where the result is ε.
    ///
    /// # Errors
    /// As for [`try_mul_sparse`](Self::try_mul_sparse).
    pub fn mul_sparse_with_argmax(
        &self,
        matrix: &SparseMatrix<S>,
    ) -> Result<(Self, Vec<Option<u32>>)> {
        Product::dense_first(self, (1, self.len()), matrix)?.vector_with_argmax()
    }

    /// Overwrites `product` with x ⊗ A.
    ///
    /// # Errors
    /// As for [`SparseMatrix::mul_vector_into`].
    pub fn mul_sparse_into(&self, matrix: &SparseMatrix<S>, product: &mut [S]) -> Result<()> {
        let shape = (1, product.len());
        Product::dense_first(self, (1, self.len()), matrix)?.write(product, shape, false)
    }

    /// y ← y ⊕ A ⊗ x in place, as [`MatrixBase::add_sparse_product`].
    ///
    /// # Errors
    /// As for [`SparseMatrix::mul_vector_into`].
    pub fn add_sparse_product(&mut self, a: &SparseMatrix<S>, x: &[S]) -> Result<()> {
        let shape = (self.len(), 1);
        Product::sparse_first(a, x, (x.len(), 1))?.write(self, shape, true)
    }
}

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// A ⊗ B for a sparse B, in O(rows · nnz); the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_mul_sparse(&self, other: &SparseMatrix<S>) -> Result<Matrix<S>> {
        by_rows(self.view(), |a, shape| Product::dense_first(a, shape, other)?.matrix())
    }

    /// A ⊗ B for a sparse B, with the argmax of [`mul_with_argmax`](Self::mul_with_argmax).
    ///
    /// # Errors
    /// As for [`try_mul_sparse`](Self::try_mul_sparse).
    pub fn mul_sparse_with_argmax(
        &self,
        other: &SparseMatrix<S>,
    ) -> Result<(Matrix<S>, Array2<Option<u32>>)> {
        by_rows(self.view(), |a, shape| Product::dense_first(a, shape, other)?.matrix_with_argmax())
    }

    /// Overwrites `product` with A ⊗ B for a sparse B.
    ///
    /// # Errors
    /// As for [`SparseMatrix::mul_vector_into`].
    pub fn mul_sparse_into<E: DataMut<Elem = S>>(
        &self,
        other: &SparseMatrix<S>,
        product: &mut MatrixBase<E>,
    ) -> Result<()> {
        by_rows(self.view(), |a, shape| {
            Product::dense_first(a, shape, other)?.write_matrix(product, false)
        })
    }

    /// C ← C ⊕ A ⊗ B in place for a sparse A, as [`add_product`](Self::add_product) for a dense one.
    ///
    /// # Errors
    /// As for [`SparseMatrix::mul_vector_into`].
    pub fn add_sparse_product<E: Data<Elem = S>>(
        &mut self,
        a: &SparseMatrix<S>,
        b: &MatrixBase<E>,
    ) -> Result<()>
    where
        D: DataMut,
    {
        by_rows(b.view(), |b, shape| Product::sparse_first(a, b, shape)?.write_matrix(self, true))
    }
}

operator!([S: Dioid] Mul::mul(a: SparseMatrix<S>, x: Vector<S>) -> Vector<S> = a.try_mul_vector(x),
    else Vector::epsilon(a.nrows()));
operator!([S: Dioid] Mul::mul(x: Vector<S>, a: SparseMatrix<S>) -> Vector<S> = x.try_mul_sparse(a),
    else Vector::epsilon(a.ncols()));
operator!([S: Dioid, D: Data<Elem = S>] Mul::mul(a: SparseMatrix<S>, b: MatrixBase<D>) -> Matrix<S> = a.try_mul_dense(b),
    else Matrix::epsilon(a.nrows(), b.ncols()));
operator!([S: Dioid, D: Data<Elem = S>] Mul::mul(a: MatrixBase<D>, b: SparseMatrix<S>) -> Matrix<S> = a.try_mul_sparse(b),
    else Matrix::epsilon(a.nrows(), b.ncols()));
