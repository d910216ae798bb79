//! `dioid matrix norm`: the projective norm.

use std::sync::Arc;

use super::common::in_tropical;
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::matrices::AnyMatrix;
use crate::report::wording::json::Json;
use crate::report::wording::page::Page;

use crate::Rational;
use crate::report::wording::words::exact;

pub(in crate::report::answers) fn norm(matrix: &Arc<AnyMatrix>, context: Context<'_>) -> Answer {
    let found =
        in_tropical!(matrix, "the norm", stored => Ok(Norm(stored.sparse().projective_norm())));
    into_answer(found, &["value"], context)
}

struct Norm(Rational);

impl Findings for Norm {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::empty().with("value", &self.0)
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        page.verdict(
            Status::Holds,
            format!("The greatest entry less the least is {}.", exact(&self.0)),
        );
    }
}
