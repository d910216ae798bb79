//! Terms and recurrences from serde, checked as they are read.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::Recurrence;
use super::expr::{Expr, Token};

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Expr")]
        struct Postfix(Vec<Token>);

        let mut terms: Vec<Self> = Vec::new();
        let malformed = || Z::Error::custom("the tokens are not one term in postfix order");
        for token in Postfix::deserialize(deserializer)?.0 {
            let term = match token {
                Token::Variable { index, delay } => Self::delayed(index, delay),
                Token::Add(constant) => terms.pop().ok_or_else(malformed)? + constant,
                Token::Extreme { is_max, count } => {
                    let first = terms.len().checked_sub(count).ok_or_else(malformed)?;
                    Self::extreme(is_max, terms.drain(first..))
                }
            };
            terms.push(term);
        }
        terms.pop().filter(|_| terms.is_empty()).ok_or_else(malformed)
    }
}

impl<'de> Deserialize<'de> for Recurrence {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Recurrence")]
        struct Stored {
            names: Vec<String>,
            equations: Vec<Expr>,
        }

        let Stored { names, equations } = Stored::deserialize(deserializer)?;
        if names.len() != equations.len() {
            return Err(Z::Error::custom("each name needs one equation"));
        }
        Self::new(names.into_iter().zip(equations)).map_err(Z::Error::custom)
    }
}
