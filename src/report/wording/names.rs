//! Converts between the indices of places and transitions and their names in the model.

use crate::event_graph::Wait;
use crate::format::common::names::plain;
use crate::net::{Net, Place, Transition};

pub(in crate::report) trait Names {
    fn transition(&self, index: usize) -> &str;
    fn place(&self, index: usize) -> &str;
    fn transition_names(&self) -> Vec<&str>;
    fn place_names(&self) -> Vec<&str>;

    fn some_transitions(&self, indices: &[usize]) -> Vec<&str> {
        indices.iter().map(|&index| self.transition(index)).collect()
    }

    fn some_places(&self, indices: &[usize]) -> Vec<&str> {
        indices.iter().map(|&index| self.place(index)).collect()
    }

    /// What a firing waits for.
    fn awaited(&self, wait: Wait) -> String {
        match (wait, wait.place()) {
            (Wait::Room(place), _) => format!("room in the place {}", self.place(place)),
            (_, Some(place)) => format!("tokens from the place {}", self.place(place)),
            (_, None) => "its turn".to_owned(),
        }
    }
}

impl Names for Net {
    fn transition(&self, index: usize) -> &str {
        self.transitions()[index].name()
    }

    fn place(&self, index: usize) -> &str {
        self.places()[index].name()
    }

    fn transition_names(&self) -> Vec<&str> {
        self.transitions().iter().map(Transition::name).collect()
    }

    fn place_names(&self) -> Vec<&str> {
        self.places().iter().map(Place::name).collect()
    }
}

/// By the name as it is, or else by its plain form.
pub(in crate::report) fn find(names: &[&str], name: &str) -> Option<usize> {
    let exact = names.iter().position(|&known| known == name.trim());
    exact.or_else(|| names.iter().position(|known| plain(known) == plain(name.trim())))
}

/// A list that was split at its commas, with the names that hold one put together again.
pub(in crate::report) fn rejoined(names: &[&str], mut pieces: &[String]) -> Vec<String> {
    let most = names.iter().map(|name| name.split(',').count()).max().unwrap_or(1);
    let mut list = Vec::new();
    while !pieces.is_empty() {
        let is_known = |count: &usize| find(names, &pieces[..*count].join(",")).is_some();
        let count = (2..=most.min(pieces.len())).rev().find(is_known).unwrap_or(1);
        list.push(pieces[..count].join(","));
        pieces = &pieces[count..];
    }
    list
}
