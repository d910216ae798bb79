//! `dioid liveness --ordinary`: whether every transition can fire again from every reachable
//! marking.

use std::sync::Arc;

use serde::Serialize;

use super::proof::proof_words;
use crate::event_graph::{EventGraph, Liveness};
use crate::net::Net;
use crate::report::Status;
use crate::report::answers::workflow;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::pictures::{self, Marked, Picture};
use crate::report::wording::json::Json;
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;
use crate::report::wording::words::counted;
use crate::routed::{DiscreteLiveness, OrdinaryLiveness, RoutedNet, Stall};
use crate::{Error, Exhausted, Result};

/// What the search for a routing may take, where it only helps to find a sequence.
const ROUTING_CHECKS: u64 = 10_000;

pub(in crate::report::answers) fn ordinary(net: &Arc<Net>, context: Context<'_>) -> Answer {
    into_answer(solve(net, context), &["live", "sequence", "dead"], context)
}

fn solve(model: &Net, context: Context<'_>) -> Result<Ordinary> {
    let (routed, budget) = (RoutedNet::new(model)?, context.budget());
    let net = routed.net().clone();
    if !net.is_equal_conflict() {
        let outcome = OrdinaryOutcome::of(&routed, routed.ordinary_liveness(&budget), context)?;
        return Ok(Ordinary { net, outcome });
    }
    // Here the verdict is the routed one, and the markings serve only to find a sequence.
    let (starved, liveness) = match EventGraph::new(model) {
        Ok(graph) => match graph.liveness(&budget)? {
            Liveness::Live(_) => return Ok(Ordinary { net, outcome: OrdinaryOutcome::LiveGraph }),
            Liveness::Dead(dead) => {
                (dead.transitions(), routed.liveness(&budget.for_checks(ROUTING_CHECKS)).ok())
            }
        },
        Err(_) => match routed.liveness(&budget)? {
            DiscreteLiveness::Live(proof) => {
                return Ok(Ordinary {
                    net,
                    outcome: OrdinaryOutcome::Found(OrdinaryLiveness::LiveUnderRouting(proof)),
                });
            }
            DiscreteLiveness::Dead(killing) => {
                (killing.transitions().to_vec(), Some(DiscreteLiveness::Dead(killing)))
            }
        },
    };
    let found = routed.ordinary_liveness_given(liveness.as_ref(), &context.secondary().budget());
    let outcome = OrdinaryOutcome::of(&routed, found, context)?;
    Ok(Ordinary {
        net,
        outcome: if outcome.is_live().is_some() {
            outcome
        } else {
            OrdinaryOutcome::DeadWithoutSequence(starved)
        },
    })
}

/// What is known of liveness in the ordinary sense.
pub(super) enum OrdinaryOutcome {
    Found(OrdinaryLiveness),
    /// It is an event graph, and live by that analysis.
    LiveGraph,
    /// These transitions of an equal-conflict net can die, but no firing sequence was found in time.
    DeadWithoutSequence(Vec<usize>),
    Undecided(Exhausted),
}

impl OrdinaryOutcome {
    /// A firing sequence is checked before it is shown.
    pub(super) fn of(
        net: &RoutedNet<'_>,
        found: Result<OrdinaryLiveness>,
        context: Context<'_>,
    ) -> Result<Self> {
        if let Ok(OrdinaryLiveness::Dead(stall)) = &found
            && let Err(fault @ Error::Refuted(_)) = stall.verify(net, &context.secondary().budget())
        {
            return Err(fault);
        }
        match found {
            Err(Error::Undecided(cause)) => Ok(Self::Undecided(cause)),
            other => other.map(Self::Found),
        }
    }

    pub(super) fn is_live(&self) -> Option<bool> {
        match self {
            Self::Found(found) => found.is_live(),
            Self::LiveGraph => Some(true),
            Self::DeadWithoutSequence(_) => Some(false),
            Self::Undecided(_) => None,
        }
    }

    pub(super) fn status(&self) -> Status {
        self.is_live().map_or(Status::Undecided, Status::from)
    }

    fn stall(&self) -> Option<&Stall> {
        match self {
            Self::Found(OrdinaryLiveness::Dead(stall)) => Some(stall),
            _ => None,
        }
    }

    fn dead(&self) -> Option<&[usize]> {
        match self {
            Self::DeadWithoutSequence(dead) => Some(dead),
            _ => self.stall().map(Stall::dead),
        }
    }

    pub(super) fn verdict(&self, page: &Page, net: &Net) -> String {
        if let Some(dead) = self.dead() {
            let fate = if dead.len() == net.transitions().len() {
                "it can come to a complete stop".to_owned()
            } else {
                format!("{} can be lost for good", page.list(&net.some_transitions(dead), ", "))
            };
            return format!("Not live in the ordinary sense: {fate}.");
        }
        match self {
            Self::Undecided(cause) => format!("Undecided in the ordinary sense: {cause}."),
            Self::Found(OrdinaryLiveness::Unbounded(place)) => format!(
                "Undecided in the ordinary sense: tokens can pile up in {} without end.",
                net.place(*place)
            ),
            _ => "Live in the ordinary sense: every transition can always fire again.".to_owned(),
        }
    }

    /// The evidence.
    pub(super) fn describe(&self, page: &mut Page, net: &Net) {
        match self {
            Self::Found(OrdinaryLiveness::LiveUnderRouting(proof)) => {
                page.line(format!(
                    "It is even live under every fair routing. {}",
                    proof_words(proof)
                ));
            }
            Self::Found(OrdinaryLiveness::LiveInAllMarkings(count)) => page.line(format!(
                "It has {}, and every transition can be reached from each.",
                counted(count, "marking")
            )),
            Self::Found(OrdinaryLiveness::Dead(stall)) => describe_stall(page, net, stall),
            Self::Found(OrdinaryLiveness::Unbounded(_)) => page.line(
                "So not all markings can be searched, and the nearest show no dead transition. \
                 A capacity on that place would make it a bounded one.",
            ),
            Self::LiveGraph => page.line("It is an event graph; `dioid liveness` gives the proof."),
            Self::DeadWithoutSequence(_) => page.line(
                "The firing sequence is too long to find; `dioid liveness` counts its firings.",
            ),
            Self::Undecided(Exhausted::Time) => {
                page.line("`dioid liveness --ordinary` with a larger --time-limit may settle it.");
            }
            Self::Undecided(_) => {}
        }
    }

    pub(super) fn picture(&self, net: &Net) -> Picture {
        let transitions = self.dead().unwrap_or_default();
        pictures::net(net, &Marked { places: &[], transitions, meaning: "what never fires again" })
    }
}

fn describe_stall(page: &mut Page, net: &Net, stall: &Stall) {
    let dead = page.list(&net.some_transitions(stall.dead()), ", ");
    if stall.sequence().is_empty() {
        return page.line(format!("From the initial marking, {dead} can never fire."));
    }
    let firings = counted(stall.sequence().len(), "firing");
    let sequence = page.list(&net.some_transitions(stall.sequence()), " → ");
    page.line(format!("This sequence of {firings} leads there: {sequence}"));
    page.line(format!("After it, {dead} can never fire again."));
}

struct Ordinary {
    /// The model, with its capacities as places.
    net: Net,
    outcome: OrdinaryOutcome,
}

#[derive(Serialize)]
struct Object<'a> {
    live: Option<bool>,
    sequence: Option<Vec<&'a str>>,
    dead: Option<Vec<&'a str>>,
    markings: Option<usize>,
    unbounded: Option<&'a str>,
    workflow_net: bool,
}

impl Findings for Ordinary {
    fn status(&self) -> Status {
        self.outcome.status()
    }

    fn json(&self, _: Context<'_>) -> Json {
        let (net, outcome) = (&self.net, &self.outcome);
        let (markings, unbounded) = match outcome {
            OrdinaryOutcome::Found(OrdinaryLiveness::LiveInAllMarkings(count)) => {
                (Some(*count), None)
            }
            OrdinaryOutcome::Found(OrdinaryLiveness::Unbounded(place)) => {
                (None, Some(net.place(*place)))
            }
            _ => (None, None),
        };
        Json::of(&Object {
            live: outcome.is_live(),
            sequence: outcome.stall().map(|stall| net.some_transitions(stall.sequence())),
            dead: outcome.dead().map(|dead| net.some_transitions(dead)),
            markings,
            unbounded,
            workflow_net: net.workflow_ends().is_some(),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        page.verdict(self.status(), self.outcome.verdict(page, &self.net));
        workflow::remark(page, &self.net);
        self.outcome.describe(page, &self.net);
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        vec![self.outcome.picture(&self.net)]
    }
}
