//! Min-max recurrences with named variables and any delays.

use super::gates::{Gates, Source};
use super::{AffineRegime, Expr, MinMaxFunction};
use crate::cycles::{Adjacency, Components};
use crate::{Budget, Error, Result};

/// Equations xᵢ(k) = a min-max term of values at step k and before.
///
/// ```
/// use dioid::minmax::{Expr, Recurrence};
/// use dioid::{Budget, Rational};
/// // x(k) = max(x(k−1) + 1, x(k−3) + 7)
/// let line = Recurrence::new([("x", (Expr::delayed(0, 1) + 1) | (Expr::delayed(0, 3) + 7))])?;
/// assert_eq!(line.cycle_time(&Budget::default())?.cycle_time(), [Rational::new(7, 3)]);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Recurrence {
    names: Vec<String>,
    equations: Vec<Expr>,
    /// The variables, each after those whose present value it reads.
    #[cfg_attr(feature = "serde", serde(skip))]
    order: Vec<usize>,
}

/// The variables in an order in which they can be computed, or some that each need the next.
pub(crate) fn evaluation_order(equations: &[Expr]) -> Result<Vec<usize>, Vec<usize>> {
    let present = |(reader, expr): (usize, &Expr)| -> Vec<(usize, usize)> {
        expr.variables()
            .filter(|&(_, delay)| delay == 0)
            .map(|(index, _)| (reader, index))
            .collect()
    };
    let needs: Vec<(usize, usize)> = equations.iter().enumerate().flat_map(present).collect();
    let adjacency = Adjacency::new(equations.len(), needs.iter().copied());
    if let Some(cycle) = adjacency.any_cycle() {
        return Err(cycle.into_iter().map(|arc| needs[arc].0).collect());
    }
    let components = Components::of(&adjacency);
    Ok((0..components.count()).rev().flat_map(|component| components.members(component)).collect())
}

impl Recurrence {
    /// One (name, term) for each variable, in the order of their indices.
    ///
    /// # Errors
    /// On a variable that has no equation, and on one that needs its own present value.
    pub fn new(equations: impl IntoIterator<Item = (impl Into<String>, Expr)>) -> Result<Self> {
        let (names, equations): (Vec<String>, Vec<Expr>) =
            equations.into_iter().map(|(name, expr)| (name.into(), expr)).unzip();
        if let Some((index, _)) =
            equations.iter().flat_map(Expr::variables).find(|&(index, _)| index >= names.len())
        {
            return Err(Error::Invalid(format!("the variable {index} has no equation")));
        }
        let order = evaluation_order(&equations).map_err(|cycle| {
            let chain: Vec<String> = cycle
                .iter()
                .chain(&cycle[..1])
                .take(12)
                .map(|&index| format!("{}(k)", names[index]))
                .collect();
            Error::Invalid(format!(
                "`{}` needs its own value: {}; a circuit needs a delay",
                names[cycle[0]],
                chain.join(" needs ")
            ))
        })?;
        Ok(Self { names, equations, order })
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The right-hand side of each equation.
    pub fn equations(&self) -> &[Expr] {
        &self.equations
    }

    /// The exact growth per step of each variable; see [`MinMaxFunction::cycle_time`]. A long delay
    /// costs no more than a short one.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn cycle_time(&self, budget: &Budget) -> Result<AffineRegime> {
        budget.run(|| AffineRegime::of(&Gates::of(&self.equations), budget))
    }

    /// Checks, without the solver, that `regime` is an ultimately affine regime of these equations.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, regime: &AffineRegime) -> Result<()> {
        regime.check(&Gates::of(&self.equations))
    }

    /// The same dynamics as X(k) = f(X(k−1)). X starts with the variables. Then come, for each
    /// variable in turn, its values 1, 2, … steps back, as far as its delays above 1 need them.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn to_function(&self, budget: &Budget) -> Result<MinMaxFunction> {
        budget.run(|| {
            let n = self.names.len();
            let mut memory = vec![0; n];
            for (index, delay) in self.equations.iter().flat_map(Expr::variables) {
                memory[index] = memory[index].max((delay as usize).saturating_sub(1));
            }
            let mut firsts = vec![n];
            for (index, &length) in memory.iter().enumerate() {
                firsts.push(firsts[index].saturating_add(length));
            }
            budget.check_size(firsts[n])?;
            let past = |index: usize, delay: usize| {
                Source::argument(if delay == 1 { index } else { firsts[index] + delay - 2 })
            };

            let (mut gates, mut outputs) = (Gates::default(), vec![0; n]);
            for &index in &self.order {
                let source = |other: usize, delay: u32| {
                    if delay == 0 {
                        Source::Gate(outputs[other])
                    } else {
                        past(other, delay as usize)
                    }
                };
                outputs[index] = gates.append(&Gates::of([&self.equations[index]]), source)[0];
            }
            for (index, &length) in memory.iter().enumerate() {
                outputs
                    .extend((1..=length).map(|back| gates.push(true, [past(index, back).into()])));
            }
            gates.outputs = outputs;
            Ok(MinMaxFunction { inputs: firsts[n], gates })
        })
    }
}
