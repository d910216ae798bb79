//! `dioid feedback`: the feedback that delays the inputs as far as a reference model allows, its
//! closed-loop net, and the bounds on that net's tokens.

use std::sync::Arc;

use serde::Serialize;

use super::display::{NamedMatrix, NamedMatrixObject, expression, written};
use super::plant::{Plant, is_dead, named};
use crate::event_graph::EventGraph;
use crate::format::{Format, Written, write_net};
use crate::net::Net;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::pictures::Picture;
use crate::report::wording::json::{ByName, Json};
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;
use crate::report::wording::words::{counted, exact, time};
use crate::report::{Question, Status};
use crate::series::{Feedback, Series, Term};
use crate::{Budget, Complete, Dioid, Error, Matrix, Rational, Result};

pub(in crate::report::answers) fn feedback(
    net: &Arc<Net>,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    into_answer(solve(net, question, context), &["exists", "feedback"], context)
}

fn solve(net: &Arc<Net>, question: &Question, context: Context<'_>) -> Result<FeedbackFindings> {
    let budget = context.budget();
    let plant = Plant::new(net, question, &budget, context)?;
    let reference = match &question.ports.reference {
        Some(text) => {
            reference(text, &plant.transfer, &budget, context).map_err(|error| match error {
                Error::Invalid(cause) => Error::Invalid(format!("--reference: {cause}")),
                other => other,
            })?
        }
        None => plant.transfer.clone(),
    };
    let (measured, states) = match named(net, "state", &question.ports.states)? {
        none if none.is_empty() => (plant.outputs.clone(), plant.transfer.clone()),
        some => (some.clone(), EventGraph::new(net)?.transfer(&plant.inputs, &some, &budget)?),
    };
    let feedback = Feedback::of_states(&plant.transfer, &states, &reference, &budget)?;
    let mut findings = FeedbackFindings { plant, reference, measured, feedback, closed: None };
    if let Some(feedback) = &findings.feedback {
        findings.closed = findings.close(feedback, &budget, context)?;
    }
    Ok(findings)
}

/// One expression for all entries, or an expression for each, parted by `;`, row after row.
fn reference(
    text: &str,
    plant: &Matrix<Series>,
    budget: &Budget,
    context: Context<'_>,
) -> Result<Matrix<Series>> {
    let (mut parts, mut before) = (Vec::new(), 0);
    for part in text.split(';') {
        // Spaces stand in for the parts before, so that columns count in the whole text.
        parts.push(expression(&(" ".repeat(before) + part), context)?);
        before += part.chars().count() + 1;
    }
    let (rows, columns) = plant.shape();
    if parts.len() != 1 && parts.len() != rows * columns {
        let (given, entries) = (parts.len(), rows * columns);
        return Err(Error::Invalid(format!(
            "it has {given} parts; give one, or {entries}: one for each output and input"
        )));
    }
    let values =
        plant.iter().zip(parts.iter().cycle()).map(|(entry, part)| part.value(Some(entry)));
    let values: Vec<Series> = budget.apply(|| values.collect::<Result<_>>())??;
    Ok(Matrix::from_fn(rows, columns, |row, column| values[row * columns + column].clone()))
}

struct FeedbackFindings {
    plant: Plant,
    reference: Matrix<Series>,
    /// The transitions that are fed back.
    measured: Vec<usize>,
    feedback: Option<Feedback>,
    closed: Option<Closed>,
}

const NO_NET: &str =
    "no net has this closed loop: its feedback makes a circuit without tokens or time";

struct Closed {
    net: Net,
    /// For each of the plant's places, the most tokens without the feedback and with it, if time allowed.
    bounds: Option<Vec<[Rational; 2]>>,
}

#[derive(Serialize)]
struct Object<'a> {
    exists: bool,
    feedback: Option<NamedMatrixObject<'a>>,
    greatest: Option<bool>,
    closed_loop: Option<NamedMatrixObject<'a>>,
    transfer: NamedMatrixObject<'a>,
    tokens: Option<ByName<'a, &'a [Rational; 2]>>,
}

impl FeedbackFindings {
    /// A net whose transfer is that of the closed loop. One that runs for ever is preferred.
    fn realise(
        &self,
        feedback: &Feedback,
        budget: &Budget,
        context: Context<'_>,
    ) -> Result<Option<Net>> {
        let (Plant { inputs, outputs, .. }, gain) = (&self.plant, feedback.gain());
        let graph = EventGraph::new(&self.plant.net)?;
        let whole = graph.closed_loop(inputs, &self.measured, gain)?;
        if !is_dead(&whole, budget)? {
            return Ok(Some(whole));
        }
        let finite = |series: &Series| {
            if series.slope().is_finite() { series.clone() } else { Series::epsilon() }
        };
        let from_one = Series::monomial(1, Rational::INFINITY)?;
        let later = |series: &Series| series.meet(&from_one);
        let left_out = "no reference limits some of the feedback, which would stop an input for good; the net leaves that out";
        let instant = "the loop would have a circuit without tokens or time, so in the net the feedback starts at event 1";
        let stops = "the feedback stops an input for good, as the reference allows, so the closed loop deadlocks";
        let mut candidates = vec![
            (gain.map(finite), Some(left_out), true),
            (gain.map(|series| later(&finite(series))), Some(instant), true),
            (gain.clone(), Some(stops), false),
            (gain.map(later), Some(instant), false),
        ];
        if is_dead(&self.plant.net, budget)? {
            candidates.drain(..2);
            candidates[0].1 = None;
        }
        for (gain, warning, must_live) in candidates {
            let net = graph.closed_loop(inputs, &self.measured, &gain)?;
            if !(must_live && is_dead(&net, budget)?)
                && EventGraph::new(&net)?.transfer(inputs, outputs, budget)?
                    == *feedback.closed_loop()
            {
                warning.into_iter().for_each(|warning| context.warn(warning));
                return Ok(Some(net));
            }
        }
        context.warn(NO_NET);
        Ok(None)
    }

    fn close(
        &self,
        feedback: &Feedback,
        budget: &Budget,
        context: Context<'_>,
    ) -> Result<Option<Closed>> {
        let Some(net) = self.realise(feedback, budget, context)? else { return Ok(None) };
        let graph = EventGraph::new(&self.plant.net)?;
        let secondary = context.secondary().budget();
        let both = graph
            .token_bounds(&secondary)
            .ok()
            .zip(EventGraph::new(&net)?.token_bounds(&secondary).ok());
        if both.is_none() {
            context.warn("the bounds on the tokens are left out, as they take too long");
        }
        let pair = |bounds: (Option<Rational>, Option<Rational>)| {
            <[_; 2]>::from(bounds).map(|bound| bound.unwrap_or(Rational::INFINITY))
        };
        let bounds = both.map(|(open, closed)| open.into_iter().zip(closed).map(pair).collect());
        Ok(Some(Closed { net, bounds }))
    }

    fn gain(&self) -> Option<NamedMatrix<'_>> {
        Some(self.plant.named_matrix(
            &self.plant.inputs,
            &self.measured,
            self.feedback.as_ref()?.gain(),
        ))
    }

    fn describe_refusal(&self, page: &mut Page) {
        page.verdict(
            Status::Fails,
            "No feedback meets this reference model: even the open loop is slower.",
        );
        let entries = self.plant.forward(&self.plant.transfer).entries();
        for ((from, to, actual), wanted) in entries.into_iter().zip(self.reference.iter()) {
            let mut first =
                actual.corners().take(actual.transient().len() + 2 * actual.pattern().len());
            if let Some(Term { events, time: date, .. }) =
                first.find(|term| term.time > wanted.dater(term.events.clone()))
            {
                let (date, allowed) = (time(&date), time(&wanted.dater(events.clone())));
                return page.line(format!(
                    "From {from} to {to}, event {events} comes at {date}, \
                     and the reference asks for {allowed}."
                ));
            } else if actual.slope() > wanted.slope() {
                let (actual, wanted) = (exact(&actual.slope()), exact(&wanted.slope()));
                return page.line(format!(
                    "From {from} to {to} it takes {actual} per event, \
                     and the reference asks for {wanted}."
                ));
            }
        }
    }

    fn describe_gain(gain: &NamedMatrix<'_>, page: &mut Page) {
        let (mut entries, lists) = (gain.entries(), page.lists);
        entries.retain(|(_, _, series)| !series.is_epsilon());
        page.heading("Each input waits for:");
        page.table(&["input", "first rule", "series"], entries.len(), &|index| {
            let (from, to, series) = entries[index];
            let rule = series.corners().next().map_or_else(String::new, |first| {
                let back = if first.events == Rational::ZERO {
                    String::new()
                } else {
                    format!(" - {}", first.events)
                };
                format!("{to}(k) no sooner than {} after {from}(k{back})", time(&first.time))
            });
            vec![to.to_owned(), rule, written(series, lists)]
        });
    }

    fn describe_stock(&self, bounds: &[[Rational; 2]], page: &mut Page) {
        let net = &self.plant.net;
        let improved =
            Vec::from_iter((0..bounds.len()).filter(|&place| bounds[place][1] < bounds[place][0]));
        let open = Vec::from_iter((0..bounds.len()).filter(|&place| !bounds[place][1].is_finite()));
        if !improved.is_empty() {
            let newly_bounded =
                improved.iter().filter(|&&place| !bounds[place][0].is_finite()).count();
            page.heading(match newly_bounded {
                0 => format!(
                    "It lowers the bound of {}. Tokens at most:",
                    counted(improved.len(), "place")
                ),
                count => format!(
                    "It bounds {} that could fill without end. Tokens at most:",
                    counted(count, "place")
                ),
            });
            page.table(&["place", "before", "now"], improved.len(), &|index| {
                let [before, now] = &bounds[improved[index]];
                let before =
                    if before.is_finite() { before.to_string() } else { "unbounded".to_owned() };
                vec![net.place(improved[index]).to_owned(), before, now.to_string()]
            });
        }
        if !open.is_empty() {
            page.heading(format!(
                "Still on no circuit, and so unbounded: {}.",
                page.list(&net.some_places(&open), ", ")
            ));
        }
    }
}

impl Findings for FeedbackFindings {
    fn status(&self) -> Status {
        self.feedback.is_some().into()
    }

    fn json(&self, _: Context<'_>) -> Json {
        let (plant, feedback) = (&self.plant, self.feedback.as_ref());
        let bounds = self.closed.as_ref().and_then(|closed| closed.bounds.as_ref());
        Json::of(&Object {
            exists: feedback.is_some(),
            feedback: self.gain().map(|gain| gain.object()),
            greatest: feedback.map(Feedback::is_greatest),
            closed_loop: feedback.map(|feedback| plant.forward(feedback.closed_loop()).object()),
            transfer: plant.forward(&plant.transfer).object(),
            tokens: bounds.map(|bounds| ByName::new(plant.net.place_names(), bounds)),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let Some((feedback, gain)) = self.feedback.as_ref().zip(self.gain()) else {
            return self.describe_refusal(page);
        };
        let is_same = *feedback.closed_loop() == self.plant.transfer;
        if gain.matrix.iter().all(Series::is_epsilon) {
            let verdict = if feedback.is_greatest() {
                "Only the open loop keeps the reference: any feedback would make an output later."
            } else {
                "The open loop keeps the reference, and no feedback was found that does."
            };
            page.verdict(Status::Holds, verdict);
        } else {
            let how = if feedback.is_greatest() { "in as late as it can" } else { "in later" };
            let keeps = if is_same {
                "no output comes any later"
            } else {
                "the outputs keep the reference"
            };
            page.verdict(
                Status::Holds,
                format!("This feedback lets the inputs {how}, and {keeps}."),
            );
        }
        if !feedback.is_greatest() {
            page.line("A greater one may exist. For a reference such as `(g d^9)* H`, the greatest is found.");
        }
        if !gain.matrix.iter().all(Series::is_epsilon) {
            Self::describe_gain(&gain, page);
        }
        if let Some(bounds) = self.closed.as_ref().and_then(|closed| closed.bounds.as_ref()) {
            self.describe_stock(bounds, page);
        }
        if !is_same {
            page.heading("The transfer of the closed loop:");
            self.plant.forward(feedback.closed_loop()).table(page);
        }
    }

    fn draw(&self, context: Context<'_>) -> Vec<Picture> {
        let Some((feedback, gain)) = self.feedback.as_ref().zip(self.gain()) else {
            return self.plant.draw(context);
        };
        let mut pictures = gain.pictures("Feedback", context);
        pictures
            .extend(self.plant.forward(feedback.closed_loop()).pictures("Closed loop", context));
        pictures
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        self.feedback.as_ref()?;
        let closed = self.closed.as_ref().ok_or_else(|| Error::Unsupported(NO_NET.into()));
        Some(closed.and_then(|closed| write_net(&closed.net, format)))
    }
}
