//! A net in TOML, with nothing left out.

use std::fmt::Write;

use crate::Rational;
use crate::net::{Connection, Net};

fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        c if c.is_control() || c == '\u{feff}' => format!("\\u{:04X}", c as u32),
        c => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

fn key(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte)) {
        name.to_owned()
    } else {
        quoted(name)
    }
}

/// A fraction, or a number that other TOML readers would round or refuse, is a string.
fn number(value: impl Into<Rational>) -> String {
    let text = format!("{:#}", value.into());
    if text.contains('/') || text.len() > 16 { quoted(&text) } else { text }
}

fn list(entries: impl Iterator<Item = String>) -> String {
    format!("[{}]", entries.collect::<Vec<_>>().join(", "))
}

fn per_phase(mut entries: impl ExactSizeIterator<Item = String>) -> String {
    if entries.len() == 1 { entries.next().unwrap_or_default() } else { list(entries) }
}

pub(in crate::format) fn write(net: &Net) -> String {
    let mut text = net.name().map_or_else(String::new, |name| format!("name = {}\n", quoted(name)));
    let all_overlap = !net.transitions().is_empty()
        && net.transitions().iter().all(|transition| transition.is_reentrant());
    text += if all_overlap { "reentrant = true\n" } else { "" };
    text += if text.is_empty() { "[transitions]\n" } else { "\n[transitions]\n" };
    for transition in net.transitions() {
        let duration = per_phase(
            (0..transition.phases()).map(|phase| number(transition.duration(phase).clone())),
        );
        let value = if transition.is_reentrant() == all_overlap {
            duration
        } else {
            format!("{{ duration = {duration}, reentrant = true }}")
        };
        let _ = writeln!(text, "{} = {value}", key(transition.name()));
    }

    let name = |arc: &Connection| net.transitions()[arc.transition()].name();
    let side = |arcs: &[Connection]| match arcs {
        [] => "{}".to_owned(),
        [arc] if arc.weights() == [1] => quoted(name(arc)),
        _ => {
            let weighted = |arc: &Connection| {
                format!(
                    "{} = {}",
                    key(name(arc)),
                    per_phase(arc.weights().iter().map(|&weight| number(weight)))
                )
            };
            format!("{{ {} }}", arcs.iter().map(weighted).collect::<Vec<_>>().join(", "))
        }
    };
    text += "\n[places]\n";
    for place in net.places() {
        let (least, most) = (place.window().low(), place.window().high());
        let fields = [
            Some(format!("from = {}, to = {}", side(place.producers()), side(place.consumers()))),
            (place.tokens() > 0).then(|| format!("tokens = {}", number(place.tokens()))),
            most.is_finite().then(|| {
                format!("window = {}", list([least, most].into_iter().cloned().map(number)))
            }),
            (!most.is_finite() && least.is_positive())
                .then(|| format!("hold = {}", number(least.clone()))),
            place.capacity().map(|capacity| format!("capacity = {}", number(capacity))),
            (!place.arrivals().is_empty()).then(|| {
                format!("arrivals = {}", list(place.arrivals().iter().cloned().map(number)))
            }),
        ];
        let _ = writeln!(
            text,
            "{} = {{ {} }}",
            key(place.name()),
            fields.into_iter().flatten().collect::<Vec<_>>().join(", ")
        );
    }
    text
}
