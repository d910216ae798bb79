//! From a question and a model to the file that answers it.

use std::sync::Arc;

use super::ptime::{self, Windows};
use super::{analyze, cycle_ratio, cycle_time, eigen, event_graph, info, linear, matrix, routed};
use crate::Error;
use crate::cycles::Query;
use crate::memory::has_memory;
use crate::net::Net;
use crate::report::context::Context;
use crate::report::findings::{Answer, unanswered};
use crate::report::model::Content;
use crate::report::question::Topic;
use crate::report::{Model, Question};

pub(in crate::report) fn answer(
    model: &Model,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    if let Some(net) = model.net().filter(|_| !matches!(question.topic, Topic::Info)) {
        require_memory(net).map_err(|error| context.about(error))?;
    }
    let keys: &[&str] = match question.topic {
        Topic::Analyze | Topic::Info => &[],
        Topic::Throughput
        | Topic::Liveness
        | Topic::OrdinaryLiveness
        | Topic::ContinuousLiveness => &["live"],
        Topic::Schedule | Topic::Buffers | Topic::Timetable { .. } => &["exists"],
        Topic::Simulate { .. } => &["dates"],
        Topic::Endless => &["consistent"],
        Topic::Horizon { .. } => &["compatible"],
        Topic::Check { .. } => &["valid"],
        Topic::CycleRatio(_) | Topic::CycleMean(_) => &["value"],
        Topic::CycleTime => &["cycle_time"],
        Topic::Eigen => &["eigenvalues"],
        Topic::Inverse | Topic::Route { .. } => &["exists"],
        Topic::Norm | Topic::Permanent => &["value"],
        Topic::Charpoly => &["coefficients", "roots"],
        Topic::Basis => &["columns"],
        Topic::Product { .. }
        | Topic::Solve { .. }
        | Topic::Kronecker { .. }
        | Topic::Star
        | Topic::Plus
        | Topic::Power { .. } => matrix::KEYS,
    };
    let overall = if keys == matrix::KEYS { context.patient() } else { context };
    let found = overall.bounded(|| by_topic(model, question, context));
    found.unwrap_or_else(|cause| Ok(unanswered(cause, keys)))
}

fn by_topic(model: &Model, question: &Question, context: Context<'_>) -> Answer {
    let content = &model.content;
    let mismatch = |needed: &str| {
        let cause = format!("this is {}, but the question needs {needed}", content.noun());
        context.about(Error::Unsupported(cause))
    };
    let net = || match content {
        Content::Net(net) => Ok(net),
        _ => Err(mismatch("a net")),
    };
    let windows = || match content {
        Content::Net(net) => Windows::of_net(net).map_err(|error| context.about(error)),
        Content::Bounds(system) => Ok(Windows::of_bounds(system)),
        _ => Err(mismatch("a net or a system of bounds")),
    };
    let entries = || match content {
        Content::Matrix(matrix) => Ok(matrix),
        _ => Err(mismatch("a matrix")),
    };
    let (start, algorithm) = (question.start(), question.algorithm());

    match &question.topic {
        Topic::Analyze => analyze::answer(model, start, context),
        Topic::Info => Ok(info::answer(net()?)),
        Topic::Liveness if net()?.has_no_choice_or_merge() => {
            event_graph::liveness(net()?, context)
        }
        Topic::Liveness => routed::discrete(net()?, context),
        Topic::OrdinaryLiveness => routed::ordinary(net()?, context),
        Topic::ContinuousLiveness => routed::continuous(net()?, context),
        Topic::Throughput => event_graph::throughput(net()?, question, context),
        Topic::Schedule => event_graph::schedule(net()?, context),
        Topic::Buffers => event_graph::buffers(net()?, question, context),
        Topic::Simulate { firings } => event_graph::simulate(net()?, *firings, context),
        Topic::Endless => ptime::endless(windows()?, start, context),
        Topic::Horizon { length } => {
            ptime::horizon(windows()?, *length, start, &question.dates, context)
        }
        Topic::Timetable { period } => ptime::timetable(windows()?, period, start, context),
        Topic::Check { dates } => ptime::check(windows()?, dates.clone(), start, context),
        Topic::CycleRatio(objective) => cycle_ratio::answer(
            content,
            Query::ratio(*objective).with_algorithm(algorithm),
            context,
        ),
        Topic::CycleMean(objective) => {
            cycle_ratio::answer(content, Query::mean(*objective).with_algorithm(algorithm), context)
        }
        Topic::CycleTime => match content {
            Content::Equations(equations) => cycle_time::answer(Arc::clone(equations), context),
            _ => Err(mismatch("a list of equations")),
        },
        Topic::Product { right } => matrix::product(model, right, context),
        Topic::Solve { bound } => matrix::solve(model, bound, context),
        Topic::Star => matrix::closure(entries()?, matrix::Closure::Star, context),
        Topic::Plus => matrix::closure(entries()?, matrix::Closure::Plus, context),
        Topic::Power { exponent } => matrix::power(entries()?, *exponent, context),
        Topic::Eigen => eigen::answer(entries()?, question, context),
        Topic::Kronecker { right } => matrix::kronecker(model, right, context),
        Topic::Inverse => matrix::inverse(entries()?, context),
        Topic::Norm => linear::norm(entries()?, context),
        Topic::Permanent => linear::permanent(entries()?, context),
        Topic::Charpoly => linear::charpoly(entries()?, context),
        Topic::Basis => linear::basis(entries()?, context),
        Topic::Route { from, to } => linear::route(entries()?, [*from, *to], context),
    }
}

/// A failed allocation aborts, so the system is asked first for what an analysis usually takes.
fn require_memory(net: &Net) -> Result<(), Error> {
    let bytes = 900 * net.places().len() + 300 * net.transitions().len();
    if has_memory(bytes) {
        return Ok(());
    }
    let need = format!("its analysis takes about {} MB of memory", bytes >> 20);
    Err(Error::Unsupported(format!(
        "the net is too large: {need}, which is past this process's limit"
    )))
}
