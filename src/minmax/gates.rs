//! The expression graph of a min-max function: an acyclic circuit of min and max gates.
//!
//! A gate is the min or the max of its terms, and a term is a variable or an earlier gate, plus a
//! constant. Composition shares gates, so sizes only ever add.

use std::ops::Range;

use super::expr::{Expr, Token};
use crate::Rational;

/// Gates in an order in which each reads only variables and earlier gates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Gates {
    pub(crate) is_max: Vec<bool>,
    ends: Vec<usize>,
    pub(crate) terms: Vec<Term>,
    /// The gate of each output.
    pub(crate) outputs: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Term {
    pub(crate) source: Source,
    pub(crate) weight: Rational,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Source {
    Gate(usize),
    Variable { index: usize, delay: u32 },
}

impl From<Source> for Term {
    fn from(source: Source) -> Self {
        Self { source, weight: Rational::ZERO }
    }
}

impl Source {
    pub(crate) fn argument(index: usize) -> Self {
        Self::Variable { index, delay: 1 }
    }
}

impl Gates {
    pub(crate) fn of<'a>(outputs: impl IntoIterator<Item = &'a Expr>) -> Self {
        let (mut gates, mut stack) = (Self::default(), Vec::<Term>::new());
        for expr in outputs {
            for token in &expr.0 {
                match token {
                    &Token::Variable { index, delay } => {
                        stack.push(Source::Variable { index, delay }.into())
                    }
                    Token::Add(constant) => {
                        stack.last_mut().expect("a constant follows a term").weight += constant
                    }
                    &Token::Extreme { is_max, count } => {
                        let gate = gates.push(is_max, stack.drain(stack.len() - count..));
                        stack.push(Source::Gate(gate).into());
                    }
                }
            }
            let output = match stack.pop().expect("a term has a value") {
                Term { source: Source::Gate(gate), weight } if weight == Rational::ZERO => gate,
                term => gates.push(true, [term]),
            };
            gates.outputs.push(output);
        }
        gates
    }

    pub(crate) fn push(&mut self, is_max: bool, terms: impl IntoIterator<Item = Term>) -> usize {
        self.terms.extend(terms);
        self.is_max.push(is_max);
        self.ends.push(self.terms.len());
        self.ends.len() - 1
    }

    pub(crate) fn count(&self) -> usize {
        self.ends.len()
    }

    /// The positions of a gate's terms.
    pub(crate) fn span(&self, gate: usize) -> Range<usize> {
        gate.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[gate]
    }

    /// Copies the gates of `other`, with its variables replaced, and returns where its outputs went.
    pub(crate) fn append(
        &mut self,
        other: &Self,
        replace: impl Fn(usize, u32) -> Source,
    ) -> Vec<usize> {
        let shift = self.count();
        for gate in 0..other.count() {
            let terms = other.terms[other.span(gate)].iter().map(|term| {
                let source = match term.source {
                    Source::Gate(gate) => Source::Gate(gate + shift),
                    Source::Variable { index, delay } => replace(index, delay),
                };
                Term { source, weight: term.weight.clone() }
            });
            self.push(other.is_max[gate], terms);
        }
        other.outputs.iter().map(|gate| gate + shift).collect()
    }

    /// Every gate over any ordered values. `empty(is_max)` is the value of a gate without terms.
    pub(super) fn evaluate<V: Clone + Ord>(
        &self,
        variable: impl Fn(usize, u32) -> V,
        add: impl Fn(V, &Rational) -> V,
        empty: impl Fn(bool) -> V,
    ) -> Vec<V> {
        let mut values: Vec<V> = Vec::with_capacity(self.count());
        for (gate, &is_max) in self.is_max.iter().enumerate() {
            let terms = self.terms[self.span(gate)].iter().map(|term| match term.source {
                Source::Gate(gate) => add(values[gate].clone(), &term.weight),
                Source::Variable { index, delay } => add(variable(index, delay), &term.weight),
            });
            values.push(
                if is_max { terms.max() } else { terms.min() }.unwrap_or_else(|| empty(is_max)),
            );
        }
        values
    }

    pub(super) fn at_outputs<V: Clone>(&self, values: &[V]) -> Vec<V> {
        self.outputs.iter().map(|&gate| values[gate].clone()).collect()
    }

    /// The outputs at numbers, which may be infinite.
    pub(crate) fn at(&self, variable: impl Fn(usize, u32) -> Rational) -> Vec<Rational> {
        self.at_outputs(&self.all_at(variable))
    }

    /// Every gate at numbers.
    pub(crate) fn all_at(&self, variable: impl Fn(usize, u32) -> Rational) -> Vec<Rational> {
        self.evaluate(variable, |value, weight| value + weight, neutral)
    }

    /// The (index, delay) of each variable, as often as it is read.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.terms.iter().filter_map(|term| match term.source {
            Source::Variable { index, delay } => Some((index, delay)),
            Source::Gate(_) => None,
        })
    }

    /// The gates of x ↦ −f(−x).
    pub(super) fn dual(&self) -> Self {
        let mut dual = self.clone();
        dual.is_max.iter_mut().for_each(|is_max| *is_max = !*is_max);
        dual.terms.iter_mut().for_each(|term| term.weight = -&term.weight);
        dual
    }

    /// The gate that a term reads when the outputs are fed back as the variables, and the delay.
    pub(super) fn target(&self, term: usize) -> (usize, u32) {
        match self.terms[term].source {
            Source::Gate(gate) => (gate, 0),
            Source::Variable { index, delay } => (self.outputs[index], delay),
        }
    }
}

/// The maximum or the minimum of nothing.
pub(super) fn neutral(is_max: bool) -> Rational {
    if is_max { Rational::NEG_INFINITY } else { Rational::INFINITY }
}
