//! The native `Sparse` class: an exact sparse matrix, with the spectrum and paths of its graph.

use dioid::cycles::Algorithm;
use dioid::{
    Carrier, Error, MaxMin, MaxPlus, MinMax, MinPlus, Rational, Result, Scalar, SparseMatrix,
    Tropical, Vector,
};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::entries::Value;
use crate::errors::{raised, unknown};
use crate::numbers::fractions;
use crate::reports::Model;
use crate::running::within;

/// The weight of the best path to each node, and the nodes of one such path.
type WeightsAndRoute<'py> = (Vec<Bound<'py, PyAny>>, Option<Vec<usize>>);

enum Entries {
    MaxPlus(SparseMatrix<MaxPlus<Rational>>),
    MinPlus(SparseMatrix<MinPlus<Rational>>),
    MaxMin(SparseMatrix<MaxMin<Rational>>),
    MinMax(SparseMatrix<MinMax<Rational>>),
}

/// Evaluates `$body` on the matrix, whichever its algebra is.
macro_rules! with {
    ($entries:expr, $matrix:ident => $body:expr) => {
        match $entries {
            Entries::MaxPlus($matrix) => $body,
            Entries::MinPlus($matrix) => $body,
            Entries::MaxMin($matrix) => $body,
            Entries::MinMax($matrix) => $body,
        }
    };
}

type Triplets<'py> = (Vec<usize>, Vec<usize>, Vec<Bound<'py, PyAny>>);

#[pyclass(frozen, module = "dioid._native")]
pub(crate) struct Sparse(Entries);

fn exact_values(values: &Bound<'_, PyUntypedArray>) -> PyResult<Vec<Rational>> {
    fn of<T: Carrier + Value>(values: &Bound<'_, PyAny>) -> PyResult<Vec<Rational>> {
        let exact = |value: &T| Ok(MaxPlus::try_new(value.clone())?.cast::<Rational>()?.value());
        T::lend(values, |all| all.iter().map(exact).collect::<Result<_>>().map_err(raised))
    }
    match (values.dtype().kind(), values.dtype().itemsize()) {
        (b'f', 4) => of::<f32>(values),
        (b'f', _) => of::<f64>(values),
        (b'i', 4) => of::<i32>(values),
        (b'i', _) => of::<i64>(values),
        _ => of::<Rational>(values),
    }
}

fn assembled<S: Scalar<Value = Rational>>(
    (m, n): (usize, usize),
    at: [Vec<usize>; 2],
    values: Vec<Rational>,
) -> Result<SparseMatrix<S>> {
    let values: Vec<S> = values.into_iter().map(S::from_value).collect::<Result<_>>()?;
    let [rows, columns] = at;
    SparseMatrix::from_triplets(
        m,
        n,
        rows.into_iter().zip(columns).zip(values).map(|((i, j), value)| (i, j, value)),
    )
}

fn numbers<'a, S: Scalar<Value = Rational>>(all: impl IntoIterator<Item = &'a S>) -> Vec<Rational> {
    all.into_iter().map(|entry| entry.as_value().clone()).collect()
}

#[pymethods]
impl Sparse {
    #[new]
    #[pyo3(signature = (algebra, shape, rows, columns, values, /))]
    fn new(
        algebra: &str,
        shape: (usize, usize),
        rows: &Bound<'_, PyAny>,
        columns: &Bound<'_, PyAny>,
        values: &Bound<'_, PyUntypedArray>,
    ) -> PyResult<Self> {
        let indices =
            |array| i64::lend(array, |all| Ok(all.iter().map(|&index| index as usize).collect()));
        let (at, values) = ([indices(rows)?, indices(columns)?], exact_values(values)?);
        let entries = match algebra {
            "max-plus" => assembled(shape, at, values).map(Entries::MaxPlus),
            "min-plus" => assembled(shape, at, values).map(Entries::MinPlus),
            "max-min" => assembled(shape, at, values).map(Entries::MaxMin),
            "min-max" => assembled(shape, at, values).map(Entries::MinMax),
            _ => Err(Error::Unsupported(format!("this is not offered in the algebra {algebra}"))),
        };
        entries.map(Self).map_err(raised)
    }

    fn model(&self) -> Model {
        Model(with!(&self.0, matrix => matrix.clone().into()))
    }

    fn triplets<'py>(&self, py: Python<'py>) -> PyResult<Triplets<'py>> {
        with!(&self.0, matrix => {
            let (rows, columns) = matrix.triplets().map(|(i, j, _)| (i, j)).unzip();
            Ok((rows, columns, fractions(py, &numbers(matrix.iter()))?))
        })
    }

    #[pyo3(signature = (other, time_limit, /))]
    fn times(&self, py: Python<'_>, other: &Self, time_limit: Option<f64>) -> PyResult<Self> {
        let product = |_: &_| match (&self.0, &other.0) {
            (Entries::MaxPlus(a), Entries::MaxPlus(b)) => a.try_mul(b).map(Entries::MaxPlus),
            (Entries::MinPlus(a), Entries::MinPlus(b)) => a.try_mul(b).map(Entries::MinPlus),
            (Entries::MaxMin(a), Entries::MaxMin(b)) => a.try_mul(b).map(Entries::MaxMin),
            (Entries::MinMax(a), Entries::MinMax(b)) => a.try_mul(b).map(Entries::MinMax),
            _ => Err(Error::Invalid("the factors are of different algebras".into())),
        };
        within(py, time_limit, false, product).map(Self)
    }

    /// The weights of the best paths from a node, and the one that leads to `target`.
    #[pyo3(signature = (source, target, time_limit, /))]
    fn paths<'py>(
        &self,
        py: Python<'py>,
        source: usize,
        target: usize,
        time_limit: Option<f64>,
    ) -> PyResult<WeightsAndRoute<'py>> {
        let (weights, route) = within(py, time_limit, false, |_| {
            with!(&self.0, matrix => {
                let tree = matrix.paths_from(source)?;
                Ok((numbers(tree.weights().iter()), tree.route(target)))
            })
        })?;
        Ok((fractions(py, &weights)?, route))
    }

    /// Without `has_vectors`, the eigenvalues alone.
    #[pyo3(signature = (has_vectors, time_limit, /))]
    fn spectrum<'py>(
        &self,
        py: Python<'py>,
        has_vectors: bool,
        time_limit: Option<f64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let lists = within(py, time_limit, true, |budget| match &self.0 {
            Entries::MaxPlus(matrix) => spectral_lists(matrix, has_vectors, budget),
            Entries::MinPlus(matrix) => spectral_lists(matrix, has_vectors, budget),
            _ => Err(unknown("spectrum in the algebras", "max-min` and `min-max")),
        })?;
        let all = PyDict::new(py);
        lists.iter().try_for_each(|(key, list)| all.set_item(key, fractions(py, list)?))?;
        Ok(all)
    }
}

fn spectral_lists<S: Tropical<Value = Rational>>(
    matrix: &SparseMatrix<S>,
    has_vectors: bool,
    budget: &dioid::Budget,
) -> Result<Vec<(&'static str, Vec<Rational>)>> {
    let spectrum = matrix.spectrum_with(Algorithm::Howard, budget)?;
    let mut lists = vec![("eigenvalues", numbers(&spectrum.eigenvalues()))];
    if has_vectors {
        let (values, vectors): (Vec<S::Mean>, Vec<Vector<S::Mean>>) = spectrum
            .eigenvalues()
            .iter()
            .flat_map(|value| {
                spectrum.eigenvectors(value).map(move |vector| (value.clone(), vector))
            })
            .unzip();
        lists.extend([
            ("vector_values", numbers(&values)),
            ("vectors", numbers(vectors.iter().flat_map(|vector| vector.iter()))),
            ("cycle_time", numbers(spectrum.cycle_time().iter())),
            ("bias", numbers(spectrum.bias().iter())),
            ("cyclicity", vec![spectrum.cyclicity()]),
        ]);
    }
    Ok(lists)
}
