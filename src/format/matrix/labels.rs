//! The names that a file gives to the rows and the columns of its matrix.

use std::collections::HashMap;

use crate::format::table::cells::{is_summary, title};

/// In lower case. A list is empty unless it has a name for each row or column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub(crate) rows: Vec<String>,
    pub(crate) columns: Vec<String>,
}

impl Labels {
    /// The last of the `titles` stand over the entries.
    pub(super) fn new(
        rows: Vec<String>,
        titles: &[String],
        (height, width): (usize, usize),
    ) -> Self {
        let fold = |names: &[String]| names.iter().map(|name| title(name)).collect();
        let columns = titles.len().checked_sub(width).map_or(&[][..], |first| &titles[first..]);
        Self { rows: fold(if rows.len() == height { &rows } else { &[] }), columns: fold(columns) }
    }

    /// If the rows have the names of the columns in another order, gives them that order, and tells
    /// which row comes at each position.
    pub(super) fn align(&mut self, warnings: &mut Vec<String>) -> Option<Vec<usize>> {
        let is_total = |name: &&String| name.starts_with("total") && is_summary(name);
        if let Some(total) = self.rows.last().into_iter().chain(self.columns.last()).find(is_total)
        {
            warnings
                .push(format!("`{total}` is read as part of the matrix; delete it if it is a sum"));
        }
        if self.rows == self.columns || self.rows.len() != self.columns.len() {
            return None;
        }
        let mut positions: HashMap<&String, usize> = self.rows.iter().zip(0..).collect();
        let found: Vec<Option<usize>> =
            self.columns.iter().map(|name| positions.remove(name)).collect();
        let order: Option<Vec<usize>> = found.iter().copied().collect();
        let moved = found
            .iter()
            .enumerate()
            .position(|(column, row)| row.is_some_and(|row| row != column))?;
        let name = &self.columns[moved];
        if order.is_some() {
            warnings.push(
                "the rows are named in another order than the columns, and were put in theirs"
                    .into(),
            );
            self.rows.clone_from(&self.columns);
        } else if name.contains(char::is_alphabetic) {
            warnings.push(format!(
                "`{name}` names a row and a column at different positions, and the order is kept"
            ));
        }
        order
    }
}
