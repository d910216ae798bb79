//! `dioid info`: a net's size and structural classes.

use std::sync::Arc;

use serde::Serialize;

use crate::net::Net;
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::Findings;
use crate::report::pictures::{self, Marked, Picture};
use crate::report::wording::json::Json;
use crate::report::wording::page::Page;
use crate::report::wording::words::counted;

pub(super) fn answer(net: &Arc<Net>) -> Box<dyn Findings> {
    Box::new(Info(Arc::clone(net)))
}

struct Info(Arc<Net>);

#[derive(Serialize)]
struct Object<'a> {
    name: Option<&'a str>,
    places: usize,
    transitions: usize,
    arcs: usize,
}

struct Class {
    key: &'static str,
    words: &'static str,
    test: fn(&Net) -> bool,
}

const CLASSES: [Class; 8] = [
    Class { key: "event_graph", words: "event graph", test: Net::is_event_graph },
    Class { key: "state_machine", words: "state machine", test: Net::is_state_machine },
    Class { key: "free_choice", words: "free choice", test: Net::is_free_choice },
    Class { key: "equal_conflict", words: "equal conflict", test: Net::is_equal_conflict },
    Class { key: "ordinary", words: "ordinary (all weights 1)", test: Net::is_ordinary },
    Class {
        key: "strongly_connected",
        words: "strongly connected",
        test: Net::is_strongly_connected,
    },
    Class { key: "cyclo_static", words: "cyclo-static", test: Net::is_cyclo_static },
    Class { key: "p_time", words: "P-time (a bounded stay)", test: Net::is_p_time },
];

/// `Bakery: 3 places, 2 transitions, 6 arcs.`
pub(super) fn size(net: &Net) -> String {
    let name = net.name().map(|name| format!("{name}: ")).unwrap_or_default();
    let places = counted(net.places().len(), "place");
    let transitions = counted(net.transitions().len(), "transition");
    format!("{name}{places}, {transitions}, {}.", counted(net.arc_count(), "arc"))
}

impl Findings for Info {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        let Self(net) = self;
        let mut json = Json::of(&Object {
            name: net.name(),
            places: net.places().len(),
            transitions: net.transitions().len(),
            arcs: net.arc_count(),
        });
        for class in &CLASSES {
            json = json.with(class.key, &(class.test)(net));
        }
        json.with("modes", &net.modes())
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let Self(net) = self;
        page.line(size(net));
        if !net.modes().is_empty() {
            page.line(format!("Its modes are {}.", page.list(&net.modes(), ", ")));
        }
        let (satisfied, others): (Vec<&Class>, _) =
            CLASSES.iter().partition(|class| (class.test)(net));
        for (opening, classes) in [("It is", satisfied), ("It is not", others)] {
            let names: Vec<&str> = classes.iter().map(|class| class.words).collect();
            if !names.is_empty() {
                page.line(format!("{opening}: {}.", names.join(", ")));
            }
        }
    }

    fn draw(&self, context: Context<'_>) -> Vec<Picture> {
        let whole = pictures::strip(&self.0, &[], context.has_full_lists());
        vec![whole.unwrap_or_else(|| pictures::net(&self.0, &Marked::NOTHING))]
    }
}
