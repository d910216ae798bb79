//! A star that rounding cannot make diverge.
//!
//! With exact potentials π, no arc inside a strong component has w + π(from) − π(to) > 0. That still
//! holds once those are rounded, so their closure is finite, and shifting it back gives the paths.

use crate::matrix::{Matrix, MatrixBase};
use crate::number::Arithmetic;
use crate::{Rational, Result, Scalar, kernel};

/// The A⁺ of the matrix whose exact entries are `entry(i, j)`. The potentials are in the same terms.
pub(in crate::matrix) fn plus<S: Scalar>(
    entry: impl Fn(usize, usize) -> Rational,
    potentials: &[Rational],
) -> Result<Matrix<S>> {
    let order = potentials.len();
    let rounded = |value: Rational| S::from_value(S::Value::nearest(&value)?);
    let mut reduced = Matrix::try_filled(order, order, S::epsilon())?;
    for ((i, j), own) in reduced.0.indexed_iter_mut() {
        *own = rounded(entry(i, j) + &potentials[j] - &potentials[i])?;
    }
    let mut paths = kernel::close(|| reduced.0.clone())?;
    for ((i, j), own) in paths.indexed_iter_mut() {
        *own = rounded(own.as_value().exact() + &potentials[i] - &potentials[j])?;
    }
    Ok(MatrixBase(paths))
}
