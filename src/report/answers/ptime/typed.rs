//! Firings, periods and ends of windows as they are typed in a question.

use super::windows::Windows;
use crate::net::Net;
use crate::ptime::{Firing, Side, Terms};
use crate::report::Question;
use crate::report::wording::names::{Names, find};
use crate::{Error, ParseNumberError, Rational, Result};

/// The firings of the system that a question pins, with their dates.
pub(super) fn fixed_dates(
    windows: &Windows,
    question: &Question,
) -> Result<Vec<(Firing, Rational)>> {
    let read = |text: &String| {
        fixed_date(windows, text).map_err(|cause| Error::Invalid(format!("--fix {text}: {cause}")))
    };
    question.dates.iter().map(read).collect()
}

/// `dip(3)=12.5`, or `dip=0` for the first firing.
fn fixed_date(windows: &Windows, text: &str) -> Result<(Firing, Rational), String> {
    let (firing, date) = text.rsplit_once('=').ok_or("write it like \"dip(1)=0\"")?;
    let names = windows.names();
    let numbered = firing.trim().strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let (name, number) =
        numbered.filter(|_| find(&names, firing).is_none()).unwrap_or((firing, "1"));
    let variable = find(&names, name)
        .ok_or_else(|| format!("the model has no transition `{}`", name.trim()))?;
    let number =
        number.trim().parse().map_err(|_| format!("`{number}` is not the number of a firing"))?;
    let date = windows.time(date)?;
    Ok((windows.system.firing_in_round(Firing { variable, number }), date))
}

/// Those of a repair, but for its period.
pub(in crate::report::answers) fn terms(
    net: &Net,
    modes: &[String],
    question: &Question,
) -> Result<Terms> {
    let (mut terms, names) = (Terms::default().with_modes(modes), net.place_names());
    let costs = question.costs.iter().map(|text| ("--cost", text, cost(text)));
    let kept = question.kept.iter().map(|text| ("--keep", text, Ok((&**text, Rational::INFINITY))));
    let mut with_cost = Vec::new();
    for (flag, text, priced) in costs.chain(kept) {
        let found = priced.and_then(|(name, cost)| Ok((ends(&names, name)?, cost)));
        let ((place, sides), cost) =
            found.map_err(|cause| Error::Invalid(format!("{flag} {text}: {cause}")))?;
        if cost.is_finite() {
            with_cost.push((place, sides));
        } else if with_cost.contains(&(place, sides)) {
            return Err(Error::Invalid(format!(
                "{flag} {text}: it cannot both be kept and have a cost"
            )));
        }
        terms = sides.iter().fold(terms, |terms, &side| terms.with_cost(place, side, cost.clone()));
    }
    Ok(terms)
}

/// `bath.max=2.5`.
fn cost(text: &str) -> Result<(&str, Rational), String> {
    let (name, cost) = text.rsplit_once('=').ok_or("write it like \"bath.max=2.5\"")?;
    let cost: Rational = cost.parse().map_err(|error: ParseNumberError| error.to_string())?;
    if cost.is_positive() { Ok((name, cost)) } else { Err("a cost must be above 0".into()) }
}

/// `bath`, `bath.min` or `bath.max`. A place of that very name comes first.
fn ends(names: &[&str], text: &str) -> Result<(usize, &'static [Side]), String> {
    let (name, sides): (_, &[Side]) =
        match text.rsplit_once('.').filter(|_| find(names, text).is_none()) {
            Some((name, end)) if end.eq_ignore_ascii_case("min") => (name, &[Side::Lower]),
            Some((name, end)) if end.eq_ignore_ascii_case("max") => (name, &[Side::Upper]),
            _ => (text, &[Side::Lower, Side::Upper]),
        };
    let missing = || match name.rsplit_once('(').and_then(|(place, _)| find(names, place)) {
        Some(place) => format!(
            "a flag holds for `{}` in all its modes; the columns `keep` and `cost` set one",
            names[place]
        ),
        None => format!("the model has no place `{name}`{}", crate::format::suggest(name, names)),
    };
    Ok((find(names, name).ok_or_else(missing)?, sides))
}
