//! `dioid matrix eigen`: eigenvalues, eigenvectors, cycle time, cyclicity and transient.

use serde::Serialize;

use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::matrices::{AnyMatrix, Stored};
use crate::report::wording::json::{Json, from_one};
use crate::report::wording::page::Page;
use crate::report::wording::words::{counted, exact, time};
use crate::report::{Question, Status};
use crate::{Dioid, Error, Rational, Result, Scalar, Spectrum, Tropical, Vector};

/// The entries of all eigenvectors that a short JSON object lists; a matrix may have n² of them.
const JSON_ENTRIES: usize = 10_000_000;
/// The eigenvectors that a short text shows.
const COLUMNS: usize = 6;

pub(super) fn answer(matrix: &AnyMatrix, question: &Question, context: Context<'_>) -> Answer {
    const KEYS: &[&str] = &["eigenvalues", "eigenvectors", "cycle_time", "cyclicity"];
    match matrix {
        AnyMatrix::MaxPlus(matrix) => into_answer(solve(matrix, question, context), KEYS, context),
        AnyMatrix::MinPlus(matrix) => into_answer(solve(matrix, question, context), KEYS, context),
        _ => Err(Error::Unsupported("eigenvalues need --algebra max-plus or min-plus".into())),
    }
}

fn solve<S: Tropical<Value = Rational>>(
    matrix: &Stored<S>,
    question: &Question,
    context: Context<'_>,
) -> Result<Eigen<S>> {
    let (matrix, budget) = (matrix.sparse(), context.budget());
    let spectrum = matrix.spectrum_with(question.algorithm(), &budget)?;
    let transient = question.wants_transient.then(|| spectrum.transient(&budget)).transpose()?;
    let mut values = spectrum.eigenvalues();
    values.retain(|value| !value.is_epsilon());
    values.sort_by(|a, b| b.as_value().cmp(a.as_value()));
    Ok(Eigen { order: matrix.nrows(), spectrum, values, transient })
}

struct Eigen<S: Tropical> {
    order: usize,
    spectrum: Spectrum<S>,
    /// The finite eigenvalues, descending.
    values: Vec<S::Mean>,
    transient: Option<u64>,
}

#[derive(Serialize)]
struct Object {
    eigenvalues: Vec<Rational>,
    eigenvectors: Vec<Eigenvector>,
    cycle_time: Vec<Rational>,
    bias: Vec<Rational>,
    cyclicity: Rational,
    classes: Vec<Vec<usize>>,
    critical_components: Vec<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    transient: Option<Rational>,
}

#[derive(Serialize)]
struct Eigenvector {
    eigenvalue: Rational,
    vector: Vec<Rational>,
}

fn numbers<S: Scalar<Value = Rational>>(entries: &[S]) -> Vec<Rational> {
    entries.iter().map(|entry| entry.as_value().clone()).collect()
}

impl<S: Tropical<Value = Rational>> Eigen<S> {
    /// The first `most`, unless lists are wanted in full.
    fn eigenvectors(&self, most: usize, context: Context<'_>) -> Vec<Eigenvector> {
        let mut found = Vec::new();
        for value in &self.values {
            for vector in self.spectrum.eigenvectors(value) {
                if found.len() == most && !context.has_full_lists() {
                    context.warn(&format!(
                        "only the first {most} eigenvectors are listed; --all lists them all"
                    ));
                    return found;
                }
                let eigenvalue = value.as_value().clone();
                found.push(Eigenvector { eigenvalue, vector: numbers(&vector) });
            }
        }
        found
    }

    fn describe_structure(&self, page: &mut Page) {
        let set = |nodes: &[usize]| {
            let numbers: Vec<String> = from_one(nodes).iter().map(usize::to_string).collect();
            format!("{{{}}}", page.list(&numbers, ", "))
        };
        let sets: Vec<String> =
            self.spectrum.critical_components().map(|part| set(part.nodes())).collect();
        let shape = if self.spectrum.is_irreducible() {
            "The matrix is irreducible".to_owned()
        } else {
            format!("The matrix has {} classes", self.spectrum.classes().len())
        };
        page.line(format!(
            "{shape}. Its critical nodes are {}, with cyclicity {}.",
            page.list(&sets, " and "),
            self.spectrum.cyclicity()
        ));
        if let Some(transient) = self.transient {
            page.line(format!("Its powers are periodic after {}.", counted(transient, "step")));
        }
    }
}

impl<S: Tropical<Value = Rational>> Findings for Eigen<S> {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, context: Context<'_>) -> Json {
        let spectrum = &self.spectrum;
        let critical = spectrum.critical_components().map(|part| from_one(part.nodes()));
        Json::of(&Object {
            eigenvalues: numbers(&self.values),
            eigenvectors: self.eigenvectors((JSON_ENTRIES / self.order.max(1)).max(1), context),
            cycle_time: numbers(&spectrum.cycle_time()),
            bias: numbers(&spectrum.bias()),
            cyclicity: spectrum.cyclicity(),
            classes: spectrum.classes().map(|class| from_one(&class.nodes)).collect(),
            critical_components: critical.collect(),
            transient: self.transient.map(Rational::from),
        })
    }

    fn describe(&self, page: &mut Page, context: Context<'_>) {
        let values: Vec<String> = numbers(&self.values).iter().map(exact).collect();
        let verdict = match &values[..] {
            [] => "There is no finite eigenvalue: the matrix has no circuit.".to_owned(),
            [only] => format!("The eigenvalue is {only}."),
            _ => format!("The eigenvalues are {}.", page.list(&values, ", ")),
        };
        page.verdict(Status::Holds, verdict);
        if values.is_empty() {
            return;
        }
        self.describe_structure(page);

        page.heading("Cycle time and eigenvectors:");
        let vectors = self.eigenvectors(COLUMNS, context);
        let titles: Vec<String> = vectors
            .iter()
            .map(|eigenvector| format!("λ = {}", time(&eigenvector.eigenvalue)))
            .collect();
        let mut header = vec!["node", "cycle time"];
        header.extend(titles.iter().map(String::as_str));
        let rates: Vector<S::Mean> = self.spectrum.cycle_time();
        page.table(&header, self.order, &|node| {
            let mut row = vec![(node + 1).to_string(), time(rates[node].as_value())];
            row.extend(vectors.iter().map(|eigenvector| time(&eigenvector.vector[node])));
            row
        });
    }
}
