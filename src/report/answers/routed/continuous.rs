//! `dioid liveness --continuous`: whether the continuous net is live, and whether any marking can
//! be.

use std::sync::Arc;

use serde::Serialize;

use super::choices::{self, Figure, option_words, places_words};
use super::proof::proof_words;
use crate::net::Net;
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::wording::json::{Json, Numbers};
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;
use crate::report::wording::words::{rounded, time};
use crate::routed::{Choice, ContinuousLiveness, Leak, Radius, RoutedNet};
use crate::{Rational, Result};

pub(in crate::report::answers) fn continuous(net: &Arc<Net>, context: Context<'_>) -> Answer {
    into_answer(solve(net, context), &["live", "structurally_live", "spectral_radius"], context)
}

fn solve(model: &Net, context: Context<'_>) -> Result<Continuous> {
    let routed = RoutedNet::new(model)?;
    let liveness = routed.continuous_liveness(&context.budget())?;
    let mut radius = routed.spectral_radius(&context.secondary().budget());
    if let Some(radius) = &mut radius {
        // The exact verdict says on which side of 1 the float must be.
        let leaks = matches!(liveness, ContinuousLiveness::Leaks(_));
        for bound in [&mut radius.low, &mut radius.high] {
            *bound = if leaks { bound.min(1.0_f64.next_down()) } else { bound.max(1.0) };
        }
    }
    Ok(Continuous {
        net: routed.net().clone(),
        choices: routed.choices().to_vec(),
        liveness,
        radius,
    })
}

struct Continuous {
    /// The model, with its capacities as places.
    net: Net,
    choices: Vec<Choice>,
    liveness: ContinuousLiveness,
    radius: Option<Radius>,
}

#[derive(Serialize)]
struct Object {
    live: bool,
    structurally_live: bool,
    spectral_radius: Option<f64>,
    spectral_radius_bounds: Option<[f64; 2]>,
    equal_conflict: bool,
}

#[derive(Serialize)]
struct LeakObject<'a> {
    transitions: Vec<&'a str>,
    places: Vec<&'a str>,
    filter: Vec<choices::Object<'a>>,
    total_firings: Numbers<'a>,
}

impl Continuous {
    fn leak_object<'a>(&'a self, leak: &'a Leak) -> LeakObject<'a> {
        let net = &self.net;
        let filter = self.choices.iter().enumerate().map(|(index, choice)| {
            choices::object(net, choice, leak.filter().shares(index).iter().map(Figure::Share))
        });
        LeakObject {
            transitions: net.some_transitions(leak.transitions()),
            places: net.some_places(leak.places()),
            filter: filter.collect(),
            total_firings: Numbers::new(net.transition_names(), leak.totals()),
        }
    }

    /// What follows for the model's own tokens.
    fn meaning(&self) -> &'static str {
        if self.status() == Status::Holds {
            "That does not say whether the model's own tokens are enough; `dioid liveness` does."
        } else if self.net.is_equal_conflict() {
            "The net is equal-conflict, so it is not live in the ordinary sense either."
        } else {
            "The net is not equal-conflict, so it may still be live in the ordinary sense; \
             `dioid liveness --ordinary` tells."
        }
    }

    fn describe_leak(&self, page: &mut Page, leak: &Leak) {
        let (net, lists, starved) = (&self.net, page.lists, leak.transitions());
        let names = page.list(&net.some_transitions(starved), ", ");
        let sense = if net.is_equal_conflict() { "" } else { " under some fair routing" };
        let verdict = format!("Not live{sense}, whatever the marking: {names} can starve.");
        page.verdict(Status::Fails, verdict);
        let places = page.list(&net.some_places(leak.places()), ", ");
        if leak.options().is_empty() {
            page.line(format!(
                "They put back into {places} less than they take, under any routing."
            ));
        } else {
            page.line(format!("Tokens drain from {places} if the choices lean this way:"));
            page.table(&["from", "to", "share"], leak.options().len(), &|index| {
                let (choice, option) = leak.options()[index];
                vec![
                    places_words(lists, net, &self.choices[choice]),
                    option_words(lists, net, &self.choices[choice], option),
                    time(&leak.filter().shares(choice)[option]),
                ]
            });
        }
        page.heading("Their total flow is then finite:");
        page.table(&["transition", "firings"], starved.len(), &|index| {
            let transition = starved[index];
            vec![net.transition(transition).to_owned(), flow_words(&leak.totals()[transition])]
        });
    }
}

fn flow_words(total: &Rational) -> String {
    let text = time(total);
    if text.len() < 12 { text } else { format!("≈ {}", rounded(total)) }
}

fn radius_words(radius: Option<Radius>) -> String {
    let Some(radius) = radius else {
        return "Every transition is fed from a source, so there is no spectral radius.".to_owned();
    };
    let [low, high] = [radius.low, radius.high]
        .map(|bound| format!("{bound:.9}").trim_end_matches('0').trim_end_matches('.').to_owned());
    if radius.is_settled {
        format!("The least spectral radius is {high}; below 1 the net leaks.")
    } else {
        format!(
            "The least spectral radius lies between {low} and {high}; \
             a larger --time-limit narrows that."
        )
    }
}

impl Findings for Continuous {
    fn status(&self) -> Status {
        matches!(self.liveness, ContinuousLiveness::Live(_)).into()
    }

    fn json(&self, _: Context<'_>) -> Json {
        let json = Json::of(&Object {
            live: self.status() == Status::Holds,
            structurally_live: !matches!(self.liveness, ContinuousLiveness::Leaks(_)),
            spectral_radius: self.radius.map(|radius| radius.high),
            spectral_radius_bounds: self.radius.map(|radius| [radius.low, radius.high]),
            equal_conflict: self.net.is_equal_conflict(),
        });
        match &self.liveness {
            ContinuousLiveness::Live(_) => json,
            ContinuousLiveness::EmptySiphon(places) => {
                json.with("empty_siphon", &self.net.some_places(places))
            }
            ContinuousLiveness::Leaks(leak) => json.with("leak", &self.leak_object(leak)),
        }
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        match &self.liveness {
            ContinuousLiveness::Live(proof) => {
                let verdict =
                    "Live as a continuous net, so enough tokens make the discrete net live.";
                page.verdict(Status::Holds, verdict);
                page.line(proof_words(proof));
            }
            ContinuousLiveness::EmptySiphon(places) => {
                let places = page.list(&self.net.some_places(places), ", ");
                page.verdict(Status::Fails, format!("Not live: {places} can never get a token."));
                page.line(
                    "They form a siphon, and it is empty. \
                     The structure is sound: enough initial tokens would make it live.",
                );
            }
            ContinuousLiveness::Leaks(leak) => self.describe_leak(page, leak),
        }
        page.heading(radius_words(self.radius));
        page.line(self.meaning());
    }
}
