//! Vectors over a dioid.

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use ndarray::{Array1, ArrayView1, Axis};

use super::dimensions::require;
use crate::error::or_panic;
use crate::matrix::{Matrix, MatrixBase, MatrixView};
use crate::memory::require_room;
use crate::number::limits::or_deferred;
use crate::{Complete, Dioid, Result, kernel};

/// A vector over a dioid: a column to the right of a matrix, a row to its left.
///
/// It derefs to a slice, and has the operators and the order of [`MatrixBase`].
///
/// ```
/// use dioid::{Matrix, MaxPlus, Vector, matrix, vector};
/// let a: Matrix<MaxPlus<i64>> = matrix![2, 5; 3, 3];
/// let x: Vector<_> = vector![0, 1];
/// assert_eq!(&a * &x, vector![6, 4]);
/// assert_eq!(&x * &a, vector![4, 5]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Vector<S>(Vec<S>);

impl<S: Dioid> Vector<S> {
    /// The vector with `entry` everywhere.
    ///
    /// # Panics
    /// If it is too large for the memory.
    #[track_caller]
    pub fn from_elem(length: usize, entry: S) -> Self {
        or_panic(require_room::<S>(length, 1));
        Self(vec![entry; length])
    }

    /// The zero vector: ε everywhere.
    pub fn epsilon(length: usize) -> Self {
        Self::from_elem(length, S::epsilon())
    }

    /// The dioid's zeros: [`epsilon`](Self::epsilon), and not the number 0.
    pub fn zeros(length: usize) -> Self {
        Self::epsilon(length)
    }

    /// The dioid's ones: e everywhere, which in max-plus is the number 0.
    pub fn ones(length: usize) -> Self {
        Self::from_elem(length, S::unit())
    }

    /// The vector whose entry i is `entry(i)`.
    pub fn from_fn(length: usize, entry: impl FnMut(usize) -> S) -> Self {
        (0..length).map(entry).collect()
    }

    /// Applies `convert` to each entry.
    pub fn map<R: Dioid>(&self, convert: impl FnMut(&S) -> R) -> Vector<R> {
        self.iter().map(convert).collect()
    }

    pub(in crate::matrix) fn try_map<R>(
        &self,
        convert: impl FnMut(&S) -> Result<R>,
    ) -> Result<Vector<R>> {
        self.iter().map(convert).collect()
    }

    /// The ⊕ of all entries.
    pub fn sum(&self) -> S {
        self.as_row().sum()
    }

    /// The entries of a single row or column.
    pub(in crate::matrix) fn from_matrix(line: Matrix<S>) -> Self {
        Self(line.0.into_raw_vec_and_offset().0)
    }

    /// This vector as an n×1 matrix.
    pub fn as_column(&self) -> MatrixView<'_, S> {
        MatrixBase(ArrayView1::from(&self.0).insert_axis(Axis(1)))
    }

    /// This vector as a 1×n matrix.
    pub fn as_row(&self) -> MatrixView<'_, S> {
        MatrixBase(ArrayView1::from(&self.0).insert_axis(Axis(0)))
    }

    #[inline]
    fn entrywise(
        &self,
        other: &Self,
        operation: &'static str,
        law: impl Fn(&S, &S) -> Result<S>,
    ) -> Result<Self> {
        require(self.len() == other.len(), operation, (self.len(), 1), (other.len(), 1))?;
        kernel::try_collect(self.iter().zip(other).map(|(a, b)| law(a, b))).map(Self)
    }

    /// x ⊕ y; the form of `+` that returns its error.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, "sum", S::try_oplus)
    }

    /// x ∧ y; the form of `&` that returns its error.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn try_meet(&self, other: &Self) -> Result<Self>
    where
        S: Complete,
    {
        self.entrywise(other, "meet", S::try_meet)
    }

    /// x ⊗ s, entry by entry; the form of `*` that returns its error.
    ///
    /// # Errors
    /// If an entry overflows.
    pub fn try_scale(&self, factor: &S) -> Result<Self> {
        kernel::scale(self, factor).map(Self)
    }

    /// The scalar product, the ⊕ of all xᵢ ⊗ yᵢ.
    ///
    /// # Panics
    /// Where [`try_dot`](Self::try_dot) fails.
    #[track_caller]
    pub fn dot(&self, other: &Self) -> S {
        or_deferred(self.try_dot(other), S::epsilon)
    }

    /// [`dot`](Self::dot), or the error.
    ///
    /// # Errors
    /// If the shapes do not fit, or an entry overflows.
    pub fn try_dot(&self, other: &Self) -> Result<S> {
        let mut product = [S::epsilon()];
        self.as_row().mul_vector_into(other, &mut product)?;
        let [product] = product;
        Ok(product)
    }
}

impl<S: Dioid> PartialOrd for Vector<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.as_row().partial_cmp(&other.as_row())
    }
}

impl<S> Deref for Vector<S> {
    type Target = [S];

    fn deref(&self) -> &[S] {
        &self.0
    }
}

impl<S> AsRef<[S]> for Vector<S> {
    fn as_ref(&self) -> &[S] {
        &self.0
    }
}

impl<S> DerefMut for Vector<S> {
    fn deref_mut(&mut self) -> &mut [S] {
        &mut self.0
    }
}

impl<S> From<Vec<S>> for Vector<S> {
    fn from(entries: Vec<S>) -> Self {
        Self(entries)
    }
}

impl<S> From<Vector<S>> for Vec<S> {
    fn from(vector: Vector<S>) -> Self {
        vector.0
    }
}

impl<S> FromIterator<S> for Vector<S> {
    fn from_iter<I: IntoIterator<Item = S>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl<S> IntoIterator for Vector<S> {
    type Item = S;
    type IntoIter = std::vec::IntoIter<S>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, S> IntoIterator for &'a Vector<S> {
    type Item = &'a S;
    type IntoIter = std::slice::Iter<'a, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, S> IntoIterator for &'a mut Vector<S> {
    type Item = &'a mut S;
    type IntoIter = std::slice::IterMut<'a, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<S> Extend<S> for Vector<S> {
    fn extend<I: IntoIterator<Item = S>>(&mut self, entries: I) {
        self.0.extend(entries);
    }
}

impl<S> Default for Vector<S> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<S, const LENGTH: usize> From<[S; LENGTH]> for Vector<S> {
    fn from(entries: [S; LENGTH]) -> Self {
        Self(entries.into())
    }
}

impl<S> From<Array1<S>> for Vector<S> {
    fn from(entries: Array1<S>) -> Self {
        entries.into_iter().collect()
    }
}
