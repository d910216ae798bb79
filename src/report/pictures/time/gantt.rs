//! A Gantt chart.

use crate::Rational;
use crate::net::TimeUnit;
use crate::report::pictures::axis::Axis;
use crate::report::pictures::picture::{Picture, Total, WIDTH};
use crate::report::pictures::svg::{Svg, marked, width};

/// Bars that overlap are stacked, this many at most.
const TRACKS: usize = 6;
/// The pixels between two rows.
const GAP: f64 = 8.0;

/// One row of the chart.
pub(in crate::report) struct GanttRow {
    pub(in crate::report) name: String,
    /// By start.
    pub(in crate::report) bars: Vec<Bar>,
    pub(in crate::report) is_marked: bool,
}

/// One of no length is drawn as a tick.
#[derive(Clone, Copy)]
pub(in crate::report) struct Bar {
    start: f64,
    pub(in crate::report) end: f64,
}

impl Bar {
    pub(in crate::report) fn new(start: &Rational, end: &Rational) -> Self {
        Self { start: start.to_f64(), end: end.to_f64() }
    }
}

/// The rows from their first bar to the time `until`.
pub(in crate::report) fn gantt(
    rows: &[GanttRow],
    (until, unit): (f64, Option<TimeUnit>),
    total: Total,
    caption: &str,
) -> Picture {
    let starts = rows.iter().filter_map(|row| row.bars.first()).map(|bar| bar.start);
    let low = starts.fold(0.0, f64::min);
    let high = if until > low { until } else { low + 1.0 };
    let left = rows.iter().map(|row| width(&row.name)).fold(0.0, f64::max) + 16.0;
    let axis = Axis { low, high, left, right: WIDTH - 36.0 };

    let stacks: Vec<Stack> = rows.iter().map(|row| Stack::of(&row.bars)).collect();
    let mut top = 4.0;
    let bottom = stacks.iter().map(|stack| stack.height() + GAP).sum::<f64>() + top;
    let mut svg = Svg::default();
    axis.draw_times(&mut svg, bottom, unit);
    for (row, stack) in rows.iter().zip(&stacks) {
        draw_row(&mut svg, axis, top, row, stack);
        top += stack.height() + GAP;
    }
    let drawing = svg.finish(WIDTH, bottom + 24.0);
    Picture { title: "Schedule", caption: total.after(rows.len(), caption), drawing }
}

fn draw_row(svg: &mut Svg, axis: Axis, top: f64, row: &GanttRow, stack: &Stack) {
    let middle = top + stack.height() / 2.0;
    svg.text((axis.left - 8.0, middle), &marked("end", row.is_marked), &row.name);
    let thickness = stack.height() / stack.depth as f64;
    for (&Bar { start, end }, &track) in row.bars.iter().zip(&stack.tracks) {
        if start >= axis.high && end > axis.high {
            continue;
        }
        let length = axis.at(end) - axis.at(start);
        let class = marked("bar", row.is_marked) + if length > 4.0 { " parted" } else { "" };
        let corner = (axis.at(start), top + thickness * track as f64);
        svg.rect(corner, (length.max(2.0), thickness), 1.0, &class);
    }
}

/// How the bars of a row lie above each other.
struct Stack {
    /// For each bar, the first track that is free when it starts.
    tracks: Vec<usize>,
    depth: usize,
}

impl Stack {
    fn of(bars: &[Bar]) -> Self {
        let mut busy_until = [f64::NEG_INFINITY; TRACKS];
        let mut stack = Self { tracks: Vec::new(), depth: 1 };
        for (index, bar) in bars.iter().enumerate() {
            let is_free = |&end: &f64| end <= bar.start + 1e-9 * bar.start.abs();
            let track = busy_until.iter().position(is_free).unwrap_or(index % TRACKS);
            busy_until[track] = bar.end;
            stack.tracks.push(track);
            stack.depth = stack.depth.max(track + 1);
        }
        stack
    }

    fn height(&self) -> f64 {
        8.0 * self.depth.max(2) as f64
    }
}

impl GanttRow {
    /// Moves its bars by whole periods, so that the first ends within the first.
    pub(in crate::report) fn wind_back(&mut self, period: f64) {
        let shift = self.bars.first().map_or(0.0, |bar| (bar.end / period).floor() * period);
        for bar in &mut self.bars {
            (bar.start, bar.end) = (bar.start - shift, bar.end - shift);
        }
    }
}
