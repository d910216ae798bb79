//! `dioid series`: the canonical form of an expression of series in γ and δ.

use serde::Serialize;

use super::display::{SeriesObject, expression, written};
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::pictures::{self, Picture};
use crate::report::wording::json::Json;
use crate::report::wording::page::Page;
use crate::report::wording::words::{counted, exact, time};
use crate::series::Series;
use crate::{Complete, Rational};

/// The first dates that are listed.
const DATES: usize = 10;

pub(in crate::report::answers) fn value(text: &str, context: Context<'_>) -> Answer {
    let found = expression(text, context)
        .and_then(|parsed| context.budget().apply(|| parsed.value(None))?);
    into_answer(found.map(Value), &["series"], context)
}

struct Value(Series);

#[derive(Serialize)]
struct Object<'a> {
    series: SeriesObject<'a>,
}

impl Findings for Value {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::of(&Object { series: SeriesObject::of(&self.0) })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let series = &self.0;
        page.verdict(Status::Holds, written(series, page.lists));
        page.line(match (series.period(), series.transient().last()) {
            (Some(period), _) => format!(
                "From event {} on it repeats every {}, {} later. That is {} per event.",
                series.pattern()[0].events,
                counted(&period.events, "event"),
                time(&period.time),
                exact(&series.slope())
            ),
            _ if series.is_top() => "No event ever comes.".to_owned(),
            (_, Some(last)) if !last.events.is_finite() => {
                format!("Every date is {}.", time(&last.time))
            }
            (_, Some(last)) if !last.time.is_finite() => {
                format!("Event {} never comes.", last.events)
            }
            (_, Some(last)) => {
                format!("From event {} on every date is {}.", last.events, time(&last.time))
            }
            (_, None) => "Every date is -inf.".to_owned(),
        });
        if let Some(first) = series.corners().next().filter(|first| first.events.is_finite()) {
            let dates =
                (0..DATES).map(|step| time(&series.dater(&first.events + Rational::from(step))));
            page.line(format!(
                "The dates from event {}: {}, …",
                first.events,
                Vec::from_iter(dates).join(", ")
            ));
        }
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        pictures::staircase("The series", "", &self.0).into_iter().collect()
    }
}
