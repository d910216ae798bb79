//! `dioid._native`: carries arrays, numbers and questions between Python and the library.

mod entries;
mod errors;
mod functions;
mod matrices;
mod numbers;
mod questions;
mod reports;
mod running;
mod series;
mod sparse;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::functions::{Function, system};
    #[pymodule_export]
    use super::matrices::{backward, operate};
    #[pymodule_export]
    use super::reports::{Model, Report};
    #[pymodule_export]
    use super::series::{Series, control};
    #[pymodule_export]
    use super::sparse::Sparse;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `dioid` command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| dioid::cli::run(arguments))
    }
}
