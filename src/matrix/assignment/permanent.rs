//! The permanent, per A = ⊕_σ ⊗ᵢ A[i, σ(i)], which is a linear assignment problem: O(n³).
//!
//! The entries are scaled to integer costs, in the narrowest type that cannot overflow, and passed to
//! `jonker_volgenant`. Its dual variables are the potentials that certify the optimum.

use ndarray::Data;

use super::jonker_volgenant::Permutation;
use crate::cycles::Query;
use crate::error::confirm;
use crate::matrix::MatrixBase;
use crate::matrix::paths::precedence_graph::{objective, refuse_top};
use crate::matrix::scaling::{Scaling, in_wholes};
use crate::number::{Arithmetic, Whole};
use crate::{Budget, Rational, Result, Tropical};

/// The best permutation of a square matrix, with the potentials that prove it: the heaviest in
/// max-plus, the lightest in min-plus. It is exact for floats too, whose value is rounded once.
///
/// ```
/// use dioid::{Matrix, MinPlus, matrix};
/// let hours: Matrix<MinPlus<i32>> = matrix![4, 1, 3; 2, 0, 5; 3, 2, 2];
/// let best = hours.assignment()?;
/// assert_eq!((best.value().value(), best.permutation()), (5, Some(&[1, 0, 2][..])));
/// best.verify(&hours)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Assignment<S> {
    value: S,
    permutation: Option<Vec<usize>>,
    row_potentials: Vec<Rational>,
    column_potentials: Vec<Rational>,
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// The ⊕ over all permutations σ of the ⊗ of the entries (i, σ(i)), in O(n³).
    ///
    /// # Errors
    /// As for [`assignment`](Self::assignment).
    #[doc(alias("maper", "determinant", "det"))]
    pub fn permanent(&self) -> Result<S> {
        Ok(self.assignment()?.value)
    }

    /// The permanent with its permutation and potentials, in O(n³).
    ///
    /// # Errors
    /// If the matrix is not square or holds ⊤, or the value overflows.
    #[doc(alias("linear_sum_assignment", "hungarian", "lap"))]
    pub fn assignment(&self) -> Result<Assignment<S>> {
        self.assignment_with(&Budget::of_call())
    }

    /// [`assignment`](Self::assignment) within a budget.
    ///
    /// # Errors
    /// Also if the budget runs out.
    pub fn assignment_with(&self, budget: &Budget) -> Result<Assignment<S>> {
        let order = self.order("permanent")?;
        if self.iter().any(S::is_top) {
            self.triplets().try_for_each(refuse_top)?;
        }
        let scaling = Scaling::of(&[&self.in_any_order()]);
        // ε costs so much that any permutation which avoids it is cheaper.
        let has_epsilon = self.iter().any(S::is_epsilon);
        let penalty = &scaling.greatest * if has_epsilon { 2 * order } else { 1 } + 1;
        let bound = &penalty * 16;
        budget.run(
            || in_wholes!(scaling, &bound, W => solve::<S, D, W>(self, &scaling, &penalty, budget)),
        )
    }
}

fn solve<S: Tropical, D: Data<Elem = S>, W: Whole>(
    matrix: &MatrixBase<D>,
    scaling: &Scaling,
    penalty: &Rational,
    budget: &Budget,
) -> Result<Assignment<S>> {
    let (query, order, epsilon_cost) =
        (Query::mean(objective::<S>()), matrix.nrows(), W::narrow(penalty));
    let cost = |entry: &S| match entry.is_epsilon() {
        true => epsilon_cost.clone(),
        false => W::ZERO.minus(&scaling.whole(entry)),
    };
    let costs = matrix.0.as_standard_layout().map(cost).into_raw_vec_and_offset().0;
    let Permutation { columns, prices, .. } = Permutation::cheapest(&costs, order, budget)?;

    let potential = |cost: &W| query.orient(-cost.widen() * &scaling.unit);
    let of_row = |(i, &j): (usize, &usize)| potential(&costs[i * order + j].minus(&prices[j]));
    let mut total = Rational::ZERO;
    for (i, &j) in columns.iter().enumerate() {
        W::tick()?;
        total += matrix[(i, j)].as_value().exact();
    }
    Ok(Assignment {
        value: S::from_value(S::Value::nearest(&total)?)?,
        row_potentials: columns.iter().enumerate().map(of_row).collect(),
        column_potentials: prices.iter().map(potential).collect(),
        permutation: total.is_finite().then_some(columns),
    })
}

impl<S: Tropical> Assignment<S> {
    /// The permanent; ε if every permutation meets an ε.
    pub fn value(&self) -> &S {
        &self.value
    }

    /// The column of each row, unless the permanent is ε.
    pub fn permutation(&self) -> Option<&[usize]> {
        self.permutation.as_deref()
    }

    /// u and v, with uᵢ + vⱼ ≥ aᵢⱼ in max-plus and ≤ in min-plus, and equality on the permutation.
    /// Without a permutation, they add up to less than n finite entries could.
    pub fn potentials(&self) -> (&[Rational], &[Rational]) {
        (&self.row_potentials, &self.column_potentials)
    }

    /// Checks in O(n²) that the potentials bound every permutation of `matrix`, and this one meets them.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what fails.
    pub fn verify<D: Data<Elem = S>>(&self, matrix: &MatrixBase<D>) -> Result<()> {
        let (query, order) = (Query::mean(objective::<S>()), self.row_potentials.len());
        let fits = matrix.shape() == (order, order)
            && self.column_potentials.len() == order
            && self.row_potentials.iter().chain(&self.column_potentials).all(Rational::is_finite);
        confirm(fits, || "the matrix has another shape".into())?;
        let (exact, (u, v)) =
            (|entry: &S| query.orient(entry.as_value().exact()), self.potentials());
        for (i, j, entry) in matrix.triplets() {
            let holds = exact(entry) <= query.orient(&u[i] + &v[j]);
            confirm(holds, || format!("the entry ({i}, {j}) beats its potentials"))?;
        }
        let bound = query.orient(u.iter().chain(v).sum());
        let Some(columns) = self.permutation() else {
            confirm(self.value.is_epsilon(), || "a finite value has no permutation".into())?;
            let least = matrix.iter().map(exact).filter(Rational::is_finite).min();
            return confirm(least.is_none_or(|least| bound < least * order), || {
                "the potentials allow a finite permutation".into()
            });
        };
        let mut is_free = vec![true; order];
        let is_permutation = columns.len() == order
            && columns.iter().all(|&j| is_free.get_mut(j).is_some_and(std::mem::take));
        confirm(is_permutation, || "the columns are no permutation".into())?;
        let total: Rational =
            columns.iter().enumerate().map(|(i, &j)| exact(&matrix[(i, j)])).sum();
        confirm(total == bound, || "the permutation does not meet the potentials".into())?;
        let value = S::Value::nearest(&query.orient(total)).and_then(S::from_value);
        confirm(value.is_ok_and(|value| value == self.value), || {
            "the permutation has another value".into()
        })
    }
}
