//! A matrix with some of its entries marked.

use super::picture::Picture;
use super::svg::{Svg, marked};
use crate::Rational;
use crate::report::wording::words::brief;

const CELL: (f64, f64) = (52.0, 26.0);
/// The rows and the columns that there is room for.
const MOST: usize = 16;

/// `entry` gives the value at (row, column) and whether it is marked.
pub(in crate::report) fn entries(
    (rows, columns): (usize, usize),
    entry: &dyn Fn(usize, usize) -> (Rational, bool),
    caption: &str,
) -> Picture {
    let (high, wide) = (rows.min(MOST), columns.min(MOST));
    let centre = |i: usize, j: usize| ((j as f64 + 0.5) * CELL.0, (i as f64 + 0.5) * CELL.1);
    let mut svg = Svg::default();
    for j in 1..=wide {
        svg.text(centre(0, j), "middle note", &j.to_string());
    }
    for i in 1..=high {
        svg.text(centre(i, 0), "middle note", &i.to_string());
        for j in 1..=wide {
            let ((value, is_marked), (x, y)) = (entry(i - 1, j - 1), centre(i, j));
            if is_marked {
                let size = (CELL.0 - 4.0, CELL.1 - 4.0);
                svg.rect((x - size.0 / 2.0, y - size.1 / 2.0), size, 4.0, "transition marked");
            }
            svg.text((x, y), &marked("middle", is_marked), &brief(&value));
        }
    }
    let part =
        if rows.max(columns) > MOST { " Only the first rows and columns are shown." } else { "" };
    let drawing = svg.finish((wide + 1) as f64 * CELL.0, (high + 1) as f64 * CELL.1);
    Picture { title: "The matrix", caption: format!("{caption}{part}"), drawing }
}
