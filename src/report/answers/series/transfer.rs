//! `dioid transfer`: the transfer matrix of a timed event graph.

use std::sync::Arc;

use serde::Serialize;

use super::display::NamedMatrixObject;
use super::plant::Plant;
use crate::net::Net;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::pictures::Picture;
use crate::report::wording::json::Json;
use crate::report::wording::page::Page;
use crate::report::wording::words::counted;
use crate::report::{Question, Status};

pub(in crate::report::answers) fn transfer(
    net: &Arc<Net>,
    question: &Question,
    context: Context<'_>,
) -> Answer {
    into_answer(Plant::new(net, question, &context.budget(), context), &["transfer"], context)
}

#[derive(Serialize)]
struct Object<'a> {
    transfer: NamedMatrixObject<'a>,
}

impl Findings for Plant {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::of(&Object { transfer: self.forward(&self.transfer).object() })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let (inputs, outputs) =
            (counted(self.inputs.len(), "input"), counted(self.outputs.len(), "output"));
        page.verdict(Status::Holds, format!("The transfer from {inputs} to {outputs}."));
        page.line("A term g^n d^t says that firing k + n of the output ends at least t after firing k of the input.");
        page.heading("Series:");
        self.forward(&self.transfer).table(page);
    }

    fn draw(&self, context: Context<'_>) -> Vec<Picture> {
        self.forward(&self.transfer).pictures("Transfer", context)
    }
}
