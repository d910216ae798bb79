//! Orders the events of a log into each transition's sequence of firings, across midnights.

use super::rows::Mark;
use crate::Rational;
use crate::format::common::error::Fault;

pub(super) struct Event {
    pub(super) transition: usize,
    pub(super) date: Rational,
    /// The log's own number of the firing.
    pub(super) number: Option<u32>,
    pub(super) case: Option<usize>,
    pub(super) mark: Mark,
    /// Its row among those that have a date, and its place in the file.
    pub(super) row: u32,
    pub(super) offset: usize,
}

/// Whether most steps from a firing to the next row's go back. Times of day wrap around at `day`.
pub(super) fn is_newest_first(
    events: &[Event],
    transitions: usize,
    day: Option<&Rational>,
) -> bool {
    let direction = |earlier: &Event, later: &Event| {
        if let Some((earlier, later)) = earlier.number.zip(later.number) {
            return later.cmp(&earlier) as i64;
        }
        let step = &later.date - &earlier.date;
        let wraps = day.is_some_and(|day| step.abs() * Rational::new(4, 3) > *day);
        step.cmp(&Rational::ZERO) as i64 * if wraps { -1 } else { 1 }
    };
    let (mut last, mut forwards) = (vec![None; transitions], None);
    for event in events {
        if let Some(earlier) = last[event.transition].replace(event) {
            *forwards.get_or_insert(0) += direction(earlier, event);
        }
    }
    let rows = || events.windows(2).filter(|pair| pair[0].row != pair[1].row);
    forwards.unwrap_or_else(|| rows().map(|pair| direction(&pair[0], &pair[1])).sum()) < 0
}

/// Moves times of day that follow a midnight to their own day, and tells whether there was one.
/// In a table, the first cell need not be the earliest.
pub(super) fn pass_midnights(events: &mut [Event], day: &Rational, is_table: bool) -> bool {
    let (half, most) = (day * Rational::new(1, 2), day * Rational::new(3, 4));
    let (mut days, mut first, mut last, mut has_passed) = (0, 0, None::<Rational>, false);
    for event in events.iter_mut() {
        let step =
            last.replace(event.date.clone()).map(|last| &event.date - last).unwrap_or_default();
        if -&step > half {
            days += 1;
        } else if step > most && (days > 0 || is_table) {
            // The cells are not quite in order.
            days -= 1;
        }
        (first, has_passed) = (first.min(days), has_passed || days != 0);
        event.date += &(day * Rational::from(days));
    }
    let shift = day * Rational::from(-first);
    events.iter_mut().for_each(|event| event.date += &shift);
    has_passed
}

/// In a table with a day for each row, moves the times that follow that day's end to the next.
pub(super) fn pass_midnights_in_rows(events: &mut [Event], day: &Rational) -> bool {
    let (half, mut has_passed) = (day * Rational::new(1, 2), false);
    for row in events.chunk_by_mut(|a, b| a.row == b.row) {
        let latest = row.iter().map(|event| &event.date).max().cloned().unwrap_or_default();
        for event in row.iter_mut().filter(|event| &latest - &event.date > half) {
            event.date += day;
            has_passed = true;
        }
    }
    has_passed
}

/// Of a signal that goes on and off, leaves the rising edges. Tells whether it is one.
pub(super) fn keep_rising_edges(events: &mut Vec<Event>) -> bool {
    if !events.iter().any(|event| event.mark == Mark::Signal(false)) {
        return false;
    }
    events.sort_by(|a, b| a.date.cmp(&b.date));
    let mut was_on = false;
    events.retain(|event| {
        let is_on = event.mark == Mark::Signal(true);
        !std::mem::replace(&mut was_on, is_on) && is_on
    });
    true
}

/// The firings of one transition.
pub(super) struct Firings {
    pub(super) dates: Vec<Rational>,
    /// The number of the first, if they are numbered.
    pub(super) first: Option<u32>,
    /// Unless one lacks its case.
    pub(super) cases: Option<Vec<usize>>,
}

pub(super) fn firings(mut events: Vec<Event>, name: &str) -> Result<Firings, Fault> {
    events.sort_by(|a, b| a.number.cmp(&b.number).then_with(|| a.date.cmp(&b.date)));
    for pair in events.windows(2) {
        let Some((last, number)) = pair[0].number.zip(pair[1].number) else { continue };
        if number - last != 1 {
            let fault = format!("firing {number} of `{name}` follows firing {last}");
            return Err(Fault::at(
                pair[1].offset,
                format!("{fault}; each must have one date, without gaps"),
            ));
        }
    }
    let first = events.first().and_then(|event| event.number);
    let cases = events.iter().map(|event| event.case).collect();
    Ok(Firings { dates: events.into_iter().map(|event| event.date).collect(), first, cases })
}
