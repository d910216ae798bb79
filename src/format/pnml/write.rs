//! Writes standard PNML. Times and capacities go into `<toolspecific>` notes, which other tools
//! skip.

use std::fmt::Write;

use super::labels::TOOL;
use crate::format::common::losses::Losses;
use crate::format::common::xml::{escaped, note_unfit_names};
use crate::{Rational, Result};

fn label(tag: &str, text: &str) -> String {
    format!("<{tag}><text>{}</text></{tag}>", escaped(text))
}

fn notes(entries: impl IntoIterator<Item = Option<(&'static str, Vec<Rational>)>>) -> String {
    let entry = |(tag, values): (&str, Vec<Rational>)| {
        format!(
            "<{tag}>{}</{tag}>",
            values.iter().map(|value| format!("{value:#}")).collect::<Vec<_>>().join(" ")
        )
    };
    let inner: String = entries.into_iter().flatten().map(entry).collect();
    if inner.is_empty() {
        inner
    } else {
        format!("<toolspecific tool=\"{TOOL}\" version=\"1\">{inner}</toolspecific>")
    }
}

pub(in crate::format) fn write(losses: &mut Losses<'_>) -> Result<String> {
    let net = losses.net;
    losses.require_constant_weights()?;
    losses.require_plain_windows()?;
    note_unfit_names(losses);
    let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
     <pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n"
        .to_owned();
    let name = net.name().map(|name| label("name", name)).unwrap_or_default();
    let _ = writeln!(
        text,
        "  <net id=\"net\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">{name}\n    <page id=\"page\">"
    );
    let mut has_notes = false;
    for (index, transition) in net.transitions().iter().enumerate() {
        let durations: Vec<Rational> =
            (0..transition.phases()).map(|phase| transition.duration(phase).clone()).collect();
        let notes = notes([
            (durations != [Rational::ZERO]).then_some(("duration", durations)),
            transition.is_reentrant().then_some(("reentrant", Vec::new())),
        ]);
        has_notes |= !notes.is_empty();
        let _ = writeln!(
            text,
            "      <transition id=\"t{index}\">{}{notes}</transition>",
            label("name", transition.name())
        );
    }
    let mut arcs = String::new();
    for (index, place) in net.places().iter().enumerate() {
        let window = vec![place.window().low().clone(), place.window().high().clone()];
        let notes = notes([
            (window != [Rational::ZERO, Rational::INFINITY]).then_some(("window", window)),
            place.capacity().map(|capacity| ("capacity", vec![capacity.into()])),
            (!place.arrivals().is_empty()).then(|| ("arrivals", place.arrivals().to_vec())),
        ]);
        has_notes |= !notes.is_empty();
        let marking = if place.tokens() > 0 {
            label("initialMarking", &place.tokens().to_string())
        } else {
            String::new()
        };
        let _ = writeln!(
            text,
            "      <place id=\"p{index}\">{}{marking}{notes}</place>",
            label("name", place.name())
        );
        let into = place
            .producers()
            .iter()
            .map(|arc| (format!("t{}", arc.transition()), format!("p{index}"), arc.weight(0)));
        let out = place
            .consumers()
            .iter()
            .map(|arc| (format!("p{index}"), format!("t{}", arc.transition()), arc.weight(0)));
        for (source, target, weight) in into.chain(out) {
            let weight =
                if weight > 1 { label("inscription", &weight.to_string()) } else { String::new() };
            let _ = writeln!(
                arcs,
                "      <arc id=\"{source}-{target}\" source=\"{source}\" target=\"{target}\">{weight}</arc>"
            );
        }
    }
    if has_notes {
        losses.warnings.push("standard PNML has no times or capacities; they are kept in notes that only dioid reads".into());
    }
    Ok(format!("{text}{arcs}    </page>\n  </net>\n</pnml>\n"))
}
