//! OpenDocument spreadsheets, from their `content.xml`.
//!
//! A row or a cell there may stand for a million equal ones. Empty runs are only counted, and the
//! others are written out against the limit of the workbook.

use super::sheet::{Cells, Sheet, clock, number};
use crate::format::error::Fault;
use crate::format::xml::{Element, with_root};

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
    let own = styles.filter(|style| style.attribute("name") == table.attribute("style-name"));
    own.flat_map(Element::children)
        .any(|properties| properties.attribute("display") == Some("false"))
}

fn count(element: Element<'_>, attribute: &str) -> u32 {
    element.attribute(attribute).and_then(|text| text.parse().ok()).unwrap_or(1)
}

fn read_table(table: Element<'_>, cells: &mut Cells) {
    let mut top: u32 = 0;
    for row in table.descendants().filter(|element| element.is(&["table-row"])) {
        let rows = top..top.saturating_add(count(row, "number-rows-repeated"));
        let mut left: u32 = 0;
        for cell in row.all(&["table-cell", "covered-table-cell"]) {
            let columns = left..left.saturating_add(count(cell, "number-columns-repeated"));
            left = columns.end;
            let text = if cell.is(&["table-cell"]) { shown(cell) } else { String::new() };
            if text.is_empty() || columns.is_empty() {
                continue;
            }
            if !rows.clone().all(|row| columns.clone().all(|column| cells.put(row, column, &text)))
            {
                return;
            }
            if count(cell, "number-columns-spanned") == 1 {
                let below = count(cell, "number-rows-spanned").saturating_sub(1);
                cells.spread(top..=top.saturating_add(below), columns.start);
            }
        }
        top = rows.end;
    }
}

fn shown(cell: Element<'_>) -> String {
    let value = cell.attribute("value").and_then(|text| text.parse().ok()).map(number);
    let time = cell.attribute("time-value").and_then(seconds).map(clock);
    let text = || cell.all(&["p"]).map(Element::all_text).collect::<Vec<_>>().join(" ");
    match cell.attribute("value-type") {
        Some("date") => cell.attribute("date-value").map_or_else(text, str::to_owned),
        Some("string" | "error" | "boolean") => text(),
        None if cell.attribute("formula").is_some() && cell.children().next().is_none() => {
            "(a formula without its value)".to_owned()
        }
        _ => time.or(value).unwrap_or_else(text),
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
