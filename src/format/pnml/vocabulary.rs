//! Checks the elements and attributes of a PNML file against lists of known ones.
//!
//! The lists name what is read or cannot change an answer. Anything else gets a warning, and what
//! is known to change which transitions can fire is refused.

use super::labels::{TOOL, content, display_name, label, property};
use crate::format::common::draft::Notes;
use crate::format::common::error::Fault;
use crate::format::common::xml::Element;

/// Names, remarks and drawing, as elements or attributes of anything.
const COSMETIC: &str = "id name graphics text label labels note comment description annotation \
    position dimension offset orientation angle arcpath displayName nameOffsetX nameOffsetY \
    positionX positionY markingOffsetX markingOffsetY x y uuid schemaLocation";

/// What is read or harmless on each kind of element, as an element or an attribute.
const KNOWN: [(&str, &str); 5] = [
    (
        "pnml",
        "net query k-bound feature constant shared-place shared-transition declaration \
        namedsort version",
    ),
    (
        "net page subnet module",
        "type active page net subnet module place transition arc inputArc \
        outputArc referencePlace referenceTransition token definition stategroup finalmarkings \
        finalmarking variables declaration queries query k-bound feature constant",
    ),
    (
        "place shared-place referencePlace referenceTransition",
        "ref initialMarking marking capacity \
        invariant type finalMarking",
    ),
    (
        "transition shared-transition",
        "delay priority guard rate timed infiniteServer urgent player \
        invisible readVariable writeVariable distribution value weight firingMode",
    ),
    (
        "arc inputArc outputArc",
        "source target inscription weight type arctype tagged inhibitor \
        reset read test",
    ),
];

/// The same for the notes of each tool. For ProM's stochastic nets these are the keys.
const NOTES: [(&str, &str); 5] = [
    (TOOL, "duration reentrant window capacity arrivals"),
    (
        "WoPeD",
        "time timeUnit subprocess operator trigger probability displayProbabilityOn \
        displayProbabilityPosition bounds scale treeWidth treeWidthRight treeHeightOverview \
        treePanelVisible overviewPanelVisible verticalLayout resources simulations partnerLinks \
        variables",
    ),
    (
        "StochasticPetriNet",
        "distributionType distributionParameters priority weight invisible \
        trainingData timeUnit executionPolicy",
    ),
    ("nupn", "size structure"),
    ("org.pnml.tool", "tokengraphics"),
];

/// The labels of a coloured net.
const COLOURED: &str = "hlinitialMarking hlinscription condition colorinvariant colorinterval";

const PLAIN_ARCS: &str = "normal regular ordinary default arc pt input output timed";

fn lists(words: &str, name: &str) -> bool {
    words.split_whitespace().any(|word| word.eq_ignore_ascii_case(name))
}

fn entry(table: &[(&str, &'static str)], key: &str) -> &'static str {
    table.iter().find(|(keys, _)| lists(keys, key)).map_or("", |&(_, words)| words)
}

/// Warns of what `element` holds that is neither read nor harmless, and refuses colours. TAPAAL
/// writes the labels of a coloured net into a net that it says `is_plain`.
pub(super) fn check_vocabulary(
    element: Element<'_>,
    is_plain: bool,
    notes: &mut Notes,
) -> Result<(), Fault> {
    let (kind, known) = (element.name(), entry(&KNOWN, element.name()));
    let is_known = |name: &str| lists(known, name) || lists(COSMETIC, name);
    for name in element.attribute_names().filter(|name| !is_known(name)) {
        notes.add(
            &format!("the attribute `{name}` of <{kind}> is not read"),
            &display_name(element),
        );
    }
    for child in element.children().filter(|child| !is_known(child.name())) {
        let name = child.name();
        if child.is(&["toolspecific"]) {
            check_tool_notes(child, element, notes);
        } else if name.to_lowercase().ends_with("arc") {
            return Err(unsupported_arc(child, name.to_lowercase().trim_end_matches("arc")));
        } else if !lists(COLOURED, name) {
            notes.add(&format!("<{name}> in <{kind}> is not read"), &display_name(element));
        } else if !is_plain {
            return Err(
                child.fault(format!("<{name}> belongs to a coloured net, which is not supported"))
            );
        }
    }
    Ok(())
}

fn check_tool_notes(tool_specific: Element<'_>, node: Element<'_>, notes: &mut Notes) {
    let tool = tool_specific.attribute("tool").unwrap_or("a tool");
    let is_known = |name: &str| {
        lists(entry(&NOTES, tool), name)
            || lists(COSMETIC, name)
            || node.is(&["arc"]) && lists("type arctype", name)
    };
    let attributes = tool_specific
        .attribute_names()
        .filter(|name| !lists("tool version activity localNodeID", name));
    let elements =
        tool_specific.children().map(|note| note.attribute("key").unwrap_or(note.name()));
    for name in attributes.chain(elements).filter(|name| !is_known(name)) {
        notes.add(&format!("{tool}'s note `{name}` is not read"), &display_name(node));
    }
}

pub(super) fn refuse_colours(net: Element<'_>) -> Result<(), Fault> {
    let kind = net.attribute("type").unwrap_or_default().to_lowercase();
    let is_coloured =
        ["symmetricnet", "highlevel", "hlpng", "colo"].iter().any(|word| kind.contains(word));
    let colours = net.all(&["token"]).filter(|colour| colour.attribute("enabled") != Some("false"));
    if is_coloured || colours.count() > 1 { Err(coloured_net(net)) } else { Ok(()) }
}

pub(super) fn coloured_net(at: Element<'_>) -> Fault {
    at.fault(
        "this is a coloured net, which is not supported; unfold it into a place/transition net",
    )
}

pub(super) fn unsupported_arc(arc: Element<'_>, kind: &str) -> Fault {
    let kind = if kind.contains("inhib") { "inhibitor" } else { kind };
    let [source, target] = ["source", "target"].map(|end| arc.attribute(end).unwrap_or("?"));
    arc.fault(format!(
        "the {kind} arc from `{source}` to `{target}` is not supported; only arcs that move tokens are"
    ))
}

/// Refuses an arc that is said to be of another kind, in any of the ways that tools say so.
pub(super) fn require_plain_arc(arc: Element<'_>) -> Result<(), Fault> {
    const TYPE: &[&str] = &["type", "arctype"];
    let in_notes = arc.all(&["toolspecific"]).flat_map(|notes| notes.all(TYPE));
    let mut kinds: Vec<String> = arc.all(TYPE).chain(in_notes).map(content).collect();
    kinds.extend(TYPE.iter().filter_map(|name| arc.attribute(name)).map(str::to_owned));
    for flag in ["inhibitor", "reset", "read", "test"] {
        let is_set = arc.children().any(|child| child.is(&[flag]) && content(child) != "false")
            || arc.attribute(flag).is_some_and(|value| value != "false");
        kinds.extend(is_set.then(|| flag.to_owned()));
    }
    match kinds.iter().find(|kind| !kind.is_empty() && !lists(PLAIN_ARCS, kind)) {
        Some(kind) => Err(unsupported_arc(arc, &kind.to_lowercase())),
        None => Ok(()),
    }
}

/// Refuses a guard, and warns of the flags that only other tools honour.
pub(super) fn check_transition(transition: Element<'_>, notes: &mut Notes) -> Result<(), Fault> {
    let attribute = transition.attribute("guard").map(str::to_owned);
    let mut guards = transition.all(&["guard"]).map(Element::all_text).chain(attribute);
    if let Some(guard) = guards.find(|guard| !lists("true (true)", guard) && !guard.is_empty()) {
        let name = display_name(transition);
        return Err(
            transition.fault(format!("`{name}` has the guard `{guard}`; guards are not supported"))
        );
    }
    let flags: [(&[&str], &str, &str); 3] = [
        (&["timed"], "true", "a random firing time is not read, and is taken as 0"),
        (&["urgent"], "true", "urgency is not read, so a transition may wait"),
        (&["player"], "1", "the players of a game are not told apart"),
    ];
    for (names, value, warning) in flags {
        if label(transition, names).is_some_and(|text| text == value) {
            notes.add(warning, &display_name(transition));
        }
    }
    Ok(())
}

pub(super) fn require_one_priority(transitions: &[Element<'_>]) -> Result<(), Fault> {
    let rank = |transition: Element<'_>| {
        label(transition, &["priority"])
            .or_else(|| property(transition, "priority").map(Element::text))
    };
    let Some((first, priority)) =
        transitions.iter().find_map(|&transition| Some((transition, rank(transition)?)))
    else {
        return Ok(());
    };
    // Tools differ on whether the default is 0 or 1.
    let differing = transitions.iter().find_map(|&other| match rank(other) {
        Some(stated) => (stated != priority).then_some(other),
        None => (!lists("0 1", &priority)).then_some(first),
    });
    differing.map_or(Ok(()), |other| {
        Err(other.fault(
            "this transition's priority differs from the others'; priorities are not supported",
        ))
    })
}
