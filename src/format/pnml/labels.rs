//! Finds the labels and `<toolspecific>` notes of a PNML node, in the forms that tools give them.

use crate::format::common::xml::Element;

/// The `tool` of the elements in which this crate keeps what PNML has no word for.
pub(super) const TOOL: &str = "dioid";

/// The text of a label, whether in `<text>`, in `<value>`, in an attribute `value` or bare.
pub(super) fn content(label: Element<'_>) -> String {
    let inner = label.all(&["text", "value"]).next().map(Element::text);
    inner.or_else(|| label.attribute("value").map(str::to_owned)).unwrap_or_else(|| label.text())
}

/// A label or an attribute with one of these names, unless it is blank.
pub(super) fn label(node: Element<'_>, names: &'static [&str]) -> Option<String> {
    let attribute = || names.iter().find_map(|name| node.attribute(name)).map(str::to_owned);
    node.all(names).next().map(content).or_else(attribute).filter(|text| !text.is_empty())
}

/// What to call a node in a message.
pub(super) fn display_name(node: Element<'_>) -> String {
    let ends = || Some(format!("{} → {}", node.attribute("source")?, node.attribute("target")?));
    let id = || node.attribute("id").map(str::to_owned);
    ends().or_else(|| label(node, &["name"])).or_else(id).unwrap_or_default()
}

/// The elements in the notes that one tool keeps on a node.
pub(super) fn notes_of<'a>(
    node: Element<'a>,
    tool: &'static str,
) -> impl Iterator<Item = Element<'a>> {
    let is_from_tool = move |notes: &Element<'_>| {
        notes.attribute("tool").is_some_and(|name| name.eq_ignore_ascii_case(tool))
    };
    node.all(&["toolspecific"]).filter(is_from_tool).flat_map(Element::children)
}

pub(super) fn note<'a>(node: Element<'a>, tool: &'static str, name: &str) -> Option<Element<'a>> {
    notes_of(node, tool).find(|note| note.is(&[name]))
}

/// A property of a transition in a stochastic net from ProM or PM4Py.
pub(super) fn property<'a>(node: Element<'a>, key: &str) -> Option<Element<'a>> {
    notes_of(node, "StochasticPetriNet").find(|property| property.attribute("key") == Some(key))
}
