//! Reconciles a column's title with its cell formats: moves a shared unit into the title, and tells
//! h:mm from mm:ss.

use std::collections::BTreeMap;

use super::value::{Value, address, micros};
use crate::format::table::cells::{is_blank_text, unit};
use crate::format::table::time_unit;

/// The cells of one column that are not empty, from the top, each with its row and column.
type Column<'a> = Vec<(&'a (u32, u32), &'a mut Value)>;

pub(super) fn reconcile_with_titles(
    cells: &mut BTreeMap<(u32, u32), Value>,
    notes: &mut Vec<String>,
) {
    let mut units = cells.values().filter_map(|value| match value {
        Value::Number(_, unit) => *unit,
        _ => None,
    });
    let first = units.next();
    let has_one_unit = units.all(|unit| Some(unit) == first);
    let mut columns: BTreeMap<u32, Column<'_>> = BTreeMap::new();
    cells.iter_mut().for_each(|cell| columns.entry(cell.0.1).or_default().push(cell));
    let (mut as_minutes, mut doubtful) = (None, None);
    for mut column in columns.into_values() {
        let is_title = |value: &Value| {
            value.text().is_some_and(|text| !is_blank_text(text) && !text.starts_with("inf"))
        };
        let top = column.iter().take_while(|(_, value)| value.text().is_some()).count();
        let (titles, body) = column.split_at_mut(top);
        let mut titles: Vec<&mut Value> =
            titles.iter_mut().map(|cell| &mut *cell.1).filter(|value| is_title(value)).collect();
        let said = titles.iter().rev().take(2).filter_map(|title| title.text());
        let said = said.collect::<Vec<_>>().join(" ").to_lowercase();
        move_unit_to_title(&mut titles, body, has_one_unit);
        let says_minutes = said.contains("m:ss") && !said.contains("h:m");
        if says_minutes {
            as_minutes = as_minutes.or(take_hours_as_minutes(body));
        }
        if !said.contains("h:m") && !said.contains("(h)") {
            doubtful = doubtful.or(doubtful_time(body, says_minutes));
        }
    }
    notes.extend(as_minutes.map(|cell| {
        format!("times such as that in {cell} are kept as h:mm, but are read as mm:ss, as their title says")
    }));
    notes.extend(doubtful.map(|cell| {
        format!(
            "times such as that in {cell} are kept as h:mm, so 1:30 is 90 minutes; `(hh:mm)` in the \
             title confirms that, and `(mm:ss)` with the format h:mm makes it 90 seconds"
        )
    }));
}

/// A unit that every number of a column has in its format is the column's own.
fn move_unit_to_title(
    titles: &mut [&mut Value],
    body: &mut [(&(u32, u32), &mut Value)],
    is_alone_in_sheet: bool,
) {
    let mut units = Vec::from_iter(body.iter_mut().filter_map(|(_, value)| match value {
        Value::Number(_, unit) => Some(unit),
        _ => None,
    }));
    let Some(shared) = units.first().and_then(|unit| **unit) else { return };
    if units.iter().any(|unit| **unit != Some(shared)) {
        return;
    }
    let is_stacked = titles.len() > 1;
    match titles.last_mut() {
        Some(Value::Text(title)) => match unit(title) {
            Some(said) if time_unit(said) == Some(shared) => {}
            // Under another title, `min` may itself be a unit.
            None if !is_stacked || time_unit(title).is_none() => *title += &format!(" ({shared})"),
            _ => return,
        },
        _ if is_alone_in_sheet => {}
        _ => return,
    }
    units.iter_mut().for_each(|unit| **unit = None);
}

fn whole_minutes(seconds: f64) -> Option<i64> {
    Some(micros(seconds))
        .filter(|micros| micros % 60_000_000 == 0)
        .map(|micros| micros / 60_000_000)
}

/// A spreadsheet takes a typed 1:30 for an hour and a half, and shows 25:30 as 25:30:00. Gives the
/// first cell that was put right.
fn take_hours_as_minutes(body: &mut [(&(u32, u32), &mut Value)]) -> Option<String> {
    let mut first = None;
    for (position, value) in body {
        let Value::Time { seconds, is_short } = **value else { continue };
        if let Some(typed) = whole_minutes(seconds).filter(|&all| is_short || all >= 24 * 60) {
            **value = Value::Time { seconds: typed as f64, is_short: false };
            first.get_or_insert(**position);
        }
    }
    first.map(address)
}

/// The first time that may have been typed as minutes and seconds.
fn doubtful_time(body: &[(&(u32, u32), &mut Value)], says_minutes: bool) -> Option<String> {
    let is_doubtful = |value: &Value| match *value {
        Value::Time { seconds, is_short } => whole_minutes(seconds)
            .is_some_and(|all| (is_short && all > 0) || (says_minutes && all >= 60)),
        _ => false,
    };
    body.iter().find(|(_, value)| is_doubtful(value)).map(|(position, _)| address(**position))
}
