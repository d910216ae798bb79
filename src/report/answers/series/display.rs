//! Shows a series, or a matrix of series, in JSON, words and pictures, and parses expressions.

use serde::Serialize;

use crate::report::context::Context;
use crate::report::pictures::{self, Picture};
use crate::report::wording::json::ByName;
use crate::report::wording::page::{Lists, Page};
use crate::report::wording::words::time;
use crate::series::{Expression, Series, Term};
use crate::{Dioid, Matrix, Rational, Result};

/// The matrices' entries that get a picture, unless lists are wanted in full.
const PICTURES: usize = 6;

#[derive(Serialize)]
pub(super) struct SeriesObject<'a> {
    text: &'a Series,
    transient: Vec<[&'a Rational; 2]>,
    pattern: Vec<[&'a Rational; 2]>,
    period: Option<[&'a Rational; 2]>,
    slope: Rational,
}

impl<'a> SeriesObject<'a> {
    pub(super) fn of(series: &'a Series) -> Self {
        let pair = |term: &'a Term| [&term.events, &term.time];
        Self {
            text: series,
            transient: series.transient().iter().map(pair).collect(),
            pattern: series.pattern().iter().map(pair).collect(),
            period: series.period().map(pair),
            slope: series.slope(),
        }
    }
}

/// Reads an expression, with a warning of a `*` that may be meant as a product.
pub(super) fn expression(text: &str, context: Context<'_>) -> Result<Expression> {
    let expression = Expression::parse(text)?;
    if let Some(column) = expression.doubtful_star {
        context.about_file(None).warn(&format!(
            "the `*` in column {column} is the star of the one power before it; \
             write `g^2 d^3` for a product, and `(g^2 d^3)*` for its star"
        ));
    }
    Ok(expression)
}

/// Its text, without the middle of a long sum.
pub(super) fn written(series: &Series, lists: Lists) -> String {
    let sum =
        |terms: &[Term]| lists.join(&Vec::from_iter(terms.iter().map(Term::to_string)), " + ");
    let repeated = |period: &Term| format!("({}) ({period})*", sum(series.pattern()));
    match (series.transient(), series.period()) {
        (early, _) if early.len() + series.pattern().len() <= 12 => series.to_string(),
        (early, None) => sum(early),
        ([], Some(period)) => repeated(period),
        (early, Some(period)) => format!("{} + {}", sum(early), repeated(period)),
    }
}

pub(super) type NamedMatrixObject<'a> = ByName<'a, ByName<'a, SeriesObject<'a>>>;

/// A matrix of series from the transitions of its columns to those of its rows.
pub(super) struct NamedMatrix<'a> {
    pub(super) rows: Vec<&'a str>,
    pub(super) columns: Vec<&'a str>,
    pub(super) matrix: &'a Matrix<Series>,
}

impl<'a> NamedMatrix<'a> {
    pub(super) fn object(&self) -> NamedMatrixObject<'a> {
        let row = |row: usize| {
            let entries =
                (0..self.columns.len()).map(|column| SeriesObject::of(&self.matrix[(row, column)]));
            ByName::new(self.columns.clone(), entries)
        };
        ByName::new(self.rows.clone(), (0..self.rows.len()).map(row))
    }

    /// Each as (from, to, series).
    pub(super) fn entries(&self) -> Vec<(&'a str, &'a str, &'a Series)> {
        let ends =
            self.rows.iter().flat_map(|&to| self.columns.iter().map(move |&from| (from, to)));
        ends.zip(self.matrix.iter()).map(|((from, to), series)| (from, to, series)).collect()
    }

    pub(super) fn table(&self, page: &mut Page) {
        let (entries, lists) = (self.entries(), page.lists);
        page.table(&["from", "to", "time per event", "series"], entries.len(), &|index| {
            let (from, to, series) = entries[index];
            let slope = if series.is_epsilon() { "-".to_owned() } else { time(&series.slope()) };
            vec![from.to_owned(), to.to_owned(), slope, written(series, lists)]
        });
    }

    pub(super) fn pictures(&self, title: &'static str, context: Context<'_>) -> Vec<Picture> {
        let most = if context.has_full_lists() { usize::MAX } else { PICTURES };
        let draw = |(from, to, series)| {
            pictures::staircase(title, &format!("From {from} to {to}. "), series)
        };
        self.entries().into_iter().filter_map(draw).take(most).collect()
    }
}
