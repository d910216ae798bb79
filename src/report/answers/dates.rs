//! Tables of firing dates for several commands: as text, in JSON, and exported with rounding.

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
    let cell = |firing_dates: &[Rational], firing: usize| {
        firing_dates.get(firing).map_or_else(|| "-".into(), shown)
    };
    if names.len() <= COLUMNS {
        page.table(&[&["firing"], names].concat(), firings, &|firing| {
            let mut row = vec![(firing + 1).to_string()];
            row.extend(dates.iter().map(|firing_dates| cell(firing_dates, firing)));
            row
        });
    } else {
        let lists = page.lists;
        page.table(&["transition", "dates"], names.len(), &|transition| {
            let firing_dates = &dates[transition];
            let cells: Vec<String> =
                (0..firings).map(|firing| cell(firing_dates, firing)).collect();
            vec![names[transition].to_owned(), lists.join(&cells, ", ")]
        });
    }
}

/// The rounding step 10^-`decimals`.
pub(super) fn step(decimals: u8) -> Rational {
    (0..decimals).fold(Rational::ONE, |step, _| step * Rational::new(1, 10))
}

pub(super) const FRACTIONS: &str =
    "which a spreadsheet may take for a day or for text; --decimals N rounds them";

/// The dates as a table. `rounding_note` ends the warning that they were rounded.
pub(super) fn export(
    (names, dates): (&[&str], &[Vec<Rational>]),
    format: Format,
    decimals: Option<u8>,
    rounding_note: &dyn Fn(&[Vec<Rational>]) -> String,
) -> Result<Written> {
    let Some(decimals) = decimals else {
        let mut written = export_as(Format::Table, format, || write_dates(names, dates))?;
        if written.text.lines().skip(1).any(|row| row.contains('/')) {
            written.warnings.push(format!("some dates are fractions, {FRACTIONS}"));
        }
        return Ok(written);
    };
    // Rounding half up preserves any difference that is a whole number of steps.
    let step = step(decimals);
    let round = |date: &Rational| (date / &step + Rational::new(1, 2)).floor() * &step;
    let rounded: Vec<Vec<Rational>> =
        dates.iter().map(|firing_dates| firing_dates.iter().map(round).collect()).collect();
    let mut written = export_as(Format::Table, format, || write_dates(names, &rounded))?;
    if rounded != dates {
        written
            .warnings
            .push(format!("dates were rounded to steps of {step:#}{}", rounding_note(&rounded)));
    }
    Ok(written)
}
