//! Reads the declarations of a TINA `.net` file. Several declarations of one node are merged.

use super::lexer::{KEYWORDS, Lexer};
use super::nodes::{Nodes, SPECIAL_ARCS, special_arc};
use crate::Rational;
use crate::format::common::draft::Node;
use crate::format::common::error::Fault;

/// Whether a text starts with a declaration, and has one of a place or a transition.
pub(super) fn is_net(text: &str) -> bool {
    let declares = |line: &str| {
        let mut lexer = Lexer::new(line);
        ["tr", "pl"].contains(&lexer.word()) && matches!(lexer.name(), Ok(Some(_)))
    };
    KEYWORDS.contains(&Lexer::new(text).word()) && text.lines().any(declares)
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    nodes: Nodes,
}

pub(super) fn read(text: &str) -> Result<Nodes, Fault> {
    let mut reader = Reader { lexer: Lexer::new(text), nodes: Nodes::default() };
    while !reader.lexer.is_done() {
        reader.declaration()?;
    }
    Ok(reader.nodes)
}

impl Reader<'_> {
    fn declaration(&mut self) -> Result<(), Fault> {
        let offset = self.lexer.offset();
        match self.lexer.word() {
            "net" => self.nodes.draft.name = Some(self.lexer.required_name("the net's name")?),
            "tr" => self.transition_declaration()?,
            "pl" => self.place_declaration()?,
            // Labels and notes are for people.
            "lb" | "nt" => while self.lexer.name()?.is_some() {},
            "pr" => return Err(Fault::at(offset, "priorities are not supported")),
            _ => return Err(Fault::at(offset, "expected a declaration: tr, pl, net, lb or nt")),
        }
        Ok(())
    }

    fn transition_declaration(&mut self) -> Result<(), Fault> {
        let name = self.lexer.required_name("a transition's name")?;
        let transition = self.nodes.transition(&name, self.lexer.offset());
        self.label()?;
        self.interval(transition)?;
        self.arcs(Node::Transition(transition))
    }

    fn place_declaration(&mut self) -> Result<(), Fault> {
        let name = self.lexer.required_name("a place's name")?;
        let place = self.nodes.place(&name, self.lexer.offset());
        self.label()?;
        if self.lexer.take("(") {
            self.nodes.draft.places[place].tokens = self.lexer.count()?;
            self.lexer.require(")")?;
        }
        self.arcs(Node::Place(place))
    }

    fn label(&mut self) -> Result<(), Fault> {
        if self.lexer.take(":") {
            self.lexer.required_name("a label")?;
        }
        Ok(())
    }

    /// `[3,5]` or `]3,w[`, if one is next. Several intervals of one transition all hold.
    fn interval(&mut self, transition: usize) -> Result<(), Fault> {
        let (offset, lexer) = (self.lexer.offset(), &mut self.lexer);
        let is_low_open = lexer.take("]");
        if !is_low_open && !lexer.take("[") {
            return Ok(());
        }
        let low = Rational::from(lexer.count()?);
        lexer.require(",")?;
        let high = if lexer.take("w") { Rational::INFINITY } else { lexer.count()?.into() };
        if !lexer.take("[") {
            lexer.require("]")?;
        }
        let delay = &mut self.nodes.delays[transition];
        if low >= delay.low {
            (delay.low, delay.is_low_open) = (low, is_low_open);
        }
        delay.high = high.min(delay.high.clone());
        if delay.low > delay.high {
            Err(Fault::at(offset, "the interval is empty"))
        } else {
            Ok(())
        }
    }

    /// `a b*2 -> c`, around `node`.
    fn arcs(&mut self, node: Node) -> Result<(), Fault> {
        let inputs = self.ends(node)?;
        if !self.lexer.take("->") && !inputs.is_empty() {
            return Err(self.lexer.expected("`->`"));
        }
        let outputs = self.ends(node)?;
        let into = inputs.into_iter().map(|(other, weight)| (other, node, weight));
        for (from, to, weight) in
            into.chain(outputs.into_iter().map(|(other, weight)| (node, other, weight)))
        {
            self.nodes
                .draft
                .add_arc(from, to, weight)
                .map_err(|cause| Fault::at(self.lexer.offset(), cause))?;
        }
        Ok(())
    }

    /// Nodes of the other kind than `node`, with their weights.
    fn ends(&mut self, node: Node) -> Result<Vec<(Node, u64)>, Fault> {
        let mut ends = Vec::new();
        while let Some(name) = self.lexer.name()? {
            let offset = self.lexer.offset();
            if let Some((_, kind)) = SPECIAL_ARCS.iter().find(|(mark, _)| self.lexer.take(mark)) {
                return Err(special_arc(kind, &name, offset));
            }
            let other = match node {
                Node::Place(_) => {
                    Node::Transition(self.nodes.transition(&name, self.lexer.offset()))
                }
                Node::Transition(_) => Node::Place(self.nodes.place(&name, self.lexer.offset())),
            };
            ends.push((other, if self.lexer.take("*") { self.lexer.count()? } else { 1 }));
        }
        Ok(ends)
    }
}
