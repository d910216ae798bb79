//! `dioid buffers --period` and `--trade-off`: the least capacities for a period, and the Pareto
//! front of total capacity against period.

use std::sync::Arc;

use serde::Serialize;

use super::buffers::kept_places;
use super::graph::{imbalance_words, timed_graph};
use super::period::given_period;
use crate::event_graph::{Front, Gap, Imbalance, Sizing};
use crate::format::{Format, Written, write_net};
use crate::net::Net;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::pictures::{self, Picture};
use crate::report::wording::json::{ByName, Json};
use crate::report::wording::page::Page;
use crate::report::wording::words::{counted, exact, time, undecided};
use crate::report::{Question, Status};
use crate::{Rational, Result};

pub(in crate::report::answers) fn sizing(
    net: &Arc<Net>,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    into_answer(solve(net, question, context), &["exists"], context)
}

fn solve(net: &Arc<Net>, question: &Question, context: Context<'_>) -> Result<SizingFindings> {
    let kept = kept_places(net, question, context)?;
    let has_kept = !kept.is_empty();
    let (graph, budget) = (timed_graph(net, context)?.keeping(kept)?, context.budget());
    let mut imbalance = None;
    let wanted =
        match question.period.as_ref().map(|period| given_period(period, net)).transpose()? {
            Some(None) => {
                // No capacities reach a period of 0 unless nothing takes time, so this only asks for the best.
                graph.buffers_for(0, &budget)?.best_period.or(Some(Rational::ZERO))
            }
            given => given.flatten(),
        };
    let front = match &wanted {
        Some(period) => graph.buffers_for(period.clone(), &budget)?,
        None => graph.trade_off(&budget)?,
    };
    if front.best_period.is_none() && front.gap.is_none() {
        imbalance = graph.checked_repetition()?.err();
    }
    let mut found =
        SizingFindings { net: Arc::clone(net), wanted, front, imbalance, has_kept, text: None };
    if question.wants_model_text {
        found.text = found.export(Format::Toml).transpose()?.map(|written| written.text);
    }
    Ok(found)
}

struct SizingFindings {
    net: Arc<Net>,
    /// `None` for the trade-off.
    wanted: Option<Rational>,
    front: Front,
    imbalance: Option<Imbalance>,
    has_kept: bool,
    /// The bounded model, if it is wanted in the JSON object.
    text: Option<String>,
}

#[derive(Default, Serialize)]
struct PointObject<'a> {
    total: Option<Rational>,
    period: Option<&'a Rational>,
    capacity: Option<ByName<'a, Rational>>,
}

#[derive(Serialize)]
struct Object<'a> {
    exists: Option<bool>,
    #[serde(flatten)]
    point: Option<PointObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    front: Option<Vec<PointObject<'a>>>,
    best_period: Option<&'a Rational>,
    #[serde(skip_serializing_if = "Option::is_none")]
    total_bounds: Option<[Rational; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    best_known: Option<PointObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
}

fn total(sizing: &Sizing) -> Rational {
    (sizing.total() as i128).into()
}

impl SizingFindings {
    /// The capacities that `-o` writes: the fastest that are known.
    fn chosen(&self) -> Option<&Sizing> {
        self.front.gap.as_ref().and_then(|gap| gap.best.as_ref()).or(self.front.points.last())
    }

    fn capacities<'a>(
        &'a self,
        sizing: &'a Sizing,
    ) -> impl Iterator<Item = (&'a str, u64)> + Clone {
        self.net
            .places()
            .iter()
            .zip(sizing.capacities())
            .filter_map(|(place, capacity)| Some((place.name(), (*capacity)?)))
    }

    fn object<'a>(&'a self, sizing: &'a Sizing) -> PointObject<'a> {
        let capacities = self.capacities(sizing);
        let capacity = ByName::new(
            capacities.clone().map(|(name, _)| name),
            capacities.map(|(_, capacity)| capacity.into()),
        );
        PointObject {
            total: Some(total(sizing)),
            period: Some(sizing.period()),
            capacity: Some(capacity),
        }
    }

    fn describe_refusal(&self, page: &mut Page) {
        let any = if self.has_kept { "any but those that are kept" } else { "any" };
        let Some((wanted, best)) = self.wanted.as_ref().zip(self.front.best_period.as_ref()) else {
            page.verdict(Status::Fails, "No capacities keep this graph live.");
            return page.line(match &self.imbalance {
                Some(imbalance) => format!(
                    "{}, so some place must fill up or run dry.",
                    imbalance_words(page, &self.net, Some(imbalance))
                ),
                None => format!("It deadlocks even without {any}; `dioid liveness` says where."),
            });
        };
        page.verdict(Status::Fails, format!("No capacities reach the period {}.", exact(wanted)));
        page.line(if wanted < best {
            format!(
                "Even without {any}, the period is {}; `dioid throughput` says why.",
                exact(best)
            )
        } else {
            "Larger capacities approach this period, but no finite ones reach it.".to_owned()
        });
    }

    fn describe_gap(&self, page: &mut Page, Gap { cause, least_total, best, .. }: &Gap) {
        page.verdict(Status::Undecided, undecided(*cause));
        let goal = match (&self.wanted, self.front.points.last()) {
            (Some(period), _) => format!("The period {}", exact(period)),
            (None, Some(last)) => format!("A period below {}", exact(last.period())),
            (None, None) => "To be live".to_owned(),
        };
        let known = best
            .as_ref()
            .map(|sizing| format!(", and {} is enough", sizing.total()))
            .unwrap_or_default();
        page.line(format!("{goal} takes a total capacity of at least {least_total}{known}."));
    }

    /// A row for each Pareto point, with the capacities that differ from the point before.
    fn describe_points(&self, page: &mut Page) {
        let (points, lists) = (&self.front.points, page.lists);
        page.table(&["total", "period", "capacities that change"], points.len(), &|index| {
            let before: Vec<_> = index
                .checked_sub(1)
                .iter()
                .flat_map(|&previous| self.capacities(&points[previous]))
                .collect();
            let changed = self
                .capacities(&points[index])
                .enumerate()
                .filter(|(position, now)| before.get(*position) != Some(now));
            let changed: Vec<String> =
                changed.map(|(_, (name, capacity))| format!("{name} {capacity}")).collect();
            vec![
                points[index].total().to_string(),
                time(points[index].period()),
                lists.join(&changed, ", "),
            ]
        });
    }
}

impl Findings for SizingFindings {
    fn status(&self) -> Status {
        if self.front.gap.is_some() { Status::Undecided } else { self.chosen().is_some().into() }
    }

    fn json(&self, _: Context<'_>) -> Json {
        let (Front { points, best_period, gap, .. }, is_front) =
            (&self.front, self.wanted.is_none());
        let best = gap.as_ref().and_then(|gap| gap.best.as_ref());
        Json::of(&Object {
            exists: (gap.is_none() || self.chosen().is_some()).then(|| self.chosen().is_some()),
            point: (!is_front)
                .then(|| self.chosen().map(|sizing| self.object(sizing)).unwrap_or_default()),
            front: is_front.then(|| points.iter().map(|sizing| self.object(sizing)).collect()),
            best_period: best_period.as_ref(),
            total_bounds: gap.as_ref().map(|gap| {
                [(gap.least_total as i128).into(), best.map_or(Rational::INFINITY, total)]
            }),
            best_known: best.filter(|_| is_front).map(|sizing| self.object(sizing)),
            text: self.text.as_deref(),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        match (&self.front.gap, &self.wanted, &self.front.points[..]) {
            (Some(gap), ..) => self.describe_gap(page, gap),
            (None, _, []) => self.describe_refusal(page),
            (None, Some(_), [only, ..]) => {
                let verdict = format!(
                    "The least total capacity is {}, which gives the period {}.",
                    only.total(),
                    exact(only.period())
                );
                page.verdict(Status::Holds, verdict);
            }
            (None, None, all @ [first, ..]) => {
                let last = &all[all.len() - 1];
                let best =
                    format!("the best period, {}, takes {}", exact(last.period()), last.total());
                page.verdict(
                    Status::Holds,
                    format!("It is live from a total capacity of {}, and {best}.", first.total()),
                );
            }
        }
        if self.wanted.is_none() && !self.front.points.is_empty() {
            let count = counted(self.front.points.len(), "point");
            page.heading(format!(
                "The trade-off has {count}{}:",
                if self.front.gap.is_some() { " so far" } else { "" }
            ));
            self.describe_points(page);
        } else if let Some(sizing) = self.chosen() {
            let rows: Vec<(&str, u64)> = self.capacities(sizing).collect();
            page.heading("Capacities, with the model's own tokens:");
            page.table(&["place", "capacity"], rows.len(), &|index| {
                vec![rows[index].0.to_owned(), rows[index].1.to_string()]
            });
        }
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        let known = self.front.gap.iter().filter_map(|gap| gap.best.as_ref());
        let points = self
            .front
            .points
            .iter()
            .map(|sizing| (sizing, true))
            .chain(known.map(|sizing| (sizing, false)));
        let points: Vec<_> = points
            .map(|(sizing, is_proved)| (total(sizing), sizing.period().clone(), is_proved))
            .collect();
        self.front
            .best_period
            .iter()
            .filter(|_| !points.is_empty())
            .map(|best| pictures::front(&points, best))
            .collect()
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        Some(self.chosen()?.applied_to(&self.net).and_then(|net| write_net(&net, format)))
    }
}
