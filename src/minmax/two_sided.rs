//! The two-sided systems A ⊗ x = B ⊗ x and A ⊗ x = B ⊗ y, as mean-payoff games.
//!
//! Akian, Gaubert and Guterman, "Tropical polyhedra are equivalent to mean payoff games". The solutions
//! of the first are those of x ≤ f(x), with f(x) = A \ (B ⊗ x) ∧ B \ (A ⊗ x). An entry is ε in all of
//! them iff its cycle time under f is negative, since x ≤ fᵏ(x) for every k. The second system is the
//! first for [A ε] and [ε B].

use ndarray::Data;

use super::{AffineRegime, MinMaxFunction};
use crate::error::confirm;
use crate::kernel::built_in::{exact_weight, from_exact_weight};
use crate::matrix::require;
use crate::memory::require_room;
use crate::{Budget, Dioid, MatrixBase, MaxPlus, Rational, Result, SparseMatrix, Tropical, Vector};

type Exact = MaxPlus<Rational>;

/// The function whose subsolutions are the solutions of A ⊗ x = B ⊗ x.
fn both_sides(a: &SparseMatrix<Exact>, b: &SparseMatrix<Exact>) -> Result<MinMaxFunction> {
    require(a.shape() == b.shape(), "two-sided system", a.shape(), b.shape())?;
    let below = |a: &SparseMatrix<_>, b: &SparseMatrix<_>| {
        MinMaxFunction::residual_of(a)?.compose(&MinMaxFunction::from_sparse(b)?)
    };
    below(a, b)?.min(&below(b, a)?)
}

/// The greatest x ≤ `bound` with A ⊗ x = B ⊗ x. Neither matrix may hold ⊤.
///
/// Under a finite bound the result is ε only where every solution is.
/// [`SparseMatrix::solve_two_sided`] takes any carrier, and gives a witness for that.
///
/// ```
/// use dioid::minmax::solve_two_sided;
/// use dioid::{Budget, Eps, Matrix, MaxPlus, Rational, matrix, vector};
/// let (a, b): (Matrix<MaxPlus<Rational>>, Matrix<_>) = (matrix![3, Eps], matrix![1, 7]);
/// let x = solve_two_sided(&a.to_sparse(), &b.to_sparse(), &vector![0, 0], &Budget::default())?;
/// assert_eq!(x, vector![0, -4]);
/// # Ok::<(), dioid::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not fit, or the budget runs out.
pub fn solve_two_sided(
    a: &SparseMatrix<MaxPlus<Rational>>,
    b: &SparseMatrix<MaxPlus<Rational>>,
    bound: &Vector<MaxPlus<Rational>>,
    budget: &Budget,
) -> Result<Vector<MaxPlus<Rational>>> {
    let bound: Vec<Rational> = bound.iter().map(MaxPlus::value).collect();
    let greatest = both_sides(a, b)?.greatest_subsolution(&bound, budget)?;
    Ok(greatest.into_iter().map(MaxPlus::new).collect())
}

/// The greatest solution of a two-sided system with no entry above e, and the witness for its ε entries.
///
/// Solutions are closed under ⊕ and scaling, so an entry is ε here only if it is in every solution. The
/// system is solved exactly, with a float as the binary fraction that it is. [`x`](Self::x) and
/// [`y`](Self::y) are then rounded once.
///
/// ```
/// use dioid::{Budget, Eps, Matrix, MaxPlus, matrix, vector};
/// // When must two lines start, so that both their products are ready together?
/// let (a, b): (Matrix<MaxPlus<i32>>, Matrix<_>) = (matrix![3, Eps; 1, 4], matrix![1; 5]);
/// let together = a.solve_separated(&b, &Budget::default())?;
/// assert_eq!((together.x(), together.y()), (&vector![-3, 0], &vector![-1]));
/// together.verify(&a.to_sparse(), &b.to_sparse())?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TwoSided<S> {
    x: Vector<S>,
    /// `None` if both sides have x.
    y: Option<Vector<S>>,
    /// x and then y, as read in max-plus.
    exact: Vec<Rational>,
    witness: Option<AffineRegime>,
}

/// Both sides in exact max-plus numbers, over the same unknowns.
fn sides<S: Tropical>(
    [a, b]: [&SparseMatrix<S>; 2],
    is_separated: bool,
) -> Result<[SparseMatrix<Exact>; 2]> {
    let fit = a.nrows() == b.nrows() && (is_separated || a.ncols() == b.ncols());
    require(fit, "two-sided system", a.shape(), b.shape())?;
    let offset = if is_separated { a.ncols() } else { 0 };
    let side = |side: &SparseMatrix<S>, first: usize| {
        let exact = |(i, j, entry)| (i, first + j, MaxPlus::new(exact_weight::<S>(entry)));
        let columns = offset.saturating_add(b.ncols());
        require_room::<[Rational; 8]>(columns, 1)?;
        SparseMatrix::from_triplets(a.nrows(), columns, side.triplets().map(exact))
    };
    Ok([side(a, 0)?, side(b, offset)?])
}

impl<S: Tropical> TwoSided<S> {
    fn solve(matrices: [&SparseMatrix<S>; 2], is_separated: bool, budget: &Budget) -> Result<Self> {
        let [a, b] = sides(matrices, is_separated)?;
        let function = both_sides(&a, &b)?;
        let exact = function.greatest_subsolution(&vec![Rational::ZERO; a.ncols()], budget)?;
        let has_epsilon = !exact.iter().all(Rational::is_finite);
        let witness = has_epsilon.then(|| function.cycle_time(budget)).transpose()?;
        let mut x = exact.iter().cloned().map(from_exact_weight).collect::<Result<Vec<S>>>()?;
        let y = is_separated.then(|| x.split_off(matrices[0].ncols()).into());
        Ok(Self { x: x.into(), y, exact, witness })
    }

    /// Whether there is a solution other than the one that is all ε.
    pub fn exists(&self) -> bool {
        self.exact.iter().any(Rational::is_finite)
    }

    /// The unknowns of A.
    pub fn x(&self) -> &Vector<S> {
        &self.x
    }

    /// The unknowns of B, which in A ⊗ x = B ⊗ x are x again.
    pub fn y(&self) -> &Vector<S> {
        self.y.as_ref().unwrap_or(&self.x)
    }

    /// If an entry is ε, the regime of the system's min-max function, over x and then y. Its cycle time
    /// is negative at those entries, in min-plus too: it is how fast each must fall without end.
    pub fn witness(&self) -> Option<&AffineRegime> {
        self.witness.as_ref()
    }

    /// Checks exactly that both sides are equal before rounding, and that the witness rules out a
    /// finite value for each ε.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, a: &SparseMatrix<S>, b: &SparseMatrix<S>) -> Result<()> {
        let fitting = sides([a, b], self.y.is_some()).ok();
        let Some([a, b]) = fitting
            .filter(|[both, _]| both.ncols() == self.exact.len() && a.ncols() == self.x.len())
        else {
            return confirm(false, || "the system has another shape".into());
        };
        let rounded = self.x.iter().chain(self.y.iter().flatten()).cloned().map(Ok);
        let is_rounded = self.exact.iter().cloned().map(from_exact_weight).eq(rounded);
        confirm(is_rounded, || "the solution is not the exact one".into())?;
        let x: Vector<Exact> = self.exact.iter().cloned().map(MaxPlus::new).collect();
        let (left, right) = (a.try_mul_vector(&x)?, b.try_mul_vector(&x)?);
        for i in 0..left.len() {
            confirm(left[i] == right[i], || format!("the sides differ in row {i}"))?;
        }
        if let Some(regime) = &self.witness {
            both_sides(&a, &b)?.verify(regime)?;
        }
        (0..x.len()).filter(|&j| x[j].is_epsilon()).try_for_each(|j| {
            let falls =
                self.witness.as_ref().is_some_and(|regime| regime.cycle_time()[j].is_negative());
            confirm(falls, || format!("nothing shows that the unknown {j} must be ε"))
        })
    }
}

impl<S: Tropical> SparseMatrix<S> {
    /// Solves A ⊗ x = B ⊗ x, for `self` = A. No polynomial bound is known, hence the budget.
    ///
    /// # Errors
    /// If the shapes differ, a matrix holds ⊤, an entry overflows, or the budget runs out.
    pub fn solve_two_sided(&self, other: &Self, budget: &Budget) -> Result<TwoSided<S>> {
        TwoSided::solve([self, other], false, budget)
    }

    /// Solves A ⊗ x = B ⊗ y, the two-sided system with separated variables, for `self` = A.
    ///
    /// # Errors
    /// As for [`solve_two_sided`](Self::solve_two_sided), but only the rows must be equally many.
    #[doc(alias("alternating_method"))]
    pub fn solve_separated(&self, other: &Self, budget: &Budget) -> Result<TwoSided<S>> {
        TwoSided::solve([self, other], true, budget)
    }
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// Solves A ⊗ x = B ⊗ x, as [`SparseMatrix::solve_two_sided`].
    ///
    /// # Errors
    /// As there.
    pub fn solve_two_sided<E: Data<Elem = S>>(
        &self,
        other: &MatrixBase<E>,
        budget: &Budget,
    ) -> Result<TwoSided<S>> {
        self.to_sparse().solve_two_sided(&other.to_sparse(), budget)
    }

    /// Solves A ⊗ x = B ⊗ y, as [`SparseMatrix::solve_separated`].
    ///
    /// # Errors
    /// As there.
    pub fn solve_separated<E: Data<Elem = S>>(
        &self,
        other: &MatrixBase<E>,
        budget: &Budget,
    ) -> Result<TwoSided<S>> {
        self.to_sparse().solve_separated(&other.to_sparse(), budget)
    }
}
