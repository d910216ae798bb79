//! `dioid simulate`: the earliest firing dates of an event graph.

use std::sync::Arc;

use serde::Serialize;

use super::graph::timed_graph;
use crate::format::{Format, Written};
use crate::memory::has_memory;
use crate::net::Net;
use crate::report::Status;
use crate::report::answers::dates;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::wording::json::{Dates, Json};
use crate::report::wording::names::Names;
use crate::report::wording::page::{Lists, Page};
use crate::report::wording::words::counted;
use crate::{Error, Rational, Result};

/// The dates that may be asked for.
const MAX_DATES: usize = 10_000_000;

/// The memory for one date, as a number and as text.
const DATE_BYTES: usize = 200;

pub(in crate::report::answers) fn simulate(
    net: &Arc<Net>,
    firings: usize,
    decimals: Option<u8>,
    context: Context<'_>,
) -> Answer {
    let count = firings.saturating_mul(net.transitions().len());
    if count > MAX_DATES {
        return Err(Error::Invalid(format!(
            "--firings {firings} is too large: the limit is {MAX_DATES} dates over all transitions"
        )));
    } else if !has_memory(count * DATE_BYTES) {
        let need = (count * DATE_BYTES) >> 20;
        return Err(Error::Invalid(format!(
            "--firings {firings} is too large: it takes about {need} MB of memory, which is past this process's limit"
        )));
    }
    let found = solve(net, firings, context).map(|dates| Simulation {
        net: Arc::clone(net),
        dates,
        decimals,
    });
    into_answer(found, &["dates"], context)
}

fn solve(net: &Arc<Net>, firings: usize, context: Context<'_>) -> Result<Vec<Vec<Rational>>> {
    context.require_writable(firings * net.transitions().len())?;
    let dates = timed_graph(net, context)?.earliest_dates(firings, &context.budget())?;
    if let Some(stopped) = dates.iter().position(|fired| fired.len() < firings) {
        let (name, made) = (net.transition(stopped), counted(dates[stopped].len(), "firing"));
        context.warn(&format!("`{name}` stops after {made}; `dioid throughput` says why"));
    }
    Ok(dates)
}

struct Simulation {
    net: Arc<Net>,
    dates: Vec<Vec<Rational>>,
    decimals: Option<u8>,
}

#[derive(Serialize)]
struct Object<'a> {
    dates: Dates<'a>,
}

impl Findings for Simulation {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::of(&Object { dates: dates::by_name(self.net.transition_names(), &self.dates) })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        // The list is the very point of this question.
        page.lists = Lists::Full;
        page.heading("Earliest start dates:");
        dates::table(page, &self.net.transition_names(), &self.dates);
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        let dates = (&self.net.transition_names()[..], &self.dates[..]);
        Some(dates::export(dates, format, self.decimals, &|_| String::new()))
    }
}
