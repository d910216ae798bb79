//! The best matching of the rows of any matrix to its columns: the rectangular assignment problem,
//! with forbidden pairs and with rows that stay unmatched.
//!
//! An unmatched row has a weight of its own. For the most pairs it is so low that one more pair beats
//! any difference in weights. The entries are scaled to whole numbers for `augmenting_paths`, whose dual
//! variables certify the optimum.

use std::borrow::Cow;

use ndarray::{ArrayView2, Data, s};

use super::augmenting_paths::{Costs, Solver};
use crate::error::confirm;
use crate::kernel::built_in::{as_floats, exact_weight, from_exact_weight};
use crate::kernel::memory::pages;
use crate::matrix::MatrixBase;
use crate::matrix::float::precision::max_plus_value;
use crate::matrix::paths::precedence_graph::refuse_top;
use crate::matrix::scaling::{Scaling, in_wholes};
use crate::number::Whole;
use crate::{Error, Rational, Result, Tropical};

/// The best pairs of rows and columns, with the potentials that prove them: the heaviest in max-plus,
/// the lightest in min-plus. An ε is a forbidden pair. It is exact for floats too, whose value is
/// rounded once.
///
/// ```
/// use dioid::{Eps, Matrix, MinPlus, matrix};
/// // Three workers and two jobs.
/// let hours: Matrix<MinPlus<i32>> = matrix![4, Eps; 2, 9; 3, 6];
/// let best = hours.matching()?;
/// assert_eq!((best.columns(), best.value().value()), (&[None, Some(0), Some(1)][..], 8));
/// best.verify(&hours)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Matching<S> {
    value: S,
    columns: Vec<Option<usize>>,
    /// Whether it was asked to have the most pairs. `unmatched` is then no part of the value.
    has_most_pairs: bool,
    /// The weight of a row without a column, and the potentials, as read in max-plus and in this `unit`.
    unmatched: Rational,
    row_potentials: Vec<Rational>,
    column_potentials: Vec<Rational>,
    unit: Rational,
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// The best of the [`Matching`]s that have the most pairs, for any shape, in O(m·n·min(m, n)).
    ///
    /// # Errors
    /// If the matrix holds ⊤, or the value overflows.
    #[doc(alias("linear_sum_assignment", "rectangular_assignment", "hungarian"))]
    pub fn matching(&self) -> Result<Matching<S>> {
        self.matching_or(&S::epsilon())
    }

    /// The best [`Matching`] if a row may stay unmatched for this weight, which then counts in the
    /// value. With ε it is [`matching`](Self::matching).
    ///
    /// ```
    /// use dioid::{Matrix, MinPlus, matrix};
    /// let distances: Matrix<MinPlus<f64>> = matrix![1, 8; 7, 9];
    /// let near = distances.matching_or(&MinPlus::new(5.0))?;
    /// assert_eq!((near.columns(), near.value().value()), (&[Some(0), None][..], 6.0));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix or the weight is ⊤, or the value overflows.
    pub fn matching_or(&self, unmatched: &S) -> Result<Matching<S>> {
        if unmatched.is_top() {
            return Err(Error::Invalid("the weight of an unmatched row must not be ⊤".into()));
        } else if self.0.fold(false, |found, entry| found | entry.is_top()) {
            self.triplets().try_for_each(refuse_top)?;
        }
        let scaling = Scaling::of(&[&self.in_any_order(), std::slice::from_ref(unmatched)]);
        let idle = match unmatched.is_epsilon() {
            true => &scaling.greatest * (2 * self.nrows().min(self.ncols())) + 1,
            false => -exact_weight(unmatched) / &scaling.unit,
        };
        let bound = (idle.abs() + &scaling.greatest) * 16;
        in_wholes!(scaling, &bound, W => solve(self.0.view(), &scaling, W::narrow(&idle), &bound, unmatched))
    }
}

/// `idle` is the scaled cost of a row that is `unmatched`, and `bound` one on all sums.
fn solve<S: Tropical, W: Whole>(
    matrix: ArrayView2<'_, S>,
    scaling: &Scaling,
    idle: W,
    bound: &Rational,
    unmatched: &S,
) -> Result<Matching<S>> {
    let is_turned = matrix.nrows() > matrix.ncols();
    let (a, is_machine) =
        (if is_turned { matrix.t() } else { matrix.view() }, idle.to_wide().is_some());
    // Fractions are brought near 1, since they may lie outside the range of floats.
    let approximation =
        |cost: &W| cost.to_wide().map_or_else(|| (cost.widen() / bound).to_f64(), |x| x as f64);
    let (numbers, factor) = match (a.as_slice().and_then(as_floats), scaling.float_factor()) {
        _ if !is_machine => (
            by_rows(a, |entry| (exact_weight(entry) / &scaling.unit / bound).to_f64()).into(),
            -1.0,
        ),
        (Some(floats), Some(factor)) => {
            (Cow::Borrowed(floats), if S::ALGEBRA.maximises() { -factor } else { factor })
        }
        (None, Some(factor)) => (by_rows(a, max_plus_value).into(), -factor),
        (_, None) => (by_rows(a, |entry| scaling.approximate(entry)).into(), -1.0),
    };
    let exact = |i: usize, j: usize| W::ZERO.minus(&scaling.whole(&a[(i, j)]));
    let costs = Costs {
        shape: a.dim(),
        exact: &exact,
        approximate: (&numbers, factor),
        approximation: &approximation,
        are_exact: is_machine && *bound < Rational::from(1_i64 << f64::MANTISSA_DIGITS),
        idle: idle.clone(),
    };
    let Solver { columns, rows, prices, .. } = Solver::cheapest(&costs)?;

    // As costs, and less the idle one. In the transpose it is the columns that may stay idle, which
    // differs by a constant.
    let of_row = |(i, column): (usize, &Option<usize>)| {
        column.map_or(W::ZERO, |j| exact(i, j).minus(&prices[j]).minus(&idle))
    };
    let reduced: Vec<W> = columns.iter().enumerate().map(of_row).collect();
    let (columns, u, v) =
        if is_turned { (rows, prices, reduced) } else { (columns, reduced, prices) };
    let mut matching = Matching {
        value: S::unit(),
        columns,
        has_most_pairs: unmatched.is_epsilon(),
        unmatched: -idle.widen(),
        row_potentials: u.iter().map(|u| -u.plus(&idle).widen()).collect(),
        column_potentials: v.iter().map(|v| -v.widen()).collect(),
        unit: scaling.unit.clone(),
    };
    let matched = matching.pairs().map(|pair| scaling.whole::<S, W>(&matrix[pair]).widen()).sum();
    matching.value = matching.total(matched)?;
    Ok(matching)
}

/// A copy through `convert`, row by row. A transposed matrix is read a few of its lines at a time.
fn by_rows<S>(a: ArrayView2<'_, S>, convert: impl Fn(&S) -> f64) -> Vec<f64> {
    const LINES: usize = 128;
    if let Some(entries) = a.as_slice() {
        let mut copy = pages::with_room(a.len());
        copy.extend(entries.iter().map(convert));
        return copy;
    }
    let (n, mut copy) = (a.ncols(), pages::zeroed(a.len()));
    for left in (0..n).step_by(LINES) {
        let block = a.slice(s![.., left..n.min(left + LINES)]);
        for (row, entries) in copy.chunks_mut(n).zip(block.rows()) {
            row[left..].iter_mut().zip(entries).for_each(|(cost, entry)| *cost = convert(entry));
        }
    }
    copy
}

impl<S: Tropical> Matching<S> {
    /// The ⊗ of the matched entries, and of the weight that was given for each unmatched row.
    pub fn value(&self) -> &S {
        &self.value
    }

    /// The column of each row, if it has one.
    pub fn columns(&self) -> &[Option<usize>] {
        &self.columns
    }

    /// The matched (row, column), by rows.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.columns.iter().enumerate().filter_map(|(i, column)| Some((i, (*column)?)))
    }

    /// u and v, with uᵢ + vⱼ ≥ aᵢⱼ in max-plus and ≤ in min-plus, and equality on the pairs. Each v is at
    /// least e and each u at least the weight of an unmatched row, with equality where there is no pair.
    pub fn potentials(&self) -> (Vec<Rational>, Vec<Rational>) {
        let unit = if S::ALGEBRA.maximises() { self.unit.clone() } else { -&self.unit };
        let in_dioid = |all: &[Rational]| all.iter().map(|potential| potential * &unit).collect();
        (in_dioid(&self.row_potentials), in_dioid(&self.column_potentials))
    }

    /// The value, if the pairs weigh so many units.
    fn total(&self, matched: Rational) -> Result<S> {
        let idle = if self.has_most_pairs { 0 } else { self.columns.len() - self.pairs().count() };
        from_exact_weight((matched + &self.unmatched * idle) * &self.unit)
    }

    /// Checks in O(m·n) that the potentials bound every matching of `matrix`, and this one meets them.
    ///
    /// # Errors
    /// [`Refuted`](Error::Refuted), with what fails.
    pub fn verify<D: Data<Elem = S>>(&self, matrix: &MatrixBase<D>) -> Result<()> {
        let (u, v, floor) = (&self.row_potentials, &self.column_potentials, &self.unmatched);
        let weight = |entry: &S| exact_weight(entry) / &self.unit;
        let fits = matrix.shape() == (u.len(), v.len())
            && self.columns.len() == u.len()
            && u.iter().chain(v).chain([floor, &self.unit]).all(Rational::is_finite)
            && self.unit.is_positive();
        confirm(fits, || "the matrix has another shape".into())?;
        for (i, j, entry) in matrix.triplets() {
            let holds = weight(entry) <= &u[i] + &v[j];
            confirm(holds, || format!("the entry ({i}, {j}) beats its potentials"))?;
        }
        let mut is_free = vec![true; v.len()];
        for (i, column) in self.columns.iter().enumerate() {
            let holds = column.map_or(u[i] == *floor, |j| {
                is_free.get_mut(j).is_some_and(std::mem::take)
                    && u[i] >= *floor
                    && weight(&matrix[(i, j)]) == &u[i] + &v[j]
            });
            confirm(holds, || format!("row {i} does not meet its potential"))?;
        }
        for (j, potential) in v.iter().enumerate() {
            let holds =
                if is_free[j] { *potential == Rational::ZERO } else { !potential.is_negative() };
            confirm(holds, || format!("column {j} does not meet its potential"))?;
        }
        if self.has_most_pairs {
            let sizes = matrix.iter().map(|entry| weight(entry).abs());
            let greatest = sizes.filter(Rational::is_finite).max().unwrap_or_default();
            let is_low = -floor > greatest * (2 * u.len().min(v.len()));
            confirm(is_low, || "a matching may have more pairs".into())?;
        }
        let matched = self.pairs().map(|pair| weight(&matrix[pair])).sum();
        confirm(self.total(matched).is_ok_and(|total| total == self.value), || {
            "the pairs have another value".into()
        })
    }
}
