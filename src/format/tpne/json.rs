//! Reads TimedPetriNetEditor's JSON. The duration of an arc into a place is that place's hold.

use std::collections::{BTreeMap, HashMap};

use serde_json::value::RawValue;

use crate::format::common::draft::{Draft, Label, Node, Notes};
use crate::format::common::error::{Fault, offset_at, offset_of};
use crate::format::common::{limits, words};
use crate::net::Net;
use crate::{Interval, Rational};

/// The keys that only say where and how something is drawn.
const HARMLESS: [&str; 5] = ["x", "y", "angle", "revision", "description"];

/// A JSON object, whose values are still text. Keys are taken out as they are read.
struct Object<'a> {
    text: &'a str,
    offset: usize,
    entries: BTreeMap<String, &'a RawValue>,
}

impl<'a> Object<'a> {
    /// `piece` is a slice of `text`.
    fn new(text: &'a str, piece: &'a str) -> Option<Self> {
        Some(Self {
            text,
            offset: offset_of(text, piece),
            entries: serde_json::from_str(piece).ok()?,
        })
    }

    fn fault(&self, message: impl std::fmt::Display) -> Fault {
        Fault::at(self.offset, message)
    }

    /// A string without its quotes, or any other value as it is written.
    fn take(&mut self, key: &str) -> Option<String> {
        let value = self.entries.remove(key)?.get();
        (value != "null").then(|| serde_json::from_str(value).unwrap_or_else(|_| value.to_owned()))
    }

    fn require(&mut self, key: &str) -> Result<String, Fault> {
        self.take(key).ok_or_else(|| self.fault(format!("this object lacks `{key}`")))
    }

    fn list(&mut self, key: &str) -> Result<Vec<Self>, Fault> {
        let Some(value) = self.entries.remove(key) else { return Ok(Vec::new()) };
        let items: Option<Vec<&RawValue>> = serde_json::from_str(value.get()).ok();
        let objects = items
            .and_then(|items| items.iter().map(|item| Self::new(self.text, item.get())).collect());
        objects.ok_or_else(|| {
            Fault::on(self.text, value.get(), format!("`{key}` must be a list of objects"))
        })
    }

    fn finish(self, name: &str, notes: &mut Notes) {
        for (key, value) in self.entries {
            if !HARMLESS.contains(&key.as_str()) && value.get() != "[]" {
                notes.add(&format!("the key `{key}` is not read"), name);
            }
        }
    }

    /// A node's id with its `prefix`, and its caption.
    fn label(&mut self, prefix: char) -> Result<Label, Fault> {
        let id = format!("{prefix}{}", self.require("id")?.trim_end_matches(".0"));
        let name = self.take("caption").filter(|name| !name.trim().is_empty());
        Ok(Label { name: name.unwrap_or_else(|| id.clone()), id, offset: self.offset })
    }
}

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    limits::require_memory(text.matches(['{', ',']).count(), limits::NODE_BYTES / 2)?;
    let whole: &RawValue = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        Fault::at(
            offset_at(text, error.line(), error.column()),
            format!("this is not valid JSON: {cause}"),
        )
    })?;
    let mut root = Object::new(text, whole.get())
        .filter(|root| root.entries.contains_key("nets"))
        .ok_or_else(|| {
            Fault::whole(
                "this JSON has no list `nets`; of JSON, only TimedPetriNetEditor's is read",
            )
        })?;
    let is_timed = match root.require("type")?.to_lowercase().as_str() {
        "timed petri net" | "timed event graph" | "timed graph event" => true,
        "petri net" => false,
        kind => return Err(root.fault(format!("a net of the type `{kind}` is not supported"))),
    };
    let mut nets = root.list("nets")?.into_iter();
    let net = nets.next().ok_or_else(|| root.fault("the list `nets` is empty"))?;
    if let Some(second) = nets.next() {
        return Err(second.fault("this is a second net; save each in a file of its own"));
    }
    let mut notes = Notes::default();
    root.finish("", &mut notes);
    let draft = read_net(net, is_timed, &mut notes)?;
    notes.finish(warnings);
    draft.build(warnings)
}

fn read_net(mut net: Object<'_>, is_timed: bool, notes: &mut Notes) -> Result<Draft, Fault> {
    let (mut draft, mut nodes) = (Draft::default(), HashMap::new());
    draft.name = net.take("name").filter(|name| !name.is_empty());
    for (key, prefix) in [("places", 'P'), ("transitions", 'T')] {
        for mut object in net.list(key)? {
            let label = object.label(prefix)?;
            let id = label.id.clone();
            let node = if prefix == 'P' {
                let (place, tokens) = (draft.add_place(label), object.take("tokens"));
                let tokens = words::count(tokens.as_deref().unwrap_or("0"), "`tokens`");
                draft.places[place].tokens = tokens.map_err(|message| object.fault(message))?;
                Node::Place(place)
            } else {
                Node::Transition(draft.add_transition(label))
            };
            if nodes.insert(id.clone(), node).is_some() {
                return Err(object.fault(format!("the id `{id}` is used twice")));
            }
            object.finish(&id, notes);
        }
    }
    for mut arc in net.list("arcs")? {
        let (from, to) = (arc.require("from")?, arc.require("to")?);
        let name = format!("{from} → {to}");
        let [from, to] = [from, to].map(|id| {
            nodes
                .get(&id)
                .copied()
                .ok_or_else(|| arc.fault(format!("`{id}` is no place or transition")))
        });
        let (from, to) = (from?, to?);
        draft.add_arc(from, to, 1).map_err(|cause| arc.fault(cause))?;
        let duration = arc.take("duration").map_or(Ok(Rational::ZERO), |text| text.parse());
        let hold = Interval::new(duration.map_err(|error| arc.fault(error))?, Rational::INFINITY);
        let hold = hold.filter(|hold| !hold.low().is_negative());
        match (hold.ok_or_else(|| arc.fault("a duration must be finite and not negative"))?, to) {
            (hold, Node::Place(place)) if is_timed => draft.ask_window(place, hold),
            (hold, _) if !hold.low().is_positive() => {}
            _ if is_timed => notes.add("a duration on an arc out of a place is not read", &name),
            _ => notes.add("the net's type has no times, so durations are not read", &name),
        }
        arc.finish(&name, notes);
    }
    net.finish("", notes);
    Ok(draft)
}
