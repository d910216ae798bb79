//! The error of every fallible operation. The crate's other errors convert into it.

use std::fmt;

/// Why an operation has no result.
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// assert!(matches!(a.try_mul(&Matrix::identity(3)), Err(dioid::Error::Shape { .. })));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Two operands have shapes that the operation cannot combine.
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
    #[non_exhaustive]
    NotSquare {
        /// The operation that was asked for.
        operation: &'static str,
        /// Rows and columns of the matrix.
        shape: (usize, usize),
    },
    /// A finite result lies outside the range of its carrier.
    #[non_exhaustive]
    Overflow {
        /// The name of the carrier, such as `i32`.
        carrier: &'static str,
    },
    /// A float was NaN, which no dioid contains.
    NotANumber,
    /// An argument breaks a rule of the operation; the text names both.
    Invalid(String),
    /// The model is valid, but lies outside the class that the analysis covers.
    Unsupported(String),
    /// The [`Budget`](crate::Budget) ran out before there was an answer.
    Undecided(Exhausted),
    /// A checker found that some evidence does not prove its claim.
    Refuted(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shape { operation, left: (m, n), right: (p, q) } => {
                write!(f, "{operation}: the shapes {m}×{n} and {p}×{q} do not fit")
            }
            Self::NotSquare { operation, shape: (m, n) } => {
                write!(f, "{operation}: the matrix is {m}×{n}, but must be square")
            }
            Self::Overflow { carrier } => {
                write!(f, "overflow: a finite result does not fit {carrier}; use a wider carrier")
            }
            Self::NotANumber => f.write_str("NaN is not a dioid value"),
            Self::Invalid(text) | Self::Unsupported(text) => f.write_str(text),
            Self::Undecided(cause) => write!(f, "undecided: {cause}"),
            Self::Refuted(fault) => write!(f, "the evidence does not hold: {fault}"),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Undecided(cause) => Some(cause),
            _ => None,
        }
    }
}

impl From<Exhausted> for Error {
    fn from(cause: Exhausted) -> Self {
        Self::Undecided(cause)
    }
}

/// The part of a [`Budget`](crate::Budget) that ran out.
///
/// ```
/// use dioid::{Error, Exhausted};
/// assert_eq!(Error::from(Exhausted::Time).to_string(), "undecided: the time limit was reached");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Exhausted {
    /// The deadline passed.
    Time,
    /// The next step needs a larger structure than the budget allows.
    Size,
    /// The flag of [`Budget::with_cancellation`](crate::Budget::with_cancellation) was set.
    Cancelled,
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "the time limit was reached",
            Self::Size => "the size limit was reached",
            Self::Cancelled => "the search was cancelled",
        })
    }
}

impl std::error::Error for Exhausted {}

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The value of an operator's fallible form, or a panic at the caller's line.
#[inline]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}

/// Out of line, so that an operator is small enough to be inlined.
#[cold]
#[inline(never)]
#[track_caller]
fn fail(error: Error) -> ! {
    panic!("{error}")
}

/// One step of a checker: `fault` says what is wrong when `holds` is false.
pub(crate) fn confirm(holds: bool, fault: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Refuted(fault())) }
}
