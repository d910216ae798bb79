//! The lexer for expressions of series: words, signs, and powers of γ and δ.

use crate::{Error, Rational, Result};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::series) enum Token {
    Gamma(Rational),
    Delta(Rational),
    /// One of [`WORDS`], in its plain spelling.
    Word(&'static str),
    /// One of `+ & \ / . * ( ) ,`.
    Sign(char),
}

/// No word stands before a longer one that starts with it.
const WORDS: [(&str, &str); 11] = [
    ("hadamard_dual_residual", "hadamard_dual_residual"),
    ("hadamard_residual", "hadamard_residual"),
    ("hadamard", "hadamard"),
    ("causal", "causal"),
    ("epsilon", "eps"),
    ("eps", "eps"),
    ("ε", "eps"),
    ("top", "top"),
    ("⊤", "top"),
    ("H", "H"),
    ("e", "e"),
];

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const PLAIN: &str = "0123456789-";

pub(super) fn fault(column: usize, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("column {column}: {cause}"))
}

/// Each with its column, from 1.
pub(in crate::series) fn tokens(text: &str) -> Result<Vec<(Token, usize)>> {
    let (mut rest, mut column, mut all) = (text, 1, Vec::new());
    while let Some(first) = rest.chars().next() {
        let mut after = &rest[first.len_utf8()..];
        if !first.is_whitespace() {
            let token;
            (token, after) = next(first, rest).map_err(|cause| fault(column, cause))?;
            all.push((token, column));
        }
        column += rest[..rest.len() - after.len()].chars().count();
        rest = after;
    }
    Ok(all)
}

/// The token at the start of `text`, and what follows it.
fn next(first: char, text: &str) -> Result<(Token, &str), String> {
    let starts = |names: [&str; 3]| names.iter().find_map(|name| text.strip_prefix(name));
    if let Some(rest) = starts(["gamma", "g", "γ"]) {
        let (events, rest) = exponent(rest)?;
        if events.is_finite() && !events.is_integer() {
            return Err(format!("the exponent of g counts events, so it cannot be {events:#}"));
        }
        return Ok((Token::Gamma(events), rest));
    } else if let Some(rest) = starts(["delta", "d", "δ"]) {
        return exponent(rest).map(|(time, rest)| (Token::Delta(time), rest));
    } else if let Some((typed, word)) = WORDS.iter().find(|(typed, _)| text.starts_with(typed)) {
        return Ok((Token::Word(word), &text[typed.len()..]));
    }
    let sign = match first {
        '+' | '&' | '\\' | '/' | '.' | '*' | '(' | ')' | ',' => first,
        '⊕' => '+',
        '∧' => '&',
        '⊗' | '·' => '.',
        '∗' => '*',
        '[' => '(',
        ']' => ')',
        '^' => return Err("only g and d take an exponent; the star is a plain `*`".into()),
        '0'..='9' | '-' => return Err("a number can only be an exponent, as in `g^2 d^-3`".into()),
        _ => {
            return Err(format!(
                "`{}` has no meaning in a series, such as `d^4 (g^2 d^3)*`",
                first.escape_debug()
            ));
        }
    };
    Ok((Token::Sign(sign), &text[first.len_utf8()..]))
}

/// As `^3`, `^(1/3)`, `^{-2}`, `3` or `³`. It is 1 if there is none.
fn exponent(text: &str) -> Result<(Rational, &str), String> {
    let lowered = |character: char| {
        RAISED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == character).map(|pair| pair.1)
    };
    let after_raised = text.trim_start_matches(|character| lowered(character).is_some());
    let marked = text.trim_start().strip_prefix('^').map(str::trim_start);
    let (number, rest): (String, &str) = match marked {
        _ if after_raised.len() < text.len() => {
            (text.chars().map_while(lowered).collect(), after_raised)
        }
        Some(bracketed) if bracketed.starts_with(['(', '{']) => {
            let closing = if bracketed.starts_with('(') { ')' } else { '}' };
            let parts = bracketed[1..].split_once(closing);
            let (inside, rest) =
                parts.ok_or_else(|| format!("the exponent lacks its closing `{closing}`"))?;
            (inside.trim().to_owned(), rest)
        }
        after_caret => {
            match after_caret
                .unwrap_or(text)
                .split_at(number_length(after_caret.unwrap_or(text), after_caret.is_some()))
            {
                ("", _) if after_caret.is_some() => {
                    return Err("a number or `inf` must follow `^`".into());
                }
                ("", rest) => return Ok((Rational::ONE, rest)),
                (number, rest) => (number.to_owned(), rest),
            }
        }
    };
    let number = number.replace('−', "-").replace('∞', "inf");
    Ok((number.parse().map_err(|error| format!("in the exponent, {error}"))?, rest))
}

/// The bytes of the number at the start. A point or a slash belongs to it only before a digit.
fn number_length(text: &str, may_have_plus: bool) -> usize {
    let unsigned = text.strip_prefix(|character| {
        matches!(character, '-' | '−') || (character == '+' && may_have_plus)
    });
    let unsigned = unsigned.unwrap_or(text);
    let is_digit = |character: char| character.is_ascii_digit();
    let mut rest = unsigned.trim_start_matches(is_digit);
    if rest.len() == unsigned.len() {
        let infinite = ["inf", "∞"].iter().find_map(|word| unsigned.strip_prefix(word));
        return infinite.map_or(0, |rest| text.len() - rest.len());
    }
    if let Some(fraction) =
        rest.strip_prefix(['.', '/']).filter(|digits| digits.starts_with(is_digit))
    {
        rest = fraction.trim_start_matches(is_digit);
    }
    text.len() - rest.len()
}
