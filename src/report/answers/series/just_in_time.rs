//! `dioid just-in-time`: the latest input dates that meet the due dates, by residuation.

use std::sync::Arc;

use serde::Serialize;

use super::plant::Plant;
use crate::event_graph::EventGraph;
use crate::format::{Clock, Format, ParsedLog, Written};
use crate::net::{Net, TimeUnit};
use crate::report::answers::dates;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer, unanswered};
use crate::report::pictures::{self, Picture};
use crate::report::wording::json::{ByName, Dates, Json};
use crate::report::wording::names::Names;
use crate::report::wording::page::{Lists, Page};
use crate::report::wording::words::time;
use crate::report::{Question, Status};
use crate::series::{Series, precompensator};
use crate::{Budget, Error, Matrix, Rational, Result};

pub(in crate::report::answers) fn just_in_time(
    net: &Arc<Net>,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    let budget = context.budget();
    let plant = match Plant::new(net, question, &budget, context) {
        Err(Error::Undecided(cause)) => return Ok(unanswered(cause, &["dates"])),
        found => found.map_err(|error| context.about(error))?,
    };
    let mut source =
        question.log.clone().ok_or_else(|| Error::Invalid("there are no due dates".into()))?;
    let logged = source.read_parsed_log(&net.some_transitions(&plant.outputs), net.unit());
    context.pass_on(&source.messages());
    let logged = logged?;
    if logged.is_reversed {
        context.pass_on(&[format!(
            "{}: the dates fall, so the last row is taken as the first firing; a column `firing` keeps their order",
            source.name()
        )]);
    }
    into_answer(solve(plant, logged, question.decimals, &budget, context), &["dates"], context)
}

fn solve(
    plant: Plant,
    logged: ParsedLog,
    decimals: Option<u8>,
    budget: &Budget,
    context: Context<'_>,
) -> Result<JustInTimeFindings> {
    let ParsedLog { log, clock, .. } = logged;
    let numbered = |(dates, &before): (&Vec<Rational>, &i64)| {
        Vec::from_iter((before..).zip(dates.iter().cloned()))
    };
    let due: Vec<Vec<(i64, Rational)>> =
        log.dates().iter().zip(&log.before).map(numbered).collect();
    let firings = due
        .iter()
        .filter_map(|output_dates| output_dates.last())
        .map(|&(last, _)| last + 1)
        .fold(0, i64::max) as usize;
    if firings == 0 {
        return Err(Error::Invalid("there is no due date for any output".into()));
    }
    budget.check_size(firings.saturating_mul(plant.inputs.len()))?;
    let wanted: Vec<Series> = due
        .iter()
        .map(|output_dates| Series::due(output_dates.iter().cloned()))
        .collect::<Result<_>>()?;
    let latest = precompensator(
        &plant.transfer,
        &Matrix::from_fn(wanted.len(), 1, |row, _| wanted[row].clone()),
        budget,
    )?;
    let dates = latest
        .iter()
        .map(|series| (0..firings).map(|firing| series.dater(firing)).collect())
        .collect();

    let is_relative = clock.show(&Rational::ZERO).is_none();
    let earliest = || {
        EventGraph::new(&plant.net)
            .ok()?
            .earliest_dates(firings, &context.secondary().budget())
            .ok()
    };
    let late =
        is_relative.then(earliest).flatten().map(|earliest| first_late(&plant, &due, &earliest));
    Ok(JustInTimeFindings { plant, clock, latest, dates, late, decimals })
}

/// An output that misses its date when nothing fires before 0.
struct Late {
    transition: usize,
    firing: i64,
    due: Rational,
    end: Rational,
}

fn first_late(
    plant: &Plant,
    due: &[Vec<(i64, Rational)>],
    earliest: &[Vec<Rational>],
) -> Option<Late> {
    let of_output = |(&transition, due): (&usize, &Vec<(i64, Rational)>)| {
        let duration = plant.net.transitions()[transition].duration(0);
        due.iter().find_map(|(firing, due)| {
            let end = earliest[transition]
                .get(*firing as usize)
                .map_or(Rational::INFINITY, |start| start + duration);
            (end > *due).then(|| Late { transition, firing: *firing, due: due.clone(), end })
        })
    };
    plant.outputs.iter().zip(due).filter_map(of_output).min_by_key(|late| late.due.clone())
}

struct JustInTimeFindings {
    plant: Plant,
    clock: Clock,
    latest: Matrix<Series>,
    /// By input, for as many firings as are due.
    dates: Vec<Vec<Rational>>,
    /// `None` if that is not known.
    late: Option<Option<Late>>,
    decimals: Option<u8>,
}

#[derive(Serialize)]
struct Object<'a> {
    dates: Dates<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clock: Option<ByName<'a, Vec<String>>>,
    reachable_from_zero: Option<bool>,
}

impl JustInTimeFindings {
    fn names(&self) -> Vec<&str> {
        self.plant.net.some_transitions(&self.plant.inputs)
    }

    /// As the due dates are written.
    fn shown(&self, date: &Rational) -> String {
        self.clock.show(date).unwrap_or_else(|| time(date))
    }
}

impl Findings for JustInTimeFindings {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        let shown =
            self.dates.iter().map(|starts| starts.iter().map(|date| self.shown(date)).collect());
        Json::of(&Object {
            dates: dates::by_name(self.names(), &self.dates),
            clock: self.clock.show(&Rational::ZERO).map(|_| ByName::new(self.names(), shown)),
            reachable_from_zero: self.late.as_ref().map(Option::is_none),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        page.verdict(
            Status::Holds,
            "These are the latest starts of the inputs that keep every due date.",
        );
        if let Some(Some(Late { transition, firing, due, end })) = &self.late {
            let name = format!("{}({})", self.plant.net.transition(*transition), firing + 1);
            page.line(format!(
                "The line must then start before time 0. From 0, {name} cannot end before {}, and it is due at {}.",
                time(end),
                time(due)
            ));
        }
        for (date, meaning) in [
            (Rational::INFINITY, "no due date depends on it"),
            (Rational::NEG_INFINITY, "no start is early enough"),
        ] {
            if self.dates.iter().any(|starts| starts.contains(&date)) {
                page.line(format!("A start at {date} means that {meaning}."));
            }
        }
        // The list is the very point of this question.
        page.lists = Lists::Full;
        page.heading("Latest start dates:");
        dates::table_with(page, &self.names(), &self.dates, &|date| self.shown(date));
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        let draw = |(name, series): (&str, &Series)| {
            pictures::staircase("Latest starts", &format!("Of {name}. "), series)
        };
        self.names().into_iter().zip(self.latest.iter()).filter_map(draw).collect()
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        // A start that no due date limits is left empty, and any other is rounded to the safe side.
        let step = self.decimals.map(dates::step);
        let early = |date: &Rational| {
            step.as_ref().map_or_else(|| date.clone(), |step| (date / step).floor() * step)
        };
        let limited = |starts: &Vec<Rational>| {
            starts.iter().filter(|date| **date < Rational::INFINITY).map(early).collect()
        };
        let rounded: Vec<Vec<Rational>> = self.dates.iter().map(limited).collect();
        let written = dates::export((&self.names(), &rounded), format, None, &|_| String::new());
        Some(written.map(|mut written| {
            if let Some(step) = step.filter(|_| {
                rounded.iter().zip(&self.dates).any(|(exported, all)| !all.starts_with(exported))
            }) {
                written.warnings.push(format!("dates were rounded down to steps of {step:#}"));
            }
            if let Some(origin) = self.clock.show(&Rational::ZERO) {
                let unit = self.plant.net.unit().unwrap_or(TimeUnit::Seconds);
                written
                    .warnings
                    .push(format!("the dates are written as numbers, in {unit} from {origin}"));
            }
            written
        }))
    }
}
