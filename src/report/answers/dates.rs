//! Firing dates, as a table and in JSON.

use crate::format::{Format, Written, write_dates};
use crate::report::findings::export_as;
use crate::report::wording::json::Dates;
use crate::report::wording::page::Page;
use crate::report::wording::words::time;
use crate::{Rational, Result};

/// The most transitions that get a column each.
const COLUMNS: usize = 10;

pub(super) fn by_name<'a>(names: Vec<&'a str>, dates: &'a [Vec<Rational>]) -> Dates<'a> {
    Dates::new(names, dates.iter().map(Vec::as_slice))
}

/// A column per transition, or a row per transition where that is narrower.
pub(super) fn table(page: &mut Page, names: &[&str], dates: &[Vec<Rational>]) {
    table_with(page, names, dates, &time);
}

/// With each date as `shown` writes it.
pub(super) fn table_with(
    page: &mut Page,
    names: &[&str],
    dates: &[Vec<Rational>],
    shown: &dyn Fn(&Rational) -> String,
) {
    let firings = dates.iter().map(Vec::len).max().unwrap_or(0);
    let cell = |own: &[Rational], firing: usize| own.get(firing).map_or_else(|| "-".into(), shown);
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

/// A step of this many decimals.
pub(super) fn step(decimals: u8) -> Rational {
    (0..decimals).fold(Rational::ONE, |step, _| step * Rational::new(1, 10))
}

pub(super) const FRACTIONS: &str =
    "which a spreadsheet may take for a day or for text; --decimals N rounds them";

/// The dates as a table. `doubt` says what is wrong with rounded ones, if anything is.
pub(super) fn export(
    (names, dates): (&[&str], &[Vec<Rational>]),
    format: Format,
    decimals: Option<u8>,
    doubt: &dyn Fn(&[Vec<Rational>]) -> String,
) -> Result<Written> {
    let Some(decimals) = decimals else {
        let mut written = export_as(Format::Table, format, || write_dates(names, dates))?;
        if written.text.lines().skip(1).any(|row| row.contains('/')) {
            written.warnings.push(format!("some dates are fractions, {FRACTIONS}"));
        }
        return Ok(written);
    };
    // Halves all go up, so two dates that differ by whole steps still do.
    let step = step(decimals);
    let round = |date: &Rational| (date / &step + Rational::new(1, 2)).floor() * &step;
    let rounded: Vec<Vec<Rational>> =
        dates.iter().map(|own| own.iter().map(round).collect()).collect();
    let mut written = export_as(Format::Table, format, || write_dates(names, &rounded))?;
    if rounded != dates {
        written
            .warnings
            .push(format!("dates were rounded to steps of {step:#}{}", doubt(&rounded)));
    }
    Ok(written)
}
