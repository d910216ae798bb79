//! The residual of a chain of products of floats, as a recurrence has.
//!
//! Residuals compose only if each is the greatest solution, and not a rounding below it. So unless no
//! sum can round, each term is the greatest float whose rounded sum keeps its bound.

use ndarray::ArrayView2;

use super::precision::{max_plus_value, precision, set_max_plus_value};
use crate::Dioid;
use crate::matrix::SparseMatrix;
use crate::number::{Bits, Precision};

/// Whether `S` is max-plus or min-plus over floats.
#[inline]
pub(crate) fn rounds<S: Dioid>() -> bool {
    precision::<S>().is_some()
}

/// How large the sums in a chain can grow.
pub(crate) enum Magnitudes {
    /// None of them rounds. That holds for all but max-plus and min-plus floats.
    Exact,
    Rounded,
    /// Some may overflow.
    Huge,
}

impl Magnitudes {
    /// Of the sums that have so many entries of each of the `factors`.
    pub(crate) fn of<S: Dioid>(factors: &[(ArrayView2<'_, S>, usize)]) -> Self {
        let Some(precision) = precision::<S>() else { return Self::Exact };
        let (mut reach, mut greatest) = (0.0, 0.0_f64);
        for (factor, count) in factors {
            let size = factor.fold(0.0, |most, entry| {
                let size = max_plus_value(entry).abs();
                if size > most && size < f64::INFINITY { size } else { most }
            });
            (reach, greatest) = (reach + size * *count as f64, greatest.max(size));
        }
        let limit = if precision == Precision::Single { f32::MAX.into() } else { f64::MAX };
        if reach >= limit / 8.0 {
            return Self::Huge;
        }
        // The first factors are the small ones, and mostly settle it.
        let terms = (reach / greatest) as usize + 2;
        let is_exact = |count: usize| {
            let entries = factors[..count].iter().flat_map(|(factor, _)| factor);
            Bits::of(entries.map(max_plus_value)).are_exact(terms, precision)
        };
        if is_exact(factors.len() - 1) && is_exact(factors.len()) {
            Self::Exact
        } else {
            Self::Rounded
        }
    }
}

/// `x ← A \ bound` for max-plus or min-plus floats, where `transposed` is Aᵀ.
pub(crate) fn greatest_residual<S: Dioid>(transposed: &SparseMatrix<S>, bound: &[S], x: &mut [S]) {
    let Some(precision) = precision::<S>() else { unreachable!("only floats round") };
    for (j, x) in x.iter_mut().enumerate() {
        let terms = transposed.row(j).map(|(i, a)| (max_plus_value(a), max_plus_value(&bound[i])));
        let greatest = terms.map(|(a, bound)| match a.is_finite() && bound.is_finite() {
            true => precision.greatest_addend(a, bound),
            // ∞ − ∞ bounds nothing, and `min` drops its NaN.
            false => bound - a,
        });
        set_max_plus_value(x, greatest.fold(f64::INFINITY, f64::min));
    }
}
