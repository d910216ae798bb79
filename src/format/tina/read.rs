//! The declarations of a `.net` file. Those of one node add up.

use std::collections::HashMap;

use super::lexer::{KEYWORDS, Lexer};
use crate::Rational;
use crate::format::draft::{Delay, Draft, Label, Node, Notes};
use crate::format::error::Fault;
use crate::format::limits;
use crate::format::names::Spellings;
use crate::net::Net;

/// Whether a text starts with a declaration, and has one of a place or a transition.
pub(in crate::format) fn is_tina(text: &str) -> bool {
    let declares = |line: &str| {
        let mut lexer = Lexer::new(line);
        ["tr", "pl"].contains(&lexer.word()) && matches!(lexer.name(), Ok(Some(_)))
    };
    KEYWORDS.contains(&Lexer::new(text).word()) && text.lines().any(declares)
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    draft: Draft,
    places: HashMap<String, usize>,
    transitions: HashMap<String, usize>,
    delays: Vec<Delay>,
    spellings: Spellings,
}

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    limits::require_memory(text.split_whitespace().count(), limits::NODE_BYTES)?;
    let mut reader = Reader {
        lexer: Lexer::new(text),
        draft: Draft::default(),
        places: HashMap::new(),
        transitions: HashMap::new(),
        delays: Vec::new(),
        spellings: Spellings::default(),
    };
    while !reader.lexer.is_done() {
        reader.declaration()?;
    }
    let mut notes = Notes::default();
    for (transition, delay) in reader.draft.transitions.iter_mut().zip(reader.delays) {
        transition.durations = vec![delay.duration(&transition.label.name, &mut notes)];
    }
    notes.finish(warnings);
    let mut net = reader.draft.build(warnings)?;
    reader.spellings.finish(&mut net, warnings);
    Ok(net)
}

impl Reader<'_> {
    fn declaration(&mut self) -> Result<(), Fault> {
        let offset = self.lexer.offset();
        match self.lexer.word() {
            "net" => self.draft.name = Some(self.lexer.required_name("the net's name")?),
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
        let transition = self.transition(&name);
        self.label()?;
        self.interval(transition)?;
        self.arcs(Node::Transition(transition))
    }

    fn place_declaration(&mut self) -> Result<(), Fault> {
        let name = self.lexer.required_name("a place's name")?;
        let place = self.place(&name);
        self.label()?;
        if self.lexer.take("(") {
            self.draft.places[place].tokens = self.lexer.count()?;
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

    fn place(&mut self, name: &str) -> usize {
        let (name, offset) = (crate::format::names::plain(name).into_owned(), self.lexer.offset());
        let label = || Label { name: name.clone(), id: String::new(), offset };
        *self.places.entry(name.clone()).or_insert_with(|| self.draft.add_place(label()))
    }

    fn transition(&mut self, name: &str) -> usize {
        let (name, offset) = (self.spellings.unify(name), self.lexer.offset());
        *self.transitions.entry(name.clone()).or_insert_with(|| {
            self.delays.push(Delay {
                low: Rational::ZERO,
                high: Rational::INFINITY,
                is_low_open: false,
            });
            self.draft.add_transition(Label { name, id: String::new(), offset })
        })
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
        let delay = &mut self.delays[transition];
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
            self.draft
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
            for (mark, kind) in [("?-", "inhibitor"), ("?", "test"), ("!", "stopwatch")] {
                if self.lexer.take(mark) {
                    return Err(Fault::at(
                        offset,
                        format!(
                            "the {kind} arc of `{name}` is not supported; only arcs that move tokens are"
                        ),
                    ));
                }
            }
            let other = match node {
                Node::Place(_) => Node::Transition(self.transition(&name)),
                Node::Transition(_) => Node::Place(self.place(&name)),
            };
            ends.push((other, if self.lexer.take("*") { self.lexer.count()? } else { 1 }));
        }
        Ok(ends)
    }
}
