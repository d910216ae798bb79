//! Matrices to and from ndarray and nalgebra, and under `approx`.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};
use nalgebra::{DMatrix, DVector, Dim, RawStorage};
use ndarray::{Array2, ArrayBase, ArrayView2, ArrayViewMut2, Data, Ix2, OwnedRepr, ViewRepr};

use crate::matrix::{Matrix, MatrixBase, MatrixViewMut, Vector};
use crate::{Dioid, Result, Scalar, kernel};

/// Takes over an array or view of scalars, without a copy.
impl<D: Data<Elem: Dioid>> From<ArrayBase<D, Ix2>> for MatrixBase<D> {
    fn from(array: ArrayBase<D, Ix2>) -> Self {
        Self(array)
    }
}

impl<S: Dioid, const ROWS: usize, const COLUMNS: usize> From<[[S; COLUMNS]; ROWS]> for Matrix<S> {
    fn from(rows: [[S; COLUMNS]; ROWS]) -> Self {
        Self(Array2::from(Vec::from(rows)))
    }
}

impl<S: Dioid, D: Data<Elem = S>> MatrixBase<D> {
    /// The scalars as an ndarray view, without a copy.
    pub fn as_array(&self) -> ArrayView2<'_, S> {
        self.0.view()
    }

    /// The underlying array or view of scalars, without a copy.
    pub fn into_array(self) -> ArrayBase<D, Ix2> {
        self.0
    }

    /// A copy as a nalgebra matrix of scalars, whose own `*` and `+` are then ⊗ and ⊕.
    /// `Matrix::from(&m)` converts back.
    pub fn to_nalgebra(&self) -> DMatrix<S>
    where
        S: std::fmt::Debug,
    {
        DMatrix::from_fn(self.nrows(), self.ncols(), |i, j| self[(i, j)].clone())
    }
}

impl<S: Scalar, D: Data<Elem = S>> MatrixBase<D> {
    /// The plain numbers as an ndarray view, without a copy.
    #[doc(alias("plustimes"))]
    pub fn values(&self) -> ArrayView2<'_, S::Value> {
        kernel::unwrap_view(self.0.view())
    }

    /// The plain numbers as an array of their own.
    #[doc(alias = "to_ndarray")]
    pub fn into_values(self) -> Array2<S::Value> {
        self.values().to_owned()
    }

    /// A copy of the plain numbers as a nalgebra matrix.
    pub fn to_nalgebra_values(&self) -> DMatrix<S::Value> {
        DMatrix::from_fn(self.nrows(), self.ncols(), |i, j| self[(i, j)].as_value().clone())
    }
}

/// How a matrix holds its entries, if it can be made from an ndarray of plain numbers.
pub trait Storage: Data + Sized {
    type Values;

    fn wrap(values: Self::Values) -> Result<ArrayBase<Self, Ix2>>;
}

impl<'a, S: Scalar> Storage for ViewRepr<&'a S> {
    type Values = ArrayView2<'a, S::Value>;

    fn wrap(values: Self::Values) -> Result<ArrayView2<'a, S>> {
        kernel::wrap_view(values)
    }
}

impl<S: Scalar> Storage for OwnedRepr<S> {
    type Values = Array2<S::Value>;

    fn wrap(values: Self::Values) -> Result<Array2<S>> {
        Ok(kernel::wrap_view(values.view())?.as_standard_layout().into_owned())
    }
}

impl<D: Storage> MatrixBase<D> {
    /// Reads plain numbers in the dioid: an `Array2` for a [`Matrix`], and for a
    /// [`MatrixView`](crate::matrix::MatrixView) an `ArrayView2`, without a copy and with any strides.
    /// One pass over the entries refuses NaN.
    ///
    /// ```
    /// use dioid::{MatrixView, MinPlus};
    /// let distances = ndarray::array![[0.0, 7.0, 2.0], [7.0, 0.0, 1.0], [2.0, 1.0, 0.0]];
    /// let shortest = MatrixView::<MinPlus<f64>>::from_values(distances.view())?.star();
    /// assert_eq!(shortest.values()[[0, 1]], 3.0);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an entry is NaN.
    pub fn from_values(values: D::Values) -> Result<Self> {
        D::wrap(values).map(Self)
    }
}

impl<'a, S: Scalar> MatrixViewMut<'a, S> {
    /// As [`from_values`](Self::from_values), so that results can be written into an ndarray.
    ///
    /// # Errors
    /// If an entry is NaN.
    pub fn from_values_mut(values: ArrayViewMut2<'a, S::Value>) -> Result<Self> {
        kernel::wrap_view_mut(values).map(Self)
    }
}

impl<S: Scalar> Matrix<S> {
    /// A copy of a nalgebra matrix of plain numbers, read in the dioid `S`.
    ///
    /// # Errors
    /// On NaN.
    pub fn from_nalgebra_values<R: Dim, C: Dim, B: RawStorage<S::Value, R, C>>(
        values: &nalgebra::Matrix<S::Value, R, C, B>,
    ) -> Result<Self> {
        let (rows, columns) = values.shape();
        let entries = (0..rows)
            .flat_map(|i| (0..columns).map(move |j| S::from_value(values[(i, j)].clone())));
        Self::from_vec(rows, columns, entries.collect::<Result<_>>()?)
    }
}

impl<S: Dioid, R: Dim, C: Dim, B: RawStorage<S, R, C>> From<&nalgebra::Matrix<S, R, C, B>>
    for Matrix<S>
{
    fn from(other: &nalgebra::Matrix<S, R, C, B>) -> Self {
        Self::from_fn(other.nrows(), other.ncols(), |i, j| other[(i, j)].clone())
    }
}

impl<S: Dioid + std::fmt::Debug> From<Vector<S>> for DVector<S> {
    fn from(vector: Vector<S>) -> Self {
        Self::from_vec(vector.into())
    }
}

impl<S: Dioid> From<&DVector<S>> for Vector<S> {
    fn from(other: &DVector<S>) -> Self {
        other.iter().cloned().collect()
    }
}

macro_rules! approximately {
    ([$($bounds:tt)*] $Type:ty, $shape:ident) => {
        impl<S: Dioid + AbsDiffEq<Epsilon: Clone>, $($bounds)*> AbsDiffEq for $Type {
            type Epsilon = S::Epsilon;

            fn default_epsilon() -> S::Epsilon {
                S::default_epsilon()
            }
            fn abs_diff_eq(&self, other: &Self, epsilon: S::Epsilon) -> bool {
                self.$shape() == other.$shape()
                    && self.iter().zip(other.iter()).all(|(a, b)| a.abs_diff_eq(b, epsilon.clone()))
            }
        }

        impl<S: Dioid + RelativeEq<Epsilon: Clone>, $($bounds)*> RelativeEq for $Type {
            fn default_max_relative() -> S::Epsilon {
                S::default_max_relative()
            }
            fn relative_eq(&self, other: &Self, epsilon: S::Epsilon, relative: S::Epsilon) -> bool {
                self.$shape() == other.$shape()
                    && self.iter().zip(other.iter()).all(|(a, b)| a.relative_eq(b, epsilon.clone(), relative.clone()))
            }
        }

        impl<S: Dioid + UlpsEq<Epsilon: Clone>, $($bounds)*> UlpsEq for $Type {
            fn default_max_ulps() -> u32 {
                S::default_max_ulps()
            }
            fn ulps_eq(&self, other: &Self, epsilon: S::Epsilon, ulps: u32) -> bool {
                self.$shape() == other.$shape()
                    && self.iter().zip(other.iter()).all(|(a, b)| a.ulps_eq(b, epsilon.clone(), ulps))
            }
        }
    };
}
approximately!([D: Data<Elem = S>] MatrixBase<D>, shape);
approximately!([] Vector<S>, len);

impl<T: crate::Carrier + num_traits::Float> crate::MaxTimes<T> {
    /// An ndarray of floats as a matrix, without a copy.
    ///
    /// # Errors
    /// If an entry is negative or NaN.
    pub fn view(values: ArrayView2<'_, T>) -> Result<crate::MatrixView<'_, Self>> {
        kernel::wrap_max_times(values).map(MatrixBase)
    }
}

impl crate::Boolean {
    /// An ndarray of truth values as a matrix, without a copy.
    pub fn view(values: ArrayView2<'_, bool>) -> crate::MatrixView<'_, Self> {
        MatrixBase(kernel::wrap_booleans(values))
    }
}
