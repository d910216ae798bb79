//! A timetable at a given period, and its margins.

use std::cell::Cell;

use serde::Serialize;

use super::conflict;
use super::limit::{self, range_words};
use super::windows::Windows;
use crate::net::Net;
use crate::ptime::{Obstruction, Periods, Start, Timetable};
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, settle};
use crate::report::json::{ByName, Json, Numbers, ends};
use crate::report::names::Names;
use crate::report::page::Page;
use crate::report::words::{exact, time};
use crate::{Budget, Error, Interval, Rational, Result};

enum Wanted {
    Least,
    Greatest,
    Given(Rational),
}

/// `period` is a number, `min` or `max`.
pub(in crate::report::answers) fn timetable(
    windows: Windows,
    period: &str,
    start: Start,
    context: Context<'_>,
) -> Answer {
    if start == Start::Strict {
        return Err(Error::Unsupported(
            "--period chooses the start itself; for dates from a strict start, use --horizon"
                .into(),
        ));
    }
    let wanted = match period.to_ascii_lowercase().as_str() {
        "min" => Wanted::Least,
        "max" => Wanted::Greatest,
        _ => match period.parse() {
            Ok(period) => Wanted::Given(period),
            Err(error) => return Err(Error::Invalid(format!("--period: {error}, or min or max"))),
        },
    };
    let found = solve(windows, wanted, period, &context.budget());
    settle(found, &["exists", "period", "start", "places"], context)
}

fn solve(windows: Windows, wanted: Wanted, typed: &str, budget: &Budget) -> Result<Periodic> {
    let periods = windows.system.periods(budget)?;
    let period = match wanted {
        Wanted::Least => periods.range().map(|range| range.low().clone()),
        Wanted::Greatest => periods.range().map(|range| range.high().clone()),
        Wanted::Given(period) => Some(period),
    };
    let timetable = match &period {
        None => None,
        Some(period) if period.is_finite() => windows.system.timetable(period, budget)?,
        Some(_) => {
            let advice = periods.range().map(range_words);
            let advice = advice.map(|range| format!("; any period {range} will do"));
            let advice = advice.unwrap_or_default();
            return Err(Error::Invalid(format!("--period {typed} is not finite{advice}")));
        }
    };
    Ok(Periodic { windows, periods, period, timetable })
}

struct Periodic {
    windows: Windows,
    periods: Periods,
    period: Option<Rational>,
    timetable: Option<Timetable>,
}

#[derive(Serialize)]
struct Object<'a> {
    exists: bool,
    period: Option<&'a Rational>,
    periods: Option<[Rational; 2]>,
    start: Option<Numbers<'a>>,
    places: Option<ByName<'a, PlaceObject>>,
}

#[derive(Serialize)]
struct PlaceObject {
    stay: Option<Rational>,
    range: Option<[Rational; 2]>,
}

/// Each margin is a search of its own, so a huge net may run out of time for the later ones.
struct Margins<'a> {
    timetable: &'a Timetable,
    budget: Budget,
    context: Context<'a>,
    has_warned: Cell<bool>,
}

impl<'a> Margins<'a> {
    fn new(timetable: &'a Timetable, context: Context<'a>) -> Self {
        Self { timetable, budget: context.budget(), context, has_warned: Cell::new(false) }
    }

    fn of(&self, place: usize) -> Option<Interval> {
        if !self.budget.is_spent()
            && let Ok(range) = self.budget.enforce(|| self.timetable.stays(place))
        {
            return range;
        }
        if !self.has_warned.replace(true) {
            self.context.warn("the time limit was reached before all margins were known");
        }
        None
    }
}

impl Periodic {
    fn places(&self, timetable: &Timetable, context: Context<'_>) -> ByName<'_, PlaceObject> {
        let names = self.windows.net.as_deref().map(Net::place_names).unwrap_or_default();
        let margins = Margins::new(timetable, context);
        let objects = (0..names.len()).map(|place| PlaceObject {
            stay: timetable.stay(place),
            range: margins.of(place).as_ref().map(ends),
        });
        ByName::new(names, objects)
    }

    fn describe_starts(&self, page: &mut Page, timetable: &Timetable, period: &Rational) {
        page.verdict(Status::Holds, format!("A timetable with period {} exists.", exact(period)));
        let every = time(period);
        page.heading(format!("Each transition fires at its start, and then every {every}:"));
        let (names, starts) = (self.windows.names(), timetable.starts());
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&transition| &starts[transition]);
        page.table(&["transition", "start"], order.len(), &|rank| {
            vec![names[order[rank]].to_owned(), time(&starts[order[rank]])]
        });
    }

    fn describe_refusal(&self, page: &mut Page) {
        let (windows, periods) = (&self.windows, &self.periods);
        if let (Some(range), Some(period)) = (periods.range(), &self.period) {
            let (wanted, needed) = (exact(period), range_words(range));
            let verdict = format!("No timetable has the period {wanted}; it needs one {needed}.");
            page.verdict(Status::Fails, verdict);
            let passed = if period < range.low() { periods.least() } else { periods.greatest() };
            if let Some(passed) = passed {
                limit::describe(page, windows, passed);
            }
            return;
        }
        page.verdict(Status::Fails, "No timetable exists, at any period.");
        match periods.obstruction() {
            Some(Obstruction::Conflict(own)) => conflict::describe(page, windows, own),
            Some(Obstruction::Drift { slow, fast }) => {
                limit::describe(page, windows, slow);
                limit::describe(page, windows, fast);
            }
            None => limit::describe_ends(page, windows, periods),
        }
    }
}

fn describe_stays(page: &mut Page, net: &Net, margins: &Margins<'_>) {
    page.heading("Stays, and the range that each can have at this period if the others adapt:");
    page.table(&["place", "window", "stay", "range"], net.places().len(), &|index| {
        let place = &net.places()[index];
        let stay = margins.timetable.stay(index).map(|stay| time(&stay));
        let range = margins.of(index).map(|range| format!("{range:#}"));
        let [stay, range] = [stay, range].map(|cell| cell.unwrap_or_else(|| "-".to_owned()));
        vec![place.name().to_owned(), format!("{:#}", place.window()), stay, range]
    });
}

impl Findings for Periodic {
    fn status(&self) -> Status {
        self.timetable.is_some().into()
    }

    fn json(&self, context: Context<'_>) -> Json {
        let timetable = self.timetable.as_ref();
        Json::of(&Object {
            exists: timetable.is_some(),
            period: self.period.as_ref(),
            periods: self.periods.range().map(ends),
            start: timetable.map(|own| Numbers::new(self.windows.names(), own.starts())),
            places: timetable.map(|own| self.places(own, context)),
        })
    }

    fn describe(&self, page: &mut Page, context: Context<'_>) {
        let (Some(timetable), Some(period)) = (&self.timetable, &self.period) else {
            return self.describe_refusal(page);
        };
        self.describe_starts(page, timetable, period);
        if let Some(net) = &self.windows.net {
            describe_stays(page, net, &Margins::new(timetable, context));
        }
    }
}
