//! What the XML formats share. No DTD is read, so no entity is ever fetched or expanded.

use std::fmt::Display;

use roxmltree::{Document, Node};

use super::error::Fault;
use super::limits;
use super::losses::Losses;

/// An element of a document.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    node: Node<'a, 'a>,
    /// Where the document starts in the file.
    base: usize,
}

/// Parses `text`, and hands its root to `read`.
pub(super) fn with_root<T>(
    text: &str,
    read: impl FnOnce(Element<'_>) -> Result<T, Fault>,
) -> Result<T, Fault> {
    // Blank lines before the declaration are a common slip, and harmless.
    let body = text.trim_start();
    let base = text.len() - body.len();
    let document = Document::parse(body).map_err(|error| {
        if matches!(error, roxmltree::Error::DtdDetected) {
            let at = text.find("<!DOCTYPE").unwrap_or(0);
            return Fault::at(at, "a DOCTYPE that declares entities is not read; remove it");
        }
        let spot = error.pos();
        let line_start: usize =
            body.split_inclusive('\n').take(spot.row as usize - 1).map(str::len).sum();
        let within: usize =
            body[line_start..].chars().take(spot.col as usize - 1).map(char::len_utf8).sum();
        let is_cut = matches!(
            error,
            roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode
        );
        let at = if is_cut { text.trim_end().len() } else { base + line_start + within };
        Fault::at(
            at,
            format!(
                "this is not well-formed XML: {}",
                error.to_string().replace(&format!(" at {spot}"), "")
            ),
        )
    })?;
    let mut depths = vec![0; document.descendants().len()];
    for node in document.descendants() {
        let depth = node.parent().map_or(0, |parent| depths[parent.id().get_usize()] + 1);
        depths[node.id().get_usize()] = depth;
        if depth > limits::XML_DEPTH {
            let message = format!("elements nest too deep: the limit is {}", limits::XML_DEPTH);
            return Err(Element { node, base }.fault(message));
        }
    }
    read(Element { node: document.root_element(), base })
}

impl<'a> Element<'a> {
    pub(super) fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    /// Whether it has one of these names, in any letter case and namespace.
    pub(super) fn is(self, names: &[&str]) -> bool {
        names.iter().any(|name| self.name().eq_ignore_ascii_case(name))
    }

    pub(super) fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(super) fn all(
        self,
        names: &'static [&str],
    ) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.children().filter(move |child| child.is(names))
    }

    /// An attribute's value without its padding.
    pub(super) fn attribute(self, name: &str) -> Option<&'a str> {
        self.node
            .attributes()
            .find(|attribute| attribute.name().eq_ignore_ascii_case(name))
            .map(|found| found.value().trim())
    }

    /// The text directly inside it, without its padding.
    pub(super) fn text(self) -> String {
        self.node
            .children()
            .filter(Node::is_text)
            .filter_map(|piece| piece.text())
            .collect::<String>()
            .trim()
            .to_owned()
    }

    pub(super) fn required(self, name: &str) -> Result<&'a str, Fault> {
        self.attribute(name)
            .ok_or_else(|| self.fault(format!("<{}> lacks the attribute `{name}`", self.name())))
    }

    pub(super) fn fault(self, message: impl Display) -> Fault {
        Fault::at(self.base + self.node.range().start, message)
    }
}

/// XML has no way at all to write these.
fn is_unfit(c: char) -> bool {
    (c < ' ' && !"\t\n\r".contains(c)) || ['\u{fffe}', '\u{ffff}'].contains(&c)
}

/// Text for an attribute in double quotes, or for the inside of an element.
pub(super) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", c as u32),
        c if is_unfit(c) => format!("U+{:04X}", c as u32),
        c => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// Warns of the names that will not be read back as they are.
pub(super) fn note_unfit_names(losses: &mut Losses<'_>) {
    let net = losses.net;
    let names = net
        .places()
        .iter()
        .map(|place| place.name())
        .chain(net.transitions().iter().map(|transition| transition.name()));
    losses.lost(
        "a control character or outer space in a name",
        names.filter(|name| name.contains(is_unfit) || name.trim() != *name),
    );
}
