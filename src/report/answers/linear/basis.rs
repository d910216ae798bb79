//! `dioid matrix basis`: the columns that generate all the others.

use std::sync::Arc;

use super::common::{numbers, picture, shape};
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::matrices::{AnyMatrix, check_size, in_any_dioid};
use crate::report::pictures::Picture;
use crate::report::wording::json::{Json, from_one};
use crate::report::wording::page::Page;
use crate::report::wording::words::counted;

pub(in crate::report::answers) fn basis(matrix: &Arc<AnyMatrix>, context: Context<'_>) -> Answer {
    let (_, count) = shape(matrix);
    let columns = check_size(count, count)
        .and_then(|()| in_any_dioid!(&**matrix, stored => stored.dense()?.basis()));
    into_answer(
        columns.map(|columns| Basis { matrix: Arc::clone(matrix), columns }),
        &["columns"],
        context,
    )
}

struct Basis {
    matrix: Arc<AnyMatrix>,
    columns: Vec<usize>,
}

impl Findings for Basis {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::empty().with("columns", &from_one(&self.columns))
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        if self.columns.is_empty() {
            return page.verdict(Status::Holds, "The basis is empty: every entry is ε.");
        }
        let (size, list) =
            (counted(self.columns.len(), "column"), page.list(&numbers(&self.columns), ", "));
        page.verdict(Status::Holds, format!("A basis has {size}: {list}."));
        page.line(if self.columns.len() == shape(&self.matrix).1 {
            "No column is a combination of the others."
        } else {
            "Each other column is a combination of these."
        });
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        picture(
            &self.matrix,
            &|_, j| self.columns.contains(&j),
            "The columns of the basis are marked.",
        )
    }
}
