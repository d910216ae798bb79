//! Sums, products and powers of dense matrices, with (A ⊗ B)ᵢⱼ = ⊕ₖ aᵢₖ ⊗ bₖⱼ.
//!
//! This file checks the shapes and allocates the results; `kernel` computes the products.

use std::ops::Mul;

use ndarray::{Axis, Data, DataMut, Zip, aview_mut1, aview1};

use crate::error::or_panic;
use crate::kernel::memory::slices::into_rows;
use crate::matrix::storage::dimensions::require;
use crate::matrix::{Matrix, MatrixBase, Vector};
use crate::number::limits::or_deferred;
use crate::scalar::by_squaring;
use crate::{Complete, Dioid, Result, Scalar, kernel};

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    #[inline]
    fn entrywise<E: Data<Elem = S>>(
        &self,
        other: &MatrixBase<E>,
        operation: &'static str,
        law: impl Fn(&S, &S) -> Result<S>,
    ) -> Result<Matrix<S>> {
        require(self.shape() == other.shape(), operation, self.shape(), other.shape())?;
        if let Some((a, b)) = self.as_rows().zip(other.as_rows()) {
            let entries = kernel::try_collect(a.iter().zip(b).map(|(a, b)| law(a, b)))?;
            return Ok(MatrixBase(into_rows(entries, self.shape())));
        }
        let mut fault = None;
        let entries = Zip::from(&self.0).and(&other.0).map_collect(|a, b| {
            law(a, b).unwrap_or_else(|error| {
                fault.get_or_insert(error);
                S::epsilon()
            })
        });
        fault.map_or(Ok(MatrixBase(entries)), Err)
    }

    /// A ⊕ B; the form of `+` that returns its error.
    ///
    /// # Errors
    /// If the shapes differ.
    #[inline]
    pub fn try_add<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Result<Matrix<S>> {
        self.entrywise(other, "sum", S::try_oplus)
    }

    /// A ∧ B, entry by entry; also written `&a & &b`.
    ///
    /// # Panics
    /// Where [`try_meet`](Self::try_meet) fails.
    #[track_caller]
    pub fn meet<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Matrix<S>
    where
        S: Complete,
    {
        or_deferred(self.try_meet(other), || Matrix::epsilon(self.nrows(), self.ncols()))
    }

    /// [`meet`](Self::meet), or the error.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn try_meet<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Result<Matrix<S>>
    where
        S: Complete,
    {
        self.entrywise(other, "meet", S::try_meet)
    }

    /// A ⊗ B in O(m·k·n); the form of `*` that returns its error.
    ///
    /// The four dioids of numbers run on vectorised, threaded kernels. Over integers the product
    /// is exact, and fails only if an entry of the result does not fit.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    #[doc(alias("matmul", "gemm"))]
    #[inline]
    pub fn try_mul<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Result<Matrix<S>> {
        require(self.ncols() == other.nrows(), "product", self.shape(), other.shape())?;
        let ((m, k), n) = (self.shape(), other.ncols());
        if let Some((a, b)) = self.as_rows().zip(other.as_rows())
            && let Some(entries) = kernel::small_product(a, b, [m, k, n])
        {
            return Ok(MatrixBase(into_rows(entries, (m, n))));
        }
        self.general_product(other)
    }

    fn general_product<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Result<Matrix<S>> {
        let mut product = Matrix::try_filled(self.nrows(), other.ncols(), S::epsilon())?;
        kernel::accumulate(self.0.view(), other.0.view(), product.0.view_mut())?;
        Ok(product)
    }

    /// `self * other`, for those who come from ndarray.
    ///
    /// # Panics
    /// If the shapes do not fit, or on overflow.
    #[track_caller]
    pub fn dot<'a, R>(&'a self, other: R) -> <&'a Self as Mul<R>>::Output
    where
        &'a Self: Mul<R>,
    {
        self * other
    }

    /// The matrix of all aᵢⱼ ⊗ bᵢⱼ.
    ///
    /// # Panics
    /// If the shapes differ, or on overflow.
    #[track_caller]
    #[doc(alias = "hadamard")]
    pub fn component_mul<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Matrix<S> {
        or_panic(self.entrywise(other, "product of entries", |a, b| Ok(a.otimes(b))))
    }

    /// A ⊗ x; the form of `*` that returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    #[inline]
    pub fn try_mul_vector(&self, vector: &Vector<S>) -> Result<Vector<S>> {
        let (m, k) = self.shape();
        require(k == vector.len(), "product", (m, k), (vector.len(), 1))?;
        match self.as_rows().and_then(|a| kernel::small_product(a, vector, [m, k, 1])) {
            Some(entries) => Ok(entries.into()),
            None => self.general_product(&vector.as_column()).map(Vector::from_matrix),
        }
    }

    /// x ⊗ A for a row x.
    #[inline]
    pub(super) fn try_mul_row(&self, vector: &Vector<S>) -> Result<Vector<S>> {
        let (k, n) = self.shape();
        require(vector.len() == k, "product", (1, vector.len()), (k, n))?;
        match self.as_rows().and_then(|a| kernel::small_product(vector, a, [1, k, n])) {
            Some(entries) => Ok(entries.into()),
            None => vector.as_row().general_product(self).map(Vector::from_matrix),
        }
    }

    /// Overwrites `product` with A ⊗ x.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows. An overflow leaves `product` overwritten.
    #[inline]
    pub fn mul_vector_into(&self, vector: &[S], product: &mut [S]) -> Result<()> {
        let (m, k) = self.shape();
        require(k == vector.len(), "product", (m, k), (vector.len(), 1))?;
        require(m == product.len(), "a product and its buffer", (m, 1), (product.len(), 1))?;
        if self.as_rows().is_some_and(|a| kernel::small_product_into(a, vector, product)) {
            return Ok(());
        }
        product.fill(S::epsilon());
        let (x, y) =
            (aview1(vector).insert_axis(Axis(1)), aview_mut1(product).insert_axis(Axis(1)));
        kernel::accumulate(self.0.view(), x, y)
    }

    /// A ⊗ s, entry by entry; the form of `*` that returns its error.
    ///
    /// # Errors
    /// If an entry overflows.
    #[inline]
    pub fn try_scale(&self, factor: &S) -> Result<Matrix<S>> {
        match self.as_rows() {
            Some(all) => Ok(MatrixBase(into_rows(kernel::scale(all, factor)?, self.shape()))),
            None => self.try_map(|entry| entry.try_otimes(factor)),
        }
    }

    /// Aᵏ in O(n³ log k), and the identity for k = 0: the heaviest walks of k arcs.
    ///
    /// # Panics
    /// Where [`try_pow`](Self::try_pow) fails.
    #[track_caller]
    #[doc(alias("matrix_power", "powi"))]
    pub fn pow(&self, exponent: u64) -> Matrix<S> {
        or_deferred(self.try_pow(exponent), || Matrix::epsilon(self.nrows(), self.ncols()))
    }

    /// [`pow`](Self::pow), or the error. The overflow may be that of a lower power on the way.
    ///
    /// # Errors
    /// If the matrix is not square, or an entry overflows.
    pub fn try_pow(&self, exponent: u64) -> Result<Matrix<S>> {
        let order = self.order("power")?;
        let power = by_squaring(&self.to_owned(), exponent, |a: &Matrix<S>, b| a.try_mul(b))?;
        Ok(power.unwrap_or_else(|| Matrix::identity(order)))
    }

    /// The ⊕ of the diagonal.
    #[doc(alias("tr", "mptrace"))]
    pub fn trace(&self) -> S {
        self.0.diag().fold(S::epsilon(), |sum, entry| sum.oplus(entry))
    }
}

impl<S: Dioid, D: DataMut<Elem = S>> MatrixBase<D> {
    /// C ← C ⊕ A ⊗ B, in place. C may be a view of a block.
    ///
    /// ```
    /// use dioid::{Matrix, MinPlus, matrix};
    /// let a: Matrix<MinPlus<i32>> = matrix![1, 9; 9, 1];
    /// let mut c: Matrix<MinPlus<i32>> = matrix![5, 5; 5, 5];
    /// c.add_product(&a, &a);
    /// assert_eq!(c, matrix![2, 5; 5, 2]);
    /// ```
    ///
    /// # Panics
    /// Where [`try_add_product`](Self::try_add_product) fails.
    #[track_caller]
    pub fn add_product<A: Data<Elem = S>, B: Data<Elem = S>>(
        &mut self,
        a: &MatrixBase<A>,
        b: &MatrixBase<B>,
    ) {
        or_deferred(self.try_add_product(a, b), || ());
    }

    /// [`add_product`](Self::add_product), or the error. A matrix of numbers is then unchanged.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn try_add_product<A: Data<Elem = S>, B: Data<Elem = S>>(
        &mut self,
        a: &MatrixBase<A>,
        b: &MatrixBase<B>,
    ) -> Result<()> {
        require(a.ncols() == b.nrows(), "product", a.shape(), b.shape())?;
        let shape = (a.nrows(), b.ncols());
        require(self.shape() == shape, "sum with a product", self.shape(), shape)?;
        kernel::accumulate(a.0.view(), b.0.view(), self.0.view_mut())
    }
}

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// The dual product A ⊙ B, which takes ∧ for ⊕ and lets ⊤ absorb. For max-plus matrices it is
    /// the min-plus product of the same numbers.
    ///
    /// # Panics
    /// Where [`try_dual_mul`](Self::try_dual_mul) fails.
    #[track_caller]
    pub fn dual_mul<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Matrix<S> {
        or_deferred(self.try_dual_mul(other), || Matrix::epsilon(self.nrows(), other.ncols()))
    }

    /// [`dual_mul`](Self::dual_mul), or the error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    pub fn try_dual_mul<E: Data<Elem = S>>(&self, other: &MatrixBase<E>) -> Result<Matrix<S>> {
        require(self.ncols() == other.nrows(), "dual product", self.shape(), other.shape())?;
        let mut product = Matrix::try_filled(self.nrows(), other.ncols(), S::top())?;
        kernel::accumulate_dual(self.0.view(), other.0.view(), product.0.view_mut())?;
        Ok(product)
    }
}
