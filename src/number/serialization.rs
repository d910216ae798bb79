//! Numbers under serde. They are written as strings, since JSON has neither infinities nor
//! fractions, and are read from strings or from plain numbers.

use std::fmt;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Carrier, ParseNumberError, Rational};

impl Serialize for Rational {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        deserialize_number::<Self, Self, Z>(deserializer)
    }
}

/// Parses a `T` that holds a number of the carrier `C`.
pub(crate) fn deserialize_number<'de, T, C: Carrier, Z: Deserializer<'de>>(
    deserializer: Z,
) -> Result<T, Z::Error>
where
    T: std::str::FromStr<Err = ParseNumberError>,
{
    let text = if deserializer.is_human_readable() {
        deserializer.deserialize_any(Digits { is_exact: !C::ROUNDS })?
    } else {
        String::deserialize(deserializer)?
    };
    text.parse().map_err(Error::custom)
}

struct Digits {
    is_exact: bool,
}

macro_rules! as_text {
    ($($visit:ident: $Type:ty),*) => {$(
        fn $visit<E: Error>(self, value: $Type) -> Result<String, E> {
            Ok(value.to_string())
        }
    )*};
}

impl Visitor<'_> for Digits {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or a string such as \"1/3\" or \"-inf\"")
    }

    as_text!(visit_str: &str, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    fn visit_f64<E: Error>(self, value: f64) -> Result<String, E> {
        const WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        if self.is_exact && value.is_finite() && value.abs() > WHOLE {
            return Err(E::custom(format!("{value:e} may have lost digits; write it as a string")));
        }
        Ok(format!("{value:e}"))
    }
}
