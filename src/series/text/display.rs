//! A series as text, which is also its stored form.

use std::fmt;
use std::str::FromStr;

use super::expression::Expression;
use crate::series::{Series, Term};
use crate::{Complete, Error, Rational, Result};

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |letter: char, exponent: &Rational| match format!("{exponent:#}") {
            _ if *exponent == Rational::ZERO => None,
            _ if *exponent == Rational::ONE => Some(letter.to_string()),
            text if text.contains('/') => Some(format!("{letter}^({text})")),
            text => Some(format!("{letter}^{text}")),
        };
        let powers =
            Vec::from_iter(power('g', &self.events).into_iter().chain(power('d', &self.time)));
        f.pad(&if powers.is_empty() { "e".to_owned() } else { powers.join(" ") })
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |terms: &[Term]| Vec::from_iter(terms.iter().map(Term::to_string));
        let mut parts = words(self.transient());
        parts.extend(self.period().map(|period| match self.pattern() {
            [only] if *only == Term::UNIT => format!("({period})*"),
            [only] => format!("{only} ({period})*"),
            several => format!("({}) ({period})*", words(several).join(" + ")),
        }));
        let text = match parts.join(" + ") {
            _ if self.is_top() => "top".to_owned(),
            text if text.is_empty() => "eps".to_owned(),
            text => text,
        };
        // A precision, which a matrix passes on to its entries, would cut the text.
        if f.precision().is_some() { f.write_str(&text) } else { f.pad(&text) }
    }
}

impl fmt::Debug for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Works out an expression, such as `d^4 (g^2 d^3)* + g5.d9` or `causal(γδ² \ (γδ³)*)`.
///
/// From tightest to loosest: `*` after what it repeats; juxtaposition or `.`; `\` and `/`; `&`; `+`.
/// The words are `e`, `eps`, `top`, `causal(a)`, and `hadamard(a, b)` with `hadamard_residual` and
/// `hadamard_dual_residual`. An error names its column.
impl FromStr for Series {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Expression::parse(text)?.value(None)
    }
}

/// Its text.
#[cfg(feature = "serde")]
impl serde::Serialize for Series {
    fn serialize<Z: serde::Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Series {
    fn deserialize<Z: serde::Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
