//! Products and powers of sparse matrices.
//!
//! This file checks the shapes and allocates the result; `kernel::sparse` computes it.

use std::ops::Mul;
use std::sync::atomic::AtomicBool;

use crate::kernel::memory::pages;
use crate::kernel::memory::slices::blank;
use crate::kernel::sparse::{self, Factors, Output, Pattern, Sizes};
use crate::matrix::SparseMatrix;
use crate::matrix::dense::operators::operator;
use crate::matrix::storage::dimensions::{require, require_argmax};
use crate::number::limits::or_deferred;
use crate::scalar::by_squaring;
use crate::{Dioid, Result};

/// Gives `items` this length, and new memory only if they have too little.
fn resize<T: Clone>(items: &mut Vec<T>, length: usize, filler: T, fresh: fn(usize) -> Vec<T>) {
    if items.capacity() < length {
        *items = Vec::new();
        *items = fresh(length);
    }
    items.resize(length, filler);
}

impl<S: Dioid> SparseMatrix<S> {
    /// A ⊗ B, on all threads and in about the time of the terms that exist; the form of `*` that
    /// returns its error.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the result is too large for the memory.
    #[doc(alias("spgemm", "mxm"))]
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.product(other, Self::default(), None)
    }

    /// Makes `product` A ⊗ B, whatever its shape was, in the memory that it has if that is enough.
    ///
    /// # Errors
    /// As for [`try_mul`](Self::try_mul). `product` then has no rows.
    pub fn mul_into(&self, other: &Self, product: &mut Self) -> Result<()> {
        *product = self.product(other, std::mem::take(product), None)?;
        Ok(())
    }

    /// A ⊗ B, and for each stored entry in the order of [`triplets`](Self::triplets) the least
    /// inner index that attains it, as [`MatrixBase::mul_with_argmax`](crate::MatrixBase::mul_with_argmax).
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MinPlus, matrix};
    /// let legs: Matrix<MinPlus<i32>> = matrix![Eps, 1, 4; Eps, Eps, 2; Eps, Eps, Eps];
    /// let (trips, via) = legs.to_sparse().mul_with_argmax(&legs.to_sparse());
    /// assert_eq!((trips.get(0, 2), via), (Some(&MinPlus::new(3)), vec![Some(1)]));
    /// ```
    ///
    /// # Panics
    /// Where [`try_mul_with_argmax`](Self::try_mul_with_argmax) fails.
    #[track_caller]
    pub fn mul_with_argmax(&self, other: &Self) -> (Self, Vec<Option<u32>>) {
        let placeholder = || (Self::epsilon(self.nrows(), other.ncols()), Vec::new());
        or_deferred(self.try_mul_with_argmax(other), placeholder)
    }

    /// [`mul_with_argmax`](Self::mul_with_argmax), or the error.
    ///
    /// # Errors
    /// As for [`try_mul`](Self::try_mul).
    pub fn try_mul_with_argmax(&self, other: &Self) -> Result<(Self, Vec<Option<u32>>)> {
        let mut argmax = Vec::new();
        Ok((self.product(other, Self::default(), Some(&mut argmax))?, argmax))
    }

    /// A ⊗ B, in the memory of `spare`.
    fn product(
        &self,
        other: &Self,
        spare: Self,
        argmax: Option<&mut Vec<Option<u32>>>,
    ) -> Result<Self> {
        require(self.ncols() == other.nrows(), "product", self.shape(), other.shape())?;
        argmax.iter().try_for_each(|_| require_argmax(self.ncols()))?;
        if self.is_wide() {
            let (used, narrow) = self.used_columns()?;
            let rows = used.iter().enumerate().flat_map(|(place, &k)| {
                other.row(k).map(move |(j, entry)| (place, j, entry.clone()))
            });
            return narrow.try_mul(&Self::from_sorted(used.len(), other.ncols(), rows));
        } else if other.is_wide() {
            let (used, narrow) = other.used_columns()?;
            return Ok(self.product(&narrow, spare, argmax)?.spread_over(&used, other.ncols()));
        }

        let index_bytes = argmax.as_ref().map_or(4, |_| 4 + size_of::<Option<u32>>());
        let (a, b) = (self.rows(), other.rows());
        let sizes = Sizes::of(a.pattern(), b.pattern(), size_of::<S>() + index_bytes)?;
        let (Self { mut indices, mut entries, .. }, count) = (spare, sizes.starts[self.nrows()]);
        resize(&mut indices, count, 0, pages::zeroed);
        resize(&mut entries, count, S::epsilon(), blank);
        let mut found = if argmax.is_some() { pages::filled(count, None) } else { Vec::new() };

        let has_epsilon = AtomicBool::new(false);
        let pattern = Pattern { sizes: &sizes, indices: &mut indices, has_epsilon: &has_epsilon };
        let output = Output { argmax: &mut found, ..Output::to(&mut entries) };
        sparse::product(Factors::BothSparse([a, b], pattern), output)?;
        let mut product = Self::from_parts(other.ncols(), sizes.starts, indices, entries);
        if has_epsilon.into_inner() {
            let mut is_kept = product.entries.iter().map(|entry| !entry.is_epsilon());
            found.retain(|_| is_kept.next() == Some(true));
            product = product.without_epsilons();
        }
        if let Some(argmax) = argmax {
            *argmax = found;
        }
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

    /// Aᵏ, and the identity for k = 0.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i32>> = matrix![Eps, 1; 2, Eps];
    /// assert_eq!(a.to_sparse().pow(4).trace(), MaxPlus::new(6));
    /// ```
    ///
    /// # Panics
    /// Where [`try_pow`](Self::try_pow) fails.
    #[must_use]
    #[track_caller]
    pub fn pow(&self, exponent: u64) -> Self {
        or_deferred(self.try_pow(exponent), || self.map(|_| S::epsilon()))
    }

    /// [`pow`](Self::pow), or the error.
    ///
    /// # Errors
    /// If the matrix is not square, an entry overflows, or a power is too large for the memory.
    pub fn try_pow(&self, exponent: u64) -> Result<Self> {
        let order = self.order("power")?;
        Ok(by_squaring(self, exponent, Self::try_mul)?.unwrap_or_else(|| Self::identity(order)))
    }
}

operator!([S: Dioid] Mul::mul(a: SparseMatrix<S>, b: SparseMatrix<S>) -> SparseMatrix<S> = a.try_mul(b),
    else SparseMatrix::epsilon(a.nrows(), b.ncols()));
