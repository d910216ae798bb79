//! The operations of dense matrices, on arrays of one dtype.

use dioid::series::Series;
use dioid::{Error, Matrix, MatrixView, Result, Tropical};
use ndarray::{Array2, ArrayD, ArrayViewD, Axis};
use numpy::{IntoPyArray, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::entries::{Entry, Value, flat};
use crate::errors::unknown;
use crate::kinds::{Algebra, Kind, with_scalar};
use crate::running::{sized, within};

/// The entries in the results of one group of a stack, and the fewest pairs in it.
const GROUP_ENTRIES: usize = 1 << 17;
const LEAST_GROUP: usize = 64;

/// The result, and for `argmax` its [`signed`] indices, with −1 for none.
pub(crate) type Found<T> = (ArrayD<T>, Option<ArrayD<u32>>);
pub(crate) type Compute<T> =
    fn(&Request<'_>, ArrayViewD<'_, T>, ArrayViewD<'_, T>) -> Result<Found<T>>;

pub(crate) struct Request<'a> {
    pub(crate) operation: &'a str,
    pub(crate) exponent: u64,
    pub(crate) time_limit: Option<f64>,
}

impl Request<'_> {
    /// About how many entries it updates.
    fn updates(&self, a: &[usize], b: &[usize]) -> usize {
        let size = |shape: &[usize]| {
            shape.iter().fold(1, |size: usize, &side| size.saturating_mul(side.max(1)))
        };
        match self.operation {
            "add" | "meet" | "scale" | "hadamard" => size(a),
            "mul" | "argmax" => {
                size(a).saturating_mul(size(b.get(b.len().max(2) - 1..).unwrap_or(&[])))
            }
            "left" | "right" | "star" | "plus" => {
                a.iter().chain(b).fold(1, |most, &side| side.max(most)).saturating_pow(3)
            }
            // These may be long at any size.
            _ => usize::MAX,
        }
    }
}

/// An `operation` of one matrix does not look at `b`. `mul` and `argmax` also take two stacks of them,
/// `mul` a vector on the right, and what goes entry by entry two vectors.
#[pyfunction]
#[pyo3(signature = (operation, algebra, a, b, time_limit=None, exponent=0, /))]
pub(crate) fn operate<'py>(
    operation: &str,
    algebra: &str,
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    time_limit: Option<f64>,
    exponent: u64,
) -> PyResult<Bound<'py, PyAny>> {
    let (request, kind) = (&Request { operation, exponent, time_limit }, Kind::of(algebra, a)?);
    if kind.0 == Algebra::Series {
        return run(request, [a, b], compute::<Series>);
    }
    with_scalar!(any kind, S => run(request, [a, b], compute::<S>))
}

/// (A − λ)*, in the numbers of a mean.
#[pyfunction]
#[pyo3(signature = (algebra, a, time_limit, /))]
pub(crate) fn normalized_star<'py>(
    algebra: &str,
    a: &Bound<'py, PyAny>,
    time_limit: Option<f64>,
) -> PyResult<Bound<'py, PyAny>> {
    fn of<'py, S>(a: &Bound<'py, PyAny>, time_limit: Option<f64>) -> PyResult<Bound<'py, PyAny>>
    where
        S: Entry + Tropical<Mean: Entry>,
    {
        let py = a.py();
        Entry::give(py, S::lend(a, |a| within(py, time_limit, false, |_| a.normalized_star()))?)
    }
    let kind = Kind::of(algebra, a)?;
    with_scalar!(tropical kind, S => of::<S>(a, time_limit))
}

fn run<'py, T: Value>(
    request: &Request<'_>,
    [a, b]: [&Bound<'py, PyAny>; 2],
    compute: Compute<T>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, is_twice) = (a.py(), a.is(b));
    let on = |a: ArrayViewD<'_, T>, b: ArrayViewD<'_, T>| {
        let updates = request.updates(a.shape(), b.shape());
        sized::<T, _>(py, updates, request.time_limit, || compute(request, a, b))
    };
    let (result, argmax) =
        T::lend(a, |a| if is_twice { on(a.view(), a.view()) } else { T::lend(b, |b| on(a, b)) })?;
    let result = T::give(py, result)?;
    match argmax {
        Some(argmax) => with_argmax(result, argmax),
        None => Ok(result),
    }
}

/// The pair of a product and its [`signed`] indices.
pub(crate) fn with_argmax(
    product: Bound<'_, PyAny>,
    argmax: ArrayD<u32>,
) -> PyResult<Bound<'_, PyAny>> {
    let py = product.py();
    let argmax = argmax.into_pyarray(py).call_method1("view", ("int64",))?;
    Ok((product, argmax).into_pyobject(py)?.into_any())
}

/// Each index as the two halves of an `int64`. Unlike one, they fit the memory of the `Option`, so
/// nothing is allocated.
pub(crate) fn signed(argmax: Array2<Option<u32>>) -> Array2<u32> {
    let ((m, n), indices) = (argmax.dim(), argmax.into_raw_vec_and_offset().0);
    let halves = |at: Option<u32>| {
        let (low, high) = (at.unwrap_or(u32::MAX), if at.is_some() { 0 } else { u32::MAX });
        if cfg!(target_endian = "little") { [low, high] } else { [high, low] }
    };
    let halves: Vec<[u32; 2]> = indices.into_iter().map(halves).collect();
    Array2::from_shape_vec((m, 2 * n), halves.into_flattened()).expect("an argmax lies row by row")
}

pub(crate) fn compute<S: Entry>(
    request: &Request<'_>,
    a: ArrayViewD<'_, S::Plain>,
    b: ArrayViewD<'_, S::Plain>,
) -> Result<Found<S::Plain>> {
    if a.ndim() == 3 {
        return of_stacks::<S>(request.operation == "argmax", a, b);
    }
    if a.ndim() == 1 {
        let (row, _) = compute::<S>(request, a.insert_axis(Axis(0)), with_two_axes(b))?;
        return Ok((row.remove_axis(Axis(0)), None));
    }
    let a = S::view(flat(a)?)?;
    if b.ndim() == 1 && request.operation == "mul" {
        let product = a.try_mul(&S::view(flat(b.insert_axis(Axis(1)))?)?)?;
        return Ok((S::values(product).remove_axis(Axis(1)).into_dyn(), None));
    }
    let b = || S::view(flat(with_two_axes(b))?);
    let mut argmax = None;
    let result = match request.operation {
        "mul" => a.try_mul(&b()?),
        "argmax" => a.try_mul_with_argmax(&b()?).map(|(product, at)| {
            argmax = Some(signed(at).into_dyn());
            product
        }),
        "add" => a.try_add(&b()?),
        "meet" => a.try_meet(&b()?),
        "scale" => a.try_scale(only_entry(&b()?)?),
        "hadamard" => hadamard(&a, &b()?),
        "left" => a.try_residuate_left(&b()?),
        "right" => a.try_residuate_right(&b()?),
        "kron" => a.try_kronecker(&b()?),
        "star" => a.try_star(),
        "plus" => a.try_plus(),
        "pow" => a.try_pow(request.exponent),
        other => Err(unknown("operation", other)),
    };
    Ok((S::values(result?).into_dyn(), argmax))
}

/// A vector is a row, and a number a matrix of one entry.
fn with_two_axes<T>(mut array: ArrayViewD<'_, T>) -> ArrayViewD<'_, T> {
    (array.ndim()..2).for_each(|_| array.insert_axis_inplace(Axis(0)));
    array
}

/// `component_mul`, with an overflow as an error. The shapes are the same.
fn hadamard<S: Entry>(a: &MatrixView<S>, b: &MatrixView<S>) -> Result<Matrix<S>> {
    let mut fault = None;
    let product = a.zip_map(b, |a, b| {
        a.try_otimes(&b).unwrap_or_else(|error| {
            fault.get_or_insert(error);
            S::epsilon()
        })
    });
    fault.map_or(Ok(product), Err)
}

pub(crate) fn only_entry<'a, S: Entry>(matrix: &'a MatrixView<'_, S>) -> Result<&'a S> {
    matrix
        .get(0, 0)
        .filter(|_| matrix.len() == 1)
        .ok_or_else(|| Error::Invalid("one number is needed".into()))
}

/// There is at least one pair. They go by groups, so that the memory of single results is used again.
fn of_stacks<S: Entry>(
    has_argmax: bool,
    a: ArrayViewD<'_, S::Plain>,
    b: ArrayViewD<'_, S::Plain>,
) -> Result<Found<S::Plain>> {
    let [a, b] = [&a, &b].map(|stack| {
        stack.axis_iter(Axis(0)).map(|layer| S::view(flat(layer)?)).collect::<Result<Vec<_>>>()
    });
    let (a, b) = (a?, b?);
    let (count, m, n) = (a.len(), a[0].nrows(), b[0].ncols());
    let group = (GROUP_ENTRIES / m.saturating_mul(n).max(1)).max(LEAST_GROUP);
    let (mut products, mut argmax) = (Stack::new(count), Stack::new(count));
    for (a, b) in a.chunks(group).zip(b.chunks(group)) {
        if has_argmax {
            for (product, at) in Matrix::mul_batch_with_argmax(a, b)? {
                products.push(S::values(product))?;
                argmax.push(signed(at))?;
            }
        } else {
            Matrix::try_mul_batch(a, b)?
                .into_iter()
                .try_for_each(|c| products.push(S::values(c)))?;
        }
    }
    Ok((products.finish(), has_argmax.then(|| argmax.finish())))
}

/// Matrices of one shape, which are gathered into an array with three axes.
struct Stack<T> {
    shape: [usize; 3],
    entries: Vec<T>,
}

impl<T> Stack<T> {
    fn new(count: usize) -> Self {
        Self { shape: [count, 0, 0], entries: Vec::new() }
    }

    fn push(&mut self, matrix: Array2<T>) -> Result<()> {
        (self.shape[1], self.shape[2]) = matrix.dim();
        if self.shape[0] == 1 {
            self.entries = matrix.into_raw_vec_and_offset().0;
            return Ok(());
        }
        let rest = self.shape[0].saturating_mul(matrix.len()) - self.entries.len();
        self.entries.try_reserve_exact(rest).map_err(|_| {
            let [count, m, n] = self.shape;
            Error::Invalid(format!("{count}×{m}×{n} entries are too many for the memory"))
        })?;
        self.entries.append(&mut matrix.into_raw_vec_and_offset().0);
        Ok(())
    }

    fn finish(self) -> ArrayD<T> {
        ArrayD::from_shape_vec(&self.shape[..], self.entries).expect("all have one shape")
    }
}

/// The gradients of both stacks of factors. The arguments are stacks of one shape, and not empty.
#[pyfunction]
#[pyo3(signature = (argmax, gradient, inner, /))]
pub(crate) fn backward<'py>(
    argmax: &Bound<'py, PyAny>,
    gradient: &Bound<'py, PyUntypedArray>,
    inner: usize,
) -> PyResult<[Bound<'py, PyAny>; 2]> {
    macro_rules! of {
        ($float:ty) => {{
            let py = argmax.py();
            let work = |argmax: ArrayViewD<'_, i64>, gradient: ArrayViewD<'_, $float>| {
                let mut stacks = [(); 2].map(|()| Stack::new(argmax.shape()[0]));
                for (at, gradient) in argmax.outer_iter().zip(gradient.outer_iter()) {
                    let at = flat(at)?
                        .mapv(|index| (index >= 0).then(|| index.try_into().unwrap_or(u32::MAX)));
                    let (left, right) = dioid::mul_backward(&at, &flat(gradient)?, inner)?;
                    stacks[0].push(left)?;
                    stacks[1].push(right)?;
                }
                Ok(stacks.map(Stack::finish))
            };
            let [left, right] = i64::lend(argmax, |at| {
                <$float>::lend(gradient, |upstream| within(py, None, false, |_| work(at, upstream)))
            })?;
            Ok([Value::give(py, left)?, Value::give(py, right)?])
        }};
    }
    if gradient.dtype().itemsize() == 4 { of!(f32) } else { of!(f64) }
}
