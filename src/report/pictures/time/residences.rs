//! Residence times inside their windows.

use crate::report::pictures::axis::Axis;
use crate::report::pictures::picture::{Picture, Total, WIDTH};
use crate::report::pictures::svg::{Svg, marked, width};
use crate::report::wording::words::brief;
use crate::{Interval, Rational};

const ROW_HEIGHT: f64 = 26.0;

/// One place.
pub(in crate::report) struct Residence {
    pub(in crate::report) name: String,
    pub(in crate::report) window: Interval,
    /// The stays that are drawn as dots.
    pub(in crate::report) stays: Vec<Rational>,
    /// The stays that are possible, if known.
    pub(in crate::report) range: Option<Interval>,
    pub(in crate::report) is_marked: bool,
}

/// Each row has a scale of its own, on which its window spans the picture.
pub(in crate::report) fn residences(
    rows: &[Residence],
    total: Total,
    title: &'static str,
    caption: &str,
) -> Picture {
    let widest = |label: fn(&Residence) -> String| {
        rows.iter().map(|row| width(&label(row))).fold(0.0, f64::max)
    };
    let names = widest(|row| row.name.clone()) + 8.0;
    let left = names + widest(Residence::left_label) + 28.0;
    let summaries = WIDTH - widest(Residence::summary) - 4.0;
    let right = summaries - widest(Residence::right_label) - 32.0;

    let mut svg = Svg::default();
    for (index, row) in rows.iter().enumerate() {
        let y = 14.0 + ROW_HEIGHT * index as f64;
        let axis = Axis { low: row.left_end(), high: row.right_end(), left, right };
        svg.text((names, y), &marked("end", row.is_marked), &row.name);
        row.draw(&mut svg, axis, y);
        svg.text((left - 10.0, y), "end note", &row.left_label());
        svg.text((right + 10.0, y), "start note", &row.right_label());
        svg.text((summaries, y), "start", &row.summary());
    }
    let drawing = svg.finish(WIDTH, ROW_HEIGHT * rows.len() as f64 + 4.0);
    Picture { title, caption: total.after(rows.len(), caption), drawing }
}

impl Residence {
    /// The min, and the stay below it at which the row starts.
    fn left_label(&self) -> String {
        let short = self.stays.iter().min().filter(|&stay| stay < self.window.low());
        short.map(|stay| brief(stay) + " ← ").unwrap_or_default() + &brief(self.window.low())
    }

    fn right_label(&self) -> String {
        let long = self.stays.iter().max().filter(|&stay| stay > self.window.high());
        brief(self.window.high())
            + &long.map(|stay| format!(" → {}", brief(stay))).unwrap_or_default()
    }

    fn left_end(&self) -> f64 {
        self.stays.iter().fold(self.window.low(), Ord::min).to_f64()
    }

    /// The end of the window or the longest stay, or some way past what is shown of an open window.
    fn right_end(&self) -> f64 {
        if self.window.high().is_finite() {
            return self.stays.iter().fold(self.window.high(), Ord::max).to_f64();
        }
        let low = self.window.low().to_f64();
        let shown = self.stays.iter().chain(self.range.as_ref().map(Interval::high));
        let reached =
            shown.filter(|stay| stay.is_finite()).map(Rational::to_f64).fold(low, f64::max);
        low + (1.5 * (reached - low)).max(low - self.left_end()).max(1.0)
    }

    fn draw(&self, svg: &mut Svg, axis: Axis, y: f64) {
        let mut bar = |low: &Rational, high: &Rational, class: &str| {
            let (from, to) = (axis.at(low.to_f64()), axis.at(high.to_f64()));
            svg.rect((from, y - 8.0), ((to - from).max(2.0), 16.0), 3.0, class);
        };
        let (low, high) = (self.window.low(), self.window.high());
        for stay in [self.stays.iter().min(), self.stays.iter().max()].into_iter().flatten() {
            if !self.window.contains(stay) {
                bar(stay.min(high), stay.max(low), "gap");
            }
        }
        bar(low, high, if high.is_finite() { "window" } else { "window open" });
        if let Some(range) = &self.range {
            bar(range.low(), range.high(), "range");
        }
        let radius = if self.stays.len() > 8 { 3.0 } else { 5.0 };
        for stay in &self.stays {
            svg.dot(
                (axis.at(stay.to_f64()), y),
                radius,
                &marked("bar", !self.window.contains(stay)),
            );
        }
    }

    fn summary(&self) -> String {
        match (self.stays.iter().min(), self.stays.iter().max()) {
            (Some(least), Some(most)) if least < most => {
                format!("from {} to {}", brief(least), brief(most))
            }
            (Some(only), _) => format!("is {}", brief(only)),
            _ => self.range.as_ref().map_or_else(String::new, |range| {
                format!("from {} to {}", brief(range.low()), brief(range.high()))
            }),
        }
    }
}
