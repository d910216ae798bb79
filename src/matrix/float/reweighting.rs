//! A⁺ on reduced weights, as in Johnson's reweighting, so that rounding cannot make it diverge: O(n³).
//!
//! With exact potentials π, no arc inside a strong component has w + π(from) − π(to) > 0. That still
//! holds once these reduced weights are rounded, so their closure is finite. Adding π(to) − π(from)
//! to it gives the weights of the paths. In max-times the same goes for products and quotients.

use crate::matrix::{Matrix, MatrixBase};
use crate::number::Arithmetic;
use crate::{Complete, Rational, Result, Scalar, kernel};

/// What ⊗ does to exact numbers.
#[derive(Clone, Copy)]
pub(super) enum Group {
    Sums,
    Products,
}

impl Group {
    /// `weight` ⊗ `factor` / `divisor`.
    fn scale(self, weight: Rational, factor: &Rational, divisor: &Rational) -> Rational {
        match self {
            Self::Sums => weight + factor - divisor,
            Self::Products => weight * factor / divisor,
        }
    }
}

/// The A⁺ of the matrix whose exact entries are `entry(i, j)`. The potentials have the sign of
/// those entries: they are not negated in min-plus.
pub(in crate::matrix) fn plus<S: Scalar>(
    entry: impl Fn(usize, usize) -> Rational,
    potentials: &[Rational],
) -> Result<Matrix<S>> {
    let rounded = |value: Rational| S::from_value(S::Value::nearest(&value)?);
    plus_in(Group::Sums, (|weight: &S| weight.as_value().exact(), rounded), entry, potentials)
}

/// The same in any dioid of numbers, which are made `exact` and `rounded` by these functions.
pub(super) fn plus_in<S: Complete>(
    group: Group,
    (exact, rounded): (impl Fn(&S) -> Rational, impl Fn(Rational) -> Result<S>),
    entry: impl Fn(usize, usize) -> Rational,
    potentials: &[Rational],
) -> Result<Matrix<S>> {
    let order = potentials.len();
    let mut reduced = Matrix::try_filled(order, order, S::epsilon())?;
    for ((i, j), weight) in reduced.0.indexed_iter_mut() {
        *weight = rounded(group.scale(entry(i, j), &potentials[j], &potentials[i]))?;
    }
    let mut paths = kernel::close(|| reduced.0.clone())?;
    for ((i, j), weight) in paths.indexed_iter_mut() {
        *weight = rounded(group.scale(exact(weight), &potentials[i], &potentials[j]))?;
    }
    Ok(MatrixBase(paths))
}
