//! The cycle time of a min-max function, its certificate (an ultimately affine regime), and the checker.

use super::arena::Solution;
use super::game;
use super::gates::{Gates, Source, neutral};
use crate::error::confirm;
use crate::{Budget, Error, Rational, Result};

/// An ultimately affine regime (η, v): x(k) = v + kη satisfies the recurrence for all large k.
///
/// η is then the cycle time, the limit of x(k)/k from every finite start.
///
/// ```
/// # use dioid::minmax::{Expr, MinMaxFunction};
/// # use dioid::{Budget, Rational};
/// let f = MinMaxFunction::new(1, [(Expr::variable(0) + 2).min(Expr::variable(0) + 3.5)])?;
/// let regime = f.cycle_time(&Budget::default())?;
/// assert_eq!(regime.cycle_time(), [2.into()]);
/// f.verify(&regime)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct AffineRegime {
    cycle_time: Vec<Rational>,
    bias: Vec<Rational>,
    leads: Vec<Option<Lead>>,
    /// Both players' strategies: the term that each gate picks.
    choices: Vec<usize>,
}

/// The one term x(k − `delay`) + `weight` that a variable equals in the long run.
///
/// ```
/// # use dioid::minmax::{Expr, MinMaxFunction};
/// # use dioid::{Budget, Rational};
/// let f = MinMaxFunction::new(1, [(Expr::variable(0) + 2).min(Expr::variable(0) + 3.5)])?;
/// assert_eq!(f.cycle_time(&Budget::default())?.lead(0).unwrap().weight, 2.into());
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Lead {
    /// The index of the variable that is followed.
    pub variable: usize,
    /// The steps by which it is followed.
    pub delay: u32,
    /// The constant that is added.
    pub weight: Rational,
}

impl AffineRegime {
    pub(super) fn of(gates: &Gates, budget: &Budget) -> Result<Self> {
        let Solution { rates, biases, choices } = game::solve(gates, 0..0, budget)?;
        let mut leads: Vec<Option<Lead>> = Vec::with_capacity(choices.len());
        for &choice in &choices {
            leads.push(gates.terms.get(choice).and_then(|term| {
                match term.source {
                    Source::Variable { index, delay } => {
                        Some(Lead { variable: index, delay, weight: term.weight.clone() })
                    }
                    Source::Gate(gate) => leads[gate]
                        .as_ref()
                        .map(|lead| Lead { weight: &lead.weight + &term.weight, ..*lead }),
                }
            }));
        }
        let outputs = || gates.outputs.iter();
        Ok(Self {
            cycle_time: outputs().map(|&gate| rates[gate].clone()).collect(),
            bias: outputs().map(|&gate| biases[gate].clone()).collect(),
            leads: outputs().map(|&gate| leads[gate].clone()).collect(),
            choices,
        })
    }

    /// η. An entry is infinite if the variable itself becomes so, through an empty min or max.
    pub fn cycle_time(&self) -> &[Rational] {
        &self.cycle_time
    }

    /// v; 0 where η is infinite.
    pub fn bias(&self) -> &[Rational] {
        &self.bias
    }

    /// What a variable follows when both players keep to their strategies; `None` if its value is an
    /// infinite constant. Following the leads ends in a circuit whose ratio is the cycle time.
    ///
    /// # Panics
    /// If there is no such variable.
    pub fn lead(&self, variable: usize) -> Option<&Lead> {
        self.leads[variable].as_ref()
    }

    /// The gates with one player's choices fixed.
    pub(super) fn fix(&self, gates: &Gates, fixes_max: bool) -> Result<Gates> {
        let fits = |(gate, choice): (usize, &usize)| {
            gates.span(gate).is_empty() || gates.span(gate).contains(choice)
        };
        if self.choices.len() != gates.count() || !self.choices.iter().enumerate().all(fits) {
            return Err(Error::Invalid("the regime is that of another function".into()));
        }
        let mut fixed = Gates::default();
        for (gate, &is_max) in gates.is_max.iter().enumerate() {
            let kept =
                gates.span(gate).filter(|&term| is_max != fixes_max || term == self.choices[gate]);
            fixed.push(is_max, kept.map(|term| gates.terms[term].clone()));
        }
        fixed.outputs.clone_from(&gates.outputs);
        Ok(fixed)
    }

    /// Evaluates the gates on the germs v + kη, which compare by η first.
    pub(super) fn check(&self, gates: &Gates) -> Result<()> {
        confirm([self.bias.len(), self.cycle_time.len()] == [gates.outputs.len(); 2], || {
            "the regime has another number of variables".into()
        })?;
        let is_finite =
            |(rate, bias): (&Rational, &Rational)| !rate.is_finite() || bias.is_finite();
        confirm(self.cycle_time.iter().zip(&self.bias).all(is_finite), || {
            "a finite cycle time has an infinite bias".into()
        })?;
        let germ = |index: usize, delay: u32| {
            let rate = &self.cycle_time[index];
            (
                rate.clone(),
                if rate.is_finite() {
                    &self.bias[index] - rate * Rational::from(delay)
                } else {
                    Rational::ZERO
                },
            )
        };
        let add = |(rate, bias): (Rational, Rational), weight: &Rational| {
            let bias = if rate.is_finite() { bias + weight } else { bias };
            (rate, bias)
        };
        let outputs = gates
            .at_outputs(&gates.evaluate(germ, add, |is_max| (neutral(is_max), Rational::ZERO)));
        let stray =
            outputs.iter().enumerate().position(|(index, output)| *output != germ(index, 0));
        confirm(stray.is_none(), || {
            format!("variable {} does not keep the regime", stray.unwrap_or(0))
        })?;

        // A wrong ±∞ can pass that test, so each must also be shown to arise from finite values.
        let claimed: Vec<Rational> = self.cycle_time.iter().map(infinite_part).collect();
        let mut reached = vec![Rational::ZERO; claimed.len()];
        while reached != claimed {
            let next: Vec<Rational> =
                gates.at(|index, _| reached[index].clone()).iter().map(infinite_part).collect();
            confirm(next != reached, || "a finite variable is claimed to be infinite".into())?;
            reached = next;
        }
        Ok(())
    }
}

fn infinite_part(value: &Rational) -> Rational {
    if value.is_finite() { Rational::ZERO } else { value.clone() }
}
