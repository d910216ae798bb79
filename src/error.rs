//! The error of every fallible operation. The crate's other errors convert into it.

/// Why an operation has no result.
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// assert!(matches!(a.try_mul(&Matrix::identity(3)), Err(dioid::Error::Shape { .. })));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two operands have shapes that the operation cannot combine.
    #[error("{operation}: the shapes {}×{} and {}×{} do not fit", left.0, left.1, right.0, right.1)]
    #[non_exhaustive]
    Shape {
        /// The operation that was asked for.
        operation: &'static str,
        /// Rows and columns of the first operand.
        left: (usize, usize),
        /// Rows and columns of the second operand.
        right: (usize, usize),
    },
    /// The operation needs a square matrix.
    #[error("{operation}: the matrix is {}×{}, but must be square", shape.0, shape.1)]
    #[non_exhaustive]
    NotSquare {
        /// The operation that was asked for.
        operation: &'static str,
        /// Rows and columns of the matrix.
        shape: (usize, usize),
    },
    /// A finite result lies outside the range of its carrier.
    #[error("overflow: a finite result does not fit {carrier}; use a wider carrier")]
    #[non_exhaustive]
    Overflow {
        /// The name of the carrier, such as `i32`.
        carrier: &'static str,
    },
    /// A float was NaN, which no dioid contains.
    #[error("NaN is not a dioid value")]
    NotANumber,
    /// An argument breaks a rule of the operation; the text names both.
    #[error("{0}")]
    Invalid(String),
    /// The model is valid, but lies outside the class that the analysis covers.
    #[error("{0}")]
    Unsupported(String),
    /// The [`Budget`](crate::Budget) ran out before there was an answer.
    #[error("undecided: {0}")]
    Undecided(#[from] Exhausted),
    /// A checker found that some evidence does not prove its claim.
    #[error("the evidence does not hold: {0}")]
    Refuted(String),
}

/// The part of a [`Budget`](crate::Budget) that ran out.
///
/// ```
/// use dioid::{Error, Exhausted};
/// assert_eq!(Error::from(Exhausted::Time).to_string(), "undecided: the time limit was reached");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Exhausted {
    /// The deadline passed.
    #[error("the time limit was reached")]
    Time,
    /// The next step needs a larger structure than the budget allows.
    #[error("the size limit was reached")]
    Size,
    /// The flag of [`Budget::with_cancellation`](crate::Budget::with_cancellation) was set.
    #[error("the search was cancelled")]
    Cancelled,
}

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The value of an operator's fallible form, or a panic at the caller's line.
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// One step of a checker: `fault` says what is wrong when `holds` is false.
pub(crate) fn confirm(holds: bool, fault: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Refuted(fault())) }
}
