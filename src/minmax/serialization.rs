//! Terms, functions and recurrences under serde, checked as they are read.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::expr::{Expr, Token};
use super::{Gates, MinMaxFunction, Recurrence, Source, Term};

/// The expression graph as it is, since written out as terms it can be exponentially larger.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Gates")]
struct StoredGates<T> {
    gates: Vec<Gate<T>>,
    outputs: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct Gate<T> {
    is_max: bool,
    terms: T,
}

impl Serialize for Gates {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let gate =
            |index| Gate { is_max: self.is_max[index], terms: &self.terms[self.span(index)] };
        StoredGates { gates: (0..self.count()).map(gate).collect(), outputs: self.outputs.clone() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Gates {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let stored = StoredGates::<Vec<Term>>::deserialize(deserializer)?;
        let mut gates = Self::default();
        for (index, Gate { is_max, terms }) in stored.gates.into_iter().enumerate() {
            let is_sound = |term: &Term| {
                term.weight.is_finite()
                    && !matches!(term.source, Source::Gate(read) if read >= index)
            };
            if !terms.iter().all(is_sound) {
                return Err(Z::Error::custom(format!(
                    "gate {index} must have finite weights, and read only the gates before it"
                )));
            }
            gates.push(is_max, terms);
        }
        if let Some(gate) = stored.outputs.iter().find(|&&gate| gate >= gates.count()) {
            return Err(Z::Error::custom(format!("there is no gate {gate}")));
        }
        gates.outputs = stored.outputs;
        Ok(gates)
    }
}

impl<'de> Deserialize<'de> for MinMaxFunction {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "MinMaxFunction")]
        struct Stored {
            inputs: usize,
            gates: Gates,
        }

        let Stored { inputs, gates } = Stored::deserialize(deserializer)?;
        u32::try_from(inputs).map_err(Z::Error::custom)?;
        Self::checked(inputs, gates).map_err(Z::Error::custom)
    }
}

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
