//! Converts the library's errors to Python exceptions.

use dioid::Error;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;

pyo3::import_exception!(dioid.errors, Undecided);
pyo3::import_exception!(dioid.errors, InternalError);

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    match error.into() {
        error @ Error::Overflow { .. } => PyOverflowError::new_err(error.to_string()),
        error @ Error::Undecided(_) => Undecided::new_err(error.to_string()),
        error => PyValueError::new_err(error.to_string()),
    }
}

pub(crate) fn unknown(what: &str, name: &str) -> Error {
    Error::Invalid(format!("there is no {what} `{name}`"))
}

pub(crate) fn of_panic(cause: &(dyn std::any::Any + Send)) -> PyErr {
    let text = cause
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(cause.downcast_ref::<&str>().copied());
    InternalError::new_err(text.unwrap_or("the library failed").to_owned())
}
