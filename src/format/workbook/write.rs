//! Writes a CSV table as an Excel `.xlsx` workbook.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use crate::format::table::cells::{for_each_row, unguarded};
use crate::{Error, Rational, Result};

/// The digits that a spreadsheet keeps.
const DIGITS: usize = 15;

/// The bytes of an `.xlsx` file with one sheet, from a comma-separated table as
/// [`write_dates`](crate::format::write_dates) and [`write_net`](crate::format::write_net) make them.
///
/// Decimals become numbers. A fraction, or a number that a spreadsheet would round, stays exact as text.
///
/// ```
/// use dioid::format::{Source, write_workbook};
/// let bytes = write_workbook("from,to,min\ndip,lift,10/3\n")?;
/// let net = Source::from_reader("line.xlsx", &bytes[..])?.read_net()?;
/// assert_eq!(net.places()[0].window().low(), &dioid::Rational::new(10, 3));
/// # Ok::<(), dioid::Error>(())
/// ```
///
/// # Errors
/// If the table has more rows or columns, or longer cells, than a sheet can hold.
pub fn write_workbook(table: &str) -> Result<Vec<u8>> {
    let (mut book, bold, mut row) = (Workbook::new(), Format::new().set_bold(), 0);
    let (sheet, mut written) = (book.add_worksheet(), Ok(()));
    let read = for_each_row(table, 0, b',', usize::MAX, |cells| {
        written = cells.iter().enumerate().try_for_each(|(column, cell)| {
            let column = u16::try_from(column).map_err(|_| XlsxError::RowColumnLimitError)?;
            match number(&cell.text) {
                _ if cell.text.is_empty() => return Ok(()),
                _ if row == 0 => {
                    sheet.write_string_with_format(row, column, text(&cell.text), &bold)
                }
                Some(number) => sheet.write_number(row, column, number),
                None => sheet.write_string(row, column, text(&cell.text)),
            }
            .map(drop)
        });
        row += 1;
        Ok(written.is_ok())
    });
    read.map_err(|fault| Error::Invalid(fault.message))?;
    let saved = written.and_then(|()| sheet.autofit().set_freeze_panes(1, 0).map(drop));
    let bytes = saved.and_then(|()| book.save_to_buffer());
    bytes.map_err(|error| Error::Unsupported(format!("a sheet cannot hold this table: {error}")))
}

/// Only if it reads back as the same text, since it may be a name.
fn number(cell: &str) -> Option<f64> {
    let is_short = cell.bytes().filter(u8::is_ascii_digit).count() <= DIGITS;
    let is_canonical = || {
        cell.parse().is_ok_and(|exact: Rational| exact.is_finite() && format!("{exact:#}") == cell)
    };
    cell.parse().ok().filter(|_| is_short && is_canonical())
}

/// A cell of text is never run, so a name needs its apostrophe only to be read back.
fn text(cell: &str) -> &str {
    let name = unguarded(cell);
    if name.starts_with(|c: char| c == '\'' || c.is_whitespace()) { cell } else { name }
}
