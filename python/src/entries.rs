//! The element types of NumPy arrays, and their conversion to and from the scalars of each dioid.

use dioid::{Boolean, Carrier, Matrix, MatrixView, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus};
use dioid::{Rational, Residuated, Result};
use ndarray::{Array2, ArrayD, ArrayView2, ArrayViewD};
use numpy::{IntoPyArray, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::numbers::{exact, fraction};

pub(crate) trait Value: Clone + Send + Sync + 'static {
    /// The updates of a product that take a few microseconds, and use no thread.
    const QUICK: usize;

    /// Shows `work` the entries. Machine numbers stay where they are.
    fn lend<R>(
        array: &Bound<'_, PyAny>,
        work: impl FnOnce(ArrayViewD<'_, Self>) -> PyResult<R>,
    ) -> PyResult<R>;

    fn give(py: Python<'_>, array: ArrayD<Self>) -> PyResult<Bound<'_, PyAny>>;
}

macro_rules! machine_value {
    ($($number:ty),*) => {$(
        impl Value for $number {
            const QUICK: usize = 1 << 17;

            fn lend<R>(array: &Bound<'_, PyAny>, work: impl FnOnce(ArrayViewD<'_, Self>) -> PyResult<R>) -> PyResult<R> {
                let array = array.cast::<PyArrayDyn<Self>>()?;
                if !array.is_aligned() {
                    return Self::lend(&array.call_method0("copy")?, work);
                }
                work(array.try_readonly()?.as_array())
            }

            fn give(py: Python<'_>, array: ArrayD<Self>) -> PyResult<Bound<'_, PyAny>> {
                Ok(array.into_pyarray(py).into_any())
            }
        }
    )*};
}
machine_value!(f32, f64, i32, i64, bool);

pub(crate) fn from_objects<T>(
    array: &Bound<'_, PyAny>,
    read: fn(&Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<ArrayD<T>> {
    let shape: Vec<usize> = array.getattr("shape")?.extract()?;
    let entries = array.getattr("flat")?.try_iter()?.map(|entry| read(&entry?));
    ArrayD::from_shape_vec(shape, entries.collect::<PyResult<_>>()?)
        .map_err(|error| PyValueError::new_err(error.to_string()))
}

pub(crate) fn to_objects<'py, T>(
    py: Python<'py>,
    array: ArrayD<T>,
    write: impl Fn(&T) -> PyResult<Py<PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let entries: Vec<Py<PyAny>> = array.iter().map(write).collect::<PyResult<_>>()?;
    Ok(entries.into_pyarray(py).reshape(array.shape())?.into_any())
}

impl Value for Rational {
    const QUICK: usize = 1 << 9;

    fn lend<R>(
        array: &Bound<'_, PyAny>,
        work: impl FnOnce(ArrayViewD<'_, Self>) -> PyResult<R>,
    ) -> PyResult<R> {
        work(from_objects(array, exact)?.view())
    }

    fn give(py: Python<'_>, array: ArrayD<Self>) -> PyResult<Bound<'_, PyAny>> {
        to_objects(py, array, |number| Ok(fraction(py, number)?.unbind()))
    }
}

pub(crate) trait Entry: Residuated {
    type Plain: Value;

    fn view(values: ArrayView2<'_, Self::Plain>) -> Result<MatrixView<'_, Self>>;
    fn plain(self) -> Self::Plain;

    /// In the matrix's own memory, if that holds it row by row.
    fn values(matrix: Matrix<Self>) -> Array2<Self::Plain> {
        let array = matrix.into_array();
        let array = if array.is_standard_layout() {
            array
        } else {
            array.as_standard_layout().into_owned()
        };
        let (shape, entries) = (array.dim(), array.into_raw_vec_and_offset().0);
        Array2::from_shape_vec(shape, entries.into_iter().map(Self::plain).collect())
            .expect("the shape is the same")
    }
}

macro_rules! entry {
    ($([$($generics:tt)*] $Dioid:ty, $Plain:ty, $view:expr;)*) => {$(
        impl<$($generics)*> Entry for $Dioid {
            type Plain = $Plain;

            fn view(values: ArrayView2<'_, $Plain>) -> Result<MatrixView<'_, Self>> {
                $view(values)
            }

            fn plain(self) -> $Plain {
                self.value()
            }
        }
    )*};
}
entry! {
    [T: Carrier + Value] MaxPlus<T>, T, MatrixView::from_values;
    [T: Carrier + Value] MinPlus<T>, T, MatrixView::from_values;
    [T: Carrier + Value] MaxMin<T>, T, MatrixView::from_values;
    [T: Carrier + Value] MinMax<T>, T, MatrixView::from_values;
    [] MaxTimes<f32>, f32, MaxTimes::view;
    [] MaxTimes<f64>, f64, MaxTimes::view;
    [] Boolean, bool, |values| Ok(Boolean::view(values));
}
