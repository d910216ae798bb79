//! The characteristic maxpolynomial χ(x) = per(A ⊕ xI), by O(n) assignment problems: O(n⁴) in all.
//!
//! After Burkard and Butkovič, "Finding all essential terms of a characteristic maxpolynomial". χ is
//! convex and piecewise linear, and an optimal assignment of A ⊕ xI gives a term that is greatest
//! at x. Where two known terms cross, another assignment either confirms a root or gives a term
//! between them.

use ndarray::Data;

use super::polynomial::oriented;
use crate::error::confirm;
use crate::matrix::paths::precedence_graph::refuse_top;
use crate::matrix::{Matrix, MatrixBase, Polynomial};
use crate::number::Arithmetic;
use crate::{Budget, MaxPlus, Rational, Result, Tropical};

/// A ⊕ xI in max-plus, with a strict bound on the absolute values of its finite roots.
struct Pencil {
    matrix: Matrix<MaxPlus<Rational>>,
    root_bound: Rational,
}

#[derive(Clone)]
struct Term {
    degree: usize,
    coefficient: Rational,
}

impl Term {
    fn at(&self, x: &Rational) -> Rational {
        x * self.degree + &self.coefficient
    }
}

impl Pencil {
    fn of<S: Tropical, D: Data<Elem = S>>(a: &MatrixBase<D>) -> Result<Self> {
        let order = a.order("characteristic polynomial")?;
        a.triplets().try_for_each(refuse_top)?;
        let matrix = a.map(|entry| MaxPlus::new(oriented::<S>(entry.as_value().exact())));
        let greatest = matrix.iter().filter_map(MaxPlus::finite).map(|value| value.abs()).max();
        Ok(Self { matrix, root_bound: greatest.unwrap_or_default().ceil() * (2 * order) + 1 })
    }

    fn term_at(&self, x: &Rational, budget: &Budget) -> Result<Term> {
        let (mut shifted, x) = (self.matrix.clone(), MaxPlus::new(x.clone()));
        shifted.0.diag_mut().map_inplace(|entry| *entry += x.clone());
        let best = shifted.assignment_with(budget)?;
        let columns = best.permutation().expect("the diagonal is finite").iter().enumerate();
        let degree = columns.filter(|&(i, &j)| i == j && self.matrix[(i, i)] < x).count();
        Ok(Term { degree, coefficient: best.value().value() - x.value() * degree })
    }

    fn roots(&self, budget: &Budget) -> Result<Vec<Rational>> {
        let mut low = self.term_at(&-&self.root_bound, budget)?;
        let mut roots = vec![Rational::NEG_INFINITY; low.degree];
        let mut higher = vec![Term { degree: self.matrix.nrows(), coefficient: Rational::ZERO }];
        while let Some(high) = higher.pop().filter(|high| high.degree > low.degree) {
            budget.check_time()?;
            let multiplicity = high.degree - low.degree;
            let x = (&low.coefficient - &high.coefficient) / multiplicity;
            let between = if multiplicity > 1 { Some(self.term_at(&x, budget)?) } else { None };
            if let Some(between) = between.filter(|term| term.at(&x) > low.at(&x)) {
                higher.extend([high, between]);
            } else {
                roots.extend(vec![x; multiplicity]);
                low = high;
            }
        }
        Ok(roots)
    }
}

impl<S: Tropical, D: Data<Elem = S>> MatrixBase<D> {
    /// The permanent of A ⊕ xI as a function of x, in at most 2n assignments. Its greatest root is
    /// the [`eigenvalue`](Self::eigenvalue), and its constant term the [`permanent`](Self::permanent).
    ///
    /// Of all coefficients that give this function it has the greatest: the coefficient of xⁿ⁻ᵏ is
    /// the ⊗ of the k greatest roots.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<f64>> = matrix![1, 2; 3, 4];
    /// let p = a.characteristic_polynomial()?;
    /// assert_eq!((p.to_string(), p.roots()[0]), ("max(5, x + 4, 2x)".into(), a.eigenvalue()?));
    /// p.verify(&a)?;
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square or holds ⊤.
    #[doc(alias("charpoly", "maxpolynomial", "poly"))]
    pub fn characteristic_polynomial(&self) -> Result<Polynomial<S>> {
        self.characteristic_polynomial_with(&Budget::of_call())
    }

    /// [`characteristic_polynomial`](Self::characteristic_polynomial) within a budget.
    ///
    /// # Errors
    /// Also if the budget runs out.
    pub fn characteristic_polynomial_with(&self, budget: &Budget) -> Result<Polynomial<S>> {
        budget.run(|| Pencil::of(self)?.roots(budget).map(Polynomial::from_root_heights))
    }
}

impl<S: Tropical> Polynomial<S> {
    /// Checks that this is the characteristic polynomial of `matrix`. Both are convex, so it is enough
    /// that they agree at the roots, beyond them, and once between each two of those points.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with a point at which they differ.
    pub fn verify<D: Data<Elem = S>>(&self, matrix: &MatrixBase<D>) -> Result<()> {
        let pencil = Pencil::of(matrix)?;
        let mut points: Vec<Rational> =
            self.root_heights().into_iter().filter(Rational::is_finite).collect();
        let root_bound =
            points.iter().map(|root| root.abs() + 1).fold(pencil.root_bound.clone(), Rational::max);
        points.extend([-&root_bound, root_bound]);
        points.sort_by(Ord::cmp);
        points.dedup();
        let middles: Vec<Rational> =
            points.windows(2).map(|pair| (&pair[0] + &pair[1]) / 2).collect();
        points.iter().chain(&middles).try_for_each(|x| {
            let holds = pencil.term_at(x, &Budget::unlimited())?.at(x) == self.height_at(x);
            confirm(holds, || format!("the permanent differs at {}", oriented::<S>(x.clone())))
        })
    }
}
