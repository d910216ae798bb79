//! A finished picture, and what all charts share.

use crate::report::wording::markup::escaped;

/// The colours and fonts of the classes that the pictures use.
pub(in crate::report) const STYLE: &str = include_str!("style.css");

/// The width of a chart, in pixels.
pub(super) const WIDTH: f64 = 880.0;

/// One picture of a [`Report`](crate::report::Report), and the words around it.
///
/// ```
/// use dioid::format::Source;
/// use dioid::report::{Model, Question, Report};
///
/// let model = Model::read(&mut Source::from_text("line.csv", "from,to,tokens\na,b,0\nb,a,1"))?;
/// let pictures = Report::new(&model, &Question::info())?.pictures();
/// assert_eq!(pictures[0].title(), "The net");
/// assert!(pictures[0].svg().starts_with("<svg xmlns="));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub(super) title: &'static str,
    pub(super) caption: String,
    pub(super) drawing: Drawing,
}

/// The parts of an `<svg>` element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Drawing {
    pub(super) attributes: String,
    pub(super) elements: String,
    /// Whether it would be too small to read at the width of the page.
    pub(super) is_wide: bool,
}

impl Picture {
    /// A few words for what it shows, such as `Schedule`.
    pub fn title(&self) -> &str {
        self.title
    }

    /// How to read it.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    /// An SVG file that stands alone.
    pub fn svg(&self) -> String {
        let Drawing { attributes, elements, .. } = &self.drawing;
        let (title, caption) = (self.title, escaped(&self.caption));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {attributes} style=\"background: #fff\">\n\
             <title>{title}</title>\n<desc>{caption}</desc>\n\
             <style>\n{STYLE}</style>\n{elements}</svg>\n"
        )
    }

    pub(in crate::report) fn is_wide(&self) -> bool {
        self.drawing.is_wide
    }

    /// For a page that has [`STYLE`].
    pub(in crate::report) fn inline_svg(&self) -> String {
        format!("<svg {}>\n{}</svg>", self.drawing.attributes, self.drawing.elements)
    }
}

/// How many items there are in all, when a chart may have rows for only some.
#[derive(Clone, Copy)]
pub(in crate::report) struct Total {
    pub(in crate::report) count: usize,
    pub(in crate::report) noun: &'static str,
}

impl Total {
    /// `caption`, and a sentence if rows were left out.
    pub(super) fn after(self, shown: usize, caption: &str) -> String {
        let Self { count, noun } = self;
        if count <= shown {
            return caption.to_owned();
        }
        format!(
            "{caption} It shows the {shown} of {count} {noun} that matter most; --all shows all."
        )
    }
}
