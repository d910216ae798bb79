//! Whether given dates keep the bounds.

use serde::Serialize;

use super::conflict;
use super::windows::{BoundObject, Windows};
use crate::format::Source;
use crate::ptime::{Conflict, Origin, Side, Start, Trajectory, Violation};
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, settle};
use crate::report::json::Json;
use crate::report::page::Page;
use crate::report::words::{counted, ordinal, time};
use crate::{Error, Rational, Result};

pub(in crate::report::answers) fn check(
    windows: Windows,
    mut log: Source,
    start: Start,
    context: Context<'_>,
) -> Answer {
    let dates = log.read_dates(&windows.names());
    context.pass_on(&log.messages());
    let dates = dates.map_err(|error| Error::Invalid(error.to_string()))?;
    let found = solve(windows, &dates.into(), start, context);
    settle(found, &["valid", "violation", "conflict"], context)
}

fn solve(
    windows: Windows,
    dates: &Trajectory,
    start: Start,
    context: Context<'_>,
) -> Result<Check> {
    let violation = windows.system.first_violation(dates, start);
    let conflict = match violation {
        Some(_) => None,
        None => windows.system.start_conflict(dates, start, &context.budget())?,
    };
    let firings = dates.all_dates().iter().map(Vec::len).sum();
    Ok(Check { windows, firings, violation, conflict })
}

struct Check {
    windows: Windows,
    firings: usize,
    violation: Option<Violation>,
    /// Why no past of the initial tokens fits.
    conflict: Option<Conflict>,
}

#[derive(Serialize)]
struct Object<'a> {
    valid: bool,
    violation: Option<ViolationObject<'a>>,
    conflict: Option<conflict::Object<'a>>,
}

#[derive(Serialize)]
struct ViolationObject<'a> {
    bound: BoundObject<'a>,
    date: &'a Rational,
    limit: &'a Rational,
}

impl Findings for Check {
    fn status(&self) -> Status {
        (self.violation.is_none() && self.conflict.is_none()).into()
    }

    fn json(&self, _: Context<'_>) -> Json {
        let violation = self.violation.as_ref().map(|Violation { bound, date, limit, .. }| {
            ViolationObject { bound: self.windows.bound_object(bound), date, limit }
        });
        Json::of(&Object {
            valid: self.status() == Status::Holds,
            violation,
            conflict: self.conflict.as_ref().map(|own| conflict::object(&self.windows, own)),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let windows = &self.windows;
        if let Some(violation @ Violation { bound, date, .. }) = &self.violation {
            page.verdict(Status::Fails, headline(windows, violation));
            let (firing, inequality) = (windows.firing(bound.firing), windows.inequality(bound));
            page.line(format!("{firing} fires at {}, against {inequality}.", time(date)));
        } else if let Some(own) = &self.conflict {
            page.verdict(Status::Fails, "No past of the initial tokens fits these dates.");
            conflict::describe(page, windows, own);
        } else {
            let firings = counted(self.firings, "firing");
            let verdict = format!("The dates are valid: every bound holds for {firings}.");
            page.verdict(Status::Holds, verdict);
        }
    }
}

fn headline(windows: &Windows, Violation { bound, date, limit, .. }: &Violation) -> String {
    let nth = ordinal(bound.firing.number as u128);
    let (name, source) = (windows.name(bound.firing), windows.source(bound));
    let (miss, limit) = (time(&(date - limit).abs()), time(limit));
    match (bound.origin, bound.side) {
        (Origin::Place(_), Side::Upper) => {
            format!("The {nth} token of {source} dies at {limit}: {name} takes it {miss} too late.")
        }
        (Origin::Place(_), Side::Lower) => format!(
            "The {nth} token of {source} leaves {miss} too early: it is not ready until {limit}."
        ),
        (_, Side::Upper) => format!("The {nth} firing of {name} is {miss} too late for {source}."),
        (_, Side::Lower) => format!("The {nth} firing of {name} is {miss} too early for {source}."),
    }
}
