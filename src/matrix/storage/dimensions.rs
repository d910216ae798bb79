//! Checks that the shapes of the operands suit an operation.

use crate::{Error, Result};

/// Fails with both shapes unless they `fit`.
pub(crate) fn require(
    fit: bool,
    operation: &'static str,
    left: (usize, usize),
    right: (usize, usize),
) -> Result<()> {
    if fit { Ok(()) } else { Err(Error::Shape { operation, left, right }) }
}

pub(in crate::matrix) fn order(shape: (usize, usize), operation: &'static str) -> Result<usize> {
    if shape.0 == shape.1 { Ok(shape.0) } else { Err(Error::NotSquare { operation, shape }) }
}
