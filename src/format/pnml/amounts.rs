//! Reads the whole numbers of a PNML file: markings, arc weights and capacities.

use super::labels::{display_name, label};
use super::vocabulary::unsupported_arc;
use crate::format::common::error::Fault;
use crate::format::common::words;
use crate::format::common::xml::Element;

/// `3`, PIPE's `Default,3`, or black tokens as SNAKES lists them.
pub(super) fn count(node: Element<'_>, names: &'static [&str]) -> Result<Option<u64>, Fault> {
    if let Some(second) = node.all(names).nth(1) {
        return Err(second.fault(format!(
            "`{}` has <{}> twice",
            display_name(node),
            second.name()
        )));
    }
    if let Some(structure) =
        node.all(names).flat_map(Element::children).find(|&child| is_structure(child))
    {
        return black_tokens(structure, node).map(Some);
    }
    let Some(text) = label(node, names) else { return Ok(None) };
    let number = match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [number] => number,
        [colour, number] if colour.parse::<u64>().is_err() => number,
        [_, _] => &text,
        _ => return Err(colours(node, &format!("`{text}` counts tokens of several colours"))),
    };
    let what = format_args!("<{}> of `{}`", names[0], node.attribute("id").unwrap_or_default());
    words::count(number, what).map(Some).map_err(|message| node.fault(message))
}

/// Whether a part of a label is more than its text and its drawing.
fn is_structure(part: Element<'_>) -> bool {
    let is_text = part.is(&["text", "value"]) && part.children().next().is_none();
    !is_text && !part.is(&["graphics", "toolspecific", "offset", "position"])
}

fn colours(at: Element<'_>, cause: &str) -> Fault {
    at.fault(format!("{cause}; coloured nets are not supported"))
}

fn black_tokens(part: Element<'_>, node: Element<'_>) -> Result<u64, Fault> {
    let too_many = || part.fault("there are too many tokens");
    let sum = |parts: &mut dyn Iterator<Item = Element<'_>>| {
        let mut total: u64 = 0;
        for inner in parts {
            total = total.checked_add(black_tokens(inner, node)?).ok_or_else(too_many)?;
        }
        Ok(total)
    };
    let number =
        |text: String| words::count(&text, "a number of tokens").map_err(|cause| part.fault(cause));
    match part.name().to_lowercase().as_str() {
        // Where no token has a colour, a variable stands for one like any other.
        "token" | "variable" => Ok(1),
        "text" => number(part.text()),
        "multiset" | "multiarc" => sum(&mut part.children()),
        "value" | "object" if part.attribute("type").is_none() && part.children().count() == 1 => {
            sum(&mut part.children())
        }
        "item" => {
            let times = label(part, &["multiplicity"]).map_or(Ok(1), number)?;
            sum(&mut part.all(&["value"]))?.checked_mul(times).ok_or_else(too_many)
        }
        kind @ ("inhibitor" | "test" | "flush") => Err(unsupported_arc(node, kind)),
        kind => Err(colours(
            part,
            &format!("<{kind}> gives the tokens of `{}` values", display_name(node)),
        )),
    }
}
