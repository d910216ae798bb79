//! Firing dates, as a table and in JSON.

use crate::Rational;
use crate::report::json::Dates;
use crate::report::page::Page;
use crate::report::words::time;

/// The most transitions that get a column each.
const COLUMNS: usize = 10;

pub(super) fn by_name<'a>(names: Vec<&'a str>, dates: &'a [Vec<Rational>]) -> Dates<'a> {
    Dates::new(names, dates.iter().map(Vec::as_slice))
}

/// A column per transition, or a row per transition where that is narrower.
pub(super) fn table(page: &mut Page, names: &[&str], dates: &[Vec<Rational>]) {
    let firings = dates.iter().map(Vec::len).max().unwrap_or(0);
    let cell = |own: &[Rational], firing: usize| own.get(firing).map_or_else(|| "-".into(), time);
    if names.len() <= COLUMNS {
        page.table(&[&["firing"], names].concat(), firings, &|firing| {
            let mut row = vec![(firing + 1).to_string()];
            row.extend(dates.iter().map(|own| cell(own, firing)));
            row
        });
    } else {
        let lists = page.lists;
        page.table(&["transition", "dates"], names.len(), &|transition| {
            let own = &dates[transition];
            let cells: Vec<String> = (0..firings).map(|firing| cell(own, firing)).collect();
            vec![names[transition].to_owned(), lists.join(&cells, ", ")]
        });
    }
}
