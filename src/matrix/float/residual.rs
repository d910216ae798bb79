//! Corrects the residual x = A \ b of floats, so that A ⊗ x ≤ b holds for the rounded product.
//!
//! xⱼ = minᵢ (bᵢ − aᵢⱼ) is rounded, so a sum aᵢⱼ + xⱼ may exceed bᵢ. A first pass lowers such an xⱼ to
//! the float below it, which is feasible. A sum may also just miss a bᵢ that a greater xⱼ would
//! attain. Rounded addition is monotone, so there is a greatest feasible xⱼ, and a second pass takes
//! it where it attains such a row. Entries that need neither correction stay as they are.

use ndarray::{ArrayView2, ArrayViewMut2, Zip};

use super::precision::{MaxPlusMatrix, max_plus_value, precision, set_max_plus_value, to_max_plus};
use crate::matrix::SparseMatrix;
use crate::number::{Bits, Precision};
use crate::{Dioid, MaxPlus, Result, threads};

type Entry = MaxPlus<f64>;

/// One system A ⊗ x ≤ b. `row` gives the (column, entry) pairs of A.
struct System<'a, R> {
    precision: Precision,
    row: R,
    bound: &'a [Entry],
    /// Rounding cannot leave a row further than this below its bound.
    tolerance: f64,
}

impl<I: Iterator<Item = (usize, f64)>, R: Fn(usize) -> I> System<'_, R> {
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
    /// `greatest(j)` is the greatest xⱼ that exceeds no bound.
    fn raise(&self, x: &mut [Entry], reached: &[Entry], mut greatest: impl FnMut(usize) -> f64) {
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
                let most = greatest(j);
                if self.sum(a, most) == bound {
                    x[j] = MaxPlus::new(most);
                    break;
                }
            }
        }
    }

    /// A first bound on the greatest feasible xⱼ, which lies within the tolerance above this one.
    fn above(&self, x: &Entry) -> f64 {
        self.precision.round(x.value() + self.tolerance)
    }

    /// The greatest xⱼ up to `most` with which the entry `a` of row `i` does not exceed its bound.
    #[inline]
    fn limit(&self, most: f64, (i, a): (usize, f64)) -> f64 {
        let bound = self.bound[i].value();
        if self.sum(a, most) > bound { self.precision.greatest_addend(a, bound) } else { most }
    }
}

fn tolerance(precision: Precision, entries: impl Iterator<Item = f64>) -> f64 {
    let larger =
        |most: f64, size: f64| if size > most && size < f64::INFINITY { size } else { most };
    16.0 * precision.epsilon() * entries.map(f64::abs).fold(0.0, larger)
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
        (a.transpose(), tolerance(precision, a.iter().chain(bounds.iter()).map(Entry::value)));
    let pairs = |matrix, index| line(matrix, index).iter().map(Entry::value).enumerate();
    for is_lowering in [true, false] {
        let (reached, length) = (solutions.try_mul(&transposed)?, a.ncols());
        let entries = solutions.0.as_slice_mut().expect("heights are stored row by row");
        threads::for_parts(entries, length, &|start, part| {
            for (k, x) in (start / length..).zip(part.chunks_mut(length)) {
                let system =
                    System { precision, row: |i| pairs(a, i), bound: line(bounds, k), tolerance };
                if is_lowering {
                    system.lower(x, line(&reached, k));
                    continue;
                }
                let mut known: Vec<(f64, bool)> =
                    x.iter().map(|x| (system.above(x), false)).collect();
                system.raise(x, line(&reached, k), |j| {
                    let (most, is_known) = &mut known[j];
                    if !std::mem::replace(is_known, true) {
                        *most =
                            pairs(&transposed, j).fold(*most, |most, row| system.limit(most, row));
                    }
                    *most
                });
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// The residuals of a sparse matrix of floats. They are those of the dense one.
pub(in crate::matrix) struct SparseSolver<'a, S> {
    precision: Precision,
    a: &'a SparseMatrix<S>,
    /// `None` if no sum rounds.
    tolerance: Option<f64>,
}

impl<'a, S: Dioid> SparseSolver<'a, S> {
    /// For these `bounds`; `None` unless `S` is max-plus or min-plus over floats.
    pub(in crate::matrix) fn new(a: &'a SparseMatrix<S>, bounds: &[S]) -> Option<Self> {
        let (precision, all) = (precision::<S>()?, || a.iter().chain(bounds).map(max_plus_value));
        let is_exact = Bits::of(bounds.iter().map(max_plus_value)).are_exact(2, precision)
            && Bits::of(all()).are_exact(2, precision);
        Some(Self { precision, a, tolerance: (!is_exact).then(|| tolerance(precision, all())) })
    }

    /// Overwrites `solution` with A \ b.
    pub(in crate::matrix) fn solve(&self, bound: &[S], solution: &mut [S]) -> Result<()> {
        let widened =
            |all: &[S]| Vec::from_iter(all.iter().map(|s| MaxPlus::new(max_plus_value(s))));
        let row = |i: usize| self.a.row(i).map(|(j, entry)| (j, max_plus_value(entry)));
        let (precision, bound) = (self.precision, widened(bound));
        let mut least = vec![f64::INFINITY; solution.len()];
        for (i, bound) in bound.iter().map(Entry::value).enumerate() {
            for (j, a) in row(i) {
                // ∞ − ∞ bounds nothing, and its NaN fails the comparison.
                let difference = precision.round(bound - a);
                least[j] = if difference < least[j] { difference } else { least[j] };
            }
        }
        let mut x: Vec<Entry> = least.into_iter().map(MaxPlus::new).collect();
        let write = |x: &[Entry], solution: &mut [S]| {
            solution.iter_mut().zip(x).for_each(|(entry, x)| set_max_plus_value(entry, x.value()));
        };
        if let Some(tolerance) = self.tolerance {
            let system = System { precision, row, bound: &bound, tolerance };
            let mut product = vec![S::epsilon(); bound.len()];
            let mut reached = |x: &[Entry]| {
                write(x, solution);
                self.a.mul_vector_into(solution, &mut product).map(|()| widened(&product))
            };
            let before = reached(&x)?;
            system.lower(&mut x, &before);
            let mut greatest: Vec<f64> = x.iter().map(|x| system.above(x)).collect();
            for i in 0..bound.len() {
                row(i).for_each(|(j, a)| greatest[j] = system.limit(greatest[j], (i, a)));
            }
            let lowered = reached(&x)?;
            system.raise(&mut x, &lowered, |j| greatest[j]);
        }
        write(&x, solution);
        Ok(())
    }
}
