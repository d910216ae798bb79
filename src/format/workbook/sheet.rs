//! From the cells of a sheet to its text.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::Rational;
use crate::format::limits;
use crate::format::table::cells::quoted;

/// Rows are filled up with empty cells to this many, as a CSV file of the sheet would be.
const PADDED: u32 = 64;

#[derive(Clone, Debug)]
pub(in crate::format) struct Sheet {
    pub(in crate::format) name: String,
    pub(in crate::format) is_hidden: bool,
    /// Or why there is none.
    pub(in crate::format) text: Result<String, String>,
}

/// The cells of a sheet that are not empty, by row and column.
pub(super) struct Cells {
    cells: BTreeMap<(u32, u32), String>,
    /// The bytes that the workbook may still take.
    left: usize,
    is_cut: bool,
}

impl Cells {
    /// What a cell costs beside its text.
    const OVERHEAD: usize = 16;

    pub(super) fn new() -> Self {
        Self { cells: BTreeMap::new(), left: 4 * limits::MODEL_BYTES, is_cut: false }
    }

    /// False once the workbook is too large; further cells are of no use.
    pub(super) fn put(&mut self, row: u32, column: u32, text: &str) -> bool {
        if !text.is_empty() && self.spend(text.len() + Self::OVERHEAD) {
            self.cells.insert((row, column), text.replace(['\n', '\r', '\0'], " "));
        }
        !self.is_cut
    }

    fn spend(&mut self, bytes: usize) -> bool {
        self.is_cut |= bytes > self.left;
        self.left = self.left.saturating_sub(bytes);
        !self.is_cut
    }

    /// A cell that is merged down over several rows holds for each of them.
    pub(super) fn spread(&mut self, rows: RangeInclusive<u32>, column: u32) {
        let Some(text) = self.cells.get(&(*rows.start(), column)).cloned() else { return };
        for row in rows.skip(1) {
            if !self.put(row, column, &text) {
                return;
            }
        }
    }

    /// Takes the cells out, and leaves this ready for the next sheet.
    pub(super) fn finish(&mut self, name: &str, is_hidden: bool) -> Sheet {
        let cells = std::mem::take(&mut self.cells);
        let last = cells.keys().map(|&(_, column)| column).max().unwrap_or(0).min(PADDED);
        let (mut text, mut at) = (String::new(), (0, 0));
        for ((row, column), cell) in cells {
            let mut gap = [(",", 0), ("\n", row - at.0), (",", column)];
            if row == at.0 {
                gap[2].1 -= at.1;
            } else if !text.is_empty() {
                gap[0].1 = last.saturating_sub(at.1);
            }
            if !self.spend(gap.iter().map(|&(_, count)| count as usize).sum()) {
                break;
            }
            text.extend(gap.map(|(mark, count)| mark.repeat(count as usize)));
            text += &quoted(cell);
            at = (row, column);
        }
        if !text.is_empty() {
            text += &",".repeat(last.saturating_sub(at.1) as usize);
        }
        let text = if self.is_cut { Err("the sheet is too large".to_owned()) } else { Ok(text) };
        Sheet { name: name.to_owned(), is_hidden, text }
    }
}

/// A number as a spreadsheet shows it at most: to 15 digits, so that =0.1+0.2 is 0.3.
pub(super) fn number(value: f64) -> String {
    format!("{value:.14e}").parse::<f64>().unwrap_or(value).to_string()
}

/// A time as `h:mm:ss`, to the microsecond.
pub(super) fn clock(seconds: f64) -> String {
    let micros = (seconds.abs() * 1e6).round() as i64;
    let (hours, minutes) = (micros / 3_600_000_000, micros / 60_000_000 % 60);
    let rest = Rational::new(micros % 60_000_000, 1_000_000);
    let sign = if seconds < 0.0 { "-" } else { "" };
    let zero = if rest < Rational::from(10) { "0" } else { "" };
    format!("{sign}{hours}:{minutes:02}:{zero}{rest:#}")
}
