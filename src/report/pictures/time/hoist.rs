//! The diagram of a hoist: stations against time.

use crate::hoist::{Line, Schedule};
use crate::report::pictures::axis::Axis;
use crate::report::pictures::picture::{Picture, WIDTH};
use crate::report::pictures::svg::{Svg, width};
use crate::report::wording::words::{brief, timed};

const ROW_HEIGHT: f64 = 24.0;

/// One period, with the first station at the bottom.
pub(in crate::report) fn hoist(line: &Line, schedule: &Schedule) -> Picture {
    let (names, period) = (line.stations(), schedule.period().to_f64());
    let left = names.iter().map(|name| width(name)).fold(0.0, f64::max) + 16.0;
    let axis = Axis { low: 0.0, high: period, left, right: WIDTH - 24.0 };
    let level = |station: usize| ROW_HEIGHT * ((names.len() - station) as f64 - 0.5);
    let (mut svg, bottom) = (Svg::default(), ROW_HEIGHT * names.len() as f64);
    axis.draw_times(&mut svg, bottom, line.unit);
    let start = |station: usize| schedule.starts()[station].to_f64();

    for (station, name) in names.iter().enumerate() {
        let y = level(station);
        svg.text((left - 8.0, y), "end", name);
        svg.line((left, y), (axis.right, y), "grid");
        let Some(stay) = schedule.stay(line, station) else { continue };
        // A stay that began in an earlier period shows at both sides, and twin tanks lie above each other.
        let laps = (stay.to_f64() / period).ceil().min(100.0) as u32;
        let height = if laps > 1 { 18.0 / f64::from(laps + 1) } else { 8.0 };
        for lap in 0..=laps {
            let end = start(station) + f64::from(lap) * period;
            let (from, to) = (axis.at(end - stay.to_f64()), axis.at(end));
            let top = if laps > 1 { y - 9.0 + height * f64::from(lap) } else { y - 4.0 };
            if to > from {
                svg.rect(
                    (from, top),
                    (to - from, height - f64::from(laps > 1).min(height / 4.0)),
                    1.0,
                    "range",
                );
            }
        }
    }
    for round in schedule.rounds() {
        let loaded = format!("loaded hoist{}", schedule.hoist(round[0]) % 4 + 1);
        for (&from, &next) in round.iter().zip(round.iter().cycle().skip(1)) {
            let (to, dropped) = (line.target(from), start(from) + line.moves()[from].to_f64());
            let arrived = dropped + line.travel(to, next).to_f64();
            let due = start(next) + if next == round[0] { period } else { 0.0 };
            let way = [
                (start(from), level(from)),
                (dropped, level(to)),
                (arrived, level(next)),
                (due, level(next)),
            ];
            for (part, class) in [(1, "empty open"), (2, "empty open"), (0, &*loaded)] {
                draw_run(&mut svg, axis, [way[part], way[part + 1]], class);
            }
        }
    }
    let (title, who) = if schedule.rounds().count() > 1 {
        ("The hoists", "a hoist, in its own colour,")
    } else {
        ("The hoist", "the hoist")
    };
    let caption = format!(
        "One period of {}. A solid line is {who} with a part, and a dashed one the empty hoist, \
         which may wait. Green is a part in its station.",
        timed(brief(schedule.period()), line.unit)
    );
    Picture { title, caption, drawing: svg.finish(WIDTH, bottom + 24.0) }
}

/// Between two points of time and height. What lies past the period's end is drawn at its start.
fn draw_run(svg: &mut Svg, axis: Axis, [(start, from), (end, to)]: [(f64, f64); 2], class: &str) {
    for earlier in [0.0, axis.high] {
        let (first, last) = (start.max(earlier), end.min(earlier + axis.high));
        let height = |time: f64, at_once: f64| {
            if end > start { from + (to - from) * (time - start) / (end - start) } else { at_once }
        };
        if first < last || (start == end && first == last) {
            svg.line(
                (axis.at(first - earlier), height(first, from)),
                (axis.at(last - earlier), height(last, to)),
                class,
            );
        }
    }
}
