//! `dioid throughput --slack`: by how much each duration and holding time may grow before the
//! period does.

use crate::event_graph::{EventGraph, Regime, Slack};
use crate::net::Net;
use crate::report::context::Context;
use crate::report::pictures::{self, Picture, Residence, Total};
use crate::report::wording::json::{ByName, Json};
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;
use crate::report::wording::words::time;
use crate::{Interval, Rational};

pub(super) fn find(graph: &EventGraph<'_>, regime: &Regime, context: Context<'_>) -> Option<Slack> {
    let found = graph.slack(regime, &context.budget());
    let slack = found
        .inspect_err(|error| context.warn(&format!("there is no slack to show: {error}")))
        .ok()?;
    if rows(graph.net(), &slack).iter().any(|row| row.slack.is_none()) {
        context.warn("the time or size limit was reached before every slack was known");
    }
    Some(slack)
}

struct Row<'a> {
    kind: &'static str,
    name: &'a str,
    /// The longest of its phases.
    time: &'a Rational,
    slack: Option<&'a Rational>,
}

fn holds<'a>(net: &'a Net, slack: &'a Slack) -> impl Iterator<Item = Row<'a>> + Clone {
    let held = net
        .places()
        .iter()
        .zip(&slack.holds)
        .filter(|(place, _)| place.window().low().is_positive());
    held.map(|(place, slack)| Row {
        kind: "hold",
        name: place.name(),
        time: place.window().low(),
        slack: slack.as_ref(),
    })
}

/// The least slack first.
fn rows<'a>(net: &'a Net, slack: &'a Slack) -> Vec<Row<'a>> {
    let durations = net.transitions().iter().zip(&slack.durations).map(|(transition, slack)| {
        let time = transition.durations().iter().fold(&Rational::ZERO, Ord::max);
        Row { kind: "duration", name: transition.name(), time, slack: slack.as_ref() }
    });
    let mut rows: Vec<Row<'_>> = durations.chain(holds(net, slack)).collect();
    rows.sort_by_key(|row| (row.slack.is_none(), row.slack));
    rows
}

pub(super) fn add_keys(json: Json, net: &Net, slack: Option<&Slack>) -> Json {
    let of_holds = slack.map(|slack| {
        ByName::new(holds(net, slack).map(|row| row.name), holds(net, slack).map(|row| row.slack))
    });
    let of_durations = slack.map(|slack| ByName::new(net.transition_names(), &slack.durations));
    json.with("slack", &of_durations).with("hold_slack", &of_holds)
}

pub(super) fn describe(page: &mut Page, net: &Net, slack: &Slack) {
    let rows = rows(net, slack);
    page.heading("Each time by itself may grow by this much before the period does:");
    page.table(&["time", "now", "slack"], rows.len(), &|index| {
        let Row { kind, name, time: now, slack } = rows[index];
        vec![format!("{kind} of {name}"), time(now), slack.map_or_else(|| "unknown".into(), time)]
    });
}

pub(super) fn picture(net: &Net, slack: &Slack, context: Context<'_>) -> Picture {
    let residence = |row: &Row<'_>| {
        let window = Interval::new(Rational::ZERO, row.time + row.slack?)?;
        let (range, is_marked) =
            (Interval::new(row.time.clone(), window.high().clone()), !row.slack?.is_positive());
        Some(Residence {
            name: row.name.to_owned(),
            window,
            stays: vec![row.time.clone()],
            range,
            is_marked,
        })
    };
    let rows = rows(net, slack);
    let shown: Vec<Residence> = rows.iter().filter_map(residence).take(context.rows()).collect();
    let caption = "The dot is a duration or a hold, and green is how far it may grow by itself.";
    pictures::residences(&shown, Total { count: rows.len(), noun: "times" }, "Slack", caption)
}
