//! Writes SVG elements. Every text passes through [`escaped`]; colours and fonts come from CSS
//! classes.

use std::fmt::{self, Write};

use super::picture::{Drawing, WIDTH};
use crate::report::wording::markup::escaped;

/// The longest label; the whole name is in its tooltip.
const LABEL: usize = 26;

fn short(text: &str) -> String {
    let count = text.chars().count();
    if count <= LABEL {
        return text.to_owned();
    }
    // Generated names tend to differ at their ends.
    text.chars().take(LABEL - 10).chain(['…']).chain(text.chars().skip(count - 9)).collect()
}

/// The width of a label in the pictures' 12-pixel monospace font.
pub(super) fn width(text: &str) -> f64 {
    short(text).chars().map(|c| if c < '\u{2e80}' { 7.3 } else { 13.0 }).sum()
}

/// `class`, with the class of the decisive part added if it is in that.
pub(super) fn marked(class: &str, is_marked: bool) -> String {
    if is_marked { format!("{class} marked") } else { class.to_owned() }
}

#[derive(Default)]
pub(super) struct Svg(String);

impl Svg {
    pub(super) fn raw(&mut self, element: fmt::Arguments<'_>) {
        let _ = writeln!(self.0, "{element}");
    }

    /// `class` has `start`, `middle` or `end` for its anchor; `y` is the middle of the line.
    pub(super) fn text(&mut self, (x, y): (f64, f64), class: &str, text: &str) {
        let label = short(text);
        let mut content = escaped(&label);
        if label != text {
            content += &format!("<title>{}</title>", escaped(text));
        }
        let y = y + 4.0;
        self.raw(format_args!(r#"<text x="{x:.1}" y="{y:.1}" class="{class}">{content}</text>"#));
    }

    pub(super) fn rect(&mut self, (x, y): (f64, f64), size: (f64, f64), radius: f64, class: &str) {
        let (width, height) = size;
        let place = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
        self.raw(format_args!(r#"<rect {place} rx="{radius}" class="{class}"/>"#));
    }

    pub(super) fn line(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), class: &str) {
        self.raw(format_args!(
            r#"<line x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}" class="{class}"/>"#
        ));
    }

    pub(super) fn dot(&mut self, (x, y): (f64, f64), radius: f64, class: &str) {
        self.raw(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" class="{class}"/>"#));
    }

    /// The head of an arrow that ends at `tip`, turned by `angle` degrees from pointing right.
    pub(super) fn head(&mut self, (x, y): (f64, f64), angle: f64, is_marked: bool) {
        let (class, placing) =
            (marked("head", is_marked), format!("translate({x:.1} {y:.1}) rotate({angle:.0})"));
        self.raw(format_args!(
            r#"<path class="{class}" d="M1 0L-8 -4V4Z" transform="{placing}"/>"#
        ));
    }

    pub(super) fn finish(self, width: f64, height: f64) -> Drawing {
        self.finish_at((0.0, 0.0), width, height)
    }

    /// With this top left corner.
    pub(super) fn finish_at(self, (x, y): (f64, f64), width: f64, height: f64) -> Drawing {
        let view = format!("{x:.0} {y:.0} {width:.0} {height:.0}");
        let attributes =
            format!(r#"role="img" viewBox="{view}" width="{width:.0}" height="{height:.0}""#);
        Drawing { attributes, elements: self.0, is_wide: width > 1.2 * WIDTH }
    }
}
