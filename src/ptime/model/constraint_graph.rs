//! A system of difference constraints x(v) ≥ x(u) + w, as a graph with an arc u → v of weight w.
//!
//! It has a solution unless a circuit is positive, which one maximum cycle mean search decides. The
//! least solution above given values is then given by longest paths.

use crate::cycles::{Classes, Digraph, Johnson, Objective, Query};
use crate::{Budget, Rational, Result};

pub(in crate::ptime) struct ConstraintGraph {
    pub(in crate::ptime) graph: Digraph<Rational>,
    pub(in crate::ptime) classes: Classes,
}

impl ConstraintGraph {
    /// With the greatest circuit mean of each component, from `floor` up.
    pub(in crate::ptime) fn new(
        graph: Digraph<Rational>,
        floor: Option<Rational>,
        budget: &Budget,
    ) -> Result<Self> {
        let classes = Classes::of(&graph, &Query::mean(Objective::Max).with_budget(budget), floor)?;
        Ok(Self { graph, classes })
    }

    /// The arcs of a circuit of the greatest mean, if that is positive.
    pub(in crate::ptime) fn positive_circuit(&self) -> Option<&[usize]> {
        let critical = self
            .classes
            .outcomes
            .iter()
            .map(|(_, outcome)| outcome)
            .max_by_key(|outcome| &outcome.value)?;
        critical.value.is_positive().then_some(&critical.cycle[..])
    }

    /// The least solution that is at least 0 at these nodes. There is no positive circuit.
    pub(in crate::ptime) fn least_above(
        &self,
        nodes: impl IntoIterator<Item = usize>,
    ) -> Vec<Rational> {
        let mut values = vec![Rational::NEG_INFINITY; self.graph.node_count()];
        nodes.into_iter().for_each(|node| values[node] = Rational::ZERO);
        self.longest_paths(&mut values);
        values
    }

    /// Raises `values` to the least solution above them.
    pub(in crate::ptime) fn longest_paths(&self, values: &mut [Rational]) {
        self.classes.longest_paths(values, |arc| self.graph.arc(arc).weight.clone(), |_| false);
    }

    /// The reduced weights, for repeated longest-path searches. There is no positive circuit.
    pub(in crate::ptime) fn into_slacks(mut self) -> Johnson {
        self.classes.extend_potentials(|arc| self.graph.arc(arc).weight.clone());
        Johnson::new(&self.graph, self.classes.potentials)
    }
}
