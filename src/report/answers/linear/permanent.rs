//! `dioid matrix permanent`: the optimal assignment of columns to rows, with its dual potentials.

use std::sync::Arc;

use super::common::{entry, in_tropical, picture};
use crate::Rational;
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::matrices::AnyMatrix;
use crate::report::pictures::Picture;
use crate::report::wording::json::{Json, from_one};
use crate::report::wording::page::Page;
use crate::report::wording::words::exact;

pub(in crate::report::answers) fn permanent(
    matrix: &Arc<AnyMatrix>,
    context: Context<'_>,
) -> Answer {
    let found = in_tropical!(matrix, "the permanent", stored => {
        let best = stored.dense().and_then(|a| a.assignment_with(&context.budget()));
        best.map(|best| Permanent {
            matrix: Arc::clone(matrix),
            value: best.value().value(),
            columns: best.permutation().map(<[usize]>::to_vec),
            potentials: <[_; 2]>::from(best.potentials()).map(<[Rational]>::to_vec),
        })
    });
    into_answer(found, &["value"], context)
}

struct Permanent {
    matrix: Arc<AnyMatrix>,
    value: Rational,
    columns: Option<Vec<usize>>,
    /// Of the rows and of the columns.
    potentials: [Vec<Rational>; 2],
}

impl Findings for Permanent {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::empty()
            .with("value", &self.value)
            .with("permutation", &self.columns.as_deref().map(from_one))
            .with("row_potentials", &self.potentials[0])
            .with("column_potentials", &self.potentials[1])
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        page.verdict(Status::Holds, format!("The permanent is {}.", exact(&self.value)));
        let Some(columns) = &self.columns else {
            return page.line("No permutation avoids the entries that are ε.");
        };
        page.line("No entry beats the potentials of its row and column together, and the chosen ones meet them.");
        page.heading("The best assignment:");
        let [of_rows, of_columns] = &self.potentials;
        page.table(
            &["row", "column", "entry", "row potential", "column potential"],
            columns.len(),
            &|i| {
                let j = columns[i];
                let values = [&entry(&self.matrix, i, j), &of_rows[i], &of_columns[j]]
                    .map(|value| format!("{value:#}"));
                [(i + 1).to_string(), (j + 1).to_string()].into_iter().chain(values).collect()
            },
        );
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        let is_chosen =
            |i: usize, j: usize| self.columns.as_ref().is_some_and(|columns| columns[i] == j);
        picture(&self.matrix, &is_chosen, "The entries of the best assignment are marked.")
    }
}
