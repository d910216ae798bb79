//! Exact liveness of a weighted event graph.
//!
//! The polynomial sufficient condition of Marchetti and Munier-Kordon, "A Sufficient Condition for
//! the Liveness of Weighted Event Graphs", comes first. A component that fails it is unfolded or
//! fired for one iteration, at a cost that can grow with its repetition vector.

use crate::event_graph::period::k_periodic::Unfolding;
use crate::event_graph::period::portfolio::Goal;
use crate::event_graph::{Deadlock, EventGraph, Wait};
use crate::{Budget, Error, Result};

/// The answer of [`EventGraph::liveness`].
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(0);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// assert!(matches!(graph.liveness(&budget)?, Liveness::Dead(_)));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Liveness {
    /// Every transition can fire for ever.
    Live(LiveBy),
    /// Some transition fires only finitely often.
    Dead(Deadlock),
}

/// What proved a graph live.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// assert_eq!(graph.liveness(&budget)?, Liveness::Live(LiveBy::SufficientCondition));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum LiveBy {
    /// Each strong component meets the [sufficient condition](EventGraph::blocking_circuit).
    SufficientCondition,
    /// The condition fails, but holds once some transitions are unfolded.
    Unfolding,
    /// Some circuit has a gain above 1, and firing reached a marking that covers the initial one.
    Covering,
    /// The condition fails, but a whole iteration could be fired.
    Iteration,
}

impl EventGraph<'_> {
    /// Decides liveness exactly, for any event graph.
    ///
    /// The polynomial sufficient condition comes first. A circuit that fails it is unfolded until it
    /// passes or deadlocks, or else an iteration is fired, which may take time in proportion to its repetition vector.
    ///
    /// ```
    /// use dioid::event_graph::{EventGraph, LiveBy, Liveness};
    /// use dioid::net::{Net, PlaceSpec};
    /// let net = Net::builder()
    ///     .place(PlaceSpec::new("p").from_weighted("a", [2]).to_weighted("b", [3]).capacity(4))?
    ///     .build()?;
    /// let answer = EventGraph::new(&net)?.liveness(&Default::default())?;
    /// assert_eq!(answer, Liveness::Live(LiveBy::SufficientCondition));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn liveness(&self, budget: &Budget) -> Result<Liveness> {
        budget.run(|| {
            let (mut was_unfolded, mut was_run, mut balanced) = (false, false, 0);
            let deadlock = self.solve_components(Goal::Liveness, budget, |part, search, _| {
                was_unfolded |= search.refinement.rounds > 1;
                was_run |= search.was_run;
                balanced += part.channels.len();
            })?;
            let on_circuits = || {
                self.components(&self.whole()).iter().map(|part| part.channels.len()).sum::<usize>()
            };
            Ok(match deadlock {
                Some(deadlock) => Liveness::Dead(deadlock),
                None if balanced < on_circuits() => Liveness::Live(LiveBy::Covering),
                None if was_run => Liveness::Live(LiveBy::Iteration),
                None => Liveness::Live(if was_unfolded {
                    LiveBy::Unfolding
                } else {
                    LiveBy::SufficientCondition
                }),
            })
        })
    }

    /// A circuit that fails the sufficient condition for liveness, or `None` if that holds.
    ///
    /// In the [normalized](Self::normalization) graph, each circuit must hold more tokens than the
    /// sum of consume − gcd over its places: Marchetti and Munier-Kordon, "A Sufficient Condition for
    /// the Liveness of Weighted Event Graphs", Theorem 5.1. That is also when a
    /// [periodic schedule](Self::periodic_schedule) exists, which is how it extends to phases.
    ///
    /// # Errors
    /// If the graph is not consistent. Also if the budget runs out.
    pub fn blocking_circuit(&self, budget: &Budget) -> Result<Option<Vec<Wait>>> {
        budget.run(|| {
            let repetition = self.checked_repetition()?.map_err(Error::from)?;
            let unfolding = Unfolding::new(
                self,
                &self.whole(),
                &repetition,
                &vec![1; repetition.len()],
                budget,
            )?;
            Ok(unfolding.blocked(|_| true, budget)?.map(|limit| {
                let mut waits: Vec<Wait> = limit
                    .cycle
                    .iter()
                    .filter_map(|&arc| Some(self.channels[unfolding.origin(arc)?].wait))
                    .collect();
                waits.dedup();
                waits
            }))
        })
    }
}
