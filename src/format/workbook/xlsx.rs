//! Reads Excel's `.xlsx` workbooks through calamine.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::package::Package;
use super::sheet::{Cells, Sheet};
use super::value::{Value, address};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

const SECONDS_PER_DAY: f64 = 86_400.0;

pub(super) fn read(bytes: &[u8], mut package: Package<'_>) -> Result<Vec<Sheet>, XlsxError> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let (mut sheets, mut cells) = (Vec::new(), Cells::new());
    let epoch = match book.has_1904_epoch() {
        true => DateTime::constant(1904, 1, 1, 0, 0, 0, 0),
        false => DateTime::constant(1899, 12, 30, 0, 0, 0, 0),
    };
    let listed = book.sheets_metadata().to_vec();
    for sheet in listed.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let (hidden, has_formulas) = package.survey(&sheet.name)?;
        cells.hidden = hidden;
        let is_computed = match has_formulas {
            true => formulas(&mut book, &sheet.name, &package, &mut cells.warnings)?,
            false => BTreeMap::new(),
        };
        // Cell by cell, since one stray cell far away would make a whole range huge.
        let mut reader = book.worksheet_cells_reader(&sheet.name)?;
        let mut formats: BTreeMap<usize, NumberFormat> = BTreeMap::new();
        while let Some((cell, style)) = reader.next_cell_with_style_id()? {
            let format = formats.entry(style).or_insert_with(|| {
                let format =
                    reader.styles().get(style).and_then(|style| style.number_format.as_ref());
                NumberFormat::of(format.map_or("", |format| &format.format_code))
            });
            let value = match is_computed.get(&cell.get_position()) {
                Some(false) => Value::NotComputed,
                formula => format.value(cell.get_value(), formula.is_some(), epoch),
            };
            if !cells.put(cell.get_position(), value) {
                break;
            }
        }
        drop(reader);
        for merged in book.merge_cells_by_sheet_name(&sheet.name)? {
            let (start, end) = (merged.start, merged.end);
            cells.merged.push([start.0..end.0.saturating_add(1), start.1..end.1.saturating_add(1)]);
        }
        sheets.push(cells.finish(&sheet.name, sheet.visible != SheetVisible::Visible));
    }
    Ok(sheets)
}

/// The cells with formulas, and whether each was computed. A program that writes formulas gives them
/// no value, or gives them all 0 and asks for a recalculation.
fn formulas(
    book: &mut Book<'_>,
    sheet: &str,
    package: &Package<'_>,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<(u32, u32), bool>, XlsxError> {
    let mut reader = book.worksheet_cells_reader(sheet)?;
    let (mut is_computed, mut first_with_value) = (BTreeMap::new(), None);
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        if cell.formula.is_none() {
            continue;
        }
        let is_placeholder = match &cell.value {
            DataRef::Float(value) => *value == 0.0,
            DataRef::DateTime(time) => time.as_f64() == 0.0,
            value => *value == DataRef::Empty,
        };
        first_with_value = first_with_value.or((!is_placeholder).then_some(cell.pos));
        is_computed.insert(cell.pos, cell.value != DataRef::Empty);
    }
    match first_with_value {
        _ if !package.wants_recalculation => {}
        None => is_computed.values_mut().for_each(|is_computed| *is_computed = false),
        Some(cell) => warnings.push(format!(
            "the workbook waits to be recalculated, so formulas such as that in {} may have stale values",
            address(cell)
        )),
    }
    Ok(is_computed)
}

/// The first section of a code such as `0.0 "min"` or `h:mm`.
struct NumberFormat {
    /// The text in quotes or after backslashes.
    literal: String,
    /// The other letters, in lower case.
    fields: String,
}

impl NumberFormat {
    fn of(code: &str) -> Self {
        let (mut literal, mut fields, mut rest) = (String::new(), String::new(), code.chars());
        while let Some(next) = rest.next() {
            match next {
                ';' => break,
                '"' => literal.extend(rest.by_ref().take_while(|&c| c != '"')),
                '\\' => literal.extend(rest.next()),
                '_' | '*' => drop(rest.next()),
                // A colour or a locale, unless it is a field that may run over, as in [h].
                '[' => {
                    let inside: String = rest.by_ref().take_while(|&c| c != ']').collect();
                    fields.extend(inside.to_lowercase().chars().filter(|_| inside.len() <= 2));
                }
                _ if next.is_ascii() => fields.push(next.to_ascii_lowercase()),
                _ => literal.push(next),
            }
        }
        Self { literal, fields }
    }

    fn value(&self, cell: &DataRef<'_>, is_formula: bool, epoch: DateTime) -> Value {
        match cell {
            DataRef::Empty => Value::Text(String::new()),
            DataRef::Int(value) => Value::number(*value as f64, &self.literal, false),
            DataRef::Float(value) => Value::number(*value, &self.literal, is_formula),
            DataRef::Bool(value) => Value::Text(value.to_string()),
            DataRef::SharedString(text) => Value::Text((*text).to_owned()),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                Value::Text(text.clone())
            }
            DataRef::Error(error) => Value::Error(error.to_string()),
            DataRef::DateTime(time) => {
                let (days, has_day) = (time.as_f64(), self.fields.contains(['d', 'y']));
                // A time of day is a date before day 1, and `d h:mm` shows a few days.
                let is_time = days < 2.0
                    || (days < 1000.0 && !self.fields.contains('y') && self.fields.contains('h'));
                if time.is_duration() || is_time {
                    let is_short =
                        !has_day && self.fields.contains('h') && !self.fields.contains(['s', 'a']);
                    return Value::Time { seconds: days * SECONDS_PER_DAY, is_short };
                }
                let millis = (days * SECONDS_PER_DAY * 1e3).round() as i64;
                Value::Text(match epoch.checked_add(SignedDuration::from_millis(millis)) {
                    Ok(date) => format!("{} {}", date.date(), date.time()),
                    Err(_) => "(a date past the year 9999)".into(),
                })
            }
        }
    }
}
