//! Shared by the answers on event graphs: the warning that upper bounds are ignored, and the words
//! for inconsistent weights and for a blocking circuit.

use crate::Result;
use crate::event_graph::{EventGraph, Imbalance, Wait};
use crate::net::Net;
use crate::ptime::IntervalSystem;
use crate::report::context::Context;
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;

/// The net as an event graph, with a warning if that ignores upper bounds.
pub(super) fn timed_graph<'a>(net: &'a Net, context: Context<'_>) -> Result<EventGraph<'a>> {
    let graph = EventGraph::new(net)?;
    let honoured = net.is_p_time()
        && IntervalSystem::unrolled(net, &[], &context.secondary().budget()).is_ok();
    warn_of_upper_ends(net, if honoured { "; `dioid ptime` honours them" } else { "" }, context);
    Ok(graph)
}

pub(super) fn warn_of_upper_ends(net: &Net, remedy: &str, context: Context<'_>) {
    if let Some(place) = net.places().iter().find(|place| place.window().high().is_finite()) {
        let name = place.name();
        context.warn(&format!(
            "the upper ends of windows, such as that of `{name}`, play no part here{remedy}"
        ));
    }
}

/// The start of a sentence on a graph that is not consistent.
pub(super) fn imbalance_words(page: &Page, net: &Net, imbalance: Option<&Imbalance>) -> String {
    let Some(imbalance) = imbalance else { return "The weights do not balance".to_owned() };
    let places: Vec<&str> = imbalance.places().map(|(place, _)| net.place(place)).collect();
    let places = page.list(&places, ", ");
    format!("The weights around {places} multiply to {}, not 1", imbalance.gain())
}

/// The places of a circuit that fails the sufficient condition.
pub(super) fn circuit_words(page: &Page, net: &Net, circuit: &[Wait]) -> String {
    let name = |&wait: &Wait| match (wait, wait.place()) {
        (Wait::Room(_), _) | (_, None) => net.awaited(wait),
        (_, Some(place)) => net.place(place).to_owned(),
    };
    page.list(&circuit.iter().map(name).collect::<Vec<_>>(), ", ")
}
