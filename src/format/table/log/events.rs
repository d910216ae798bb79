//! From the rows of a log, in whatever order, to each transition's firings.

use crate::Rational;
use crate::format::error::Fault;
use crate::order::Order;

pub(super) struct Event {
    pub(super) transition: usize,
    pub(super) date: Rational,
    /// The log's own number of the firing.
    pub(super) number: Option<u32>,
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
pub(super) fn pass_midnights(events: &mut [Event], day: &Rational) -> bool {
    let (half, most) = (day * Rational::new(1, 2), day * Rational::new(3, 4));
    let (mut days, mut last, mut has_passed) = (Rational::ZERO, None::<Rational>, false);
    for event in events {
        let step =
            last.replace(event.date.clone()).map(|last| &event.date - last).unwrap_or_default();
        if -&step > half {
            days += day;
            has_passed = true;
        } else if step > most && days.is_positive() {
            // The rows are not quite in order.
            days -= day;
        }
        event.date += &days;
    }
    has_passed
}

/// The dates of one transition, and the number of the first if they are numbered.
pub(super) fn firings(
    mut events: Vec<Event>,
    name: &str,
) -> Result<(Vec<Rational>, Option<u32>), Fault> {
    events.order_by(|a, b| a.number.cmp(&b.number).then_with(|| a.date.cmp(&b.date)));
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
    Ok((events.into_iter().map(|event| event.date).collect(), first))
}
