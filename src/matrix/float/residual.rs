//! Corrects the residual x = A \ b of floats, so that A ⊗ x ≤ b holds for the rounded product.
//!
//! xⱼ = minᵢ (bᵢ − aᵢⱼ) is rounded, so a sum aᵢⱼ + xⱼ may exceed bᵢ. A first pass lowers such an xⱼ to
//! the float below it, which is feasible. A sum may also just miss a bᵢ that a greater xⱼ would
//! attain. Rounded addition is monotone, so there is a greatest feasible xⱼ, and a second pass takes
//! it where it attains such a row. Entries that need neither correction stay as they are.
//!
//! This is for sparse matrices. The kernel gives a dense one the same result.

use ndarray::ArrayView2;

use super::precision::{max_plus_value, precision, set_max_plus_value};
use crate::matrix::SparseMatrix;
use crate::number::{Bits, Precision};
use crate::{Dioid, MaxPlus, Result};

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

/// Whether `S` is max-plus or min-plus over floats, and a difference of these entries may round.
pub(in crate::matrix) fn may_round<S: Dioid>(
    a: ArrayView2<'_, S>,
    bound: ArrayView2<'_, S>,
) -> bool {
    let Some(precision) = precision::<S>().filter(|_| !a.is_empty() && !bound.is_empty()) else {
        return false;
    };
    let rounds = |bits: Bits| !bits.are_exact(2, precision);
    // Entries that round mostly show it at once.
    rounds(Bits::of(a.iter().take(16).chain(bound.iter().take(16)).map(max_plus_value)))
        || rounds(match a.as_slice_memory_order().zip(bound.as_slice_memory_order()) {
            Some((a, bound)) => Bits::of_slices(&[a, bound], max_plus_value),
            None => Bits::of(a.iter().chain(&bound).map(max_plus_value)),
        })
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
