//! Bindings for min-max functions and max-plus linear systems.

use dioid::minmax::{Expr, MinMaxFunction, Recurrence};
use dioid::system::LinearSystem;
use dioid::{Error, Matrix, MaxPlus, Rational};
use ndarray::ArrayViewD;
use pyo3::prelude::*;

use crate::entries::{Entry, Value};
use crate::errors::raised;
use crate::matrices::flat;
use crate::numbers::{all_exact, exact, fractions};
use crate::reports::Model;
use crate::running::within;

#[pyclass(frozen, module = "dioid._native")]
pub(crate) struct Function {
    function: MinMaxFunction,
    outputs: Vec<Expr>,
}

/// Each step follows its operands: a variable by its index, `+` with a number, or `max` or `min` of two.
fn expression(steps: &[(String, Bound<'_, PyAny>)]) -> PyResult<Expr> {
    let mut stack = Vec::new();
    let broken = || raised(Error::Invalid("a step of the expression lacks its operand".into()));
    for (step, value) in steps {
        let mut operand = || stack.pop().ok_or_else(broken);
        let made = match &**step {
            "x" => Expr::variable(value.extract()?),
            "+" => operand()? + exact(value)?,
            _ => {
                let (second, first): (Expr, Expr) = (operand()?, operand()?);
                if step == "max" { first | second } else { first & second }
            }
        };
        stack.push(made);
    }
    stack.pop().ok_or_else(broken)
}

#[pymethods]
impl Function {
    #[new]
    #[pyo3(signature = (inputs, outputs, /))]
    fn new(inputs: usize, outputs: Vec<Vec<(String, Bound<'_, PyAny>)>>) -> PyResult<Self> {
        let outputs: Vec<Expr> =
            outputs.iter().map(|steps| expression(steps)).collect::<PyResult<_>>()?;
        Ok(Self {
            function: MinMaxFunction::new(inputs, outputs.clone()).map_err(raised)?,
            outputs,
        })
    }

    #[pyo3(signature = (arguments, /))]
    fn evaluate<'py>(&self, arguments: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        fractions(arguments.py(), &self.function.evaluate(&all_exact(arguments)?).map_err(raised)?)
    }

    #[pyo3(signature = (names, /))]
    fn model(&self, names: Vec<String>) -> PyResult<Model> {
        Ok(Model(
            Recurrence::new(names.into_iter().zip(self.outputs.clone())).map_err(raised)?.into(),
        ))
    }
}

type Times = Matrix<MaxPlus<Rational>>;

fn times(array: &Bound<'_, PyAny>) -> PyResult<Times> {
    let owned = |values: ArrayViewD<'_, Rational>| Ok(MaxPlus::view(flat(values)?)?.to_owned());
    Rational::lend(array, |values| owned(values).map_err(|error: Error| raised(error)))
}

/// What an `operation` of the system with these matrices makes of a `signal`, or of a number of steps.
#[pyfunction]
#[pyo3(signature = (operation, matrices, signal, steps, time_limit, /))]
pub(crate) fn system<'py>(
    operation: &str,
    matrices: (Vec<Bound<'py, PyAny>>, Bound<'py, PyAny>, Bound<'py, PyAny>),
    signal: &Bound<'py, PyAny>,
    steps: usize,
    time_limit: Option<f64>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let (py, (a, b, c)) = (signal.py(), matrices);
    let a: Vec<Times> = a.iter().map(times).collect::<PyResult<_>>()?;
    let (system, signal) =
        (LinearSystem::new(a, times(&b)?, times(&c)?).map_err(raised)?, times(signal)?);
    if operation == "transfer" {
        let transfer = within(py, time_limit, true, |budget| system.transfer(budget))?;
        return Ok(vec![Value::give(py, transfer.into_array().into_dyn())?]);
    }
    let found = within(py, time_limit, false, |_| match operation {
        "simulate" => {
            system.simulate(&signal).map(|run| vec![run.states().clone(), run.outputs().clone()])
        }
        "just_in_time" => system.just_in_time(&signal).map(|latest| vec![latest]),
        _ => system.impulse_response(steps),
    })?;
    found.into_iter().map(|matrix| Value::give(py, Entry::values(matrix).into_dyn())).collect()
}
