//! Sums, meets, scaling, casts and reductions of sparse matrices, under the names of the dense ones.
//! Each takes one pass over the stored entries.

use std::cmp::Ordering;

use super::builder::Builder;
use crate::matrix::dense::operators::operator;
use crate::matrix::storage::dimensions::require;
use crate::matrix::{SparseMatrix, Vector};
use crate::number::limits::or_deferred;
use crate::{Carrier, Complete, Dioid, Result, Scalar, kernel};

impl<S: Dioid> SparseMatrix<S> {
    /// Merges the rows of two matrices. An entry that only one of them has is kept in a `union`.
    #[inline]
    fn merged(
        &self,
        other: &Self,
        operation: &'static str,
        is_union: bool,
        law: impl Fn(&S, &S) -> Result<S>,
    ) -> Result<Self> {
        require(self.shape() == other.shape(), operation, self.shape(), other.shape())?;
        let most = if is_union { self.nnz() + other.nnz() } else { self.nnz().min(other.nnz()) };
        let mut builder = Builder::new(self.shape(), most);
        for i in 0..self.nrows() {
            builder.go_to_row(i);
            let (mut left, mut right) = (self.span(i), other.span(i));
            while !left.is_empty() && !right.is_empty() {
                let (j, k) = (self.column_at(left.start), other.column_at(right.start));
                let (a, b) = (&self.entries[left.start], &other.entries[right.start]);
                if j == k {
                    builder.push(j, law(a, b)?);
                } else if is_union {
                    builder.push(j.min(k), std::hint::select_unpredictable(j < k, a, b).clone());
                }
                left.start += usize::from(j <= k);
                right.start += usize::from(k <= j);
            }
            if is_union {
                let (matrix, rest) = if left.is_empty() { (other, right) } else { (self, left) };
                rest.for_each(|at| builder.push(matrix.column_at(at), matrix.entries[at].clone()));
            }
        }
        Ok(builder.finish(self.nrows()))
    }

    /// A ⊕ B; the form of `+` that returns its error.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.merged(other, "sum", true, S::try_oplus)
    }

    /// The matrix of all aᵢⱼ ⊗ bᵢⱼ.
    ///
    /// # Panics
    /// If the shapes differ, or on overflow.
    #[must_use]
    #[track_caller]
    #[doc(alias = "hadamard")]
    pub fn component_mul(&self, other: &Self) -> Self {
        let product = self.merged(other, "product of entries", false, S::try_otimes);
        or_deferred(product, || Self::epsilon(self.nrows(), self.ncols()))
    }

    /// A ⊗ s, entry by entry; the form of `*` that returns its error.
    ///
    /// # Errors
    /// On overflow.
    pub fn try_scale(&self, factor: &S) -> Result<Self> {
        Ok(self.with_entries(kernel::scale(&self.entries, factor)?))
    }

    /// Applies `convert` to each stored entry. What is absent stays absent.
    #[doc(alias("sparse_map", "mpsparse_map"))]
    pub fn map<R: Dioid>(&self, convert: impl FnMut(&S) -> R) -> SparseMatrix<R> {
        self.with_entries(self.iter().map(convert).collect())
    }

    pub(in crate::matrix) fn try_map<R: Dioid>(
        &self,
        convert: impl FnMut(&S) -> Result<R>,
    ) -> Result<SparseMatrix<R>> {
        let mut entries = self.iter().map(convert).collect::<Result<Vec<R>>>()?;
        entries.shrink_to_fit();
        Ok(self.with_entries(entries))
    }

    /// Other entries in the same positions.
    fn with_entries<R: Dioid>(&self, entries: Vec<R>) -> SparseMatrix<R> {
        let has_epsilon = entries.iter().fold(false, |found, entry| found | entry.is_epsilon());
        let (starts, indices) = (self.starts.clone(), self.indices.clone());
        let mut matrix = SparseMatrix::from_parts(self.columns, starts, indices, entries);
        matrix.high_indices.clone_from(&self.high_indices);
        if has_epsilon { matrix.without_epsilons() } else { matrix }
    }

    /// A copy of the diagonal.
    pub fn diagonal(&self) -> Vector<S> {
        let entry = |i| self.get(i, i).cloned().unwrap_or_else(S::epsilon);
        Vector::from_fn(self.nrows().min(self.ncols()), entry)
    }

    /// The ⊕ of the diagonal.
    #[doc(alias("tr", "mptrace"))]
    pub fn trace(&self) -> S {
        self.diagonal().sum()
    }

    /// The ⊕ of all entries.
    pub fn sum(&self) -> S {
        self.iter().fold(S::epsilon(), |sum, entry| sum.oplus(entry))
    }
}

impl<S: Complete> SparseMatrix<S> {
    /// A ∧ B, entry by entry; also written `&a & &b`.
    ///
    /// # Panics
    /// Where [`try_meet`](Self::try_meet) fails.
    #[must_use]
    #[track_caller]
    pub fn meet(&self, other: &Self) -> Self {
        or_deferred(self.try_meet(other), || Self::epsilon(self.nrows(), self.ncols()))
    }

    /// [`meet`](Self::meet), or the error.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn try_meet(&self, other: &Self) -> Result<Self> {
        self.merged(other, "meet", false, S::try_meet)
    }
}

operator!([S: Dioid] Add::add(a: SparseMatrix<S>, b: SparseMatrix<S>) -> SparseMatrix<S> = a.try_add(b),
    else SparseMatrix::epsilon(a.nrows(), a.ncols()));

impl<S: Scalar> SparseMatrix<S> {
    /// The same values over another carrier: rounded for a float, and otherwise exact.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast<U: Carrier>(&self) -> Result<SparseMatrix<S::Over<U>>> {
        self.try_map(Scalar::cast)
    }

    /// As [`cast`](Self::cast), but each float counts as its shortest decimal.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast_decimal<U: Carrier>(&self) -> Result<SparseMatrix<S::Over<U>>> {
        self.try_map(Scalar::cast_decimal)
    }

    /// The opposite numbers in the dual dioid, as [`Scalar::negated`] gives them.
    ///
    /// # Errors
    /// On an integer's `MIN + 1`.
    pub fn negated(&self) -> Result<SparseMatrix<S::Dual>> {
        self.try_map(Scalar::negated)
    }
}

/// The dioid's order, entry by entry. Matrices of different shapes are not comparable.
impl<S: Dioid> PartialOrd for SparseMatrix<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let sum = self.try_add(other).ok()?;
        match (sum == *self, sum == *other) {
            (true, true) => Some(Ordering::Equal),
            (false, true) => Some(Ordering::Less),
            (true, false) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}
