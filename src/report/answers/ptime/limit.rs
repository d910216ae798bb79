//! The circuits that bound the period, and the range between them.

use serde::Serialize;

use super::windows::{BoundObject, Windows};
use crate::ptime::{PeriodLimit, Periods, Side};
use crate::report::page::Page;
use crate::report::words::{counted, exact, time};
use crate::{Interval, Rational};

#[derive(Serialize)]
pub(super) struct Object<'a> {
    period: Rational,
    firings: u64,
    bounds: Vec<BoundObject<'a>>,
}

pub(super) fn object<'a>(windows: &'a Windows, limit: &'a PeriodLimit) -> Object<'a> {
    Object {
        period: limit.period(),
        firings: limit.firings(),
        bounds: windows.bound_objects(limit.bounds()),
    }
}

pub(super) fn describe(page: &mut Page, windows: &Windows, limit: &PeriodLimit) {
    if limit.period() == Rational::ZERO && limit.side() == Side::Lower {
        page.heading("No circuit needs any time, so the period may be as short as you like.");
        return;
    }
    let side = if limit.side() == Side::Lower { "at least" } else { "at most" };
    let pace = match limit.firings() {
        1 => String::new(),
        count => format!(", as {} take {side} {}", counted(count, "firing"), time(&limit.time())),
    };
    page.heading(format!("This circuit makes the period {side} {}{pace}:", exact(&limit.period())));
    let bounds = limit.bounds();
    page.table(&["from", "bound"], bounds.len(), &|index| {
        vec![windows.source(&bounds[index]), windows.inequality(&bounds[index])]
    });
}

/// The circuit behind each end of the range that has one.
pub(super) fn describe_ends(page: &mut Page, windows: &Windows, periods: &Periods) {
    for limit in periods.least().into_iter().chain(periods.greatest()) {
        describe(page, windows, limit);
    }
}

/// `from 5 to 9`.
pub(super) fn range_words(range: &Interval) -> String {
    let (low, high) = (exact(range.low()), exact(range.high()));
    if range.low() == range.high() {
        format!("of exactly {low}")
    } else if range.high().is_finite() {
        format!("from {low} to {high}")
    } else {
        format!("from {low} up")
    }
}
