//! The characteristic polynomial, from the permanent of A ⊕ xI at its corners.
//!
//! Burkard and Butkovič, "Finding all essential terms of a characteristic maxpolynomial". An
//! assignment at x gives the term that is greatest there. Where two known terms cross, another
//! assignment either confirms the corner or gives a term between them.

use ndarray::Data;

use super::polynomial::oriented;
use crate::error::confirm;
use crate::matrix::paths::precedence_graph::refuse_top;
use crate::matrix::{Matrix, MatrixBase, Polynomial};
use crate::number::Arithmetic;
use crate::order::Order;
use crate::{Budget, MaxPlus, Rational, Result, Tropical};

/// A matrix as in max-plus, and a size that all its finite roots stay below.
struct Pencil {
    matrix: Matrix<MaxPlus<Rational>>,
    far: Rational,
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
        Ok(Self { matrix, far: greatest.unwrap_or_default().ceil() * (2 * order) + 1 })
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
        let mut low = self.term_at(&-&self.far, budget)?;
        let mut roots = vec![Rational::NEG_INFINITY; low.degree];
        let mut higher = vec![Term { degree: self.matrix.nrows(), coefficient: Rational::ZERO }];
        while let Some(high) = higher.pop().filter(|high| high.degree > low.degree) {
            budget.check_time()?;
            let rise = high.degree - low.degree;
            let x = (&low.coefficient - &high.coefficient) / rise;
            let between = if rise > 1 { Some(self.term_at(&x, budget)?) } else { None };
            if let Some(between) = between.filter(|term| term.at(&x) > low.at(&x)) {
                higher.extend([high, between]);
            } else {
                roots.extend(vec![x; rise]);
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
        let far = points.iter().map(|root| root.abs() + 1).fold(pencil.far.clone(), Rational::max);
        points.extend([-&far, far]);
        points.order_by(Ord::cmp);
        points.dedup();
        let middles: Vec<Rational> =
            points.windows(2).map(|pair| (&pair[0] + &pair[1]) / 2).collect();
        points.iter().chain(&middles).try_for_each(|x| {
            let holds = pencil.term_at(x, &Budget::unlimited())?.at(x) == self.height_at(x);
            confirm(holds, || format!("the permanent differs at {}", oriented::<S>(x.clone())))
        })
    }
}
