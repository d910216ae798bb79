//! The least capacities.

use std::sync::Arc;

use serde::Serialize;

use super::graph::balance;
use crate::event_graph::{Buffers, EventGraph, Imbalance};
use crate::format::{Format, Written, write_net};
use crate::net::Net;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, settle};
use crate::report::json::{ByName, Json};
use crate::report::names::Names;
use crate::report::page::Page;
use crate::report::{Question, Status};
use crate::{Rational, Result};

pub(in crate::report::answers) fn buffers(
    net: &Arc<Net>,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    let found = LeastBuffers::of(net).and_then(|mut found| {
        if question.wants_model_text {
            found.text = found.export(Format::Toml).transpose()?.map(|written| written.text);
        }
        Ok(found)
    });
    settle(found, &["exists"], context)
}

pub(in crate::report::answers) struct LeastBuffers {
    net: Arc<Net>,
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
    pub(in crate::report::answers) fn of(net: &Arc<Net>) -> Result<Self> {
        let graph = EventGraph::new(net)?;
        let buffers = graph.least_buffers()?;
        let imbalance = if buffers.is_none() { graph.repetition().err() } else { None };
        Ok(Self { net: Arc::clone(net), buffers, imbalance, text: None })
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
            capacity: buffers.map(Buffers::capacities).map(by_place),
            tokens: buffers.map(Buffers::tokens).map(by_place),
            text: self.text.as_deref(),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let Some(buffers) = &self.buffers else {
            page.verdict(Status::Fails, "No capacities keep this graph live.");
            let cause = balance(page, &self.net, self.imbalance.as_ref());
            return page.line(format!("{cause}, so some place must fill up or run dry."));
        };
        let total: u128 = buffers.capacities().iter().copied().map(u128::from).sum();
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
                buffers.capacities()[index].to_string(),
                buffers.tokens()[index].to_string(),
                places[index].tokens().to_string(),
            ]
        });
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        Some(write_net(self.buffers.as_ref()?.net(), format))
    }
}
