//! Min-max expressions: variables, added constants, min and max, kept in postfix order.

use std::ops::{Add, BitAnd, BitOr, Sub};

use crate::error::or_panic;
use crate::{Number, Rational};

/// A term of variables, added constants, min and max.
///
/// `e + c` and `e - c` add a constant, `a | b` or `a.max(b)` is the maximum, and `a & b` or
/// `a.min(b)` the minimum. Any depth of nesting is fine: nothing recurses on a term.
///
/// ```
/// use dioid::minmax::Expr;
/// let (x, y) = (Expr::variable(0), Expr::variable(1));
/// let term = (x + 7) & ((y.clone() + 2.5) | (y - 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Expr(pub(crate) Vec<Token>);

/// A term is kept in postfix order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Token {
    Variable {
        index: usize,
        delay: u32,
    },
    Add(Rational),
    /// Of the last `count` values. The maximum of none is −∞, and the minimum of none +∞.
    Extreme {
        is_max: bool,
        count: usize,
    },
}

impl Expr {
    /// The argument xᵢ of a function; in a recurrence, xᵢ(k − 1).
    pub fn variable(index: usize) -> Self {
        Self::delayed(index, 1)
    }

    /// xᵢ(k − `delay`), for a recurrence or an interval system.
    pub fn delayed(index: usize, delay: u32) -> Self {
        Self(vec![Token::Variable { index, delay }])
    }

    /// The maximum of any number of terms; −∞ of none.
    pub fn max_of(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::extreme(true, terms)
    }

    /// The minimum of any number of terms; +∞ of none.
    pub fn min_of(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::extreme(false, terms)
    }

    /// The maximum of two terms.
    pub fn max(self, other: Self) -> Self {
        Self::max_of([self, other])
    }

    /// The minimum of two terms.
    pub fn min(self, other: Self) -> Self {
        Self::min_of([self, other])
    }

    pub(crate) fn extreme(is_max: bool, terms: impl IntoIterator<Item = Self>) -> Self {
        let (mut tokens, mut count) = (Vec::new(), 0);
        for Self(mut term) in terms {
            count += match term.pop_if(
                |last| matches!(last, Token::Extreme { is_max: same, .. } if *same == is_max),
            ) {
                Some(Token::Extreme { count, .. }) => count,
                _ => 1,
            };
            if tokens.is_empty() { tokens = term } else { tokens.append(&mut term) }
        }
        if count != 1 {
            tokens.push(Token::Extreme { is_max, count });
        }
        Self(tokens)
    }

    /// The (index, delay) of each variable, as often as it occurs.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.0.iter().filter_map(|token| match *token {
            Token::Variable { index, delay } => Some((index, delay)),
            _ => None,
        })
    }

    /// Replaces each (index, delay).
    #[cfg(feature = "formats")]
    pub(crate) fn rename(mut self, rename: impl Fn(usize, u32) -> (usize, u32)) -> Self {
        for token in &mut self.0 {
            if let Token::Variable { index, delay } = token {
                (*index, *delay) = rename(*index, *delay);
            }
        }
        self
    }
}

/// Adding an infinity makes the term that infinity. NaN panics.
impl<C: Number> Add<C> for Expr {
    type Output = Self;

    fn add(mut self, constant: C) -> Self {
        let constant = or_panic(constant.to_decimal());
        if !constant.is_finite() {
            return Self::extreme(constant.is_negative(), []);
        }
        match self.0.last_mut() {
            Some(Token::Add(sum)) => *sum += constant,
            _ if constant == Rational::ZERO => {}
            _ => self.0.push(Token::Add(constant)),
        }
        self
    }
}

impl<C: Number> Sub<C> for Expr {
    type Output = Self;

    fn sub(self, constant: C) -> Self {
        self.add(-or_panic(constant.to_decimal()))
    }
}

impl BitOr for Expr {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.max(other)
    }
}

impl BitAnd for Expr {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.min(other)
    }
}
