//! Reads a TINA `.ndr` drawing. Positions, curves, anchors, labels and notes are ignored.
//!
//! ```text
//! p X Y NAME MARKING ANCHOR [LABEL ANCHOR]
//! t X Y NAME [ANCHOR] EARLIEST LATEST ANCHOR [LABEL ANCHOR]
//! e FROM [ANGLE RADIUS] TO [ANGLE RADIUS] WEIGHT ANCHOR
//! h NAME
//! ```

use super::lexer::Lexer;
use super::nodes::{Nodes, SPECIAL_ARCS, special_arc};
use crate::Rational;
use crate::format::common::draft::{Delay, Node};
use crate::format::common::error::Fault;
use crate::format::common::names::plain;

/// Whether a text starts with a node or a note at a position.
pub(super) fn is_drawing(text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#'));
    let fields: Vec<&str> = first.unwrap_or_default().split_whitespace().take(6).collect();
    matches!(fields[..], ["p" | "t" | "n", x, y, _, _, _] if [x, y].iter().all(|at| at.parse::<f64>().is_ok()))
        && !fields[3..].iter().all(|field| field.parse::<f64>().is_ok())
}

pub(super) fn read(text: &str) -> Result<Nodes, Fault> {
    let (mut lexer, mut nodes, mut arcs) = (Lexer::new(text), Nodes::default(), Vec::new());
    while !lexer.is_done() {
        let (offset, mut fields) = (lexer.offset(), vec![lexer.field()?]);
        while !lexer.has_left_line(offset) {
            fields.push(lexer.field()?);
        }
        match Vec::from_iter(fields.iter().map(String::as_str))[..] {
            ["p", _, _, name, marking, _, ..] => {
                let place = nodes.place(name, offset);
                nodes.draft.places[place].tokens = count(marking, offset)?;
            }
            ["t", _, _, name, low, high, _] | ["t", _, _, name, _, low, high, _, _, _] => {
                let transition = nodes.transition(name, offset);
                nodes.delays[transition] = delay([low, high], offset)?;
            }
            ["e", from, to, weight, _] | ["e", from, _, _, to, _, _, weight, _] => {
                arcs.push(([from, to, weight].map(str::to_owned), offset));
            }
            ["h", name, ..] => nodes.draft.name = Some(name.to_owned()),
            ["n" | "a", ..] => {}
            _ => {
                return Err(Fault::at(
                    offset,
                    "expected a whole line for `p`, `t`, `e`, `n` or `h`",
                ));
            }
        }
    }
    arcs.into_iter().try_for_each(|(fields, offset)| add_arc(&mut nodes, fields, offset))?;
    Ok(nodes)
}

fn count(field: &str, offset: usize) -> Result<u64, Fault> {
    let mut lexer = Lexer::new(field);
    let count = lexer.count().ok().filter(|_| lexer.is_done());
    count.ok_or_else(|| Fault::at(offset, format!("`{field}` is no whole number below 2⁶⁴")))
}

/// A minus sign marks an open end, and `w` is ∞.
fn delay([low, high]: [&str; 2], offset: usize) -> Result<Delay, Fault> {
    let end = |field: &str| match field.trim_start_matches('-') {
        "w" => Ok(Rational::INFINITY),
        digits => count(digits, offset).map(Rational::from),
    };
    let delay = Delay { low: end(low)?, high: end(high)?, is_low_open: low.starts_with('-') };
    if delay.low > delay.high || !delay.low.is_finite() {
        return Err(Fault::at(offset, "the interval is empty"));
    }
    Ok(delay)
}

fn add_arc(nodes: &mut Nodes, [from, to, weight]: [String; 3], offset: usize) -> Result<(), Fault> {
    if let Some((_, kind)) = SPECIAL_ARCS.iter().find(|(mark, _)| weight.starts_with(mark)) {
        return Err(special_arc(kind, &from, offset));
    }
    let mut node = |name: &str| {
        let place = nodes.places.get(&*plain(name)).map(|&place| Node::Place(place));
        let transition = nodes.transitions.get(&nodes.spellings.unify(name));
        match (place, transition) {
            (Some(place), None) => Ok(place),
            (None, Some(&transition)) => Ok(Node::Transition(transition)),
            (None, None) => Err(Fault::at(offset, format!("there is no node `{name}`"))),
            _ => Err(Fault::at(offset, format!("`{name}` is both a place and a transition"))),
        }
    };
    match (node(&from)?, node(&to)?) {
        (Node::Transition(_), Node::Transition(_)) => {
            Err(Fault::at(offset, "priorities are not supported"))
        }
        (from, to) => nodes
            .draft
            .add_arc(from, to, count(&weight, offset)?)
            .map_err(|cause| Fault::at(offset, cause)),
    }
}
