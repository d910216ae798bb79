//! OpenDocument spreadsheets, from their `content.xml`.
//!
//! A row or a cell there may stand for a million equal ones. Empty runs are only counted, and the
//! others are written out against the limit of the workbook.

use super::sheet::{Cells, Sheet};
use super::value::Value;
use crate::format::common::error::Fault;
use crate::format::common::xml::{Element, with_root};

pub(super) fn read(content: &str) -> Result<Vec<Sheet>, Fault> {
    let sheets = with_root(content, |root| {
        let books = root.all(&["body"]).flat_map(|body| body.all(&["spreadsheet"]));
        let mut cells = Cells::new();
        let sheet = |table: Element<'_>| {
            read_table(table, &mut cells);
            cells.finish(table.attribute("name").unwrap_or_default(), is_hidden(root, table))
        };
        Ok(books.flat_map(|book| book.all(&["table"])).map(sheet).collect::<Vec<_>>())
    });
    match sheets {
        Ok(sheets) if sheets.is_empty() => Err(Fault::whole("this document is no spreadsheet")),
        Ok(sheets) => Ok(sheets),
        Err(fault) => Err(Fault::whole(format!("the workbook is damaged: {}", fault.message))),
    }
}

fn is_hidden(root: Element<'_>, table: Element<'_>) -> bool {
    let styles = root.all(&["automatic-styles"]).flat_map(Element::children);
    let table_styles =
        styles.filter(|style| style.attribute("name") == table.attribute("style-name"));
    table_styles
        .flat_map(Element::children)
        .any(|properties| properties.attribute("display") == Some("false"))
}

fn count(element: Element<'_>, attribute: &str) -> u32 {
    element.attribute(attribute).and_then(|text| text.parse().ok()).unwrap_or(1)
}

fn is_shown(row_or_column: Element<'_>) -> bool {
    row_or_column.attribute("visibility").is_none_or(|visibility| visibility == "visible")
}

fn read_table(table: Element<'_>, cells: &mut Cells) {
    let (mut top, mut left) = (0_u32, 0_u32);
    for column in table.descendants().filter(|element| element.is(&["table-column"])) {
        let columns = left..left.saturating_add(count(column, "number-columns-repeated"));
        left = columns.end;
        cells.hidden.columns.extend((!is_shown(column)).then_some(columns));
    }
    for row in table.descendants().filter(|element| element.is(&["table-row"])) {
        let rows = top..top.saturating_add(count(row, "number-rows-repeated"));
        cells.hidden.rows.extend((!is_shown(row)).then(|| rows.clone()));
        let mut left: u32 = 0;
        for cell in row.all(&["table-cell", "covered-table-cell"]) {
            let columns = left..left.saturating_add(count(cell, "number-columns-repeated"));
            left = columns.end;
            let value = value(cell);
            if !cell.is(&["table-cell"]) || value.text() == Some("") || columns.is_empty() {
                continue;
            }
            let mut all = rows.clone().flat_map(|row| columns.clone().map(move |at| (row, at)));
            if !all.all(|position| cells.put(position, value.clone())) {
                return;
            }
            let spanned = [(top, "number-rows-spanned"), (columns.start, "number-columns-spanned")]
                .map(|(start, attribute)| start..start.saturating_add(count(cell, attribute)));
            cells.merged.extend(spanned.iter().any(|span| span.len() > 1).then_some(spanned));
        }
        top = rows.end;
    }
}

/// The paragraphs of a cell, with the spaces and the breaks that are elements of their own.
fn shown(cell: Element<'_>) -> String {
    const MOST_SPACES: u32 = 1000;
    let spaces = |element: Element<'_>| match element.name() {
        "s" => count(element, "c").min(MOST_SPACES) as usize,
        name => usize::from(["tab", "line-break"].contains(&name)),
    };
    cell.all(&["p"]).map(|paragraph| paragraph.spaced_text(spaces)).collect::<Vec<_>>().join(" ")
}

fn value(cell: Element<'_>) -> Value {
    let (text, is_formula) = (shown(cell), cell.attribute("formula").is_some());
    let number: Option<f64> = cell.attribute("value").and_then(|text| text.parse().ok());
    let kind = cell.attribute("value-type");
    let is_error = text.starts_with("Err:")
        || text.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_uppercase));
    let lacks_value = cell.children().next().is_none()
        && kind.is_none_or(|kind| kind == "float" && number.is_none_or(|number| number == 0.0));
    match (kind, cell.attribute("time-value").and_then(seconds), number) {
        _ if kind == Some("error") || (is_error && (is_formula || kind != Some("string"))) => {
            Value::Error(text)
        }
        _ if is_formula && lacks_value => Value::NotComputed,
        (Some("date"), ..) => Value::Text(cell.attribute("date-value").map_or(text, str::to_owned)),
        (Some("string"), ..) => {
            let stored = cell.attribute("string-value").filter(|stored| !stored.is_empty());
            Value::Text(stored.map_or(text, str::to_owned))
        }
        (Some("boolean"), ..) => {
            Value::Text(cell.attribute("boolean-value").map_or(text, str::to_owned))
        }
        (_, Some(seconds), _) => {
            let fields =
                text.split_once(':').map(|(first, second)| [first, second].map(str::parse::<f64>));
            let is_short = matches!(fields, Some([Ok(hours), Ok(minutes)]) if (hours * 60.0 + minutes) * 60.0 == seconds);
            Value::Time { seconds, is_short }
        }
        (.., Some(number)) => {
            Value::number(number, text.trim_start_matches(|c: char| !c.is_alphabetic()), is_formula)
        }
        _ => Value::Text(text),
    }
}

/// `PT01H30M05.5S`.
fn seconds(duration: &str) -> Option<f64> {
    let (sign, rest) = duration.strip_prefix('-').map_or((1.0, duration), |rest| (-1.0, rest));
    let mut total = 0.0;
    for part in rest.strip_prefix('P')?.replace('T', "").split_inclusive(['D', 'H', 'M', 'S']) {
        let units = [('D', 86_400.0), ('H', 3600.0), ('M', 60.0), ('S', 1.0)];
        let (digits, unit) =
            units.iter().find_map(|&(mark, unit)| Some((part.strip_suffix(mark)?, unit)))?;
        total += digits.parse::<f64>().ok()? * unit;
    }
    Some(sign * total)
}
