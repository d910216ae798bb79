//! The expansion of a weighted event graph into one with weights of 1, with a transition for each
//! firing of an iteration. In dataflow terms it is the equivalent homogeneous graph.
//!
//! Marchetti and Munier-Kordon, "Cyclic Scheduling Problems for the Synthesis of Digital Signal
//! Processing".

use crate::event_graph::EventGraph;
use crate::event_graph::period::k_periodic::Unfolding;
use crate::net::{FreshNames, Net, PlaceSpec, TransitionSpec};
use crate::{Budget, Error, Exhausted, Rational, Result};

impl EventGraph<'_> {
    /// The minimum expansion: an event graph with weights of 1 and the same firing dates.
    ///
    /// Transition `t#i` makes the i-th firing of t in each iteration, counted from 1; those of t
    /// come together and in the order of the transitions. All time is in the places' holds. Where a
    /// later firing may end before an earlier one, relay transitions keep the tokens in order.
    ///
    /// # Errors
    /// If the graph is not consistent, or if the expansion exceeds the budget's size.
    pub fn expansion(&self, budget: &Budget) -> Result<Net> {
        budget.run(|| {
            if !self.supplies.is_empty() {
                return Err(Error::Unsupported("a place that runs out has no expansion".into()));
            }
            let repetition = self.checked_repetition()??;
            let copies: Vec<usize> = repetition
                .iter()
                .map(Rational::to_integer)
                .collect::<Option<_>>()
                .ok_or(Exhausted::Size)?;
            let unfolding = Unfolding::new(self, &self.whole(), &repetition, &copies, budget)?;
            let mut fresh = FreshNames::avoiding(self.net);
            let name = |node: usize| match unfolding.owner(node) {
                Some(t) => {
                    format!(
                        "{}#{}",
                        self.net.transitions()[t].name(),
                        node - unfolding.offsets[t] + 1
                    )
                }
                None => format!("relay#{node}"),
            };
            let names: Vec<String> =
                (0..unfolding.graph.node_count()).map(|node| fresh.take(name(node))).collect();

            let mut builder = Net::builder();
            for name in &names {
                builder.transition(TransitionSpec::new(name))?;
            }
            for (index, arc) in unfolding.graph.arcs().enumerate() {
                let place =
                    unfolding.origin(index).and_then(|channel| self.channels[channel].wait.place());
                let name = format!(
                    "{}#{index}",
                    place.map_or("turn", |place| self.net.places()[place].name())
                );
                let tokens = arc.transit.to_integer().ok_or(Exhausted::Size)?;
                builder.place(
                    PlaceSpec::new(name)
                        .from(&names[arc.from])
                        .to(&names[arc.to])
                        .hold(arc.weight.clone())
                        .tokens(tokens),
                )?;
            }
            builder.build()
        })
    }
}
