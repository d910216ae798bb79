//! Parses the lines of an `.eq` file into lower and upper bounds on variables.

use std::borrow::Cow;
use std::collections::HashMap;

use super::lexer::{Lexeme, Lexer};
use crate::Rational;
use crate::format::common::error::{Fault, offset_of};
use crate::format::common::names::plain;
use crate::format::common::{limits, words};
use crate::minmax::Expr;

/// One line: bounds on a variable at step k. An equation has the same term as both.
pub(super) struct Line {
    pub(super) offset: usize,
    pub(super) variable: usize,
    pub(super) lower: Option<Expr>,
    pub(super) upper: Option<Expr>,
}

/// A variable's name, and the offset of its first mention.
type Mention<'a> = (&'a str, usize);

/// The variables of a file, and its lines. Variables
/// that have a line come first, in that order.
pub(super) fn parse(text: &str) -> Result<(Vec<Mention<'_>>, Vec<Line>), Fault> {
    let mut parser = Parser { text, names: Vec::new(), indices: HashMap::new() };
    let mut lines = Vec::new();
    for line in text.split('\n') {
        let mut lexer = Lexer::new(text, line)?;
        if lexer.next != Lexeme::End {
            lines.push(parser.line(&mut lexer)?);
        }
    }
    if lines.is_empty() {
        return Err(Fault::whole("the file is empty but for comments"));
    }
    let (mut names, mut ranks) = (Vec::new(), vec![usize::MAX; parser.names.len()]);
    for index in lines.iter().map(|line| line.variable).chain(0..ranks.len()) {
        if ranks[index] == usize::MAX {
            ranks[index] = names.len();
            names.push(parser.names[index]);
        }
    }
    let rename =
        |bound: Option<Expr>| bound.map(|expr| expr.rename(|index, delay| (ranks[index], delay)));
    let lines = lines.into_iter().map(|line| Line {
        variable: ranks[line.variable],
        lower: rename(line.lower),
        upper: rename(line.upper),
        ..line
    });
    Ok((names, lines.collect()))
}

/// While a line is read, step k has this delay, which leaves room for k + 1.
const NOW: u32 = 2 * limits::DELAY;

struct Parser<'a> {
    text: &'a str,
    names: Vec<Mention<'a>>,
    indices: HashMap<Cow<'a, str>, usize>,
}

/// One side of a relation.
struct Side {
    expr: Expr,
    /// (variable, delay, constant), if it is no more than that.
    plain: Option<(usize, u32, Rational)>,
}

impl<'a> Parser<'a> {
    fn line(&mut self, lexer: &mut Lexer<'a>) -> Result<Line, Fault> {
        let offset = offset_of(self.text, lexer.piece);
        let (mut sides, mut relations) = (vec![self.sum(lexer, 0)?], Vec::new());
        while let Lexeme::Mark(relation @ ('=' | '≤' | '≥')) = lexer.next {
            lexer.advance()?;
            relations.push(relation);
            sides.push(self.sum(lexer, 0)?);
        }
        if relations.is_empty() || lexer.next != Lexeme::End {
            return Err(lexer.expected(if relations.is_empty() {
                "=, <= or >="
            } else {
                "the end of the line"
            }));
        }
        let malformed = || {
            Fault::at(
                offset,
                "a line must read `x(k) = term`, `term <= x(k) <= term`, or one half of that",
            )
        };
        let is_latest = |side: &Side, other: &Side| {
            side.plain
                .as_ref()
                .is_some_and(|plain| other.expr.variables().all(|(_, delay)| delay >= plain.1))
        };
        let subject = match relations[..] {
            ['=' | '≤' | '≥'] => usize::from(
                sides[0].plain.is_none()
                    || (!is_latest(&sides[0], &sides[1]) && is_latest(&sides[1], &sides[0])),
            ),
            ['≤', '≤'] | ['≥', '≥'] => 1,
            _ => return Err(malformed()),
        };
        let (variable, now, constant) = sides[subject].plain.take().ok_or_else(malformed)?;
        let mut line = Line { offset, variable, lower: None, upper: None };
        for (position, side) in
            sides.into_iter().enumerate().filter(|&(position, _)| position != subject)
        {
            if let Some((later, _)) = side.expr.variables().find(|&(_, delay)| delay < now) {
                let (name, later) = (self.names[variable].0, self.names[later].0);
                return Err(Fault::at(
                    offset,
                    format!(
                        "`{name}` depends on a later step of `{later}`; put the latest step on its own"
                    ),
                ));
            }
            let bound = side.expr.rename(|index, delay| (index, delay - now)) - constant.clone();
            match (relations[0], position < subject) {
                ('=', _) => (line.lower, line.upper) = (Some(bound.clone()), Some(bound)),
                ('≤', true) | ('≥', false) => line.lower = Some(bound),
                _ => line.upper = Some(bound),
            }
        }
        Ok(line)
    }

    /// Constants, and one term that is not.
    fn sum(&mut self, lexer: &mut Lexer<'a>, depth: usize) -> Result<Side, Fault> {
        if depth > limits::NESTING {
            return Err(
                lexer.fault(format!("terms nest too deep: the limit is {}", limits::NESTING))
            );
        }
        let (start, mut term, mut constant) = (lexer.piece, None, Rational::ZERO);
        loop {
            let mut is_negative = false;
            while matches!(lexer.next, Lexeme::Mark('+' | '-')) {
                is_negative ^= lexer.next == Lexeme::Mark('-');
                lexer.advance()?;
            }
            if let Some(value) = number(lexer)? {
                let value = if is_negative { -value } else { value };
                constant = num_traits::CheckedAdd::checked_add(&constant, &value)
                    .ok_or_else(|| lexer.fault("inf - inf is undefined"))?;
            } else if is_negative || term.is_some() {
                return Err(lexer.expected(
                    "a constant, since a term can be neither subtracted nor added to another",
                ));
            } else {
                term = Some(self.term(lexer, depth)?);
            }
            if !matches!(lexer.next, Lexeme::Mark('+' | '-')) {
                break;
            }
        }
        match term {
            Some(Side { expr, plain }) => Ok(Side {
                plain: plain
                    .filter(|_| constant.is_finite())
                    .map(|(index, delay, weight)| (index, delay, weight + &constant)),
                expr: expr + constant,
            }),
            None if !constant.is_finite() => {
                Ok(Side { expr: Expr::extreme(constant.is_negative(), []), plain: None })
            }
            None => Err(Fault::on(
                self.text,
                start,
                "a constant cannot stand alone; add it to a variable, as in x(k-1) + 3",
            )),
        }
    }

    fn term(&mut self, lexer: &mut Lexer<'a>, depth: usize) -> Result<Side, Fault> {
        let side = match lexer.next {
            Lexeme::Mark('(') => {
                lexer.advance()?;
                self.sum(lexer, depth + 1)?
            }
            Lexeme::Name(name) => {
                lexer.advance()?;
                if !lexer.take('(')? {
                    return Err(lexer.expected("`(`, as in x(k-1) or max(…)"));
                }
                match ["min", "max"].iter().position(|word| word.eq_ignore_ascii_case(name)) {
                    Some(kind) => {
                        let mut terms = vec![self.sum(lexer, depth + 1)?.expr];
                        while lexer.take(',')? {
                            terms.push(self.sum(lexer, depth + 1)?.expr);
                        }
                        Side { expr: Expr::extreme(kind == 1, terms), plain: None }
                    }
                    None => self.variable(name, step(lexer)?),
                }
            }
            _ => return Err(lexer.expected("a variable, min or max")),
        };
        if lexer.take(')')? { Ok(side) } else { Err(lexer.expected("`)`")) }
    }

    fn variable(&mut self, name: &'a str, delay: u32) -> Side {
        let index = *self.indices.entry(plain(name)).or_insert(self.names.len());
        if index == self.names.len() {
            self.names.push((name, offset_of(self.text, name)));
        }
        Side { expr: Expr::delayed(index, delay), plain: Some((index, delay, Rational::ZERO)) }
    }
}

/// Takes a constant, if one is next. It may be signed and in brackets, as in `x(k) + (-3)`.
fn number(lexer: &mut Lexer<'_>) -> Result<Option<Rational>, Fault> {
    if lexer.next == Lexeme::Mark('(') {
        let mut inner = lexer.clone();
        inner.advance()?;
        let sign = Rational::from(if inner.take('-')? { -1 } else { 1 });
        let value = if inner.next == Lexeme::Mark('(') { None } else { number(&mut inner)? };
        if value.is_none() || !inner.take(')')? {
            return Ok(None);
        }
        *lexer = inner;
        return Ok(value.map(|value| value * sign));
    }
    let value = match lexer.next {
        Lexeme::Number(digits) => digits.parse().map_err(|error| lexer.fault(error))?,
        Lexeme::Name(word) if word == "ε" || word.eq_ignore_ascii_case("eps") => {
            Rational::NEG_INFINITY
        }
        Lexeme::Name(word)
            if ["inf", "infinity", "nan"].iter().any(|name| name.eq_ignore_ascii_case(word)) =>
        {
            word.parse().map_err(|error| lexer.fault(error))?
        }
        _ => return Ok(None),
    };
    lexer.advance()?;
    Ok(Some(value))
}

/// `k`, `k-2` or `k+1`, as a delay from [`NOW`].
fn step(lexer: &mut Lexer<'_>) -> Result<u32, Fault> {
    if !matches!(lexer.next, Lexeme::Name("k" | "K" | "n" | "t")) {
        return Err(lexer.expected("a step such as k or k-1"));
    }
    lexer.advance()?;
    let is_past = lexer.take('-')?;
    if !is_past && !lexer.take('+')? {
        return Ok(NOW);
    }
    let Lexeme::Number(digits) = lexer.next else {
        return Err(lexer.expected("a number of steps"));
    };
    let steps = words::count(digits, "a delay").map_err(|message| lexer.fault(message))?;
    if steps > u64::from(limits::DELAY) {
        return Err(lexer.fault(format!("the delay is too large: the limit is {}", limits::DELAY)));
    }
    lexer.advance()?;
    Ok(if is_past { NOW + steps as u32 } else { NOW - steps as u32 })
}
