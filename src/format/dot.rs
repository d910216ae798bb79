//! Writes a net in Graphviz's DOT. Nodes have numbers for ids, so a user's text is only ever a
//! label.

use std::fmt::{Display, Write};

use crate::net::{Connection, Net};

/// Graphviz reads `\` and `&` inside a label as escapes of its own.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let escaped = |line: String| {
        line.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace(char::is_control, " ")
    };
    format!("label=\"{}\"", lines.into_iter().map(escaped).collect::<Vec<_>>().join("\\n"))
}

fn joined(values: &[impl Display]) -> String {
    values.iter().map(|value| format!("{value:#}")).collect::<Vec<_>>().join(", ")
}

pub(super) fn write(net: &Net) -> String {
    let mut text = "digraph {\n  rankdir=LR\n".to_owned();
    net.name().into_iter().for_each(|name| _ = writeln!(text, "  {}", label([name.to_owned()])));
    for (index, transition) in net.transitions().iter().enumerate() {
        let duration = transition
            .durations()
            .iter()
            .any(|time| time.is_positive())
            .then(|| joined(transition.durations()));
        let lines = [
            Some(transition.name().to_owned()),
            duration,
            transition.is_reentrant().then(|| "reentrant".to_owned()),
        ];
        let _ = writeln!(text, "  t{index} [shape=box, {}]", label(lines.into_iter().flatten()));
    }
    for (index, place) in net.places().iter().enumerate() {
        let window = place.window();
        let lines = [
            Some(place.name().to_owned()),
            (place.tokens() > 0).then(|| format!("● {}", place.tokens())),
            (window.low().is_positive() || window.high().is_finite())
                .then(|| format!("{window:#}")),
            place.capacity().map(|capacity| format!("capacity {capacity}")),
            (!place.arrivals().is_empty())
                .then(|| format!("arrived at {}", joined(place.arrivals()))),
        ];
        let _ =
            writeln!(text, "  p{index} [shape=ellipse, {}]", label(lines.into_iter().flatten()));
        let weight = |arc: &Connection| {
            if arc.weights() == [1] {
                String::new()
            } else {
                format!(" [{}]", label([joined(arc.weights())]))
            }
        };
        for arc in place.producers() {
            let _ = writeln!(text, "  t{} -> p{index}{}", arc.transition(), weight(arc));
        }
        for arc in place.consumers() {
            let _ = writeln!(text, "  p{index} -> t{}{}", arc.transition(), weight(arc));
        }
    }
    text + "}\n"
}
