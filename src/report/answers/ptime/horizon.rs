//! Whether a line can make a given number of firings.

use serde::Serialize;

use super::windows::Windows;
use super::{conflict, typed};
use crate::format::{Format, Written};
use crate::ptime::{
    Compatibility, Conflict, CycleTimes, Firing, Horizon, Start, Trajectories, Trajectory,
};
use crate::report::answers::dates;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, settle};
use crate::report::wording::json::{ByName, Json, Numbers};
use crate::report::wording::page::Page;
use crate::report::wording::words::{exact, ordinal};
use crate::report::{Question, Status};
use crate::{Error, Exhausted, Rational, Result};

/// The firings of all transitions in one horizon.
const MAX_FIRINGS: u64 = 3_000_000;

/// The horizon of a system that can be decided on finite ones only, and of a timetable's dates.
const USUAL: u64 = 10;

fn too_large(length: u64, limit: &str) -> Error {
    Error::Invalid(format!(
        "the horizon {length} is too large: {limit}. Without --horizon, all horizons are decided at once"
    ))
}

pub(super) fn length(windows: &Windows, question: &Question) -> Result<usize> {
    let longest = MAX_FIRINGS / windows.system.names().len().max(1) as u64;
    match question.length.unwrap_or(USUAL.min(longest).max(1)) {
        length if length > longest.max(1) => {
            Err(too_large(length, &format!("the limit for this model is {longest}")))
        }
        length => Ok(length as usize),
    }
}

pub(in crate::report::answers) fn horizon(
    windows: Windows,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    let (length, start) =
        (length(&windows, question).map_err(|error| context.about(error))?, question.start());
    let pin =
        |horizon: Horizon, (firing, date): (Firing, Rational)| horizon.with_date(firing, date);
    let horizon =
        typed::fixed_dates(&windows, question)?.into_iter().fold(Horizon::new(length, start), pin);
    let found = windows.system.compatibility(&horizon, &context.budget());
    if matches!(found, Err(Error::Undecided(Exhausted::Size))) && windows.net.is_some() {
        return Err(
            context.about(too_large(length as u64, "its bounds and tokens pass the size limit"))
        );
    }
    let found = found.map(|mut compatibility| {
        if let Compatibility::Incompatible(own, _) = &mut compatibility {
            *own = windows.conflict_in_net(own);
        }
        Finite { windows, length, start, decimals: question.decimals, compatibility }
    });
    settle(found, &["compatible", "cycle_time"], context)
}

struct Finite {
    windows: Windows,
    length: usize,
    start: Start,
    decimals: Option<u8>,
    compatibility: Compatibility,
}

type Dates<'a> = ByName<'a, Vec<Rational>>;

#[derive(Serialize)]
struct Object<'a> {
    compatible: bool,
    cycle_time: Option<Numbers<'a>>,
    #[serde(flatten)]
    evidence: EvidenceObject<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum EvidenceObject<'a> {
    Dates { trajectory: Dates<'a>, earliest: Option<Dates<'a>>, latest: Option<Dates<'a>> },
    Conflict { conflict: conflict::Object<'a> },
}

/// The firings of one transition that cannot synchronise.
struct Failing<'a> {
    first: Firing,
    last: i64,
    cycle_time: &'a Rational,
}

impl Finite {
    fn dates(&self, trajectory: &Trajectory) -> Dates<'_> {
        ByName::new(self.windows.names(), self.windows.dates_in_net(trajectory))
    }

    fn describe_dates(&self, page: &mut Page, found: &Trajectories) {
        let firings = self.windows.steps(self.length);
        let each = if self.windows.system.round.is_plain() { " of each transition" } else { "" };
        page.verdict(Status::Holds, format!("Compatible: {firings}{each} can keep every bound."));
        self.windows.explain_round(page);
        let own = Some(found.trajectory());
        let is_extreme = own == found.earliest() || own == found.latest();
        for (heading, trajectory) in [
            ("Dates that do:", own.filter(|_| !is_extreme)),
            ("The earliest dates:", found.earliest()),
            ("The latest dates:", found.latest()),
        ] {
            if let Some(trajectory) = trajectory {
                page.heading(heading);
                dates::table(page, &self.windows.names(), &self.windows.dates_in_net(trajectory));
            }
        }
    }

    fn describe_conflict(&self, page: &mut Page, own: &Conflict, context: Context<'_>) {
        let who = match own.horizon() - 1 {
            0 if self.windows.system.round.is_plain() => "not even the 1st firings".to_owned(),
            0 => "not even the 1st round".to_owned(),
            last => format!("only {} of {}", self.windows.steps(last), self.length),
        };
        page.verdict(Status::Fails, format!("Not compatible: {who} can keep every bound."));
        // A repair mends neither a start nor a pin.
        let periods = self.windows.system.periods(&context.aside().budget());
        let needs_repair = periods.is_ok_and(|periods| !periods.is_consistent());
        conflict::describe(page, &self.windows, own, needs_repair.then_some(conflict::ADVICE));
    }

    fn describe_failing(&self, page: &mut Page, cycle_times: &CycleTimes) {
        let mut by_transition: Vec<Option<Failing<'_>>> = Vec::new();
        by_transition.resize_with(self.windows.names().len(), || None);
        for (firing, cycle_time) in cycle_times.failing() {
            let firing = self.windows.system.firing_in_net(firing);
            let first = Failing { first: firing, last: firing.number, cycle_time };
            by_transition[firing.variable].get_or_insert(first).last = firing.number;
        }
        let rows: Vec<Failing<'_>> = by_transition.into_iter().flatten().collect();
        if rows.is_empty() {
            return;
        }
        page.heading("Firings that cannot synchronise on this horizon:");
        page.table(&["transition", "firings", "cycle time of the first"], rows.len(), &|index| {
            let Failing { first, last, cycle_time } = rows[index];
            let [from, to] = [first.number, last].map(|number| ordinal(number as u128));
            let firings = if from == to { from } else { format!("{from} to {to}") };
            vec![self.windows.name(first).to_owned(), firings, exact(cycle_time)]
        });
    }
}

impl Findings for Finite {
    fn status(&self) -> Status {
        matches!(self.compatibility, Compatibility::Compatible(_)).into()
    }

    fn json(&self, _: Context<'_>) -> Json {
        let cycle_time = self.compatibility.cycle_times().map(|times| {
            let firings = times
                .iter()
                .map(|(firing, _)| self.windows.firing(self.windows.system.firing_in_net(firing)));
            Numbers::new(firings, times.iter().map(|(_, value)| value))
        });
        let evidence = match &self.compatibility {
            Compatibility::Compatible(found) => EvidenceObject::Dates {
                trajectory: self.dates(found.trajectory()),
                earliest: found.earliest().map(|dates| self.dates(dates)),
                latest: found.latest().map(|dates| self.dates(dates)),
            },
            Compatibility::Incompatible(own, _) => {
                EvidenceObject::Conflict { conflict: conflict::object(&self.windows, own) }
            }
        };
        Json::of(&Object { compatible: self.status() == Status::Holds, cycle_time, evidence })
    }

    fn describe(&self, page: &mut Page, context: Context<'_>) {
        match &self.compatibility {
            Compatibility::Compatible(found) => self.describe_dates(page, found),
            Compatibility::Incompatible(own, cycle_times) => {
                self.describe_conflict(page, own, context);
                if let Some(cycle_times) = cycle_times {
                    self.describe_failing(page, cycle_times);
                }
            }
        }
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        let Compatibility::Compatible(found) = &self.compatibility else { return None };
        Some(self.windows.export(found.trajectory(), self.start, format, self.decimals))
    }
}
