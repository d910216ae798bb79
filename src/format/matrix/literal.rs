//! A matrix in brackets: `A = [1 2; -Inf 3];`, `[[1, 2], [-inf, 3]]` or `array([[1., 2.]])`.

use super::entries::{Entries, Layout, SHORTENED, lines, uncommented};
use crate::format::common::error::{Fault, offset_of};

/// Where the first bracket stands, if the text is a literal.
pub(super) fn start(text: &str) -> Option<usize> {
    let mut lines = lines(text);
    let line = lines.next().filter(|line| !line.ends_with('=')).or_else(|| lines.next())?;
    let (before, after) = line.split_once('[')?;
    let opening = before.rsplit('=').next().unwrap_or_default().trim();
    let is_call =
        ["array(", "matrix(", "tensor("].iter().any(|name| opening.to_lowercase().ends_with(name));
    let is_type = ["Float", "Int", "Rational{", "Any"].iter().any(|name| opening.starts_with(name));
    // R heads its columns with [,1].
    let is_literal = (opening.is_empty() || is_call || is_type) && !after.starts_with(',');
    is_literal.then(|| offset_of(text, line) + before.len())
}

fn is_mark(c: char) -> bool {
    c.is_whitespace() || "[],;".contains(c)
}

pub(super) fn read(text: &str, start: usize, mut entries: Entries<'_>) -> Result<Layout, Fault> {
    let stray = |piece: &str| {
        Fault::on(text, piece, "expected one matrix in brackets, and nothing after it")
    };
    let (mut depth, mut row, mut is_nested) = (0, Vec::new(), false);
    for line in text[start..].split('\n').map(uncommented) {
        let continued = line.trim_end().strip_suffix("...");
        if continued.is_some() && is_nested {
            return Err(Fault::on(text, line, SHORTENED));
        }
        for piece in continued.unwrap_or(line).split_inclusive(is_mark) {
            let word = piece.trim_end_matches(is_mark);
            if !word.is_empty() {
                row.push((word.trim_matches('"'), offset_of(text, word)));
            }
            match &piece[word.len()..] {
                "[" if depth == 2 => return Err(stray(piece)),
                "[" => (depth, is_nested) = (depth + 1, depth == 1),
                mark @ (";" | "]") => {
                    entries.add_row(&std::mem::take(&mut row))?;
                    depth -= usize::from(mark == "]");
                }
                _ => {}
            }
            if depth == 0 {
                let rest = &text[offset_of(text, piece) + piece.len()..];
                return trailer(text[..start].trim_end().ends_with('('), rest)
                    .map_or_else(|| entries.into_rows(), |more| Err(stray(more)));
            }
        }
        if depth == 1 && continued.is_none() {
            entries.add_row(&std::mem::take(&mut row))?;
        }
    }
    Err(Fault::at(text.trim_end().len(), "the closing `]` is missing"))
}

/// What stands after the matrix but should not. A call may go on with `, dtype=float32)`.
fn trailer(is_call: bool, mut rest: &str) -> Option<&str> {
    if is_call
        && let Some((arguments, after)) = rest.rsplit_once(')')
        && !arguments.contains(['[', '*', '+'])
    {
        rest = after;
    }
    lines(rest).find(|line| !line.trim_matches([';', ',', ' ']).is_empty())
}
