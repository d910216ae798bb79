//! `dioid matrix route`: the best path from one node to another.

use std::sync::Arc;

use super::common::{entry, numbers, picture};
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::matrices::{AnyMatrix, in_any_dioid};
use crate::report::pictures::Picture;
use crate::report::wording::json::{Json, from_one};
use crate::report::wording::page::Page;
use crate::report::wording::words::exact;
use crate::{Circuit, Error, Rational, Result, Scalar, SparseMatrix, StarError};

/// `ends` count from 0.
pub(in crate::report::answers) fn route(
    matrix: &Arc<AnyMatrix>,
    ends: [usize; 2],
    context: Context<'_>,
) -> Answer {
    let found = in_any_dioid!(&**matrix, stored => search(&stored.sparse(), ends));
    let route =
        found.map(|(outcome, weight)| Route { matrix: Arc::clone(matrix), ends, outcome, weight });
    into_answer(route, &["exists"], context)
}

enum PathOutcome {
    Nodes(Vec<usize>),
    Unreachable,
    /// A circuit on the way makes the weight of the paths unbounded.
    Unbounded(Circuit),
}

fn search<S: Scalar<Value = Rational>>(
    a: &SparseMatrix<S>,
    [from, to]: [usize; 2],
) -> Result<(PathOutcome, Rational)> {
    let order = a.order("route")?;
    if from.max(to) >= order {
        return Err(Error::Invalid(format!(
            "there is no node {}: they are numbered from 1 to {order}",
            from.max(to).saturating_add(1)
        )));
    }
    match a.route(from, to) {
        Ok(Some((nodes, weight))) => Ok((PathOutcome::Nodes(nodes), weight.as_value().clone())),
        Ok(None) => Ok((PathOutcome::Unreachable, S::epsilon().as_value().clone())),
        Err(StarError::Diverges(circuit)) => {
            Ok((PathOutcome::Unbounded(circuit), S::top().as_value().clone()))
        }
        Err(error) => Err(error.into()),
    }
}

struct Route {
    matrix: Arc<AnyMatrix>,
    ends: [usize; 2],
    outcome: PathOutcome,
    weight: Rational,
}

impl Route {
    fn nodes(&self) -> Option<&[usize]> {
        if let PathOutcome::Nodes(nodes) = &self.outcome { Some(nodes) } else { None }
    }
}

impl Findings for Route {
    fn status(&self) -> Status {
        if self.nodes().is_some() { Status::Holds } else { Status::Fails }
    }

    fn json(&self, _: Context<'_>) -> Json {
        let json = Json::empty().with("exists", &self.nodes().is_some());
        let json = json.with("nodes", &self.nodes().map(from_one)).with("weight", &self.weight);
        match &self.outcome {
            PathOutcome::Unbounded(circuit) => json.with("circuit", &from_one(circuit.nodes())),
            _ => json,
        }
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let [from, to] = self.ends.map(|node| node + 1);
        match &self.outcome {
            PathOutcome::Nodes(nodes) => {
                let walk = page.list(&numbers(nodes), " → ");
                page.verdict(
                    Status::Holds,
                    format!("The best route is {walk}, with weight {}.", exact(&self.weight)),
                );
                if nodes.len() > 2 {
                    page.heading("Its arcs:");
                    page.table(&["from", "to", "weight"], nodes.len() - 1, &|step| {
                        let weight = exact(&entry(&self.matrix, nodes[step + 1], nodes[step]));
                        [numbers(&nodes[step..step + 2]), vec![weight]].concat()
                    });
                }
            }
            PathOutcome::Unreachable => {
                page.verdict(Status::Fails, format!("No route leads from {from} to {to}."));
                page.line("The entry in row i and column j is the arc from j to i.");
            }
            PathOutcome::Unbounded(circuit) => {
                let walk =
                    page.list(&numbers(&[circuit.nodes(), &circuit.nodes()[..1]].concat()), " → ");
                page.verdict(Status::Fails, format!("No route from {from} to {to} is the best."));
                page.line(format!(
                    "On the way, each turn round {walk} adds {}.",
                    exact(circuit.weight())
                ));
                if matches!(*self.matrix, AnyMatrix::MaxPlus(_)) {
                    page.line("For the shortest route, add --algebra min-plus.");
                }
            }
        }
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        let is_taken = |i: usize, j: usize| {
            self.nodes().is_some_and(|nodes| nodes.windows(2).any(|arc| arc == [j, i]))
        };
        picture(
            &self.matrix,
            &is_taken,
            "The arcs of the route are marked; each leads from its column to its row.",
        )
    }
}
