//! Closed intervals of exact numbers.

use std::fmt;

use crate::{Number, Rational};

/// A closed interval that is never empty, such as a time window. An end may be infinite.
///
/// ```
/// use dioid::{Interval, Rational};
/// let window = Interval::new(2, Rational::INFINITY).unwrap();
/// assert!(window.contains(&Rational::from(7)));
/// assert_eq!(window.to_string(), "[2, inf]");
/// assert_eq!(Interval::new(5, 2), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    low: Rational,
    high: Rational,
}

impl Interval {
    /// The numbers from `low` to `high`, unless there is no finite one.
    pub fn new(low: impl Number, high: impl Number) -> Option<Self> {
        let (low, high) = (low.to_decimal().ok()?, high.to_decimal().ok()?);
        (low < high || (low == high && low.is_finite())).then_some(Self { low, high })
    }

    /// The lower end.
    pub fn low(&self) -> &Rational {
        &self.low
    }

    /// The upper end.
    pub fn high(&self) -> &Rational {
        &self.high
    }

    /// Whether `value` lies between the ends or on one.
    pub fn contains(&self, value: &Rational) -> bool {
        self.low <= *value && *value <= self.high
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        self.low.fmt(f)?;
        f.write_str(", ")?;
        self.high.fmt(f)?;
        f.write_str("]")
    }
}

/// The pair of its ends.
#[cfg(feature = "serde")]
impl serde::Serialize for Interval {
    fn serialize<Z: serde::Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        (&self.low, &self.high).serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Interval {
    fn deserialize<Z: serde::Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let (low, high) = <(Rational, Rational)>::deserialize(deserializer)?;
        Self::new(low, high).ok_or_else(|| serde::de::Error::custom("the interval is empty"))
    }
}
