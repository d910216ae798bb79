//! `dioid liveness` for an event graph: why it is live, or its deadlock.

use std::sync::Arc;

use serde::Serialize;

use super::deadlock;
use super::graph::{circuit_words, imbalance_words};
use crate::Result;
use crate::event_graph::{EventGraph, Imbalance, LiveBy, Liveness, Normalization, Wait};
use crate::net::Net;
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::pictures::{self, Marked, Picture};
use crate::report::wording::json::{Json, Numbers};
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;

pub(in crate::report::answers) fn liveness(net: &Arc<Net>, context: Context<'_>) -> Answer {
    into_answer(solve(net, context), &["live"], context)
}

fn solve(net: &Arc<Net>, context: Context<'_>) -> Result<GraphLiveness> {
    let (graph, budget) = (EventGraph::new(net)?, context.budget());
    let normalization = graph.checked_normalization()?;
    let blocking = if normalization.is_ok() { graph.blocking_circuit(&budget)? } else { None };
    let liveness = graph.liveness(&budget)?;
    Ok(GraphLiveness { net: Arc::clone(net), normalization, blocking, liveness })
}

struct GraphLiveness {
    net: Arc<Net>,
    normalization: Result<Normalization, Imbalance>,
    /// A circuit of a consistent graph that fails the sufficient condition.
    blocking: Option<Vec<Wait>>,
    liveness: Liveness,
}

#[derive(Serialize)]
struct Object<'a> {
    live: bool,
    method: &'static str,
    equal_conflict: bool,
    sufficient_condition: Option<bool>,
    normalization: Option<Numbers<'a>>,
    deadlock: Option<deadlock::Object<'a>>,
}

impl GraphLiveness {
    fn proof_words(&self, page: &Page, proof: LiveBy) -> String {
        match (proof, &self.blocking) {
            (LiveBy::SufficientCondition, _) => "Every circuit holds more tokens than can lie \
                 idle in it (the sufficient condition)."
                .to_owned(),
            (LiveBy::Covering, _) => format!(
                "{}, and firing reaches a marking that covers the first.",
                imbalance_words(page, &self.net, self.normalization.as_ref().err())
            ),
            (LiveBy::Iteration, _) => {
                "A whole iteration can be fired, and it restores the marking.".to_owned()
            }
            (_, Some(circuit)) => format!(
                "The circuit through {} fails the sufficient condition, \
                 but passes once it is unfolded.",
                circuit_words(page, &self.net, circuit)
            ),
            (_, None) => {
                "Every circuit passes the sufficient condition once it is unfolded.".to_owned()
            }
        }
    }
}

impl Findings for GraphLiveness {
    fn status(&self) -> Status {
        matches!(self.liveness, Liveness::Live(_)).into()
    }

    fn json(&self, _: Context<'_>) -> Json {
        let normalization = self.normalization.as_ref().ok();
        Json::of(&Object {
            live: self.status() == Status::Holds,
            method: "event_graph",
            equal_conflict: true,
            sufficient_condition: normalization.map(|_| self.blocking.is_none()),
            normalization: normalization
                .map(|found| Numbers::new(self.net.transition_names(), found.weights())),
            deadlock: match &self.liveness {
                Liveness::Live(_) => None,
                Liveness::Dead(dead) => Some(deadlock::object(&self.net, dead)),
            },
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        match &self.liveness {
            Liveness::Live(proof) => {
                page.verdict(Status::Holds, "Live: every transition can fire for ever.");
                page.line(self.proof_words(page, *proof));
            }
            Liveness::Dead(dead) => deadlock::describe(page, &self.net, dead),
        }
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        vec![match &self.liveness {
            Liveness::Live(_) => pictures::net(&self.net, &Marked::NOTHING),
            Liveness::Dead(dead) => deadlock::picture(&self.net, dead),
        }]
    }
}
