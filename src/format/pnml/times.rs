//! Reads times in PNML: this crate's notes, transition durations from WoPeD, ProM and TINA, and
//! TAPAAL's intervals and invariants, which become windows.

use std::collections::HashMap;

use super::labels::{TOOL, display_name, label, note, property};
use crate::format::common::draft::{Delay, Notes};
use crate::format::common::error::Fault;
use crate::format::common::xml::Element;
use crate::net::TimeUnit;
use crate::{Interval, Rational};

/// WoPeD's units by their numbers, with their seconds. Its months and years have no fixed length.
const UNITS: [(&str, u32); 5] =
    [("seconds", 1), ("minutes", 60), ("hours", 3600), ("days", 86_400), ("weeks", 604_800)];

type Timed = (Vec<Rational>, Option<TimeUnit>);

fn time(at: Element<'_>, text: &str) -> Result<Rational, Fault> {
    text.parse().map_err(|error| at.fault(error))
}

/// The values of one of this crate's own notes on a node.
pub(super) fn dioid_note(node: Element<'_>, name: &str) -> Result<Option<Vec<Rational>>, Fault> {
    let values = |element: Element<'_>| {
        element.text().split_whitespace().map(|word| time(element, word)).collect()
    };
    note(node, TOOL, name).map(values).transpose()
}

/// The duration of each transition, as WoPeD, ProM or TINA gives it, and their unit if it is said.
pub(super) fn durations(transitions: &[Element<'_>], notes: &mut Notes) -> Result<Timed, Fault> {
    let (mut durations, unit) = woped_times(transitions, notes)?;
    for (duration, &transition) in durations.iter_mut().zip(transitions) {
        if let Some(delay) = transition.all(&["delay"]).next() {
            *duration = tina_time(delay, &display_name(transition), notes)?;
        } else if let Some(kind) = property(transition, "distributionType") {
            *duration = prom_time(transition, &kind.text().to_lowercase(), notes)?;
        }
    }
    Ok((durations, unit))
}

/// Times in different units are converted to the shortest of those.
fn woped_times(transitions: &[Element<'_>], notes: &mut Notes) -> Result<Timed, Fault> {
    let (mut times, mut units) = (Vec::new(), Vec::new());
    for &transition in transitions {
        let stated = note(transition, "WoPeD", "time");
        times.push(stated.map_or(Ok(Rational::ZERO), |stated| time(stated, &stated.text()))?);
        let unit = note(transition, "WoPeD", "timeUnit").and_then(|unit| unit.text().parse().ok());
        units.push(unit.unwrap_or(1_usize));
    }
    let used =
        || units.iter().zip(&times).filter(|(_, time)| time.is_positive()).map(|(&unit, _)| unit);
    let (Some(shortest), Some(longest)) = (used().min(), used().max()) else {
        return Ok((times, None));
    };
    if shortest >= UNITS.len() && shortest == longest {
        notes.add(
            "the times are in months or years, which have no fixed length, so the net has no unit",
            "",
        );
        return Ok((times, None));
    } else if longest >= UNITS.len() {
        notes.add("the times mix months or years with other units, so none of them is read", "");
        return Ok((vec![Rational::ZERO; times.len()], None));
    }
    let (name, base) = UNITS[shortest];
    if shortest < longest {
        let day = if longest > 2 { ", with days of 24 hours and weeks of 7 days" } else { "" };
        notes
            .add(&format!("the times have different units, and were converted to {name}{day}"), "");
    }
    let unit = base.checked_mul(1000).and_then(TimeUnit::of_millis);
    if unit.is_none() {
        notes.add(
            "the times are in weeks, so the net has no unit; dates must be given in weeks too",
            "",
        );
    }
    for (time, unit) in times.iter_mut().zip(units).filter(|(time, _)| time.is_positive()) {
        let (_, seconds) = UNITS[unit];
        *time *= Rational::new(seconds.into(), base.into());
    }
    Ok((times, unit))
}

fn prom_time(transition: Element<'_>, kind: &str, notes: &mut Notes) -> Result<Rational, Fault> {
    match (kind, property(transition, "distributionParameters")) {
        ("deterministic", Some(value)) => return time(value, value.text().trim_end_matches(';')),
        ("immediate", _) => {}
        _ => notes.add(
            &format!("a random time ({kind}) is not read, and is taken as 0"),
            &display_name(transition),
        ),
    }
    Ok(Rational::ZERO)
}

fn tina_time(delay: Element<'_>, name: &str, notes: &mut Notes) -> Result<Rational, Fault> {
    let interval = delay.all(&["interval"]).next();
    let ends: Vec<Element<'_>> =
        interval.iter().flat_map(|interval| interval.all(&["cn", "ci"])).collect();
    let (Some(interval), [low, high]) = (interval, &ends[..]) else {
        notes.add("a <delay> that is no interval of two numbers is not read", name);
        return Ok(Rational::ZERO);
    };
    let delay = Delay {
        low: time(*low, &low.text())?,
        high: if high.text() == "infty" { Rational::INFINITY } else { time(*high, &high.text())? },
        is_low_open: interval
            .attribute("closure")
            .is_some_and(|closure| closure.starts_with("open")),
    };
    Ok(delay.duration(name, notes))
}

/// TAPAAL's named constants, which may stand for any of its numbers.
pub(super) struct Constants<'a>(HashMap<&'a str, &'a str>);

impl<'a> Constants<'a> {
    pub(super) fn of(root: Element<'a>) -> Self {
        let named =
            |constant: Element<'a>| constant.attribute("name").zip(constant.attribute("value"));
        Self(
            root.descendants()
                .filter(|element| element.is(&["constant"]))
                .filter_map(named)
                .collect(),
        )
    }

    pub(super) fn resolve(&self, word: &'a str) -> &'a str {
        self.0.get(word.trim()).copied().unwrap_or(word)
    }

    fn time(&self, at: Element<'_>, word: &str) -> Result<Rational, Fault> {
        time(at, self.0.get(word.trim()).copied().unwrap_or(word))
    }

    /// The longest stay that a place's invariant, such as `<= 5`, allows.
    pub(super) fn invariant(
        &self,
        place: Element<'_>,
        notes: &mut Notes,
    ) -> Result<Rational, Fault> {
        let Some(text) = label(place, &["invariant"]) else { return Ok(Rational::INFINITY) };
        let Some(rest) = text.strip_prefix('<') else {
            notes.add("an invariant that is no bound on the age is not read", &display_name(place));
            return Ok(Rational::INFINITY);
        };
        let most = self.time(place, rest.trim_start_matches('='))?;
        if most.is_finite() && !rest.starts_with('=') {
            notes.add(STRICT, &display_name(place));
        }
        Ok(most)
    }

    /// The ages that an arc takes, if its inscription is an interval such as `[2,5]` or `[0,inf)`.
    pub(super) fn interval(
        &self,
        arc: Element<'_>,
        notes: &mut Notes,
    ) -> Result<Option<Interval>, Fault> {
        let Some(text) = label(arc, &["inscription"]).filter(|text| text.starts_with(['[', '(']))
        else {
            return Ok(None);
        };
        let malformed = || arc.fault(format!("`{text}` is no interval such as [2,5] or [0,inf)"));
        let (low, high) = text[1..]
            .strip_suffix([']', ')'])
            .and_then(|inside| inside.split_once(','))
            .ok_or_else(malformed)?;
        let ages =
            Interval::new(self.time(arc, low)?, self.time(arc, high)?).ok_or_else(malformed)?;
        if text.starts_with('(') || (text.ends_with(')') && ages.high().is_finite()) {
            notes.add(STRICT, &display_name(arc));
        }
        Ok(Some(ages))
    }
}

const STRICT: &str = "a strict bound on an age is taken to allow the bound itself";
