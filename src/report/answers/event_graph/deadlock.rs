//! The evidence for a deadlock of an event graph: in words, in JSON and as a picture.

use serde::Serialize;

use crate::Rational;
use crate::event_graph::{Deadlock, Shortage, Wait};
use crate::net::Net;
use crate::report::Status;
use crate::report::answers::workflow;
use crate::report::pictures::{self, Marked, Picture};
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;
use crate::report::wording::words::exact;

#[derive(Serialize)]
pub(super) struct Object<'a> {
    places: Vec<&'a str>,
    transitions: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortages: Option<Vec<ShortageObject<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gain: Option<&'a Rational>,
}

#[derive(Serialize)]
struct ShortageObject<'a> {
    place: Option<&'a str>,
    room: bool,
    transition: &'a str,
    firings: String,
    has: String,
    needs: String,
}

pub(super) fn object<'a>(net: &'a Net, deadlock: &'a Deadlock) -> Object<'a> {
    let shortage = |shortage: &Shortage| ShortageObject {
        place: shortage.wait.place().map(|place| net.place(place)),
        room: matches!(shortage.wait, Wait::Room(_)),
        transition: net.transition(shortage.transition),
        firings: shortage.firings.to_string(),
        has: shortage.has.to_string(),
        needs: shortage.needs.to_string(),
    };
    let (shortages, gain) = match deadlock {
        Deadlock::Starved(circuit) => (Some(circuit.iter().map(shortage).collect()), None),
        Deadlock::Doomed { gain, .. } => (None, Some(gain)),
        Deadlock::FiniteSupply { .. } => (None, None),
    };
    Object {
        places: net.some_places(&deadlock.places()),
        transitions: net.some_transitions(&deadlock.transitions()),
        shortages,
        gain,
    }
}

pub(super) fn describe(page: &mut Page, net: &Net, deadlock: &Deadlock) {
    let places = page.list(&net.some_places(&deadlock.places()), ", ");
    let of_circuit = format!("Not live: the circuit through {places} deadlocks.");
    match deadlock {
        Deadlock::FiniteSupply { wait, .. } => {
            let transitions = page.list(&net.some_transitions(&deadlock.transitions()), ", ");
            let supply = net.awaited(*wait);
            page.verdict(Status::Fails, format!("Not live: {transitions} runs out of {supply}."));
            workflow::remark(page, net);
            let renews = if matches!(wait, Wait::Room(_)) { "empties" } else { "refills" };
            page.line(format!("No transition {renews} {places}."));
        }
        Deadlock::Starved(circuit) => {
            page.verdict(Status::Fails, of_circuit);
            describe_shortages(page, net, circuit);
        }
        Deadlock::Doomed { gain, .. } if *gain < Rational::ONE => {
            page.verdict(Status::Fails, of_circuit);
            let gain = exact(gain);
            page.line(format!("Each turn multiplies its tokens by {gain}, so no marking lasts."));
        }
        Deadlock::Doomed { .. } => {
            page.verdict(Status::Fails, of_circuit);
            page.line(
                "Two places need produce + consume - gcd tokens between them, and these have fewer.",
            );
        }
    }
}

fn describe_shortages(page: &mut Page, net: &Net, circuit: &[Shortage]) {
    page.heading(
        "Once it has fired all that it can, each of its transitions waits for the one before:",
    );
    let header = ["transition", "firings", "waits for", "has", "needs", "lacks"];
    page.table(&header, circuit.len(), &|index| {
        let Shortage { transition, firings, wait, has, needs, .. } = &circuit[index];
        vec![
            net.transition(*transition).to_owned(),
            firings.to_string(),
            net.awaited(*wait),
            has.to_string(),
            needs.to_string(),
            (needs - has).to_string(),
        ]
    });
}

pub(super) fn picture(net: &Net, deadlock: &Deadlock) -> Picture {
    let (places, transitions) = (&deadlock.places(), &deadlock.transitions());
    pictures::net(net, &Marked { places, transitions, meaning: "the part that starves" })
}
