//! Corrects the residual x = A \ b of floats, so that A ⊗ x ≤ b holds for the rounded product.
//!
//! xⱼ = minᵢ (bᵢ − aᵢⱼ) is rounded, so a sum aᵢⱼ + xⱼ may exceed bᵢ. A first pass lowers such an xⱼ to
//! the float below it, which is feasible. A sum may also just miss a bᵢ that a greater xⱼ would
//! attain. Rounded addition is monotone, so there is a greatest feasible xⱼ, and a second pass takes
//! it where it attains such a row. Entries that need neither correction stay as they are.

use ndarray::{ArrayView2, ArrayViewMut2, Zip};

use super::precision::{MaxPlusMatrix, max_plus_value, set_max_plus_value, to_max_plus};
use crate::matrix::{SparseMatrix, Vector};
use crate::number::{Bits, Precision};
use crate::{Dioid, MaxPlus, Result, threads};

type Entry = MaxPlus<f64>;

/// One system A ⊗ x ≤ b. `row` and `column` give the (index, entry) pairs of A.
struct System<'a, R, C> {
    precision: Precision,
    row: R,
    column: C,
    bound: &'a [Entry],
    /// Rounding cannot leave a row further than this below its bound.
    tolerance: f64,
}

impl<I: Iterator<Item = (usize, f64)>, R: Fn(usize) -> I, C: Fn(usize) -> I> System<'_, R, C> {
    fn sum(&self, a: f64, x: f64) -> f64 {
        self.precision.round(a + x)
    }

    /// Lowers each xⱼ whose sum exceeds a bound. `reached` is A ⊗ x.
    fn lower(&self, x: &mut [Entry], reached: &[Entry]) {
        for (i, bound) in self.bound.iter().map(Entry::value).enumerate() {
            if self.precision.round(reached[i].value()) > bound {
                for (j, a) in (self.row)(i) {
                    if self.sum(a, x[j].value()) > bound {
                        x[j] = MaxPlus::new(self.precision.next_down(x[j].value()));
                    }
                }
            }
        }
    }

    /// Raises an xⱼ in each row that misses its bound by rounding alone, where that is feasible.
    fn raise(&self, x: &mut [Entry], reached: &[Entry]) {
        let mut greatest: Vec<Option<f64>> = vec![None; x.len()];
        for (i, bound) in self.bound.iter().map(Entry::value).enumerate() {
            let is_near = |sum: f64| bound - sum <= self.tolerance;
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

    /// The greatest xⱼ that exceeds no bound. It lies within the tolerance above `current`.
    fn greatest(&self, j: usize, current: f64) -> f64 {
        (self.column)(j).fold(self.precision.round(current + self.tolerance), |most, (i, a)| {
            let bound = self.bound[i].value();
            if self.sum(a, most) > bound { self.precision.greatest_addend(a, bound) } else { most }
        })
    }
}

fn tolerance<'a>(precision: Precision, entries: impl Iterator<Item = &'a Entry>) -> f64 {
    let sizes = entries.filter_map(Entry::finite).map(f64::abs);
    16.0 * precision.epsilon() * sizes.fold(0.0, f64::max)
}

/// Corrects `x`, which holds A \ B as computed from rounded differences.
pub(in crate::matrix) fn correct_rounding<S: Dioid>(
    precision: Precision,
    a: ArrayView2<'_, S>,
    bound: ArrayView2<'_, S>,
    x: ArrayViewMut2<'_, S>,
) -> Result<()> {
    if x.is_empty() || Bits::of(a.iter().chain(&bound).map(max_plus_value)).are_exact(2, precision)
    {
        return Ok(());
    }
    let mut columns = to_max_plus(x.t());
    correct_columns(precision, &to_max_plus(a), &to_max_plus(bound.t()), &mut columns)?;
    Zip::from(x)
        .and(columns.0.t())
        .for_each(|entry, corrected| set_max_plus_value(entry, corrected.value()));
    Ok(())
}

fn line(matrix: &MaxPlusMatrix, index: usize) -> &[Entry] {
    matrix.0.row(index).to_slice().expect("heights are stored row by row")
}

/// `bounds` and `solutions` are transposed: each row is the b or the x of one system.
fn correct_columns(
    precision: Precision,
    a: &MaxPlusMatrix,
    bounds: &MaxPlusMatrix,
    solutions: &mut MaxPlusMatrix,
) -> Result<()> {
    let (transposed, tolerance) =
        (a.transpose(), tolerance(precision, a.iter().chain(bounds.iter())));
    let pairs = |matrix, index| line(matrix, index).iter().map(Entry::value).enumerate();
    for is_lowering in [true, false] {
        let (reached, length) = (solutions.try_mul(&transposed)?, a.ncols());
        let entries = solutions.0.as_slice_mut().expect("heights are stored row by row");
        threads::for_parts(entries, length, &|start, part| {
            for (k, x) in (start / length..).zip(part.chunks_mut(length)) {
                let (row, column) = (|i| pairs(a, i), |j| pairs(&transposed, j));
                let system = System { precision, row, column, bound: line(bounds, k), tolerance };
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
    let convert = |entry: &S| MaxPlus::new(max_plus_value(entry));
    let found =
        solve_sparse(precision, &a.map(convert), &bound.iter().map(convert).collect::<Vec<_>>())?;
    let mut x = Vector::epsilon(found.len());
    x.iter_mut().zip(found).for_each(|(entry, found)| set_max_plus_value(entry, found.value()));
    Ok(x)
}

fn solve_sparse(
    precision: Precision,
    a: &SparseMatrix<Entry>,
    bound: &[Entry],
) -> Result<Vector<Entry>> {
    fn pairs(matrix: &SparseMatrix<Entry>, index: usize) -> impl Iterator<Item = (usize, f64)> {
        matrix.row(index).map(|(other, entry)| (other, entry.value()))
    }
    let transposed = a.transpose();
    // ∞ − ∞ bounds nothing, and `min` drops its NaN.
    let least = |j| {
        let differences = pairs(&transposed, j).map(|(i, a)| precision.round(bound[i].value() - a));
        MaxPlus::new(differences.fold(f64::INFINITY, f64::min))
    };
    let mut x: Vector<Entry> = (0..a.ncols()).map(least).collect();
    let tolerance = tolerance(precision, a.entries.iter().chain(bound));
    let system = System {
        precision,
        row: |i| pairs(a, i),
        column: |j| pairs(&transposed, j),
        bound,
        tolerance,
    };
    let reached = a.try_mul_vector(&x)?;
    system.lower(&mut x, &reached);
    let reached = a.try_mul_vector(&x)?;
    system.raise(&mut x, &reached);
    Ok(x)
}
