//! Conversions of a vector: to and from plain numbers, to other carriers and to the dual dioid.

use nalgebra::DVector;
use ndarray::{Array1, ArrayView1, Axis};

use crate::matrix::Vector;
use crate::{Carrier, Result, Scalar, kernel};

impl<S: Scalar> Vector<S> {
    /// Reads plain numbers in the dioid: an array, a `Vec`, an `Array1` or an iterator.
    ///
    /// ```
    /// use dioid::{MaxPlus, Vector};
    /// let x = Vector::<MaxPlus<f64>>::from_values([0.5, 2.0])?;
    /// assert_eq!((x * 1.0).values().to_vec(), [1.5, 3.0]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// On NaN.
    pub fn from_values(values: impl IntoIterator<Item = S::Value>) -> Result<Self> {
        values.into_iter().map(S::from_value).collect()
    }

    /// The plain numbers as an ndarray view, without a copy.
    #[doc(alias = "plustimes")]
    pub fn values(&self) -> ArrayView1<'_, S::Value> {
        kernel::unwrap_view(self.as_row().0).remove_axis(Axis(0))
    }

    /// The plain numbers as an array of their own.
    pub fn into_values(self) -> Array1<S::Value> {
        self.values().to_owned()
    }

    /// A copy of the plain numbers as a nalgebra vector.
    pub fn to_nalgebra_values(&self) -> DVector<S::Value> {
        DVector::from_vec(self.values().to_vec())
    }

    /// The same numbers in the dual dioid.
    pub fn dual(&self) -> Vector<S::Dual> {
        self.map(Scalar::dual)
    }

    /// The same values over another carrier: rounded for a float, and otherwise exact.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast<U: Carrier>(&self) -> Result<Vector<S::Over<U>>> {
        self.try_map(Scalar::cast)
    }

    /// As [`cast`](Self::cast), but each float counts as its shortest decimal.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    pub fn cast_decimal<U: Carrier>(&self) -> Result<Vector<S::Over<U>>> {
        self.try_map(Scalar::cast_decimal)
    }

    /// The opposite numbers in the dual dioid, as [`Scalar::negated`] gives them.
    ///
    /// # Errors
    /// On an integer's `MIN + 1`.
    pub fn negated(&self) -> Result<Vector<S::Dual>> {
        self.try_map(Scalar::negated)
    }
}
