//! `dioid cycle-ratio`: the cycle of the greatest or least ratio or mean.

use serde::Serialize;

use crate::cycles::{Digraph, Objective, Query};
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::matrices::{AnyMatrix, Stored};
use crate::report::model::Content;
use crate::report::wording::json::Json;
use crate::report::wording::page::Page;
use crate::report::wording::words::{counted, exact, time};
use crate::{Carrier, Error, Rational, Result, Tropical};

pub(super) fn answer(content: &Content, query: Query, context: Context<'_>) -> Answer {
    let query = query.with_budget(&context.budget());
    let needs_graph = |noun: &str| {
        Err(Error::Unsupported(format!("this is {noun}, but the question needs a graph")))
    };
    let found = match content {
        Content::WholeGraph(graph) => solve(graph, &query),
        Content::Graph(graph) => solve(graph, &query),
        Content::Matrix(matrix) => match &**matrix {
            AnyMatrix::MaxPlus(matrix) => solve_matrix(matrix, &query, context),
            AnyMatrix::MinPlus(matrix) => solve_matrix(matrix, &query, context),
            _ => needs_graph("a matrix of bottlenecks"),
        },
        other => needs_graph(other.noun()),
    };
    into_answer(found, &["value", "cycle", "nodes"], context)
}

fn solve_matrix<S: Tropical<Value = Rational>>(
    matrix: &Stored<S>,
    query: &Query,
    context: Context<'_>,
) -> Result<BestCycle> {
    let top_would_win = S::top().as_value().is_positive() == (query.objective == Objective::Max);
    if top_would_win && matrix.has_top() {
        let (top, epsilon) = (S::top(), S::epsilon());
        context.warn(&format!("entries of {top} are taken as no arc, like those of {epsilon}"));
    }
    let finite = |entry: &S| if entry.is_top() { S::epsilon() } else { entry.clone() };
    solve(&matrix.sparse().map(finite).to_digraph()?, query)
}

fn solve<W: Carrier>(graph: &Digraph<W>, query: &Query) -> Result<BestCycle> {
    let best = graph.critical_cycle(query)?;
    let cycle_arc = |&index: &usize| {
        let arc = graph.arc(index);
        CycleArc {
            arc: index + 1,
            from: arc.from + 1,
            to: arc.to + 1,
            weight: arc.weight.exact(),
            transit: arc.transit.exact(),
        }
    };
    Ok(BestCycle {
        objective: query.objective,
        is_mean: query.per_arc,
        has_cycle: best.is_some() || graph.max_cycle_mean().is_some(),
        arcs: best.iter().flat_map(|best| best.arcs()).map(cycle_arc).collect(),
        value: best.map(|best| best.value().clone()),
    })
}

struct BestCycle {
    objective: Objective,
    is_mean: bool,
    has_cycle: bool,
    value: Option<Rational>,
    arcs: Vec<CycleArc>,
}

/// An arc of the cycle. Arcs and nodes count from 1.
struct CycleArc {
    arc: usize,
    from: usize,
    to: usize,
    weight: Rational,
    transit: Rational,
}

#[derive(Serialize)]
struct Object<'a> {
    value: Option<&'a Rational>,
    cycle: Vec<usize>,
    nodes: Vec<usize>,
}

impl Findings for BestCycle {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::of(&Object {
            value: self.value.as_ref(),
            cycle: self.arcs.iter().map(|cycle_arc| cycle_arc.arc).collect(),
            nodes: self.arcs.iter().map(|cycle_arc| cycle_arc.from).collect(),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let Some(value) = &self.value else {
            let verdict = if self.has_cycle {
                "No cycle has a ratio: each has weight 0 and transit 0."
            } else {
                "The graph has no cycle."
            };
            return page.verdict(Status::Holds, verdict);
        };
        let extreme = if self.objective == Objective::Min { "least" } else { "greatest" };
        let measure = if self.is_mean { "mean" } else { "ratio" };
        page.verdict(Status::Holds, format!("The {extreme} cycle {measure} is {}.", exact(value)));
        if !value.is_finite() {
            page.line("The cycle has weight but no transit.");
        }

        let closed = self.arcs.iter().chain(self.arcs.first());
        let nodes: Vec<String> = closed.map(|cycle_arc| cycle_arc.from.to_string()).collect();
        let length = counted(self.arcs.len(), "arc");
        page.heading(format!("The cycle has {length}: {}", page.list(&nodes, " → ")));

        let columns = if self.is_mean { 4 } else { 5 };
        let header = ["arc", "from", "to", "weight", "transit"];
        page.table(&header[..columns], self.arcs.len(), &|index| {
            let CycleArc { arc, from, to, weight, transit } = &self.arcs[index];
            let [arc, from, to] = [arc, from, to].map(usize::to_string);
            [arc, from, to, time(weight), time(transit)][..columns].to_vec()
        });
    }
}
