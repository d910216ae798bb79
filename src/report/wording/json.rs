//! The parts that all JSON objects share. An exact number is a string, as `Rational` writes itself.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use crate::{Interval, Rational};

/// The text of one JSON object.
pub(in crate::report) struct Json(String);

impl Json {
    pub(in crate::report) fn empty() -> Self {
        Self("{}".to_owned())
    }

    /// `object` is a struct or a map.
    pub(in crate::report) fn of(object: &impl Serialize) -> Self {
        Self(text_of(object))
    }

    /// Adds a key at the end.
    pub(in crate::report) fn with(self, key: &str, value: &impl Serialize) -> Self {
        self.with_text(key, &text_of(value))
    }

    /// Adds an object under a key.
    pub(in crate::report) fn with_object(self, key: &str, object: &Self) -> Self {
        self.with_text(key, &object.0)
    }

    fn with_text(mut self, key: &str, value: &str) -> Self {
        self.0.pop();
        let comma = if self.0 == "{" { "" } else { "," };
        self.0.extend([comma, &text_of(&key), ":", value, "}"]);
        self
    }

    pub(in crate::report) fn into_text(self) -> String {
        self.0
    }
}

fn text_of(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}

/// An object whose keys are the model's names, in the model's order.
pub(in crate::report) struct ByName<'a, V>(Vec<(Cow<'a, str>, V)>);

impl<'a, V> ByName<'a, V> {
    pub(in crate::report) fn new(
        names: impl IntoIterator<Item = impl Into<Cow<'a, str>>>,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        Self(names.into_iter().map(Into::into).zip(values).collect())
    }
}

impl<V: Serialize> Serialize for ByName<'_, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// An exact number for each name.
pub(in crate::report) type Numbers<'a> = ByName<'a, &'a Rational>;

/// A list of dates for each name.
pub(in crate::report) type Dates<'a> = ByName<'a, &'a [Rational]>;

/// `[low, high]`.
pub(in crate::report) fn ends(range: &Interval) -> [Rational; 2] {
    [range.low().clone(), range.high().clone()]
}

/// Indices as the numbers that files and people use.
pub(in crate::report) fn from_one(indices: &[usize]) -> Vec<usize> {
    indices.iter().map(|index| index + 1).collect()
}
