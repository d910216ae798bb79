//! `dioid buffers` without a period: the least capacities with which some marking is live.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use super::graph::imbalance_words;
use crate::event_graph::{Buffers, EventGraph, Imbalance};
use crate::format::{Format, Written, suggest, write_net};
use crate::net::Net;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::wording::json::{ByName, Json};
use crate::report::wording::names::{Names, find};
use crate::report::wording::page::Page;
use crate::report::{Question, Status};
use crate::{Error, Rational, Result};

pub(in crate::report::answers) fn buffers(
    net: &Arc<Net>,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    let found = kept_places(net, question, context).and_then(|kept| LeastBuffers::of(net, kept));
    let found = found.and_then(|mut found| {
        if question.wants_model_text {
            found.text = found.export(Format::Toml).transpose()?.map(|written| written.text);
        }
        Ok(found)
    });
    into_answer(found, &["exists"], context)
}

/// The places of `--keep`, ascending. It warns of the model's other capacities.
pub(super) fn kept_places(
    net: &Net,
    question: &Question,
    context: Context<'_>,
) -> Result<Vec<usize>> {
    let names = net.place_names();
    let index = |name: &String| {
        let unknown = || format!("--keep {name}: there is no such place{}", suggest(name, &names));
        find(&names, name).ok_or_else(|| Error::Invalid(unknown()))
    };
    let kept: BTreeSet<usize> = question.kept.iter().map(index).collect::<Result<_>>()?;
    let is_set_aside =
        |&place: &usize| net.places()[place].capacity().is_some() && !kept.contains(&place);
    if let Some(place) = (0..names.len()).find(is_set_aside) {
        context.warn(&format!(
            "the model's own capacities, such as that of `{}`, are set aside; --keep PLACE keeps one",
            names[place]
        ));
    }
    Ok(kept.into_iter().collect())
}

pub(in crate::report::answers) struct LeastBuffers {
    net: Arc<Net>,
    kept: Vec<usize>,
    /// A kept place, and the capacity that it lacks.
    too_small: Option<(usize, i128)>,
    buffers: Option<Buffers>,
    /// Why there are none.
    imbalance: Option<Imbalance>,
    /// The bounded model, if it is wanted in the JSON object.
    text: Option<String>,
}

#[derive(Serialize)]
struct Object<'a> {
    exists: bool,
    capacity: Option<ByName<'a, Rational>>,
    tokens: Option<ByName<'a, Rational>>,
    text: Option<&'a str>,
}

impl LeastBuffers {
    pub(in crate::report::answers) fn of(net: &Arc<Net>, kept: Vec<usize>) -> Result<Self> {
        let graph = EventGraph::new(net)?.keeping(kept.iter().copied())?;
        let (buffers, too_small) = (graph.least_buffers()?, graph.kept_too_small());
        let imbalance = if buffers.is_none() { graph.checked_repetition()?.err() } else { None };
        Ok(Self { net: Arc::clone(net), kept, too_small, buffers, imbalance, text: None })
    }

    /// By place; ∞ for a kept one that has none.
    fn capacities(&self, buffers: &Buffers) -> Vec<Rational> {
        let mut all: Vec<Rational> =
            buffers.capacities().iter().map(|&least| least.into()).collect();
        for &place in &self.kept {
            all[place] =
                self.net.places()[place].capacity().map_or(Rational::INFINITY, Rational::from);
        }
        all
    }
}

impl Findings for LeastBuffers {
    fn status(&self) -> Status {
        self.buffers.is_some().into()
    }

    fn json(&self, _: Context<'_>) -> Json {
        let by_place = |counts: &[u64]| {
            ByName::new(self.net.place_names(), counts.iter().copied().map(Rational::from))
        };
        let buffers = self.buffers.as_ref();
        Json::of(&Object {
            exists: buffers.is_some(),
            capacity: buffers.map(|buffers| {
                let all = self.net.place_names().into_iter().zip(self.capacities(buffers));
                let (names, bounded): (Vec<_>, Vec<_>) =
                    all.filter(|(_, capacity)| capacity.is_finite()).unzip();
                ByName::new(names, bounded)
            }),
            tokens: buffers.map(Buffers::tokens).map(by_place),
            text: self.text.as_deref(),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let Some(buffers) = &self.buffers else {
            page.verdict(Status::Fails, "No capacities keep this graph live.");
            if let Some((place, least)) = self.too_small.filter(|_| self.imbalance.is_none()) {
                let place = self.net.place(place);
                return page.line(format!(
                    "The place {place} is kept as it is, but needs a capacity of {least}."
                ));
            }
            let cause = imbalance_words(page, &self.net, self.imbalance.as_ref());
            return page.line(format!("{cause}, so some place must fill up or run dry."));
        };
        let capacities = self.capacities(buffers);
        let total: Rational =
            capacities.iter().filter(|capacity| capacity.is_finite()).cloned().sum();
        page.verdict(Status::Holds, format!("The least capacities add up to {total}."));
        page.line(
            "They come with a marking that is chosen here: \
             with the model's own tokens they may deadlock.",
        );
        page.heading("Capacities, and the tokens to start with:");
        let places = self.net.places();
        let header = ["place", "capacity", "tokens", "tokens in the model"];
        page.table(&header, places.len(), &|index| {
            vec![
                places[index].name().to_owned(),
                capacities[index].to_string(),
                buffers.tokens()[index].to_string(),
                places[index].tokens().to_string(),
            ]
        });
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        Some(write_net(self.buffers.as_ref()?.net(), format))
    }
}
