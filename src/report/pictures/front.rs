//! The Pareto front of period against total buffer capacity.

use super::axis::Axis;
use super::picture::{Picture, WIDTH};
use super::svg::{Svg, marked, width};
use crate::Rational;
use crate::report::wording::words::brief;

const HEIGHT: f64 = 300.0;

/// Each point is a total, its period, and whether it is proved the least. There is at least one.
pub(in crate::report) fn front(points: &[(Rational, Rational, bool)], best: &Rational) -> Picture {
    let (first, last) = (&points[0], &points[points.len() - 1]);
    let margin = ((&last.0 - &first.0).to_f64() * 0.06).max(1.0);
    let left = width(&brief(&first.1)).max(width(&brief(best))) + 20.0;
    let totals = Axis {
        low: first.0.to_f64() - margin,
        high: last.0.to_f64() + margin,
        left,
        right: WIDTH - 36.0,
    };
    let periods =
        Axis { low: best.to_f64(), high: first.1.to_f64(), left: HEIGHT - 20.0, right: 16.0 };
    let mut svg = Svg::default();
    totals.draw(&mut svg, 0.0, HEIGHT);

    let mut labelled = f64::INFINITY;
    for period in [best].into_iter().chain(points.iter().rev().map(|point| &point.1)) {
        let y = periods.at(period.to_f64());
        if labelled - y >= 16.0 {
            svg.line((left, y), (totals.right, y), "grid");
            svg.text((left - 8.0, y), "end note", &brief(period));
            labelled = y;
        }
    }
    let at = |point: &(Rational, Rational, bool)| {
        (totals.at(point.0.to_f64()), periods.at(point.1.to_f64()))
    };
    let steps: String = points.iter().map(at).map(|(x, y)| format!("H{x:.1}V{y:.1}")).collect();
    let (x, y) = at(first);
    svg.raw(format_args!(r#"<path class="arc" d="M{x:.1} {y:.1}{steps}H{:.1}"/>"#, totals.right));
    points.iter().for_each(|point| svg.dot(at(point), 4.0, &marked("bar", !point.2)));
    let open = if last.2 {
        ""
    } else {
        " The red one is the best that is known, and may not be the least."
    };
    let caption =
        format!("Each dot is the least total capacity, across, for its period, upwards.{open}");
    Picture { title: "Capacity against period", caption, drawing: svg.finish(WIDTH, HEIGHT + 24.0) }
}
