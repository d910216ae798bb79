//! The graph of a polynomial, with a dot at each root.

use super::axis::Axis;
use super::picture::{Picture, WIDTH};
use super::svg::Svg;
use crate::Rational;

const HEIGHT: f64 = 240.0;

/// `roots` are finite, distinct and ascending.
pub(in crate::report) fn polynomial(
    roots: &[Rational],
    value: &dyn Fn(&Rational) -> Rational,
) -> Picture {
    let [first, last] = [roots.first(), roots.last()].map(|root| root.cloned().unwrap_or_default());
    let margin = if first == last { Rational::ONE } else { (&last - &first) / 4 };
    let xs = [&[first - &margin], roots, &[last + margin]].concat();
    let points: Vec<(f64, f64)> = xs.iter().map(|x| (x.to_f64(), value(x).to_f64())).collect();

    let ((left, bottom), (right, top)) = (points[0], points[points.len() - 1]);
    let across = Axis { low: left, high: right, left: 36.0, right: WIDTH - 36.0 };
    let up = Axis { low: bottom, high: top, left: HEIGHT - 8.0, right: 8.0 };
    let place = |(x, y): (f64, f64)| (across.at(x), up.at(y));
    let mut svg = Svg::default();
    across.draw(&mut svg, 0.0, HEIGHT);
    for pair in points.windows(2) {
        svg.line(place(pair[0]), place(pair[1]), "arc");
    }
    for &corner in &points[1..points.len() - 1] {
        svg.dot(place(corner), 4.0, "head marked");
    }
    let caption =
        "Its value against x. The dots are its finite roots, where the slope changes.".to_owned();
    Picture { title: "The polynomial", caption, drawing: svg.finish(WIDTH, HEIGHT + 24.0) }
}
