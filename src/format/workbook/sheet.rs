//! Turns the cells of a sheet into CSV text, with warnings about hidden and faulty cells.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::column;
use super::value::{Value, address};
use crate::format::common::error::column_letters;
use crate::format::common::limits;
use crate::format::table::cells::quoted;

/// Rows are filled up with empty cells to this many, as a CSV file of the sheet would be.
const PADDED: u32 = 64;

#[derive(Clone, Debug)]
pub(in crate::format) struct Sheet {
    pub(in crate::format) name: String,
    pub(in crate::format) is_hidden: bool,
    /// Or why there is none.
    pub(in crate::format) text: Result<String, String>,
    /// What its text does not show.
    pub(in crate::format) warnings: Vec<String>,
}

/// The rows and the columns of a sheet that its reader does not see.
#[derive(Default)]
pub(super) struct Hidden {
    pub(super) rows: Vec<Range<u32>>,
    pub(super) columns: Vec<Range<u32>>,
}

/// The cells of a sheet that are not empty, by row and column.
pub(super) struct Cells {
    cells: BTreeMap<(u32, u32), Value>,
    /// The rows and the columns of each merged cell.
    pub(super) merged: Vec<[Range<u32>; 2]>,
    pub(super) hidden: Hidden,
    pub(super) warnings: Vec<String>,
    /// The bytes that the workbook may still take.
    left: usize,
    is_cut: bool,
}

impl Cells {
    /// What a cell costs beside its text.
    const OVERHEAD: usize = 16;

    pub(super) fn new() -> Self {
        Self::with_room(4 * limits::MODEL_BYTES, false)
    }

    fn with_room(left: usize, is_cut: bool) -> Self {
        let (cells, hidden) = (BTreeMap::new(), Hidden::default());
        Self { cells, merged: Vec::new(), hidden, warnings: Vec::new(), left, is_cut }
    }

    /// False once the workbook is too large; further cells are of no use.
    pub(super) fn put(&mut self, position: (u32, u32), value: Value) -> bool {
        let length = value.text().map_or(4, str::len);
        if length > 0 && self.spend(length + Self::OVERHEAD) {
            self.cells.insert(position, value);
        }
        !self.is_cut
    }

    fn spend(&mut self, bytes: usize) -> bool {
        self.is_cut |= bytes > self.left;
        self.left = self.left.saturating_sub(bytes);
        !self.is_cut
    }

    /// A merged cell holds for each of its rows, and for each of its columns that is one of the
    /// table's own. One that has its row to itself is a heading.
    fn spread_merged(&mut self) {
        let used: BTreeSet<u32> = self.cells.keys().map(|&(_, column)| column).collect();
        let mut first_across = None;
        for [rows, columns] in std::mem::take(&mut self.merged) {
            let corner = (rows.start, columns.start);
            let Some(value) = self.cells.get(&corner).filter(|_| !columns.is_empty()).cloned()
            else {
                continue;
            };
            let row = self.cells.range((rows.start, 0)..=(rows.start, u32::MAX));
            let is_heading = row.take(2).count() == 1 && used.first() == Some(&columns.start);
            if is_heading && columns.len() > 1 {
                continue;
            }
            let columns = used.range(columns);
            if value.text().is_none() && columns.clone().nth(1).is_some() {
                first_across.get_or_insert(corner);
            }
            let mut covered =
                rows.flat_map(|row| columns.clone().map(move |&column| (row, column)));
            if !covered.all(|position| self.put(position, value.clone())) {
                return;
            }
        }
        self.warnings.extend(first_across.map(|cell| {
            format!("the cell {} is merged across columns, so it holds for each", address(cell))
        }));
    }

    fn warn_of_hidden(&mut self) {
        let columns: BTreeSet<u32> = self.cells.keys().map(|&(_, column)| column).collect();
        let filled = |range: &&Range<u32>| !range.is_empty();
        let rows = self.hidden.rows.iter().filter(filled).filter_map(|rows| {
            let (&(row, _), _) = self.cells.range((rows.start, 0)..(rows.end, 0)).next()?;
            Some(format!("row {}", u64::from(row) + 1))
        });
        let columns = self.hidden.columns.iter().filter(filled).filter_map(|hidden| {
            let column = *columns.range(hidden.clone()).next()?;
            Some(format!("column {}", column_letters(column as usize)))
        });
        let named: Vec<String> = rows.take(3).chain(columns.take(3)).collect();
        if !named.is_empty() {
            self.warnings.push(format!(
                "hidden rows and columns count as any others do, such as {}; delete what should not",
                named.join(", ")
            ));
        }
    }

    fn warn_of_faulty(&mut self) {
        let first = |wanted: fn(&Value) -> bool| self.cells.iter().find(|(_, value)| wanted(value));
        if let Some((&cell, Value::Error(error))) = first(|value| matches!(value, Value::Error(_)))
        {
            self.warnings.push(format!("the cell {} has the error {error}", address(cell)));
        }
        if let Some((&cell, _)) = first(|value| *value == Value::NotComputed) {
            self.warnings.push(format!(
                "the formula in {} was never computed; have a spreadsheet recalculate the workbook, and save it",
                address(cell)
            ));
        }
    }

    /// Takes the cells out, and leaves this ready for the next sheet.
    pub(super) fn finish(&mut self, name: &str, is_hidden: bool) -> Sheet {
        self.warn_of_faulty();
        self.warn_of_hidden();
        self.spread_merged();
        column::reconcile_with_titles(&mut self.cells, &mut self.warnings);
        let Self { cells, warnings, .. } =
            std::mem::replace(self, Self::with_room(self.left, self.is_cut));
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
            text += &quoted(cell.shown());
            at = (row, column);
        }
        if !text.is_empty() {
            text += &",".repeat(last.saturating_sub(at.1) as usize);
        }
        let text = if self.is_cut { Err("the sheet is too large".to_owned()) } else { Ok(text) };
        Sheet { name: name.to_owned(), is_hidden, text, warnings }
    }
}
