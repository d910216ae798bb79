//! The dense matrix type and its views: shape, indexing, casts and the conjugate.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

use ndarray::{ArrayBase, Data, DataMut, Ix2, OwnedRepr, RawData, RawDataClone, ViewRepr};

use crate::error::or_panic;
use crate::{Carrier, Dioid, Result, Scalar, Vector, kernel};

/// A dense matrix over a dioid, owned or borrowed: see [`Matrix`], [`MatrixView`] and
/// [`MatrixViewMut`]. All three have the methods below, and mix freely in operations.
///
/// `a[(i, j)]` is the weight of the arc from j to i, so that x(k+1) = A ⊗ x(k). On references and
/// owned values alike, `+` is ⊕, `*` is ⊗ and `&` is ∧; `<=` compares entry by entry in the
/// dioid's order. Operators and methods panic on a wrong shape or an integer overflow, and each has
/// a `try_` form that returns the [`Error`](crate::Error).
///
/// ```
/// use dioid::{Eps, Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![2, 5; Eps, 3];
/// assert_eq!(&a * &a, matrix![4, 8; Eps, 6]);
/// assert_eq!(&a + &a.t(), matrix![2, 5; 5, 3]);
/// assert_eq!(a[(0, 1)].value(), 5.0);
/// ```
pub struct MatrixBase<D: RawData>(pub(in crate::matrix) ArrayBase<D, Ix2>);

/// A matrix that owns its entries. The methods are on [`MatrixBase`].
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// assert_eq!(a.pow(2), &a * &a);
/// ```
pub type Matrix<S> = MatrixBase<OwnedRepr<S>>;
/// A matrix that borrows its entries, with any strides. The methods are on [`MatrixBase`].
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// let top: dioid::MatrixView<_> = a.slice(..1, ..);
/// assert_eq!(top * &a, matrix![7, 8]);
/// ```
pub type MatrixView<'a, S> = MatrixBase<ViewRepr<&'a S>>;
/// A matrix that borrows its entries and may change them. The methods are on [`MatrixBase`].
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let mut a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// a.slice_mut(.., 1..).fill(0);
/// assert_eq!(a, matrix![1, 0; 2, 0]);
/// ```
pub type MatrixViewMut<'a, S> = MatrixBase<ViewRepr<&'a mut S>>;

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.0.dim()
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.0.nrows()
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.0.ncols()
    }

    /// The entry (i, j), if there is one.
    pub fn get(&self, i: usize, j: usize) -> Option<&S> {
        self.0.get((i, j))
    }

    /// The entries, row by row.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &S> {
        self.0.iter()
    }

    /// A copy of row `i`.
    ///
    /// # Panics
    /// If there is none.
    pub fn row(&self, i: usize) -> Vector<S> {
        self.0.row(i).to_vec().into()
    }

    /// A copy of column `j`.
    ///
    /// # Panics
    /// If there is none.
    pub fn column(&self, j: usize) -> Vector<S> {
        self.0.column(j).to_vec().into()
    }

    /// A copy of the diagonal.
    pub fn diagonal(&self) -> Vector<S> {
        self.0.diag().to_vec().into()
    }

    /// Borrows the whole matrix.
    pub fn view(&self) -> MatrixView<'_, S> {
        MatrixBase(self.0.view())
    }

    /// Borrows the whole matrix for writing.
    pub fn view_mut(&mut self) -> MatrixViewMut<'_, S>
    where
        D: DataMut,
    {
        MatrixBase(self.0.view_mut())
    }

    /// A copy that owns its entries.
    pub fn to_owned(&self) -> Matrix<S> {
        MatrixBase(self.0.to_owned())
    }

    /// Applies `convert` to each entry.
    pub fn map<R: Dioid>(&self, convert: impl FnMut(&S) -> R) -> Matrix<R> {
        MatrixBase(self.0.map(convert))
    }

    pub(in crate::matrix) fn try_map<R: Dioid>(
        &self,
        convert: impl FnMut(&S) -> Result<R>,
    ) -> Result<Matrix<R>> {
        Matrix::from_vec(
            self.nrows(),
            self.ncols(),
            self.iter().map(convert).collect::<Result<_>>()?,
        )
    }

    /// The entries as one slice, if they are stored row by row without gaps.
    #[inline(always)]
    pub(crate) fn as_rows(&self) -> Option<&[S]> {
        kernel::memory::slices::as_rows(&self.0)
    }

    /// The entries as one slice, which is a copy only if they have gaps.
    pub(in crate::matrix) fn in_any_order(&self) -> Cow<'_, [S]> {
        self.0.as_slice_memory_order().map_or_else(|| self.iter().cloned().collect(), Cow::Borrowed)
    }

    pub(in crate::matrix) fn triplets(&self) -> impl Iterator<Item = (usize, usize, &S)> + Clone {
        self.0.indexed_iter().map(|((i, j), entry)| (i, j, entry))
    }

    pub(crate) fn order(&self, operation: &'static str) -> Result<usize> {
        super::dimensions::order(self.shape(), operation)
    }
}

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// The same values over another carrier: rounded for a float, exact or an error otherwise.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast<U: Carrier>(&self) -> Result<Matrix<S::Over<U>>> {
        self.try_map(Scalar::cast)
    }

    /// As [`cast`](Self::cast), but each float counts as its shortest decimal.
    ///
    /// ```
    /// use dioid::{Eps, Matrix, MaxPlus, Rational, matrix};
    /// let ring: Matrix<MaxPlus<f64>> = matrix![Eps, Eps, 0.1; 0.2, Eps, Eps; Eps, -0.3, Eps];
    /// assert!(ring.convergent_star().is_err()); // these three floats add up to 2⁻⁵⁵
    /// assert!(ring.cast_decimal::<Rational>()?.convergent_star().is_ok());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast_decimal<U: Carrier>(&self) -> Result<Matrix<S::Over<U>>> {
        self.try_map(Scalar::cast_decimal)
    }

    /// The same numbers in the dual dioid.
    pub fn dual(&self) -> Matrix<S::Dual> {
        self.map(Scalar::dual)
    }

    /// The opposite numbers in the dual dioid: the isomorphism of [`Scalar::negated`].
    ///
    /// # Errors
    /// If it meets an integer's `MIN + 1`.
    pub fn negated(&self) -> Result<Matrix<S::Dual>> {
        self.try_map(Scalar::negated)
    }

    /// Cuninghame-Green's conjugate −Aᵀ, with which A \ B = −Aᵀ ⊙ B in max-plus and min-plus.
    ///
    /// # Panics
    /// Where [`try_conjugate`](Self::try_conjugate) fails.
    #[track_caller]
    pub fn conjugate(&self) -> Matrix<S> {
        or_panic(self.try_conjugate())
    }

    /// [`conjugate`](Self::conjugate), or the overflow of an integer's `MIN + 1`.
    ///
    /// # Errors
    /// If it meets an integer's `MIN + 1`.
    pub fn try_conjugate(&self) -> Result<Matrix<S>> {
        self.t().try_map(|entry| Ok(entry.negated()?.dual()))
    }
}

#[cold]
#[track_caller]
fn outside(index: (usize, usize), shape: (usize, usize)) -> ! {
    panic!("the entry {index:?} lies outside a {}×{} matrix", shape.0, shape.1)
}

impl<D: Data> Index<(usize, usize)> for MatrixBase<D> {
    type Output = D::Elem;

    #[inline]
    #[track_caller]
    fn index(&self, index: (usize, usize)) -> &D::Elem {
        match self.0.get(index) {
            Some(entry) => entry,
            None => outside(index, self.0.dim()),
        }
    }
}

impl<D: DataMut> IndexMut<(usize, usize)> for MatrixBase<D> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: (usize, usize)) -> &mut D::Elem {
        let shape = self.0.dim();
        match self.0.get_mut(index) {
            Some(entry) => entry,
            None => outside(index, shape),
        }
    }
}

impl<D: Data> Index<[usize; 2]> for MatrixBase<D> {
    type Output = D::Elem;

    #[inline]
    #[track_caller]
    fn index(&self, [i, j]: [usize; 2]) -> &D::Elem {
        &self[(i, j)]
    }
}

impl<D: DataMut> IndexMut<[usize; 2]> for MatrixBase<D> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, [i, j]: [usize; 2]) -> &mut D::Elem {
        &mut self[(i, j)]
    }
}

impl<D: Data<Elem: Hash>> Hash for MatrixBase<D> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.dim().hash(state);
        self.0.iter().for_each(|entry| entry.hash(state));
    }
}

impl<D: RawDataClone> Clone for MatrixBase<D> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S> Copy for MatrixView<'_, S> {}

impl<D: Data<Elem: fmt::Debug>> fmt::Debug for MatrixBase<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}×{} ", self.0.nrows(), self.0.ncols())?;
        f.debug_list()
            .entries(self.0.rows().into_iter().map(|row| row.into_iter().collect::<Vec<_>>()))
            .finish()
    }
}
