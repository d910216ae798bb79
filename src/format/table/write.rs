//! An event graph as a CSV table of places.

use super::cells::{guarded, write_rows};
use super::columns::TITLES;
use crate::Result;
use crate::format::losses::Losses;
use crate::net::{Place, Transition};

pub(in crate::format) fn write(losses: &mut Losses<'_>) -> Result<String> {
    let net = losses.net;
    losses.require_event_graph()?;
    losses.require_constant_weights()?;
    if net.places().is_empty() {
        return Err(losses.refusal("the net has no place".into()));
    }
    let named = |has: fn(&Transition) -> bool| {
        net.transitions().iter().filter(move |transition| has(transition)).map(Transition::name)
    };
    losses.lost(
        "a duration",
        named(|transition| transition.durations().iter().any(|time| time.is_positive())),
    );
    losses.lost("the net's name", net.name().into_iter());
    losses.lost("`reentrant`", named(Transition::is_reentrant));
    losses.lost("phases", named(|transition| transition.phases() > 1));
    losses.lost_in_places("arrivals", |place| !place.arrivals().is_empty());
    let (inputs, outputs) = (net.inputs(), net.outputs());
    let alone = net
        .transitions()
        .iter()
        .enumerate()
        .filter(|&(index, _)| inputs[index].is_empty() && outputs[index].is_empty());
    losses.lost("a transition without places", alone.map(|(_, transition)| transition.name()));
    let names = net.places().iter().map(Place::name).chain(named(|_| true));
    losses.lost(
        "space at the end of a name",
        names.filter(|name| name.ends_with(char::is_whitespace) || name.contains('\r')),
    );

    // The columns of weights and capacities are there only if they say something.
    let width = if net.places().iter().any(|place| place.capacity().is_some()) {
        9
    } else if net.is_ordinary() {
        6
    } else {
        8
    };
    let row = |place: &Place| {
        let (from, to) = (&place.producers()[0], &place.consumers()[0]);
        let [source, target] =
            [from, to].map(|arc| guarded(net.transitions()[arc.transition()].name()));
        let [least, most] =
            [place.window().low(), place.window().high()].map(|time| format!("{time:#}"));
        let [tokens, produce, consume] =
            [place.tokens(), from.weight(0), to.weight(0)].map(|count| count.to_string());
        let capacity = place.capacity().map(|capacity| capacity.to_string()).unwrap_or_default();
        [guarded(place.name()), source, target, tokens, least, most, produce, consume, capacity]
            [..width]
            .to_vec()
    };
    Ok(write_rows(
        std::iter::once(TITLES[..width].iter().map(|&title| title.to_owned()).collect())
            .chain(net.places().iter().map(row)),
    ))
}
