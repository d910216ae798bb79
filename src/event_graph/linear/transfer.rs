//! The transfer matrix H = C A* B of a timed event graph, and the bounds of its places.
//!
//! A place with n tokens and the delay t is an arc γⁿδᵗ of a `Network`, which sums the paths.
//! Baccelli, Cohen, Olsder and Quadrat, "Synchronization and Linearity", chapter 5.

use crate::cycles::Components;
use crate::event_graph::EventGraph;
use crate::net::Connection;
use crate::series::{Network, Series};
use crate::{Budget, Error, Matrix, Rational, Result};

impl EventGraph<'_> {
    /// The transitions without input places.
    pub fn inputs(&self) -> Vec<usize> {
        without_places(self.net.inputs())
    }

    /// The transitions without output places.
    pub fn outputs(&self) -> Vec<usize> {
        without_places(self.net.outputs())
    }

    /// The transfer matrix H, with a row for each of `outputs` and a column for each of `inputs`. If the
    /// inputs may start at the dates u, the outputs end at H u. Any transitions may be named.
    ///
    /// Initial tokens count as ready from the outset. Behind a circuit without tokens, dates are ∞. An
    /// entry costs a few searches for the steepest circuit and for paths, whatever the size of the numbers.
    ///
    /// ```
    /// # use dioid::{Budget, net::*, event_graph::*};
    /// let net = Net::builder()
    ///     .transition(TransitionSpec::new("press").duration(5))?
    ///     .place(PlaceSpec::new("queue").from("order").to("press").hold(3))?
    ///     .place(PlaceSpec::new("belt").from("press").to("ship").hold(4))?
    ///     .build()?;
    /// let graph = EventGraph::new(&net)?;
    /// let plant = graph.transfer(&graph.inputs(), &graph.outputs(), &Budget::default())?;
    /// assert_eq!(plant[(0, 0)].to_string(), "d^12 (g d^5)*");
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// On weights, phases, upper ends of windows and places that run out, with the name of one. Also if
    /// a transition does not exist, or the budget runs out.
    pub fn transfer(
        &self,
        inputs: &[usize],
        outputs: &[usize],
        budget: &Budget,
    ) -> Result<Matrix<Series>> {
        self.require_transitions(inputs.iter().chain(outputs))?;
        let mut network = self.network()?;
        network.block_dead_circuits();
        let end_of = |&output: &usize| {
            let end = network.add_node();
            network.add_arc(output, end, Rational::ZERO, self.duration(output, 0).clone());
            end
        };
        let ends: Vec<usize> = outputs.iter().map(end_of).collect();
        network.transfer(inputs, &ends, budget)
    }

    /// The most tokens that each place can hold, whatever the times: the fewest on a circuit through
    /// it. `None` for a place on no circuit, which can fill without end. It takes a path search for each
    /// transition.
    ///
    /// # Errors
    /// As for [`transfer`](Self::transfer).
    pub fn token_bounds(&self, budget: &Budget) -> Result<Vec<Option<Rational>>> {
        let (network, places) = (self.network()?, self.net.places());
        let leaving = network.adjacency();
        let (components, mut bounds) = (Components::of(&leaving), vec![None; places.len()]);
        budget.run(|| {
            for (consumer, inputs) in self.net.inputs().into_iter().enumerate() {
                let producer = |place: usize| places[place].producers()[0].transition();
                let mut on_circuits = inputs
                    .iter()
                    .map(|&(place, _)| place)
                    .filter(|&place| components.same(producer(place), consumer))
                    .peekable();
                if on_circuits.peek().is_some() {
                    budget.check_time()?;
                    let distances = network.distances(&leaving, consumer)?;
                    for place in on_circuits {
                        bounds[place] = Some(
                            &distances[producer(place)] + Rational::from(places[place].tokens()),
                        );
                    }
                }
            }
            Ok(())
        })?;
        Ok(bounds)
    }

    /// Whether it has a transfer matrix without any transition being named.
    #[cfg(feature = "report")]
    pub(crate) fn is_plant(&self) -> bool {
        self.require_series().is_ok() && !self.inputs().is_empty() && !self.outputs().is_empty()
    }

    pub(super) fn require_transitions<'i>(
        &self,
        mut indices: impl Iterator<Item = &'i usize>,
    ) -> Result<()> {
        match indices.find(|&&index| index >= self.net.transitions().len()) {
            Some(index) => Err(Error::Invalid(format!("there is no transition {index}"))),
            None => Ok(()),
        }
    }

    /// The graph of monomials, with a node for the starts of each transition.
    fn network(&self) -> Result<Network> {
        self.require_series()?;
        let mut network = Network::new(self.net.transitions().len());
        for (index, transition) in self.net.transitions().iter().enumerate() {
            if !transition.is_reentrant() && transition.duration(0).is_positive() {
                network.add_arc(index, index, Rational::ONE, transition.duration(0).clone());
            }
        }
        for channel in &self.channels {
            let time = self.duration(channel.from, 0) + &channel.hold;
            network.add_arc(channel.from, channel.to, channel.tokens.into(), time);
        }
        Ok(network)
    }

    fn require_series(&self) -> Result<()> {
        self.require_one_phase("a transfer matrix")?;
        let is_weighted = |arc: &Connection| arc.weights() != [1];
        for place in self.net.places() {
            let fault = if place.connections().any(is_weighted) {
                "has a weight other than 1"
            } else if place.window().high().is_finite() {
                "has an upper bound on its time"
            } else if place.producers().is_empty() && !place.consumers().is_empty() {
                "has no producer, so it runs out"
            } else if place.consumers().is_empty()
                && !place.producers().is_empty()
                && place.capacity().is_some()
            {
                "has a capacity and no consumer, so it fills up"
            } else {
                continue;
            };
            let name = place.name();
            return Err(Error::Unsupported(format!(
                "the place `{name}` {fault}, which no series describes"
            )));
        }
        Ok(())
    }
}

fn without_places(places: Vec<Vec<(usize, &[u64])>>) -> Vec<usize> {
    (0..places.len()).filter(|&transition| places[transition].is_empty()).collect()
}
