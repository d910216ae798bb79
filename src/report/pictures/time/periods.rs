//! Draws the lower and the upper bound on the period, and the interval or the gap between them.

use crate::Rational;
use crate::net::TimeUnit;
use crate::report::pictures::axis::Axis;
use crate::report::pictures::picture::{Picture, WIDTH};
use crate::report::pictures::svg::Svg;
use crate::report::wording::words::{brief, timed};

/// What the slowest circuit needs and the fastest allows. Where they overlap, the line can run.
pub(in crate::report) fn periods(
    least: &Rational,
    greatest: &Rational,
    unit: Option<TimeUnit>,
) -> Picture {
    let axis = around(least, if greatest.is_finite() { greatest } else { least });
    let mut svg = Svg::default();
    axis.draw_times(&mut svg, 82.0, unit);
    let mut y = 14.0;
    let mut row = |label: &str, start: f64, end: f64, class: &str| {
        svg.text((axis.left - 12.0, y), "end", label);
        svg.rect((start, y - 8.0), ((end - start).max(2.0), 16.0), 3.0, class);
        y += 26.0;
    };

    let (from, to) = (axis.at(least.to_f64()), axis.at(greatest.to_f64()));
    row(&format!("needs at least {}", timed(brief(least), unit)), from, axis.right, "window");
    if greatest.is_finite() {
        row(&format!("allows at most {}", timed(brief(greatest), unit)), axis.left, to, "window");
    } else {
        row("allows any longer one", axis.left, to, "window");
    }
    if least <= greatest {
        row("so it can run at", from, to, "range");
    } else {
        row("so no period suits both", to, from, "gap");
    }
    let caption = "One circuit sets the least period, and another the greatest.".to_owned();
    Picture { title: "Periods", caption, drawing: svg.finish(WIDTH, 106.0) }
}

/// An axis with room on both sides of two periods.
fn around(one: &Rational, other: &Rational) -> Axis {
    let (low, high) = (one.min(other).to_f64(), one.max(other).to_f64());
    let margin = if high == 0.0 { 1.0 } else { ((high - low) * 0.6).max(high * 0.04) };
    Axis { low: (low - margin).max(0.0), high: high + margin, left: 250.0, right: WIDTH - 36.0 }
}
