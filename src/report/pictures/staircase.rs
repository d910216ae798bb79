//! A series as its staircase: the events across, and their dates upwards.

use super::axis::Axis;
use super::picture::{Picture, WIDTH};
use super::svg::{Svg, marked, width};
use crate::Rational;
use crate::report::wording::words::brief;
use crate::series::{Series, Term};

const HEIGHT: f64 = 260.0;

/// The turns of the pattern that are drawn, and the corners at least and at most.
const TURNS: usize = 3;
const LEAST: usize = 8;
const MOST: usize = 400;

/// The caption starts with `lead`. There is no picture without a finite corner.
pub(in crate::report) fn staircase(
    title: &'static str,
    lead: &str,
    series: &Series,
) -> Option<Picture> {
    let (early, pattern) = (series.transient().len(), series.pattern().len());
    let mut corners: Vec<Term> =
        series.corners().take((early + TURNS * pattern).clamp(LEAST, MOST) + 1).collect();
    let is_cut = corners.len() > MOST;
    let end = corners.pop_if(|last| !last.time.is_finite() || pattern > 0 || is_cut);
    let (first, last) = (corners.iter().find(|corner| corner.events.is_finite())?, corners.last()?);
    let (start, stop) = (first.events.to_f64(), end.as_ref().unwrap_or(last).events.to_f64());
    let margin = ((stop - start) * 0.04).max(1.0);
    let left = corners.iter().map(|corner| width(&brief(&corner.time))).fold(0.0, f64::max) + 20.0;
    let events = Axis { low: start - margin, high: stop + margin, left, right: WIDTH - 36.0 };
    let dates = Axis {
        low: corners[0].time.to_f64(),
        high: last.time.to_f64(),
        left: HEIGHT - 24.0,
        right: 24.0,
    };
    let at = |term: &Term| (events.at(term.events.to_f64()), dates.at(term.time.to_f64()));

    let mut svg = Svg::default();
    if let Some((from, period)) = corners.get(early).zip(series.period()) {
        let [from, to] =
            [&from.events, &(&from.events + &period.events)].map(|count| events.at(count.to_f64()));
        svg.rect((from, 0.0), (to - from, HEIGHT), 0.0, "window");
    }
    events.draw_whole(&mut svg, 0.0, HEIGHT);
    let mut labelled = f64::INFINITY;
    for corner in &corners {
        let y = at(corner).1;
        if labelled - y >= 16.0 {
            svg.line((left, y), (events.right, y), "grid");
            svg.text((left - 8.0, y), "end note", &brief(&corner.time));
            labelled = y;
        }
    }
    let steps: String = corners.iter().map(at).map(|(x, y)| format!("H{x:.1}V{y:.1}")).collect();
    let close = match &end {
        Some(end) if end.time == Rational::INFINITY => format!("H{:.1}V0", at(end).0),
        Some(end) => format!("H{:.1}", at(end).0),
        None => format!("H{:.1}", events.right),
    };
    svg.raw(format_args!(
        r#"<path class="arc" d="M{:.1} {HEIGHT}{steps}{close}"/>"#,
        at(&corners[0]).0
    ));
    let radius = if corners.len() > 100 { 2.0 } else { 4.0 };
    for (index, corner) in corners.iter().enumerate() {
        svg.dot(at(corner), radius, &marked("bar", pattern > 0 && index < early));
    }

    let mut caption = format!("{lead}Events from 0 run across, and their dates upwards.");
    let remarks = [
        (pattern > 0 && early < corners.len(), " The band is the first period."),
        (pattern > 0 && early > 0, " Red corners come before the pattern."),
        (is_cut, " Only the first corners are drawn."),
    ];
    caption.extend(remarks.iter().filter(|(applies, _)| *applies).map(|(_, remark)| *remark));
    Some(Picture { title, caption, drawing: svg.finish(WIDTH, HEIGHT + 24.0) })
}
