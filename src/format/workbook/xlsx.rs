//! Excel's workbooks.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::sheet::{Cells, Sheet, clock, number};

const SECONDS_PER_DAY: f64 = 86_400.0;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, XlsxError> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let (mut sheets, mut cells) = (Vec::new(), Cells::new());
    let listed = book.sheets_metadata().to_vec();
    for sheet in listed.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        // Cell by cell, since one stray cell far away would make a whole range huge.
        let mut reader = book.worksheet_cells_reader(&sheet.name)?;
        while let Some(cell) = reader.next_cell_with_formula()? {
            let text = match cell.value {
                DataRef::Empty if cell.formula.is_some() => "(a formula without its value)".into(),
                value => shown(value),
            };
            if !cells.put(cell.pos.0, cell.pos.1, &text) {
                break;
            }
        }
        drop(reader);
        for merged in book.merge_cells_by_sheet_name(&sheet.name)? {
            if merged.start.1 == merged.end.1 {
                cells.spread(merged.start.0..=merged.end.0, merged.start.1);
            }
        }
        sheets.push(cells.finish(&sheet.name, sheet.visible != SheetVisible::Visible));
    }
    Ok(sheets)
}

fn shown(value: DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) => number(value),
        DataRef::Bool(value) => value.to_string(),
        DataRef::SharedString(text) => text.to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::Error(error) => error.to_string(),
        // A time of day is a date before day 1. So is a short time with a format such as h:mm.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 2.0 => {
            clock(time.as_f64() * SECONDS_PER_DAY)
        }
        DataRef::DateTime(date) if date.as_f64() > 3e6 => "(a date past the year 9999)".into(),
        DataRef::DateTime(date) => {
            let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
            let fraction = if milli > 0 { format!(".{milli:03}") } else { String::new() };
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{fraction}")
        }
    }
}
