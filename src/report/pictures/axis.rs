//! A linear scale from values to pixels, with its grid lines.

use super::svg::Svg;

/// The most grid lines.
const TICKS: u32 = 8;

/// Maps the values from `low` to `high` onto the pixels from `left` to `right`.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) left: f64,
    pub(super) right: f64,
}

impl Axis {
    /// A value beyond either end is drawn at that end.
    pub(super) fn at(self, value: f64) -> f64 {
        let share = (value - self.low) / (self.high - self.low);
        let share = if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) };
        self.left + (self.right - self.left) * share
    }

    /// Grid lines at round values from `top` down, with their numbers under `bottom`.
    pub(super) fn draw(self, svg: &mut Svg, top: f64, bottom: f64) {
        self.draw_every(self.round_step(), svg, top, bottom);
    }

    /// The same for a count.
    pub(super) fn draw_whole(self, svg: &mut Svg, top: f64, bottom: f64) {
        self.draw_every(self.round_step().max(1.0), svg, top, bottom);
    }

    fn draw_every(self, step: f64, svg: &mut Svg, top: f64, bottom: f64) {
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let first = (self.low / step).ceil();
        let values = (0..TICKS).map(|index| (first + f64::from(index)) * step);
        for value in values.filter(|&value| value <= self.high) {
            let label = if value.abs() < 1e9 && decimals < 7 {
                format!("{:.decimals$}", value + 0.0)
            } else {
                format!("{value:.2e}")
            };
            svg.line((self.at(value), top), (self.at(value), bottom), "grid");
            svg.text((self.at(value), bottom + 11.0), "middle note", &label);
        }
    }

    /// 1, 2 or 5 times a power of ten.
    fn round_step(self) -> f64 {
        let rough = (self.high - self.low) / f64::from(TICKS - 1);
        let unit = 10_f64.powf(rough.log10().floor());
        let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * unit);
        steps.into_iter().find(|&step| step >= rough).unwrap_or(rough)
    }
}
