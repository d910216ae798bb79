//! The operations of dense matrices, on arrays of one dtype.

use dioid::{
    Boolean, Carrier, Error, Matrix, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus, Rational, Result,
    Tropical,
};
use ndarray::{Array2, ArrayD, ArrayView2, ArrayViewD, Axis, Ix2};
use numpy::{IntoPyArray, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::entries::{Entry, Value};
use crate::errors::{raised, unknown};
use crate::running::{at_once, within};

/// The result, and for `argmax` its [`signed`] indices, with −1 for none.
type Found<T> = (ArrayD<T>, Option<ArrayD<u32>>);
type Compute<T> = fn(&Request<'_>, ArrayViewD<'_, T>, ArrayViewD<'_, T>) -> Result<Found<T>>;

struct Request<'a> {
    operation: &'a str,
    exponent: u64,
    time_limit: Option<f64>,
}

/// An `operation` of one matrix does not look at `b`. Only `mul` and `argmax` take stacks of them.
#[pyfunction]
#[pyo3(signature = (operation, algebra, a, b, time_limit=None, exponent=0, /))]
pub(crate) fn operate<'py>(
    operation: &str,
    algebra: &str,
    a: &Bound<'py, PyUntypedArray>,
    b: &Bound<'py, PyUntypedArray>,
    time_limit: Option<f64>,
    exponent: u64,
) -> PyResult<Bound<'py, PyAny>> {
    let (request, dtype) = (&Request { operation, exponent, time_limit }, a.dtype());
    let is_normalized = operation == "normalized";
    match (algebra, dtype.kind(), dtype.itemsize()) {
        (_, b'f', 4) if is_normalized => run(request, [a, b], of_means::<f32>(algebra)?),
        (_, b'f', _) if is_normalized => run(request, [a, b], of_means::<f64>(algebra)?),
        _ if is_normalized => run(request, [a, b], of_means::<Rational>(algebra)?),
        ("boolean", ..) => run(request, [a, b], compute::<Boolean>),
        ("series", ..) => run(request, [a, b], compute::<dioid::series::Series>),
        ("max-times", _, 4) => run(request, [a, b], compute::<MaxTimes<f32>>),
        ("max-times", ..) => run(request, [a, b], compute::<MaxTimes<f64>>),
        (_, b'f', 4) => run(request, [a, b], of_numbers::<f32>(algebra)?),
        (_, b'f', _) => run(request, [a, b], of_numbers::<f64>(algebra)?),
        (_, b'i', 4) => run(request, [a, b], of_numbers::<i32>(algebra)?),
        (_, b'i', _) => run(request, [a, b], of_numbers::<i64>(algebra)?),
        _ => run(request, [a, b], of_numbers::<Rational>(algebra)?),
    }
}

fn of_numbers<T: Carrier + Value>(algebra: &str) -> PyResult<Compute<T>> {
    match algebra {
        "max-plus" => Ok(compute::<MaxPlus<T>>),
        "min-plus" => Ok(compute::<MinPlus<T>>),
        "max-min" => Ok(compute::<MaxMin<T>>),
        "min-max" => Ok(compute::<MinMax<T>>),
        _ => Err(raised(unknown("algebra", algebra))),
    }
}

/// For the carriers that hold their own means.
fn of_means<T: Carrier + Value>(algebra: &str) -> PyResult<Compute<T>>
where
    MaxPlus<T>: Tropical<Mean = MaxPlus<T>>,
    MinPlus<T>: Tropical<Mean = MinPlus<T>>,
{
    match algebra {
        "max-plus" => Ok(normalized_star::<MaxPlus<T>>),
        "min-plus" => Ok(normalized_star::<MinPlus<T>>),
        _ => {
            Err(raised(Error::Unsupported(format!("this is not offered in the algebra {algebra}"))))
        }
    }
}

fn normalized_star<S: Entry + Tropical<Mean = S>>(
    _: &Request<'_>,
    a: ArrayViewD<'_, S::Plain>,
    _: ArrayViewD<'_, S::Plain>,
) -> Result<Found<S::Plain>> {
    Ok((S::values(S::view(flat(a)?)?.normalized_star()?).into_dyn(), None))
}

fn run<'py, T: Value>(
    request: &Request<'_>,
    [a, b]: [&Bound<'py, PyUntypedArray>; 2],
    compute: Compute<T>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, is_twice) = (a.py(), a.is(b));
    let on = |a: ArrayViewD<'_, T>, b: ArrayViewD<'_, T>| {
        let sides = [a.shape(), b.shape()].map(|shape| shape.iter().copied().fold(1, usize::max));
        let is_plain = a.ndim() == 2 && !matches!(request.operation, "kron" | "pow");
        if is_plain
            && sides[0].max(sides[1]).saturating_pow(3) <= T::QUICK
            && request.time_limit.is_none()
        {
            return at_once(|| compute(request, a, b));
        }
        within(py, request.time_limit, false, |_| compute(request, a, b))
    };
    let (result, argmax) =
        T::lend(a, |a| if is_twice { on(a.view(), a.view()) } else { T::lend(b, |b| on(a, b)) })?;
    match argmax {
        Some(argmax) => {
            let argmax = argmax.into_pyarray(py).call_method1("view", ("int64",))?;
            Ok((T::give(py, result)?, argmax).into_pyobject(py)?.into_any())
        }
        None => T::give(py, result),
    }
}

pub(crate) fn flat<T>(array: ArrayViewD<'_, T>) -> Result<ArrayView2<'_, T>> {
    let count = array.ndim();
    array
        .into_dimensionality::<Ix2>()
        .map_err(|_| Error::Invalid(format!("a matrix has 2 dimensions, not {count}")))
}

/// Each index as the two halves of an `int64`. Unlike one, they fit the memory of the `Option`, so
/// nothing is allocated.
fn signed(argmax: Array2<Option<u32>>) -> Array2<u32> {
    let ((m, n), indices) = (argmax.dim(), argmax.into_raw_vec_and_offset().0);
    let halves = |at: Option<u32>| {
        let (low, high) = (at.unwrap_or(u32::MAX), if at.is_some() { 0 } else { u32::MAX });
        if cfg!(target_endian = "little") { [low, high] } else { [high, low] }
    };
    let halves: Vec<[u32; 2]> = indices.into_iter().map(halves).collect();
    Array2::from_shape_vec((m, 2 * n), halves.into_flattened()).expect("an argmax lies row by row")
}

fn compute<S: Entry>(
    request: &Request<'_>,
    a: ArrayViewD<'_, S::Plain>,
    b: ArrayViewD<'_, S::Plain>,
) -> Result<Found<S::Plain>> {
    if a.ndim() == 3 {
        return of_stacks::<S>(request.operation == "argmax", a, b);
    }
    let (a, b) = (S::view(flat(a)?)?, || S::view(flat(b)?));
    let mut argmax = None;
    let result = match request.operation {
        "mul" => a.try_mul(&b()?),
        "argmax" => a.try_mul_with_argmax(&b()?).map(|(product, at)| {
            argmax = Some(signed(at).into_dyn());
            product
        }),
        "add" => a.try_add(&b()?),
        "meet" => a.try_meet(&b()?),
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

/// There is at least one pair.
fn of_stacks<S: Entry>(
    has_argmax: bool,
    a: ArrayViewD<'_, S::Plain>,
    b: ArrayViewD<'_, S::Plain>,
) -> Result<Found<S::Plain>> {
    let [a, b] = [&a, &b].map(|stack| {
        stack.axis_iter(Axis(0)).map(|layer| S::view(flat(layer)?)).collect::<Result<Vec<_>>>()
    });
    let (a, b) = (a?, b?);
    let (products, argmax): (Vec<Matrix<S>>, Vec<_>) = match has_argmax {
        true => Matrix::mul_batch_with_argmax(&a, &b)?.into_iter().unzip(),
        false => (Matrix::try_mul_batch(&a, &b)?, Vec::new()),
    };
    let argmax = has_argmax.then(|| stacked(argmax.into_iter().map(signed)));
    Ok((stacked(products.into_iter().map(S::values)), argmax))
}

fn stacked<T>(matrices: impl ExactSizeIterator<Item = Array2<T>>) -> ArrayD<T> {
    let (mut shape, mut entries) = ([matrices.len(), 0, 0], Vec::new());
    for matrix in matrices {
        (shape[1], shape[2]) = matrix.dim();
        entries.reserve_exact(shape[0] * matrix.len() - entries.len());
        entries.append(&mut matrix.into_raw_vec_and_offset().0);
    }
    ArrayD::from_shape_vec(&shape[..], entries).expect("all have one shape")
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
                let pairs = argmax.outer_iter().zip(gradient.outer_iter()).map(|(at, gradient)| {
                    let at = flat(at)?
                        .mapv(|index| (index >= 0).then(|| index.try_into().unwrap_or(u32::MAX)));
                    dioid::mul_backward(&at, &flat(gradient)?, inner)
                });
                let (left, right): (Vec<_>, Vec<_>) = pairs.collect::<Result<_>>()?;
                Ok([left, right].map(|layers| stacked(layers.into_iter())))
            };
            let [left, right] = i64::lend(argmax, |at| {
                <$float>::lend(gradient, |upstream| within(py, None, false, |_| work(at, upstream)))
            })?;
            Ok([Value::give(py, left)?, Value::give(py, right)?])
        }};
    }
    if gradient.dtype().itemsize() == 4 { of!(f32) } else { of!(f64) }
}
