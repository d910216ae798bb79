//! Whether a net is live under every fair routing.

use std::sync::Arc;

use serde::Serialize;

use super::choices::{self, Figure, option_words, places_words};
use super::proof::{meaning, proof_words};
use crate::net::Net;
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, settle};
use crate::report::json::{Json, Numbers};
use crate::report::names::Names;
use crate::report::page::Page;
use crate::report::pictures::{self, Marked, Picture};
use crate::report::words::counted;
use crate::routed::{Choice, DiscreteLiveness, Killing, RoutedNet};
use crate::{Rational, Result};

pub(in crate::report::answers) fn discrete(net: &Arc<Net>, context: Context<'_>) -> Answer {
    settle(solve(net, context), &["live"], context)
}

fn solve(model: &Net, context: Context<'_>) -> Result<Discrete> {
    let routed = RoutedNet::new(model)?;
    let liveness = routed.liveness(&context.budget())?;
    let (mut is_sound, mut routing) = (Some(true), Vec::new());
    if let DiscreteLiveness::Dead(killing) = &liveness {
        is_sound = routed.is_structurally_live(&context.aside().budget()).ok();
        for (choice, counts) in killing.options(&routed) {
            routing.push(Route { choice: routed.choices()[choice].clone(), counts });
        }
    }
    Ok(Discrete { net: routed.net().clone(), liveness, is_sound, routing })
}

struct Discrete {
    /// The model, with its capacities as places.
    net: Net,
    liveness: DiscreteLiveness,
    /// Whether some marking is live, if that is known.
    is_sound: Option<bool>,
    /// The routing that kills it.
    routing: Vec<Route>,
}

/// How often each option of a choice is taken.
struct Route {
    choice: Choice,
    counts: Vec<Rational>,
}

#[derive(Serialize)]
struct Object<'a> {
    live: bool,
    method: &'static str,
    equal_conflict: bool,
    structurally_live: Option<bool>,
    killing: Option<KillingObject<'a>>,
}

#[derive(Serialize)]
struct KillingObject<'a> {
    places: Vec<&'a str>,
    firings: Numbers<'a>,
    routing: Vec<choices::Object<'a>>,
}

impl Discrete {
    fn killing(&self) -> Option<&Killing> {
        match &self.liveness {
            DiscreteLiveness::Live(_) => None,
            DiscreteLiveness::Dead(killing) => Some(killing),
        }
    }

    fn killing_object<'a>(&'a self, killing: &'a Killing) -> KillingObject<'a> {
        let (net, starved) = (&self.net, killing.transitions());
        let firings = starved.iter().map(|&transition| &killing.firings()[transition]);
        let routing = self.routing.iter().map(|Route { choice, counts }| {
            choices::object(net, choice, counts.iter().map(Figure::Times))
        });
        KillingObject {
            places: net.some_places(killing.places()),
            firings: Numbers::new(net.some_transitions(starved), firings),
            routing: routing.collect(),
        }
    }

    fn describe_killing(&self, page: &mut Page, killing: &Killing) {
        let (net, starved) = (&self.net, killing.transitions());
        let names = page.list(&net.some_transitions(starved), ", ");
        let places = page.list(&net.some_places(killing.places()), ", ");
        let sense = if net.is_equal_conflict() { "" } else { " under some fair routing" };
        page.verdict(Status::Fails, format!("Not live{sense}: {names} can starve."));
        page.line(format!("Too few tokens are then left in {places}, which nothing else refills."));
        if let Some(is_sound) = self.is_sound {
            page.line(if is_sound {
                "The structure is sound: enough initial tokens would make it live."
            } else {
                "No marking would be live; --continuous shows the leak."
            });
        }
        self.describe_routing(page);
        page.heading("Firings until then, at most:");
        page.table(&["transition", "firings"], starved.len(), &|index| {
            let transition = starved[index];
            vec![net.transition(transition).to_owned(), killing.firings()[transition].to_string()]
        });
    }

    fn describe_routing(&self, page: &mut Page) {
        let is_used = |route: &&Route| route.counts.iter().any(Rational::is_positive);
        let routes: Vec<&Route> = self.routing.iter().filter(is_used).collect();
        if routes.is_empty() {
            return;
        }
        let (net, lists) = (&self.net, page.lists);
        page.heading("A routing that kills it:");
        page.table(&["from", "route"], routes.len(), &|index| {
            let Route { choice, counts } = routes[index];
            let mut turns = Vec::new();
            for (option, count) in counts.iter().enumerate() {
                if count.is_positive() {
                    let target = option_words(lists, net, choice, option);
                    turns.push(format!("{} to {target}", counted(count, "time")));
                }
            }
            vec![places_words(lists, net, choice), lists.join(&turns, ", ")]
        });
    }
}

impl Findings for Discrete {
    fn status(&self) -> Status {
        self.killing().is_none().into()
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::of(&Object {
            live: self.killing().is_none(),
            method: "routed",
            equal_conflict: self.net.is_equal_conflict(),
            structurally_live: self.is_sound,
            killing: self.killing().map(|killing| self.killing_object(killing)),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        match &self.liveness {
            DiscreteLiveness::Live(proof) => {
                let verdict = "Live: every transition fires for ever, under every fair routing.";
                page.verdict(Status::Holds, verdict);
                page.line(proof_words(proof));
            }
            DiscreteLiveness::Dead(killing) => self.describe_killing(page, killing),
        }
        page.heading(meaning(&self.net, self.status()));
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        let marked = self.killing().map_or(Marked::NOTHING, |killing| Marked {
            places: killing.places(),
            transitions: killing.transitions(),
            meaning: "the part that starves",
        });
        vec![pictures::net(&self.net, &marked)]
    }
}
