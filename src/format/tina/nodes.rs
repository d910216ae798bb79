//! The places and transitions that a TINA file has named so far, shared by both readers.

use std::collections::HashMap;

use crate::Rational;
use crate::format::common::draft::{Delay, Draft, Label, Notes};
use crate::format::common::error::Fault;
use crate::format::common::names::{Spellings, plain};
use crate::net::Net;

/// The marks of the arcs that move no tokens, and their names.
pub(super) const SPECIAL_ARCS: [(&str, &str); 3] =
    [("?-", "inhibitor"), ("?", "test"), ("!", "stopwatch")];

pub(super) fn special_arc(kind: &str, name: &str, offset: usize) -> Fault {
    let rule = "only arcs that move tokens are";
    Fault::at(offset, format!("the {kind} arc of `{name}` is not supported; {rule}"))
}

#[derive(Default)]
pub(super) struct Nodes {
    pub(super) draft: Draft,
    pub(super) places: HashMap<String, usize>,
    pub(super) transitions: HashMap<String, usize>,
    /// By transition.
    pub(super) delays: Vec<Delay>,
    pub(super) spellings: Spellings,
}

impl Nodes {
    pub(super) fn place(&mut self, name: &str, offset: usize) -> usize {
        let name = plain(name).into_owned();
        let label = || Label { name: name.clone(), id: String::new(), offset };
        *self.places.entry(name.clone()).or_insert_with(|| self.draft.add_place(label()))
    }

    pub(super) fn transition(&mut self, name: &str, offset: usize) -> usize {
        let name = self.spellings.unify(name);
        *self.transitions.entry(name.clone()).or_insert_with(|| {
            self.delays.push(Delay {
                low: Rational::ZERO,
                high: Rational::INFINITY,
                is_low_open: false,
            });
            self.draft.add_transition(Label { name, id: String::new(), offset })
        })
    }

    pub(super) fn finish(mut self, warnings: &mut Vec<String>) -> Result<Net, Fault> {
        let mut notes = Notes::default();
        for (transition, delay) in self.draft.transitions.iter_mut().zip(self.delays) {
            transition.durations = vec![delay.duration(&transition.label.name, &mut notes)];
        }
        notes.finish(warnings);
        let mut net = self.draft.build(warnings)?;
        self.spellings.finish(&mut net, warnings);
        Ok(net)
    }
}
