//! `dioid liveness` for a net with choices or merges: whether it is live under every fair routing.

use std::sync::Arc;

use serde::Serialize;

use super::choices::{self, Figure, option_words, places_words};
use super::ordinary::OrdinaryOutcome;
use super::proof::proof_words;
use crate::net::Net;
use crate::report::Status;
use crate::report::answers::workflow;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::pictures::{self, Marked, Picture};
use crate::report::wording::json::{Json, Numbers};
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;
use crate::report::wording::words::{counted, undecided};
use crate::routed::{Choice, DiscreteLiveness, Killing, RoutedNet};
use crate::{Error, Exhausted, Rational, Result};

pub(in crate::report::answers) fn discrete(net: &Arc<Net>, context: Context<'_>) -> Answer {
    into_answer(solve(net, context), &["live"], context)
}

fn solve(model: &Net, context: Context<'_>) -> Result<Discrete> {
    let routed = RoutedNet::new(model)?;
    let liveness = match routed.liveness(&context.budget()) {
        Err(Error::Undecided(cause)) => Err(cause),
        other => Ok(other?),
    };
    let (mut is_structurally_live, mut routing) = (liveness.is_ok().then_some(true), Vec::new());
    if let Ok(DiscreteLiveness::Dead(killing)) = &liveness {
        is_structurally_live = routed.is_structurally_live(&context.secondary().budget()).ok();
        for (choice, counts) in killing.options(&routed) {
            routing.push(ChoiceCounts { choice: routed.choices()[choice].clone(), counts });
        }
    }
    let ordinary = (!routed.net().is_equal_conflict()).then(|| {
        OrdinaryOutcome::of(
            &routed,
            routed
                .ordinary_liveness_given(liveness.as_ref().ok(), &context.with_share(10).budget()),
            context,
        )
    });
    Ok(Discrete {
        net: routed.net().clone(),
        liveness,
        ordinary: ordinary.transpose()?,
        is_structurally_live,
        routing,
    })
}

struct Discrete {
    /// The model, with its capacities as places.
    net: Net,
    liveness: Result<DiscreteLiveness, Exhausted>,
    /// Liveness in the ordinary sense, unless the net is equal-conflict and that is the same.
    ordinary: Option<OrdinaryOutcome>,
    /// Whether some marking is live, if that is known.
    is_structurally_live: Option<bool>,
    /// A routing under which the net is not live.
    routing: Vec<ChoiceCounts>,
}

/// How often each option of a choice is taken.
struct ChoiceCounts {
    choice: Choice,
    counts: Vec<Rational>,
}

#[derive(Serialize)]
struct Object<'a> {
    live: Option<bool>,
    method: &'static str,
    equal_conflict: bool,
    structurally_live: Option<bool>,
    killing: Option<KillingObject<'a>>,
    ordinary: Option<bool>,
    workflow_net: bool,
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
            Ok(DiscreteLiveness::Dead(killing)) => Some(killing),
            _ => None,
        }
    }

    fn is_live(&self) -> Option<bool> {
        self.liveness.is_ok().then(|| self.killing().is_none())
    }

    fn routed_verdict(&self, page: &Page) -> String {
        match &self.liveness {
            Ok(DiscreteLiveness::Live(_)) => {
                "Live: every transition fires for ever, under every fair routing.".to_owned()
            }
            Ok(DiscreteLiveness::Dead(killing)) => {
                let names = page.list(&self.net.some_transitions(killing.transitions()), ", ");
                let sense = if self.ordinary.is_some() { " under some fair routing" } else { "" };
                format!("Not live{sense}: {names} can starve.")
            }
            Err(cause) if self.ordinary.is_some() => format!("Undecided under routing: {cause}."),
            Err(cause) => undecided(*cause),
        }
    }

    fn killing_object<'a>(&'a self, killing: &'a Killing) -> KillingObject<'a> {
        let (net, starved) = (&self.net, killing.transitions());
        let firings = starved.iter().map(|&transition| &killing.firings()[transition]);
        let routing = self.routing.iter().map(|ChoiceCounts { choice, counts }| {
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
        let places = page.list(&net.some_places(killing.places()), ", ");
        let shortage = format!("few tokens are then left in {places}, which nothing else refills.");
        let (mut sound, mut leaky) = ("live", "be live");
        if self.ordinary.is_some() {
            page.heading(format!(
                "The net is not equal-conflict, so the two differ: a routing commits each token to \
                 one output, even to one that is not ready. Too {shortage}"
            ));
            (sound, leaky) = ("live under every routing", "prevent that");
        } else {
            page.line(format!("Too {shortage}"));
        }
        match self.is_structurally_live {
            Some(true) => page.line(format!(
                "The structure is sound: enough initial tokens would make it {sound}."
            )),
            Some(false) => {
                page.line(format!("No marking would {leaky}; --continuous shows the leak."))
            }
            None => {}
        }
        self.describe_routing(page);
        page.heading("Firings until then, at most:");
        page.table(&["transition", "firings"], starved.len(), &|index| {
            let transition = starved[index];
            vec![net.transition(transition).to_owned(), killing.firings()[transition].to_string()]
        });
    }

    fn describe_routing(&self, page: &mut Page) {
        let is_used = |route: &&ChoiceCounts| route.counts.iter().any(Rational::is_positive);
        let routes: Vec<&ChoiceCounts> = self.routing.iter().filter(is_used).collect();
        if routes.is_empty() {
            return;
        }
        let (net, lists) = (&self.net, page.lists);
        page.heading("A routing that kills it:");
        page.table(&["from", "route"], routes.len(), &|index| {
            let ChoiceCounts { choice, counts } = routes[index];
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
        self.is_live().map_or(Status::Undecided, Status::from)
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::of(&Object {
            live: self.is_live(),
            method: "routed",
            equal_conflict: self.net.is_equal_conflict(),
            structurally_live: self.is_structurally_live,
            killing: self.killing().map(|killing| self.killing_object(killing)),
            ordinary: self.ordinary.as_ref().map_or(self.is_live(), OrdinaryOutcome::is_live),
            workflow_net: self.net.workflow_ends().is_some(),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        if let Some(ordinary) = &self.ordinary {
            page.verdict(ordinary.status(), ordinary.verdict(page, &self.net));
        }
        page.verdict(self.status(), self.routed_verdict(page));
        workflow::remark(page, &self.net);
        match (&self.liveness, &self.ordinary) {
            (Ok(DiscreteLiveness::Live(proof)), _) => page.line(proof_words(proof)),
            (_, Some(ordinary)) => ordinary.describe(page, &self.net),
            (_, None) => {}
        }
        // Where the net stops by itself, a routing that stops it says little more.
        if let Some(killing) = self.killing()
            && self.ordinary.as_ref().and_then(OrdinaryOutcome::is_live) != Some(false)
        {
            self.describe_killing(page, killing);
        }
        if self.ordinary.is_none() && self.liveness.is_ok() {
            page.heading(
                "The net is equal-conflict, so this is also the verdict in the ordinary sense.",
            );
        }
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        if let Some(ordinary) = &self.ordinary {
            return vec![ordinary.picture(&self.net)];
        }
        let marked = self.killing().map_or(Marked::NOTHING, |killing| Marked {
            places: killing.places(),
            transitions: killing.transitions(),
            meaning: "the part that starves",
        });
        vec![pictures::net(&self.net, &marked)]
    }
}
