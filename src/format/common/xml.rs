//! XML parsing and escaping for PNML, SDF3 and workbooks. No entity is ever fetched or expanded.

use std::fmt::Display;

use roxmltree::{Document, Node, ParsingOptions};

use super::error::{Fault, offset_at};
use super::limits;
use super::losses::Losses;

/// An element of a document.
#[derive(Clone, Copy)]
pub(in crate::format) struct Element<'a> {
    node: Node<'a, 'a>,
    /// Where the document starts in the file.
    base: usize,
}

/// Parses `text`, and hands its root to `read`.
pub(in crate::format) fn with_root<T>(
    text: &str,
    read: impl FnOnce(Element<'_>) -> Result<T, Fault>,
) -> Result<T, Fault> {
    // Blank lines before the declaration are a common slip, and harmless.
    let body = text.trim_start();
    let base = text.len() - body.len();
    limits::require_memory(body.matches(['<', '=']).count(), limits::NODE_BYTES / 4)?;
    // A DOCTYPE that declares nothing cannot change what the document says.
    let allow_dtd = !body.contains("<!ENTITY") && !body.contains("<!ATTLIST");
    let options = ParsingOptions { allow_dtd, ..ParsingOptions::default() };
    let document = Document::parse_with_options(body, options).map_err(|error| {
        if matches!(error, roxmltree::Error::DtdDetected) {
            let at = text.find("<!DOCTYPE").unwrap_or(0);
            return Fault::at(
                at,
                "a DOCTYPE that declares entities or attributes is not read; remove it",
            );
        }
        let spot = error.pos();
        let within = offset_at(body, spot.row as usize, spot.col as usize);
        let is_cut = matches!(
            error,
            roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode
        );
        let at = if is_cut { text.trim_end().len() } else { base + within };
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
    pub(in crate::format) fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    /// Whether it has one of these names, in any letter case and namespace.
    pub(in crate::format) fn is(self, names: &[&str]) -> bool {
        names.iter().any(|name| self.name().eq_ignore_ascii_case(name))
    }

    pub(in crate::format) fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(in crate::format) fn all(
        self,
        names: &'static [&str],
    ) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.children().filter(move |child| child.is(names))
    }

    /// Itself and all the elements within it.
    pub(in crate::format) fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.node.descendants().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(in crate::format) fn attribute_names(self) -> impl Iterator<Item = &'a str> {
        self.node.attributes().map(|attribute| attribute.name())
    }

    /// An attribute's value without its padding.
    pub(in crate::format) fn attribute(self, name: &str) -> Option<&'a str> {
        self.node
            .attributes()
            .find(|attribute| attribute.name().eq_ignore_ascii_case(name))
            .map(|found| found.value().trim())
    }

    /// The text directly inside it, without its padding.
    pub(in crate::format) fn text(self) -> String {
        self.node
            .children()
            .filter(Node::is_text)
            .filter_map(|piece| piece.text())
            .collect::<String>()
            .trim()
            .to_owned()
    }

    /// The text inside it at any depth, without its padding.
    pub(in crate::format) fn all_text(self) -> String {
        let pieces = self.node.descendants().filter(Node::is_text).filter_map(|piece| piece.text());
        pieces.collect::<String>().trim().to_owned()
    }

    /// As [`all_text`](Self::all_text), with so many `spaces` for each element inside.
    pub(in crate::format) fn spaced_text(self, spaces: impl Fn(Self) -> usize) -> String {
        let mut text = String::new();
        for node in self.node.descendants() {
            match node.text().filter(|_| node.is_text()) {
                Some(piece) => text += piece,
                None => text.extend(std::iter::repeat_n(' ', spaces(Self { node, ..self }))),
            }
        }
        text.trim().to_owned()
    }

    pub(in crate::format) fn offset(self) -> usize {
        self.base + self.node.range().start
    }

    pub(in crate::format) fn required(self, name: &str) -> Result<&'a str, Fault> {
        self.attribute(name)
            .ok_or_else(|| self.fault(format!("<{}> lacks the attribute `{name}`", self.name())))
    }

    pub(in crate::format) fn fault(self, message: impl Display) -> Fault {
        Fault::at(self.offset(), message)
    }
}

/// XML has no way at all to write these.
fn is_unfit(c: char) -> bool {
    (c < ' ' && !"\t\n\r".contains(c)) || ['\u{fffe}', '\u{ffff}'].contains(&c)
}

/// Text for an attribute in double quotes, or for the inside of an element.
pub(in crate::format) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", c as u32),
        c if is_unfit(c) => format!("U+{:04X}", c as u32),
        c => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// Warns of the names that will not be read back as they are.
pub(in crate::format) fn note_unfit_names(losses: &mut Losses<'_>) {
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
