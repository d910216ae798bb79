//! A recursive-descent parser for expressions of series, and their evaluation on a stack. The whole
//! text is parsed, into postfix order, before any of it is evaluated.

use super::tokens::{Token, fault, tokens};
use crate::series::Series;
use crate::series::operations::lattice::sum_of;
use crate::{Complete, Dioid, Rational, Residuated, Result};

/// Parentheses may nest this deep.
const DEPTH: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    /// Each operation after its operands, with its column.
    steps: Vec<(Step, usize)>,
    /// The column of a `*` that stands like a sign of multiplication.
    pub(crate) doubtful_star: Option<usize>,
}

#[derive(Clone, Debug)]
enum Step {
    Value(Series),
    /// `H`.
    Plant,
    Unary(fn(&Series) -> Result<Series>),
    Binary(fn(&Series, &Series) -> Result<Series>),
    DualResidual,
    /// Of this many operands.
    Sum(usize),
}

impl Expression {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let found = Self { steps: Vec::new(), doubtful_star: None };
        let end = text.chars().count() + 1;
        let mut parser = Parser { tokens: tokens(text)?, at: 0, end, depth: 0, found };
        parser.sum()?;
        match parser.peek() {
            None => Ok(parser.found),
            Some(Token::Sign(')')) => Err(fault(parser.column(), "this `)` closes no `(`")),
            Some(_) => Err(fault(
                parser.column(),
                "a `,` only parts a function's arguments; decimals take a point",
            )),
        }
    }

    /// `H` stands for `plant`. The current call's limits apply.
    pub(crate) fn value(&self, plant: Option<&Series>) -> Result<Series> {
        let mut stack: Vec<Series> = Vec::new();
        for (step, column) in &self.steps {
            let count = match step {
                Step::Value(_) | Step::Plant => 0,
                Step::Unary(_) => 1,
                Step::Binary(_) | Step::DualResidual => 2,
                Step::Sum(count) => *count,
            };
            let operands = stack.split_off(stack.len() - count);
            let missing = |cause: &str| fault(*column, cause);
            stack.push(match step {
                Step::Value(series) => series.clone(),
                Step::Plant => plant
                    .cloned()
                    .ok_or_else(|| missing("only a reference can name the plant `H`"))?,
                Step::Unary(operation) => operation(&operands[0])?,
                Step::Binary(operation) => operation(&operands[0], &operands[1])?,
                Step::DualResidual => {
                    operands[0].try_hadamard_dual_residual(&operands[1])?.ok_or_else(|| {
                        missing("there is no least solution: the factor's counter is infinite")
                    })?
                }
                Step::Sum(_) => sum_of(operands)?,
            });
        }
        Ok(stack.pop().unwrap_or_default())
    }
}

struct Parser {
    tokens: Vec<(Token, usize)>,
    at: usize,
    /// The column after the last.
    end: usize,
    depth: usize,
    found: Expression,
}

impl Parser {
    fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.at).map(|(token, _)| token)
    }

    fn column(&self) -> usize {
        self.tokens.get(self.at).map_or(self.end, |&(_, column)| column)
    }

    fn takes(&mut self, sign: char) -> bool {
        let is_next = self.peek() == Some(&Token::Sign(sign));
        self.at += usize::from(is_next);
        is_next
    }

    fn is_at_factor(&self) -> bool {
        self.peek().is_some_and(|token| !matches!(token, Token::Sign(sign) if *sign != '('))
    }

    fn emit(&mut self, step: Step) {
        self.found.steps.push((step, self.column()));
    }

    fn sum(&mut self) -> Result<()> {
        let mut count = 0;
        while count == 0 || self.takes('+') {
            self.meet()?;
            count += 1;
        }
        self.emit(Step::Sum(count));
        Ok(())
    }

    fn meet(&mut self) -> Result<()> {
        self.residual()?;
        while self.takes('&') {
            self.residual()?;
            self.emit(Step::Binary(Series::try_meet));
        }
        Ok(())
    }

    fn residual(&mut self) -> Result<()> {
        self.product()?;
        while let Some(sign) = ['\\', '/'].into_iter().find(|&sign| self.takes(sign)) {
            self.product()?;
            self.emit(Step::Binary(if sign == '/' {
                Series::try_residuate_right
            } else {
                Series::try_residuate_left
            }));
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        self.starred()?;
        while self.takes('.') || self.is_at_factor() {
            self.starred()?;
            self.emit(Step::Binary(Series::try_otimes));
        }
        Ok(())
    }

    fn starred(&mut self) -> Result<()> {
        let is_power = matches!(self.peek(), Some(Token::Gamma(_) | Token::Delta(_)));
        self.factor()?;
        let column = self.column();
        while self.takes('*') {
            self.emit(Step::Unary(Series::checked_star));
            if is_power {
                self.found.doubtful_star.get_or_insert(column);
            }
        }
        Ok(())
    }

    fn factor(&mut self) -> Result<()> {
        let (token, column) = (self.peek().cloned(), self.column());
        self.at += 1;
        let (step, arguments) = match token {
            Some(Token::Sign('(')) => return self.enclosed(column, 1),
            Some(Token::Gamma(events)) => (Step::Value(Series::of_term(events, Rational::ZERO)), 0),
            Some(Token::Delta(time)) => (Step::Value(Series::of_term(Rational::ZERO, time)), 0),
            Some(Token::Word("e")) => (Step::Value(Series::unit()), 0),
            Some(Token::Word("eps")) => (Step::Value(Series::epsilon()), 0),
            Some(Token::Word("top")) => (Step::Value(Series::top()), 0),
            Some(Token::Word("H")) => (Step::Plant, 0),
            Some(Token::Word("causal")) => (Step::Unary(Series::try_causal), 1),
            Some(Token::Word("hadamard")) => (Step::Binary(Series::try_hadamard), 2),
            Some(Token::Word("hadamard_residual")) => {
                (Step::Binary(Series::try_hadamard_residual), 2)
            }
            Some(Token::Word(_)) => (Step::DualResidual, 2),
            Some(Token::Sign(sign)) => {
                return Err(fault(column, format!("a series must stand before `{sign}`")));
            }
            None => return Err(fault(column, "the text ends where a series must stand")),
        };
        if arguments > 0 {
            let opening = self.column();
            if !self.takes('(') {
                return Err(fault(opening, "a `(` must follow the function's name"));
            }
            self.enclosed(opening, arguments)?;
        }
        self.found.steps.push((step, column));
        Ok(())
    }

    /// So many expressions, up to the `)` of the `(` in the column `opening`.
    fn enclosed(&mut self, opening: usize, count: usize) -> Result<()> {
        self.depth += 1;
        if self.depth > DEPTH {
            return Err(fault(opening, format!("parentheses nest more than {DEPTH} deep")));
        }
        for left in (0..count).rev() {
            self.sum()?;
            let sign = if left > 0 { ',' } else { ')' };
            if self.peek().is_none() {
                return Err(fault(opening, "this `(` is never closed by a `)`"));
            } else if !self.takes(sign) {
                return Err(fault(self.column(), format!("a `{sign}` must stand here")));
            }
        }
        self.depth -= 1;
        Ok(())
    }
}
