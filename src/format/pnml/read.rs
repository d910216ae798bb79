//! Builds a net from the nodes of a PNML file.

use super::amounts::count;
use super::labels::{display_name, label};
use super::nodes::Nodes;
use super::times::{Constants, dioid_note, durations};
use super::vocabulary::{check_transition, require_one_priority, require_plain_arc};
use crate::Rational;
use crate::format::common::draft::{Draft, Label, Node, Notes, PlaceDraft};
use crate::format::common::error::Fault;
use crate::format::common::words;
use crate::format::common::xml::{Element, with_root};
use crate::net::Net;

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    let mut notes = Notes::default();
    let draft = with_root(text, |root| read_nets(root, &nets(root, &mut notes)?, &mut notes))?;
    notes.finish(warnings);
    draft.build(warnings)
}

/// The one net of a file, or the active components of a TAPAAL file.
fn nets<'a>(root: Element<'a>, notes: &mut Notes) -> Result<Vec<Element<'a>>, Fault> {
    let mut nets: Vec<Element<'_>> =
        if root.is(&["net"]) { vec![root] } else { root.all(&["net"]).collect() };
    let is_component = |net: &Element<'_>| net.attribute("active").is_some();
    match nets[..] {
        [] => {
            return Err(root.fault(format!(
                "<{}> holds no <net>, so this is neither PNML nor SDF3",
                root.name()
            )));
        }
        [_] => return Ok(nets),
        [_, second, ..] if !nets.iter().all(is_component) => {
            return Err(second.fault("this is a second <net>; save each in a file of its own"));
        }
        _ => {}
    }
    for inactive in nets.extract_if(.., |net| net.attribute("active") == Some("false")) {
        notes.add("a component that is not active is left out", &display_name(inactive));
    }
    Ok(nets)
}

fn read_nets<'a>(
    root: Element<'a>,
    nets: &[Element<'a>],
    notes: &mut Notes,
) -> Result<Draft, Fault> {
    let (nodes, constants) = (Nodes::of(root, nets, notes)?, Constants::of(root));
    require_one_priority(&nodes.transitions)?;
    let mut draft = Draft::default();
    draft.name = nets.first().and_then(|&net| label(net, &["name"]));

    let (durations, unit) = durations(&nodes.transitions, notes)?;
    draft.unit = unit;
    for (&node, duration) in nodes.transitions.iter().zip(durations) {
        check_transition(node, notes)?;
        let index = draft.add_transition(label_of(node)?);
        let transition = &mut draft.transitions[index];
        transition.durations = dioid_note(node, "duration")?.unwrap_or(vec![duration]);
        transition.is_reentrant = dioid_note(node, "reentrant")?.is_some();
    }
    for &node in &nodes.places {
        let index = draft.add_place(label_of(node)?);
        draft.places[index].window = (Rational::ZERO, constants.invariant(node, notes)?);
        describe_place(node, &mut draft.places[index])?;
    }
    for &(component, arc) in &nodes.arcs {
        require_plain_arc(arc)?;
        let (from, to) =
            (nodes.end(component, arc, "source")?, nodes.end(component, arc, "target")?);
        let ages = constants.interval(arc, notes)?;
        let inscribed = if ages.is_some() { None } else { count(arc, &["inscription"])? };
        // TAPAAL inscribes 1 on an arc whatever its weight.
        let weight = match inscribed {
            None | Some(1) => stated_weight(arc, &constants)?.unwrap_or(1),
            Some(weight) => weight,
        };
        if weight == 0 {
            notes.add("an arc with the weight 0 is ignored", &display_name(arc));
            continue;
        }
        draft.add_arc(from, to, weight).map_err(|cause| arc.fault(cause))?;
        match (ages, from) {
            (Some(ages), Node::Place(place)) => draft.ask_window(place, ages),
            (Some(_), _) => {
                notes.add("an interval on an arc into a place is not read", &display_name(arc))
            }
            (None, _) => {}
        }
    }
    Ok(draft)
}

fn label_of(node: Element<'_>) -> Result<Label, Fault> {
    let id = node.required("id")?.to_owned();
    Ok(Label {
        name: label(node, &["name"]).unwrap_or_else(|| id.clone()),
        id,
        offset: node.offset(),
    })
}

fn stated_weight<'a>(arc: Element<'a>, constants: &Constants<'a>) -> Result<Option<u64>, Fault> {
    let Some(word) = arc.attribute("weight").filter(|word| !word.is_empty()) else {
        return count(arc, &["weight"]);
    };
    words::count(constants.resolve(word), "the weight").map(Some).map_err(|cause| arc.fault(cause))
}

fn describe_place(node: Element<'_>, place: &mut PlaceDraft) -> Result<(), Fault> {
    place.tokens = count(node, &["initialMarking", "marking"])?.unwrap_or(0);
    // PIPE writes 0 for no bound.
    place.capacity = count(node, &["capacity"])?.filter(|&capacity| capacity > 0);
    if let Some(values) = dioid_note(node, "capacity")? {
        let capacity = values.first().and_then(Rational::to_integer);
        place.capacity = Some(capacity.ok_or_else(|| node.fault("a capacity is a whole number"))?);
    }
    if let Some(window) = dioid_note(node, "window")? {
        let ends =
            <[Rational; 2]>::try_from(window).map_err(|_| node.fault("a window is two times"))?;
        place.window = ends.into();
    }
    place.arrivals = dioid_note(node, "arrivals")?;
    Ok(())
}
