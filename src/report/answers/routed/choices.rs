//! Words and JSON for a choice of a routed net, with a count or a share for each of its options.

use serde::Serialize;

use crate::Rational;
use crate::net::Net;
use crate::report::wording::names::Names;
use crate::report::wording::page::Lists;
use crate::routed::Choice;

/// The places that are routed together.
pub(super) fn places_words(lists: Lists, net: &Net, choice: &Choice) -> String {
    lists.join(&net.some_places(choice.places()), " and ")
}

/// The transitions of one option.
pub(super) fn option_words(lists: Lists, net: &Net, choice: &Choice, option: usize) -> String {
    lists.join(&net.some_transitions(&choice.options()[option]), " or ")
}

#[derive(Serialize)]
pub(super) struct Object<'a> {
    places: Vec<&'a str>,
    options: Vec<OptionObject<'a>>,
}

#[derive(Serialize)]
struct OptionObject<'a> {
    transitions: Vec<&'a str>,
    #[serde(flatten)]
    figure: Figure<'a>,
}

/// How often an option is taken, or its share of the flow.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Figure<'a> {
    Times(&'a Rational),
    Share(&'a Rational),
}

pub(super) fn object<'a>(
    net: &'a Net,
    choice: &Choice,
    figures: impl Iterator<Item = Figure<'a>>,
) -> Object<'a> {
    let options = choice.options().iter().zip(figures).map(|(transitions, figure)| OptionObject {
        transitions: net.some_transitions(transitions),
        figure,
    });
    Object { places: net.some_places(choice.places()), options: options.collect() }
}
