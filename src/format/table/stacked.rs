//! Headers of two rows, such as `Time (s)` above `min` and `max`.

use super::cells::{Cell, for_each_row, title, unit};
use super::times::time_unit;
use crate::format::common::error::Fault;

/// Calls `visit` with the header that starts at `start`, and then with each row. The header takes in
/// the row above or below it, where that adds titles that `is_known`, or units.
pub(super) fn for_header_and_rows(
    text: &str,
    (delimiter, start): (u8, usize),
    most_cells: usize,
    is_known: &dyn Fn(&str) -> bool,
    mut visit: impl FnMut(&[Cell]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (mut header, mut is_first) = (None::<Vec<Cell>>, true);
    for_each_row(text, start, delimiter, most_cells, |cells| {
        if std::mem::take(&mut is_first) {
            let above = row_above(&text[..start], delimiter, most_cells);
            header = Some(stacked(&above, cells, is_known));
        } else if let Some(upper) = header.take() {
            let both = stacked(&upper, cells, is_known);
            if is_lower_header(&upper, cells, &both, is_known) {
                return visit(&both).map(|()| true);
            }
            visit(&upper)?;
            visit(cells)?;
        } else {
            visit(cells)?;
        }
        Ok(true)
    })?;
    header.map_or(Ok(()), |header| visit(&header))
}

fn has_numbers(row: &[Cell]) -> bool {
    row.iter().any(|cell| cell.text.starts_with(|c: char| c.is_ascii_digit()))
}

/// The last row of `text`, if it may be the upper one of a header, and no title of the whole sheet.
fn row_above(text: &str, delimiter: u8, most_cells: usize) -> Vec<Cell> {
    let start = text.strip_suffix('\n').and_then(|text| text.rfind('\n')).map_or(0, |end| end + 1);
    let mut above = Vec::new();
    let found = for_each_row(text, start, delimiter, most_cells, |cells| {
        above = cells.to_vec();
        Ok(false)
    });
    let has_groups = above.iter().skip(1).any(|cell| !cell.text.is_empty());
    if found.is_ok() && has_groups && !has_numbers(&above) { above } else { Vec::new() }
}

fn is_lower_header(
    upper: &[Cell],
    lower: &[Cell],
    both: &[Cell],
    is_known: &dyn Fn(&str) -> bool,
) -> bool {
    let known = |row: &[Cell]| row.iter().filter(|cell| is_known(&title(&cell.text))).count();
    let pairs = || upper.iter().zip(lower).filter(|(_, lower)| !lower.text.is_empty());
    // Titles that are merged down, beside units.
    let is_merged = pairs().any(|(upper, lower)| upper.text == lower.text)
        && pairs()
            .all(|(upper, lower)| upper.text == lower.text || time_unit(&lower.text).is_some());
    let adds_titles =
        lower.iter().any(|cell| is_known(&title(&cell.text))) && known(both) > known(upper);
    !has_numbers(lower) && (is_merged || adds_titles)
}

/// A title for each column, from two rows.
fn stacked(upper: &[Cell], lower: &[Cell], is_known: &dyn Fn(&str) -> bool) -> Vec<Cell> {
    let text = |row: &[Cell], column: usize| {
        row.get(column).map_or(String::new(), |cell| cell.text.clone())
    };
    let mut titles: Vec<Cell> = Vec::new();
    for column in 0..lower.len() {
        let (mut above, below) = (text(upper, column), text(lower, column));
        // In a text file, a title over `min` and `max` stands over the first alone.
        if above.is_empty() && column > 0 && title(&below).starts_with("max") {
            above = text(upper, column - 1);
        }
        let (group, is_above_known) = (title(&above), is_known(&title(&above)));
        let joined = format!("{group} {below}");
        let mut name = if !group.is_empty()
            && !below.is_empty()
            && is_known(&title(&joined))
            && time_unit(&below).is_none_or(|_| !is_above_known)
        {
            joined
        } else if is_above_known && time_unit(&below).is_some() && unit(&above).is_none() {
            format!("{above} ({})", below.trim_matches(['(', ')', '[', ']']))
        } else if is_above_known && !is_known(&title(&below)) && below.is_empty() {
            above.clone()
        } else {
            below
        };
        if let Some(unit) =
            unit(&above).filter(|said| unit(&name).is_none() && time_unit(said).is_some())
        {
            name += &format!(" ({unit})");
        }
        titles.push(Cell { text: name, offset: lower[column].offset });
    }
    titles.extend(
        upper.iter().skip(lower.len()).filter(|cell| is_known(&title(&cell.text))).cloned(),
    );
    titles
}
