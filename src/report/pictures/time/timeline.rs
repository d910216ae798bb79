//! Rows of spans and dots against the dates of a log.

use crate::Rational;
use crate::report::pictures::axis::{Axis, Ticks};
use crate::report::pictures::picture::{Picture, Total, WIDTH};
use crate::report::pictures::svg::{Svg, marked, width};

const ROW_HEIGHT: f64 = 22.0;

pub(in crate::report) struct TimelineRow {
    pub(in crate::report) name: String,
    pub(in crate::report) spans: Vec<Span>,
    pub(in crate::report) dots: Vec<f64>,
    pub(in crate::report) is_marked: bool,
}

/// One that has no end reaches the edge.
pub(in crate::report) struct Span {
    ends: [f64; 2],
    class: &'static str,
}

impl Span {
    pub(in crate::report) fn new(start: &Rational, end: &Rational, class: &'static str) -> Self {
        Self { ends: [start.to_f64(), end.to_f64()], class }
    }
}

/// The axis shows at least the dates from `first` to `last`.
pub(in crate::report) fn timeline(
    rows: &[TimelineRow],
    [first, last]: [&Rational; 2],
    ticks: &Ticks,
    total: Total,
    [title, caption]: [&'static str; 2],
) -> Picture {
    let dates =
        rows.iter().flat_map(|row| row.spans.iter().flat_map(|span| &span.ends).chain(&row.dots));
    let (low, end) = (
        first.to_f64(),
        dates.copied().filter(|date| date.is_finite()).fold(last.to_f64(), f64::max),
    );
    let left = rows.iter().map(|row| width(&row.name)).fold(0.0, f64::max) + 20.0;
    let axis = Axis {
        low,
        high: if end > low { end + (end - low) * 0.04 } else { low + 1.0 },
        left,
        right: WIDTH - 36.0,
    };
    let (mut svg, bottom) = (Svg::default(), ROW_HEIGHT * rows.len() as f64 + 4.0);
    axis.draw_dates(&mut svg, bottom, ticks);
    for (index, row) in rows.iter().enumerate() {
        let y = ROW_HEIGHT * (index as f64 + 0.5) + 2.0;
        svg.text((left - 12.0, y), &marked("end", row.is_marked), &row.name);
        svg.line((left, y), (axis.right, y), "grid");
        // Of spans that begin at one pixel, the first is enough.
        let mut drawn = f64::NEG_INFINITY;
        for Span { ends, class } in &row.spans {
            let [from, to] = ends.map(|date| axis.at(date));
            if to.max(from + 3.0) > drawn + 0.5 {
                svg.rect((from, y - 7.0), ((to - from).max(3.0), 14.0), 1.0, class);
                drawn = to.max(from + 3.0);
            }
        }
        row.dots.iter().for_each(|&date| svg.dot((axis.at(date), y), 4.0, "bar"));
    }
    Picture {
        title,
        caption: total.after(rows.len(), caption),
        drawing: svg.finish(WIDTH, bottom + 24.0),
    }
}
