//! PNML place/transition nets, as the tools in use write them.
//!
//! Graphics and tools' own notes are passed over. What would change the meaning of the net and has
//! no counterpart here is refused by name.

use std::collections::{HashMap, HashSet};

use crate::Rational;
use crate::format::error::Fault;
use crate::format::words;
use crate::format::xml::{Element, with_root};
use crate::net::{Net, PlaceSpec, TransitionSpec};

/// The `tool` of the elements in which this crate keeps what PNML has no word for.
pub(in crate::format) const TOOL: &str = "dioid";

#[derive(Default)]
struct Nodes<'a> {
    places: Vec<Element<'a>>,
    transitions: Vec<Element<'a>>,
    references: Vec<Element<'a>>,
    arcs: Vec<Element<'a>>,
}

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    with_root(text, |root| {
        let nets: Vec<Element<'_>> =
            if root.is(&["net"]) { vec![root] } else { root.all(&["net"]).collect() };
        match nets[..] {
            [net] => read_net(net, warnings),
            [] => Err(root.fault(format!(
                "<{}> holds no <net>, so this is neither PNML nor SDF3",
                root.name()
            ))),
            [_, second, ..] => {
                Err(second.fault("this is a second <net>; save each in a file of its own"))
            }
        }
    })
}

/// The text of a label, whether in `<text>`, in `<value>`, in an attribute `value` or bare.
fn content(label: Element<'_>) -> String {
    let inner = label.all(&["text", "value"]).next();
    inner
        .map(Element::text)
        .or_else(|| label.attribute("value").map(str::to_owned))
        .unwrap_or_else(|| label.text())
}

/// A label or an attribute with one of these names, unless it is blank.
fn label(node: Element<'_>, names: &'static [&str]) -> Option<String> {
    let attribute = || names.iter().find_map(|name| node.attribute(name)).map(str::to_owned);
    node.all(names).next().map(content).or_else(attribute).filter(|text| !text.is_empty())
}

/// `3`, or PIPE's `Default,3`.
fn count(node: Element<'_>, names: &'static [&str]) -> Result<Option<u64>, Fault> {
    let Some(text) = label(node, names) else { return Ok(None) };
    let number = match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [number] => number,
        [colour, number] if colour.parse::<u64>().is_err() => number,
        [_, _] => &text,
        _ => {
            return Err(node.fault(format!(
                "`{text}` counts tokens of several colours; coloured nets are not supported"
            )));
        }
    };
    let what = format_args!("<{}> of `{}`", names[0], node.attribute("id").unwrap_or_default());
    words::count(number, what).map(Some).map_err(|message| node.fault(message))
}

fn collect<'a>(net: Element<'a>) -> Result<Nodes<'a>, Fault> {
    let kind = net.attribute("type").unwrap_or_default().to_lowercase();
    let is_coloured =
        ["symmetricnet", "highlevel", "hlpng", "colo"].iter().any(|word| kind.contains(word));
    if is_coloured
        || net.all(&["token"]).filter(|colour| colour.attribute("enabled") != Some("false")).count()
            > 1
    {
        return Err(net.fault(
            "this is a coloured net, which is not supported; unfold it into a place/transition net",
        ));
    }
    let (mut nodes, mut pending) = (Nodes::default(), net.children().rev().collect::<Vec<_>>());
    while let Some(node) = pending.pop() {
        if let Some(coloured) = node.all(&["hlinitialMarking", "hlinscription", "condition"]).next()
        {
            return Err(coloured.fault(format!(
                "<{}> belongs to a coloured net, which is not supported",
                coloured.name()
            )));
        }
        match node.name().to_lowercase().as_str() {
            "place" => nodes.places.push(node),
            "transition" => nodes.transitions.push(node),
            "referenceplace" | "referencetransition" => nodes.references.push(node),
            "arc" | "inputarc" | "outputarc" => nodes.arcs.push(node),
            "page" | "net" | "subnet" | "module" => pending.extend(node.children().rev()),
            name if name.ends_with("arc") => {
                return Err(unsupported_arc(node, name.trim_end_matches("arc")));
            }
            _ => {}
        }
    }
    Ok(nodes)
}

fn unsupported_arc(arc: Element<'_>, kind: &str) -> Fault {
    let kind = if kind.contains("inhib") { "inhibitor" } else { kind };
    let [source, target] = ["source", "target"].map(|end| arc.attribute(end).unwrap_or("?"));
    arc.fault(format!("the {kind} arc from `{source}` to `{target}` is not supported; only arcs that move tokens are"))
}

fn refuse_extensions(nodes: &Nodes<'_>) -> Result<(), Fault> {
    for &arc in &nodes.arcs {
        let notes = arc
            .all(&["toolspecific"])
            .flat_map(Element::children)
            .filter(|note| note.is(&["type", "arctype"]));
        let kinds = arc.all(&["type", "arctype"]).chain(notes).map(content).chain(
            ["type", "arctype"].iter().filter_map(|name| arc.attribute(name)).map(str::to_owned),
        );
        let flag = arc.children().find(|child| {
            child.is(&["inhibitor", "reset", "read", "test"]) && content(*child) != "false"
        });
        let mut kinds =
            kinds.chain(flag.map(|flag| flag.name().to_owned())).map(|kind| kind.to_lowercase());
        if let Some(kind) = kinds.find(|kind| {
            ![
                "", "normal", "regular", "ordinary", "default", "arc", "pt", "input", "output",
                "timed",
            ]
            .contains(&kind.as_str())
        }) {
            return Err(unsupported_arc(arc, &kind));
        }
    }
    // Tools differ on whether the default is 0 or 1.
    let rank = |transition: Element<'_>| label(transition, &["priority"]);
    let stated =
        nodes.transitions.iter().find_map(|&transition| Some((transition, rank(transition)?)));
    let differing = stated.and_then(|(first, priority)| {
        nodes.transitions.iter().find_map(|&other| match rank(other) {
            Some(own) => (own != priority).then_some(other),
            None => (!["0", "1"].contains(&priority.as_str())).then_some(first),
        })
    });
    match differing {
        Some(other) => Err(other.fault(
            "this transition's priority differs from the others'; priorities are not supported",
        )),
        None => Ok(()),
    }
}

/// A node goes by its name, and by its id as well where names repeat.
fn names(nodes: &[Element<'_>]) -> Result<Vec<String>, Fault> {
    let own =
        |node: &Element<'_>| Ok(label(*node, &["name"]).unwrap_or(node.required("id")?.to_owned()));
    let names: Vec<String> = nodes.iter().map(own).collect::<Result<_, Fault>>()?;
    let mut seen = HashSet::new();
    let repeated: HashSet<&String> = names.iter().filter(|name| !seen.insert(*name)).collect();
    let unique = |(name, node): (&String, &Element<'_>)| {
        if repeated.contains(name) {
            format!("{name} ({})", node.attribute("id").unwrap_or_default())
        } else {
            name.clone()
        }
    };
    Ok(names.iter().zip(nodes).map(unique).collect())
}

/// The values of one of this crate's own notes on a node.
fn note(node: Element<'_>, name: &'static [&str]) -> Result<Option<Vec<Rational>>, Fault> {
    let own = node
        .all(&["toolspecific"])
        .filter(|notes| notes.attribute("tool") == Some(TOOL))
        .flat_map(|notes| notes.all(name))
        .next();
    own.map(|note| {
        note.text()
            .split_whitespace()
            .map(|word| word.parse().map_err(|error| note.fault(error)))
            .collect()
    })
    .transpose()
}

fn read_net(net: Element<'_>, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    let nodes = collect(net)?;
    refuse_extensions(&nodes)?;
    // An id leads to (whether it is a place, its index).
    let mut ids: HashMap<&str, (bool, usize)> = HashMap::new();
    for (is_place, list) in [(true, &nodes.places), (false, &nodes.transitions)] {
        for (index, node) in list.iter().enumerate() {
            if ids.insert(node.required("id")?, (is_place, index)).is_some() {
                return Err(node.fault(format!("the id `{}` is used twice", node.required("id")?)));
            }
        }
    }
    let mut references: HashMap<&str, Element<'_>> = nodes
        .references
        .iter()
        .map(|node| Ok((node.required("id")?, *node)))
        .collect::<Result<_, Fault>>()?;
    for first in &nodes.references {
        let (mut chain, mut id) = (Vec::new(), first.required("id")?);
        while let Some(reference) = references.remove(id) {
            chain.push(std::mem::replace(&mut id, reference.required("ref")?));
        }
        let target = *ids.get(id).ok_or_else(|| {
            first.fault(format!("this reference leads to `{id}`, which is no place or transition"))
        })?;
        ids.extend(chain.into_iter().map(|id| (id, target)));
    }

    // By place: its producers and its consumers. Two arcs between the same nodes add up.
    let mut arcs = vec![[Vec::<(usize, u64)>::new(), Vec::new()]; nodes.places.len()];
    let mut known: HashMap<(usize, usize, usize), usize> = HashMap::new();
    for &arc in &nodes.arcs {
        let end = |name: &str| {
            let id = arc.required(name)?;
            ids.get(id).copied().ok_or_else(|| {
                arc.fault(format!(
                    "the {name} of this arc, `{id}`, is no place or transition of the net"
                ))
            })
        };
        let (place, side, transition) = match (end("source")?, end("target")?) {
            ((true, place), (false, transition)) => (place, 1, transition),
            ((false, transition), (true, place)) => (place, 0, transition),
            _ => return Err(arc.fault("an arc must join a place and a transition")),
        };
        let weight = count(arc, &["inscription", "weight"])?.unwrap_or(1);
        let list = &mut arcs[place][side];
        match known.get(&(place, side, transition)) {
            _ if weight == 0 => warnings.push(format!(
                "the arc `{}` has the weight 0 and is ignored",
                arc.attribute("id").unwrap_or_default()
            )),
            Some(&position) => {
                list[position].1 = list[position]
                    .1
                    .checked_add(weight)
                    .ok_or_else(|| arc.fault("the weight is too large"))?
            }
            None => {
                known.insert((place, side, transition), list.len());
                list.push((transition, weight));
            }
        }
    }

    let (mut builder, transitions) = (Net::builder(), names(&nodes.transitions)?);
    label(net, &["name"]).into_iter().for_each(|name| _ = builder.name(name));
    for (&node, name) in nodes.transitions.iter().zip(&transitions) {
        let spec = TransitionSpec::new(name).reentrant(note(node, &["reentrant"])?.is_some());
        builder
            .transition(spec.durations(note(node, &["duration"])?.unwrap_or(vec![Rational::ZERO])))
            .map_err(|error| node.fault(error))?;
    }
    for ((&node, name), [producers, consumers]) in
        nodes.places.iter().zip(names(&nodes.places)?).zip(arcs)
    {
        let spec = producers.into_iter().fold(PlaceSpec::new(name), |spec, (from, weight)| {
            spec.from_weighted(&transitions[from], [weight])
        });
        let spec = consumers
            .into_iter()
            .fold(spec, |spec, (to, weight)| spec.to_weighted(&transitions[to], [weight]));
        builder.place(described(node, spec)?).map_err(|error| node.fault(error))?;
    }
    let is_timed = |node: &Element<'_>| {
        node.all(&["delay", "interval", "time", "invariant"]).next().is_some()
            || label(*node, &["timed"]).as_deref() == Some("true")
    };
    if nodes.transitions.iter().chain(&nodes.places).any(is_timed) {
        warnings.push(
            "the times of the tool that wrote this file are not read; the net is taken as untimed, with no transition before another"
                .into(),
        );
    }
    builder.build().map_err(|error| net.fault(error))
}

fn described(node: Element<'_>, mut spec: PlaceSpec) -> Result<PlaceSpec, Fault> {
    spec = spec.tokens(count(node, &["initialMarking", "marking"])?.unwrap_or(0));
    // PIPE writes 0 for no bound.
    let theirs = count(node, &["capacity"])?.filter(|&capacity| capacity > 0);
    let ours = note(node, &["capacity"])?.map(|values| {
        values
            .first()
            .and_then(Rational::to_integer)
            .ok_or_else(|| node.fault("a capacity is a whole number"))
    });
    if let Some(capacity) = ours.transpose()?.or(theirs) {
        spec = spec.capacity(capacity);
    }
    if let Some(window) = note(node, &["window"])? {
        let [least, most] =
            <[Rational; 2]>::try_from(window).map_err(|_| node.fault("a window is two times"))?;
        spec = spec.window(least, most);
    }
    Ok(match note(node, &["arrivals"])? {
        Some(dates) => spec.arrivals(dates),
        None => spec,
    })
}
