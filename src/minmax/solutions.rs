//! Solutions of x ≤ f(x), x ≥ f(x) and x = f(x).
//!
//! A finite one exists exactly when the cycle time is ≥ 0, ≤ 0 or 0: Gaubert and Gunawardena, "The
//! duality theorem for min-max functions". Where there is none, the cycle time is the evidence.

use super::gates::{Gates, Source, Term};
use super::{MinMaxFunction, game};
use crate::matrix::require;
use crate::{Budget, Rational, Result};

fn negated(values: &[Rational]) -> Vec<Rational> {
    values.iter().map(|value| -value).collect()
}

fn if_finite(values: Vec<Rational>) -> Option<Vec<Rational>> {
    values.iter().all(Rational::is_finite).then_some(values)
}

impl MinMaxFunction {
    /// A finite x ≤ f(x), if there is one: the greatest that is nowhere above 0.
    ///
    /// # Errors
    /// If the function has not as many results as arguments, or the budget runs out.
    pub fn subsolution(&self, budget: &Budget) -> Result<Option<Vec<Rational>>> {
        budget.run(|| {
            self.greatest_subsolution(&vec![Rational::ZERO; self.inputs], budget).map(if_finite)
        })
    }

    /// A finite x ≥ f(x), if there is one: the least that is nowhere below 0.
    ///
    /// # Errors
    /// If the function has not as many results as arguments, or the budget runs out.
    pub fn supersolution(&self, budget: &Budget) -> Result<Option<Vec<Rational>>> {
        budget.run(|| {
            self.least_supersolution(&vec![Rational::ZERO; self.inputs], budget).map(if_finite)
        })
    }

    /// A finite x = f(x), if there is one.
    ///
    /// # Errors
    /// If the function has not as many results as arguments, or the budget runs out.
    pub fn fixed_point(&self, budget: &Budget) -> Result<Option<Vec<Rational>>> {
        budget.run(|| {
            Ok(self
                .eigenvector(budget)?
                .filter(|(value, _)| *value == Rational::ZERO)
                .map(|(_, vector)| vector))
        })
    }

    /// λ and a finite x with f(x) = λ + x. They exist when all variables have one finite cycle time.
    ///
    /// # Errors
    /// If the function has not as many results as arguments, or the budget runs out.
    pub fn eigenvector(&self, budget: &Budget) -> Result<Option<(Rational, Vec<Rational>)>> {
        budget.run(|| {
            let regime = self.cycle_time(budget)?;
            let value = regime.cycle_time().first().cloned().unwrap_or_default();
            let is_uniform =
                value.is_finite() && regime.cycle_time().iter().all(|rate| *rate == value);
            Ok(is_uniform.then(|| (value, regime.bias().to_vec())))
        })
    }

    /// The least x with x ≥ f(x) and x ≥ `bound`: the dual of
    /// [`greatest_subsolution`](Self::greatest_subsolution).
    ///
    /// # Errors
    /// If the shapes do not fit, or the budget runs out.
    pub fn least_supersolution(
        &self,
        bound: &[Rational],
        budget: &Budget,
    ) -> Result<Vec<Rational>> {
        budget.run(|| Ok(negated(&self.dual().greatest_subsolution(&negated(bound), budget)?)))
    }

    /// The greatest x with x ≤ f(x) and x ≤ `bound`. Entries of both may be infinite.
    ///
    /// It takes one policy iteration, however slowly the plain iteration x ← f(x) would creep.
    ///
    /// ```
    /// use dioid::minmax::{Expr, MinMaxFunction};
    /// use dioid::{Budget, Rational};
    /// let x = Expr::variable;
    /// let f = MinMaxFunction::new(2, [(x(0) - 1) | (x(1) - 1_000_000), x(1)])?;
    /// let greatest = f.greatest_subsolution(&[0.into(), 5.into()], &Budget::default())?;
    /// assert_eq!(greatest, [-999_995, 5].map(Rational::from));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes do not fit, or the budget runs out.
    pub fn greatest_subsolution(
        &self,
        bound: &[Rational],
        budget: &Budget,
    ) -> Result<Vec<Rational>> {
        budget.run(|| {
            let n = self.square("subsolution")?.outputs.len();
            require(bound.len() == n, "subsolution", self.shape(), (bound.len(), 1))?;
            // A finite entry is a finite bound plus a simple path, so it lies within `reach` of 0. An
            // infinite bound is replaced by one so high that the entries it limits stay above that.
            let weights = self.gates.terms.iter().map(|term| &term.weight);
            let reach = weights.map(Rational::abs).sum::<Rational>()
                + bound
                    .iter()
                    .filter(|value| value.is_finite())
                    .map(Rational::abs)
                    .max()
                    .unwrap_or_default();
            let ceiling = &reach + &reach + Rational::ONE;

            // Variable n is a clock that stands at 0, and Min opens by taking the bound everywhere. Her
            // switches then close only negative circuits, so the clock's stays the one circuit of rate 0
            // and the biases stay as high as they can.
            let mut gates: Gates = self.gates.clone();
            let first = gates.count();
            for (index, limit) in bound.iter().enumerate() {
                let cap = Term { source: Source::argument(n), weight: limit.min(&ceiling).clone() };
                gates.outputs[index] = match *limit == Rational::NEG_INFINITY {
                    true => gates.push(true, []),
                    false => {
                        gates.push(false, [cap, Source::Gate(self.gates.outputs[index]).into()])
                    }
                };
            }
            let clock = gates.push(true, [Source::argument(n).into()]);
            gates.outputs.push(clock);
            let solution = game::solve(&gates, first..first + n, budget)?;
            let value = |gate: usize| match &solution.biases[gate] {
                _ if solution.rates[gate].is_negative() => Rational::NEG_INFINITY,
                bias if *bias > reach => Rational::INFINITY,
                bias => bias.clone(),
            };
            Ok((first..first + n).map(value).collect())
        })
    }
}
