//! Residuals of floats that hold as the product rounds.
//!
//! xⱼ = minᵢ (bᵢ − aᵢⱼ) is rounded, so a sum aᵢⱼ + xⱼ may pass bᵢ; the float below xⱼ never does.
//! A sum may also just miss a bᵢ that a greater xⱼ would meet. Rounded addition is monotone, so there
//! is a greatest xⱼ that passes nothing, and if any x meets a row then these do. They are taken only
//! where the difference does not serve, so what is exact stays as it is.

use ndarray::{ArrayView2, ArrayViewMut2, Zip};

use super::precision::{Heights, height, heights, set_height};
use crate::matrix::{SparseMatrix, Vector};
use crate::number::{Bits, Precision};
use crate::{Dioid, MaxPlus, Result, threads};

type Height = MaxPlus<f64>;

/// One system A ⊗ x ≤ b. `row` and `column` give the (index, entry) pairs of A.
struct System<'a, R, C> {
    precision: Precision,
    row: R,
    column: C,
    bound: &'a [Height],
    /// A row that is further than this below its bound is not so by rounding.
    slack: f64,
}

impl<I: Iterator<Item = (usize, f64)>, R: Fn(usize) -> I, C: Fn(usize) -> I> System<'_, R, C> {
    fn sum(&self, a: f64, x: f64) -> f64 {
        self.precision.round(a + x)
    }

    /// `reached` is A ⊗ x.
    fn lower(&self, x: &mut [Height], reached: &[Height]) {
        for (i, bound) in self.bound.iter().map(Height::value).enumerate() {
            if self.precision.round(reached[i].value()) > bound {
                for (j, a) in (self.row)(i) {
                    if self.sum(a, x[j].value()) > bound {
                        x[j] = MaxPlus::new(self.precision.below(x[j].value()));
                    }
                }
            }
        }
    }

    fn raise(&self, x: &mut [Height], reached: &[Height]) {
        let mut greatest: Vec<Option<f64>> = vec![None; x.len()];
        for (i, bound) in self.bound.iter().map(Height::value).enumerate() {
            let is_near = |sum: f64| bound - sum <= self.slack;
            let reached = self.precision.round(reached[i].value());
            if reached == bound || !is_near(reached) {
                continue;
            }
            for (j, a) in (self.row)(i) {
                if !is_near(a + x[j].value()) {
                    continue;
                }
                let most = *greatest[j].get_or_insert_with(|| self.greatest(j, x[j].value()));
                if self.sum(a, most) == bound {
                    x[j] = MaxPlus::new(most);
                    break;
                }
            }
        }
    }

    /// The greatest xⱼ that passes no bound. It lies within the slack above `own`.
    fn greatest(&self, j: usize, own: f64) -> f64 {
        (self.column)(j).fold(self.precision.round(own + self.slack), |most, (i, a)| {
            let bound = self.bound[i].value();
            if self.sum(a, most) > bound { self.precision.greatest(a, bound) } else { most }
        })
    }
}

fn slack<'a>(precision: Precision, entries: impl Iterator<Item = &'a Height>) -> f64 {
    let sizes = entries.filter_map(Height::finite).map(f64::abs);
    16.0 * precision.gap() * sizes.fold(0.0, f64::max)
}

/// Mends the `x` that holds the least differences of A \ B.
pub(in crate::matrix) fn mend<S: Dioid>(
    precision: Precision,
    a: ArrayView2<'_, S>,
    bound: ArrayView2<'_, S>,
    x: ArrayViewMut2<'_, S>,
) -> Result<()> {
    if x.is_empty() || Bits::of(a.iter().chain(&bound).map(height)).are_exact(2, precision) {
        return Ok(());
    }
    let mut columns = heights(x.t());
    mend_columns(precision, &heights(a), &heights(bound.t()), &mut columns)?;
    Zip::from(x).and(columns.0.t()).for_each(|entry, mended| set_height(entry, mended.value()));
    Ok(())
}

fn line(matrix: &Heights, index: usize) -> &[Height] {
    matrix.0.row(index).to_slice().expect("heights are stored row by row")
}

/// Each row of `bounds` and of `solutions` is one system's.
fn mend_columns(
    precision: Precision,
    a: &Heights,
    bounds: &Heights,
    solutions: &mut Heights,
) -> Result<()> {
    let (transposed, slack) = (a.transpose(), slack(precision, a.iter().chain(bounds.iter())));
    let pairs = |matrix, index| line(matrix, index).iter().map(Height::value).enumerate();
    for is_lowering in [true, false] {
        let (reached, length) = (solutions.try_mul(&transposed)?, a.ncols());
        let entries = solutions.0.as_slice_mut().expect("heights are stored row by row");
        threads::for_parts(entries, length, &|start, part| {
            for (k, x) in (start / length..).zip(part.chunks_mut(length)) {
                let (row, column) = (|i| pairs(a, i), |j| pairs(&transposed, j));
                let system = System { precision, row, column, bound: line(bounds, k), slack };
                if is_lowering {
                    system.lower(x, line(&reached, k))
                } else {
                    system.raise(x, line(&reached, k))
                }
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// A \ b for a sparse A of floats.
pub(in crate::matrix) fn of_sparse<S: Dioid>(
    precision: Precision,
    a: &SparseMatrix<S>,
    bound: &Vector<S>,
) -> Result<Vector<S>> {
    let height = |entry: &S| MaxPlus::new(height(entry));
    let found =
        solve_sparse(precision, &a.map(height), &bound.iter().map(height).collect::<Vec<_>>())?;
    let mut x = Vector::epsilon(found.len());
    x.iter_mut().zip(found).for_each(|(entry, found)| set_height(entry, found.value()));
    Ok(x)
}

fn solve_sparse(
    precision: Precision,
    a: &SparseMatrix<Height>,
    bound: &[Height],
) -> Result<Vector<Height>> {
    fn pairs(matrix: &SparseMatrix<Height>, index: usize) -> impl Iterator<Item = (usize, f64)> {
        matrix.row(index).map(|(other, entry)| (other, entry.value()))
    }
    let transposed = a.transpose();
    // ∞ − ∞ bounds nothing, and `min` drops its NaN.
    let least = |j| {
        let differences = pairs(&transposed, j).map(|(i, a)| precision.round(bound[i].value() - a));
        MaxPlus::new(differences.fold(f64::INFINITY, f64::min))
    };
    let mut x: Vector<Height> = (0..a.ncols()).map(least).collect();
    let slack = slack(precision, a.entries.iter().chain(bound));
    let system =
        System { precision, row: |i| pairs(a, i), column: |j| pairs(&transposed, j), bound, slack };
    let reached = a.try_mul_vector(&x)?;
    system.lower(&mut x, &reached);
    let reached = a.try_mul_vector(&x)?;
    system.raise(&mut x, &reached);
    Ok(x)
}
