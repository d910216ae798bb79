//! Systems and logs under serde, checked as they are read.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::model::link::Link;
use super::{IntervalSystem, Log, Origin, Side, Start};
use crate::Rational;
use crate::minmax::{Gates, Source, Term};

#[derive(Serialize, Deserialize)]
#[serde(rename = "IntervalSystem")]
struct Stored {
    names: Vec<String>,
    lower: Gates,
    upper: Gates,
}

impl IntervalSystem {
    fn is_of_terms(&self) -> bool {
        let is_plain = |link: &Link| match link.origin {
            Origin::Order => link.offset == Rational::ZERO,
            origin => origin == Origin::Equation,
        };
        self.places.is_empty()
            && !self.has_jitter()
            && self.round.is_plain()
            && self.links.iter().all(is_plain)
    }

    /// The bounds of one side, with an output for each variable.
    fn gates(&self, side: Side) -> Gates {
        if let Some(gates) = self.choices(side) {
            return gates.clone();
        }
        let mut terms = vec![Vec::new(); self.names.len()];
        for link in self.links[self.names.len()..].iter().filter(|link| link.side == side) {
            let source = Source::Variable { index: link.other, delay: link.delay as u32 };
            terms[link.variable].push(Term { source, weight: link.offset.clone() });
        }
        let mut gates = Gates::default();
        gates.outputs =
            terms.into_iter().map(|bounds| gates.push(side == Side::Lower, bounds)).collect();
        gates
    }
}

impl Serialize for IntervalSystem {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        if !self.is_of_terms() {
            return Err(ser::Error::custom(
                "this system was made from a net or with a jitter; store the net, or the plain system",
            ));
        }
        let [lower, upper] = [Side::Lower, Side::Upper].map(|side| self.gates(side));
        Stored { names: self.names.clone(), lower, upper }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for IntervalSystem {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let Stored { names, lower, upper } = Stored::deserialize(deserializer)?;
        if [&lower, &upper].iter().any(|side| side.outputs.len() != names.len()) {
            return Err(de::Error::custom("each name needs one lower and one upper bound"));
        }
        Self::from_gates(names, lower, upper).map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Log")]
struct StoredLog<'a> {
    dates: Cow<'a, [Vec<Rational>]>,
    before: Vec<i64>,
    is_unwatched: Vec<bool>,
    until: Option<Rational>,
    start: StoredStart<'a>,
    has_any_start: bool,
}

/// A format without names for its fields, such as postcard, cannot tell whether a further field follows.
/// So the cases are one more variant of the start, and a log without them has its start alone.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Start")]
enum StoredStart<'a> {
    Free,
    Strict,
    WithCases(Start, Cow<'a, [Vec<usize>]>),
}

impl Serialize for Log {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let Self { dates, before, is_unwatched, until, start, has_any_start, cases } = self;
        let start = match (start, cases.iter().all(Vec::is_empty)) {
            (Start::Free, true) => StoredStart::Free,
            (Start::Strict, true) => StoredStart::Strict,
            (_, false) => StoredStart::WithCases(*start, cases.into()),
        };
        let (before, is_unwatched, until) = (before.clone(), is_unwatched.clone(), until.clone());
        let (dates, has_any_start) = (dates.into(), *has_any_start);
        StoredLog { dates, before, is_unwatched, until, start, has_any_start }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Log {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let StoredLog { dates, before, is_unwatched, until, start, has_any_start } =
            StoredLog::deserialize(deserializer)?;
        let (start, cases) = match start {
            StoredStart::Free => (Start::Free, vec![Vec::new(); dates.len()]),
            StoredStart::Strict => (Start::Strict, vec![Vec::new(); dates.len()]),
            StoredStart::WithCases(start, cases) => (start, cases.into_owned()),
        };
        if [before.len(), is_unwatched.len(), cases.len()] != [dates.len(); 3] {
            return Err(de::Error::custom("each list needs one entry for each transition"));
        }
        let mut log = Self { start, has_any_start, cases, ..Self::new(dates.into_owned()) };
        for (transition, (firings, is_unwatched)) in
            before.into_iter().zip(is_unwatched).enumerate()
        {
            log = log.after(transition, firings.try_into().map_err(de::Error::custom)?);
            if is_unwatched {
                log = log.without(transition);
            }
        }
        Ok(until.into_iter().fold(log, Self::until))
    }
}
