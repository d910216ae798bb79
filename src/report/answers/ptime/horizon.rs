//! Whether a line can make a given number of firings.

use serde::Serialize;

use super::conflict;
use super::windows::Windows;
use crate::format::names::plain;
use crate::format::{Format, Written, write_dates};
use crate::ptime::{
    Compatibility, Conflict, CycleTimes, Firing, Horizon, Start, Trajectories, Trajectory,
};
use crate::report::Status;
use crate::report::answers::dates;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, export_as, settle};
use crate::report::json::{Dates, Json, Numbers};
use crate::report::page::Page;
use crate::report::words::{counted, exact, ordinal};
use crate::{Error, Exhausted, ParseNumberError, Rational, Result};

/// The firings of all transitions in one horizon.
const MAX_FIRINGS: u64 = 3_000_000;

/// Each of `fixed` pins a firing to a date.
pub(in crate::report::answers) fn horizon(
    windows: Windows,
    length: u64,
    start: Start,
    fixed: &[String],
    context: Context<'_>,
) -> Answer {
    let too_large = |limit: &str| {
        context.about(Error::Invalid(format!(
            "the horizon {length} is too large: {limit}. \
             Without --horizon, all horizons are decided at once"
        )))
    };
    let longest = MAX_FIRINGS / windows.system.names().len().max(1) as u64;
    if length > longest {
        return Err(too_large(&format!("the limit for this model is {longest}")));
    }
    let mut horizon = Horizon::new(length as usize, start);
    for text in fixed {
        let (firing, date) = fixed_date(&windows, text)
            .map_err(|cause| Error::Invalid(format!("--fix {text}: {cause}")))?;
        horizon = horizon.with_date(firing, date);
    }
    let found = windows.system.compatibility(&horizon, &context.budget());
    if matches!(found, Err(Error::Undecided(Exhausted::Size))) && windows.net.is_some() {
        return Err(too_large("its bounds and tokens pass the size limit"));
    }
    let found = found.map(|compatibility| Finite { windows, length, compatibility });
    settle(found, &["compatible", "cycle_time"], context)
}

/// `dip(3)=12.5`, or `dip=0` for the first firing.
fn fixed_date(windows: &Windows, text: &str) -> Result<(Firing, Rational), String> {
    let (firing, date) = text.rsplit_once('=').ok_or("write it like \"dip(1)=0\"")?;
    let names = || windows.system.names().iter();
    let find = |name: &str| {
        let exact = names().position(|known| known == name.trim());
        exact.or_else(|| names().position(|known| plain(known) == plain(name.trim())))
    };
    let numbered = firing.trim().strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let (name, number) = numbered.filter(|_| find(firing).is_none()).unwrap_or((firing, "1"));
    let variable =
        find(name).ok_or_else(|| format!("the model has no transition `{}`", name.trim()))?;
    let number =
        number.trim().parse().map_err(|_| format!("`{number}` is not the number of a firing"))?;
    let date = date.parse().map_err(|error: ParseNumberError| error.to_string())?;
    Ok((Firing { variable, number }, date))
}

struct Finite {
    windows: Windows,
    length: u64,
    compatibility: Compatibility,
}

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
    fn dates<'a>(&'a self, trajectory: &'a Trajectory) -> Dates<'a> {
        dates::by_name(self.windows.names(), trajectory.all_dates())
    }

    fn describe_dates(&self, page: &mut Page, found: &Trajectories) {
        let firings = counted(self.length, "firing");
        let verdict = format!("Compatible: {firings} of each transition can keep every bound.");
        page.verdict(Status::Holds, verdict);
        let own = Some(found.trajectory());
        let is_extreme = own == found.earliest() || own == found.latest();
        for (heading, trajectory) in [
            ("Dates that do:", own.filter(|_| !is_extreme)),
            ("The earliest dates:", found.earliest()),
            ("The latest dates:", found.latest()),
        ] {
            if let Some(trajectory) = trajectory {
                page.heading(heading);
                dates::table(page, &self.windows.names(), trajectory.all_dates());
            }
        }
    }

    fn describe_conflict(&self, page: &mut Page, own: &Conflict) {
        let who = match own.horizon() - 1 {
            0 => "not even the 1st firings".to_owned(),
            last => format!("only {} of {}", counted(last, "firing"), self.length),
        };
        page.verdict(Status::Fails, format!("Not compatible: {who} can keep every bound."));
        conflict::describe(page, &self.windows, own);
    }

    fn describe_failing(&self, page: &mut Page, cycle_times: &CycleTimes) {
        let mut by_transition: Vec<Option<Failing<'_>>> = Vec::new();
        by_transition.resize_with(self.windows.system.names().len(), || None);
        for (firing, cycle_time) in cycle_times.failing() {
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
            let firings = times.iter().map(|(firing, _)| self.windows.firing(firing));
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

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        match &self.compatibility {
            Compatibility::Compatible(found) => self.describe_dates(page, found),
            Compatibility::Incompatible(own, cycle_times) => {
                self.describe_conflict(page, own);
                if let Some(cycle_times) = cycle_times {
                    self.describe_failing(page, cycle_times);
                }
            }
        }
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        let Compatibility::Compatible(found) = &self.compatibility else { return None };
        let text = || write_dates(&self.windows.names(), found.trajectory().all_dates());
        Some(export_as(Format::Table, format, text))
    }
}
