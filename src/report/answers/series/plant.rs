//! The plant to be controlled: a timed event graph, its inputs and outputs, and its transfer
//! matrix.

use std::sync::Arc;

use super::display::NamedMatrix;
use crate::event_graph::{EventGraph, Liveness};
use crate::format::suggest;
use crate::net::Net;
use crate::report::Question;
use crate::report::context::Context;
use crate::report::wording::names::{Names, find};
use crate::series::Series;
use crate::{Budget, Error, Matrix, Rational, Result};

pub(super) struct Plant {
    pub(super) net: Arc<Net>,
    pub(super) inputs: Vec<usize>,
    pub(super) outputs: Vec<usize>,
    pub(super) transfer: Matrix<Series>,
}

impl Plant {
    pub(super) fn new(
        net: &Arc<Net>,
        question: &Question,
        budget: &Budget,
        context: Context<'_>,
    ) -> Result<Self> {
        let graph = EventGraph::new(net)?;
        // Report a net that has no transfer matrix before reporting a missing input.
        graph.transfer(&[], &[], budget)?;
        let ports = |kind: &str, names: &[String], defaults: Vec<usize>| match names {
            [] if defaults.is_empty() => Err(Error::Unsupported(format!(
                "every transition has an {kind} place, so none is an {kind}; name one with --{kind}"
            ))),
            [] => Ok(defaults),
            _ => named(net, kind, names),
        };
        let inputs = ports("input", &question.ports.inputs, graph.inputs())?;
        let outputs = ports("output", &question.ports.outputs, graph.outputs())?;
        let transfer = graph.transfer(&inputs, &outputs, budget)?;
        if transfer.iter().any(|series| series.slope() == Rational::INFINITY) {
            context.warn(
                "a circuit has no token, so some events never come; `dioid liveness` says where",
            );
        }
        if let Some(place) = net.places().iter().find(|place| !place.arrivals().is_empty()) {
            context.warn(&format!(
                "the arrivals of tokens, such as in `{}`, play no part here",
                place.name()
            ));
        }
        Ok(Self { net: Arc::clone(net), inputs, outputs, transfer })
    }

    pub(super) fn named_matrix<'a>(
        &'a self,
        rows: &[usize],
        columns: &[usize],
        matrix: &'a Matrix<Series>,
    ) -> NamedMatrix<'a> {
        NamedMatrix {
            rows: self.net.some_transitions(rows),
            columns: self.net.some_transitions(columns),
            matrix,
        }
    }

    /// A matrix of the transfer's shape.
    pub(super) fn forward<'a>(&'a self, matrix: &'a Matrix<Series>) -> NamedMatrix<'a> {
        self.named_matrix(&self.outputs, &self.inputs, matrix)
    }
}

/// The transitions of the flag `--kind`.
pub(super) fn named(net: &Net, kind: &str, names: &[String]) -> Result<Vec<usize>> {
    let (all, mut found) = (net.transition_names(), Vec::new());
    for name in names {
        let fault = match find(&all, name) {
            Some(index) if !found.contains(&index) => {
                found.push(index);
                continue;
            }
            Some(_) => "it is named twice".to_owned(),
            None if kind == "output" && name.contains('.') => {
                "there is no such transition; -o names a file".into()
            }
            None => format!("there is no such transition{}", suggest(name, &all)),
        };
        return Err(Error::Invalid(format!("--{kind} {name}: {fault}")));
    }
    Ok(found)
}

pub(super) fn is_dead(net: &Net, budget: &Budget) -> Result<bool> {
    Ok(matches!(EventGraph::new(net)?.liveness(budget)?, Liveness::Dead(_)))
}
