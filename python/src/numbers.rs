//! Exact numbers, to and from `int`, `Fraction` and `float`.

use dioid::Rational;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyFloat;

pub(crate) fn exact(number: &Bound<'_, PyAny>) -> PyResult<Rational> {
    static AS_TEXT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let part = |name| number.getattr(name).ok()?.extract::<i64>().ok();
    let py = number.py();
    if let Some((above, below)) = part(pyo3::intern!(py, "numerator"))
        .zip(part(pyo3::intern!(py, "denominator")).filter(|&denominator| denominator > 0))
    {
        return Ok(Rational::new(above, below));
    }
    let text: String =
        AS_TEXT.import(py, "dioid._numbers", "as_text")?.call1((number,))?.extract()?;
    text.parse().map_err(|error: dioid::ParseNumberError| PyValueError::new_err(error.to_string()))
}

pub(crate) fn all_exact(numbers: &Bound<'_, PyAny>) -> PyResult<Vec<Rational>> {
    numbers.try_iter()?.map(|number| exact(&number?)).collect()
}

/// A `Fraction`, or an infinite `float`.
pub(crate) fn fraction<'py>(py: Python<'py>, number: &Rational) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static FROM_TEXT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if !number.is_finite() {
        return Ok(PyFloat::new(py, number.to_f64()).into_any());
    }
    match number.numerator().to_integer::<i64>().zip(number.denominator().to_integer::<i64>()) {
        Some((whole, 1)) => FRACTION.import(py, "fractions", "Fraction")?.call1((whole,)),
        Some(parts) => FRACTION.import(py, "fractions", "Fraction")?.call1(parts),
        None => FROM_TEXT.import(py, "dioid._numbers", "from_text")?.call1((number.to_string(),)),
    }
}

pub(crate) fn fractions<'a, 'py>(
    py: Python<'py>,
    numbers: impl IntoIterator<Item = &'a Rational>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    numbers.into_iter().map(|number| fraction(py, number)).collect()
}
