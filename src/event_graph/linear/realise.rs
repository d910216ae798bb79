//! Realisation: a causal series p ⊕ q r* as a timed event graph, and a feedback as a closed loop.
//!
//! Each monomial γⁿδᵗ becomes a place with n tokens and the hold t, and r* a transition with a
//! self-loop.

use crate::event_graph::EventGraph;
use crate::net::{FreshNames, Net, NetBuilder, PlaceSpec, TransitionSpec};
use crate::series::{Series, Term};
use crate::{Error, Matrix, Rational, Result};

impl Series {
    /// An event graph with this transfer from its transition `u` to its transition `y`. It has a place
    /// for each term, and a transition that repeats the pattern.
    ///
    /// ```
    /// use dioid::{Budget, event_graph::EventGraph, series::Series};
    /// let series: Series = "d + g^2 d^7 (g d^5)*".parse()?;
    /// let net = series.to_net()?;
    /// assert_eq!(EventGraph::new(&net)?.transfer(&[0], &[1], &Budget::default())?[(0, 0)], series);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not [causal](Self::is_causal), or an exponent is too large for a count of tokens.
    pub fn to_net(&self) -> Result<Net> {
        let mut builder = Net::builder();
        builder.transition(TransitionSpec::new("u"))?.transition(TransitionSpec::new("y"))?;
        let mut wiring = Wiring {
            builder,
            names: FreshNames::avoiding_all(["u", "y"].map(String::from).into()),
        };
        wiring.connect("u", "y", self)?;
        wiring.builder.build()
    }
}

impl EventGraph<'_> {
    /// The net in which `inputs` also wait for `outputs`, through a `gain` with a row for each input and
    /// a column for each output. The new places follow the old ones.
    ///
    /// ```
    /// # use dioid::{Budget, net::*, event_graph::*, series::*};
    /// # let net = "d^12 (g d^5)*".parse::<Series>()?.to_net()?;
    /// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
    /// let (inputs, outputs) = (graph.inputs(), graph.outputs());
    /// let plant = graph.transfer(&inputs, &outputs, &budget)?;
    /// let feedback = Feedback::of_outputs(&plant, &plant, &budget)?.unwrap();
    /// let closed = graph.closed_loop(&inputs, &outputs, feedback.gain())?;
    /// assert_eq!(EventGraph::new(&closed)?.transfer(&inputs, &outputs, &budget)?, plant);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes do not fit or a transition does not exist, and as for [`Series::to_net`].
    pub fn closed_loop(
        &self,
        inputs: &[usize],
        outputs: &[usize],
        gain: &Matrix<Series>,
    ) -> Result<Net> {
        let shape = (inputs.len(), outputs.len());
        crate::matrix::require(
            gain.shape() == shape,
            "a gain and its transitions",
            gain.shape(),
            shape,
        )?;
        self.require_transitions(inputs.iter().chain(outputs))?;
        let mut wiring =
            Wiring { builder: self.net.to_builder(), names: FreshNames::avoiding(self.net) };
        let name = |transition: usize| self.net.transitions()[transition].name();
        for (row, &input) in inputs.iter().enumerate() {
            for (column, &output) in outputs.iter().enumerate() {
                wiring.connect(name(output), name(input), &gain[(row, column)])?;
            }
        }
        wiring.builder.build()
    }
}

struct Wiring {
    builder: NetBuilder,
    names: FreshNames,
}

impl Wiring {
    fn connect(&mut self, from: &str, to: &str, series: &Series) -> Result<()> {
        if !series.is_causal() {
            return Err(Error::Unsupported(format!(
                "the series from `{from}` to `{to}` has a negative exponent, which no net can realise"
            )));
        }
        let stem = format!("{from}_to_{to}");
        for (term, number) in series.transient().iter().zip(1..) {
            let name = format!("{stem}.early{number}");
            if term.time.is_finite() {
                self.place(name, [from, to], term)?;
            } else {
                // A loop without a token never fires.
                let never = self.looped(
                    format!("{stem}.never"),
                    from,
                    &Term::new(Rational::ZERO, Rational::ONE),
                )?;
                self.place(name, [&never, to], &Term::new(term.events.clone(), Rational::ZERO))?;
            }
        }
        let Some(period) = series.period() else { return Ok(()) };
        let pacer = self.looped(stem.clone(), from, period)?;
        let mut terms = series.pattern().iter().zip(1..);
        terms.try_for_each(|(term, number)| {
            self.place(format!("{stem}.out{number}"), [&pacer, to], term)
        })
    }

    /// A new transition that follows `from`, and waits for itself through `period`.
    fn looped(&mut self, name: String, from: &str, period: &Term) -> Result<String> {
        let name = self.names.take(name);
        self.builder.transition(TransitionSpec::new(&name))?;
        self.place(
            format!("{name}.in"),
            [from, &name],
            &Term::new(Rational::ZERO, Rational::ZERO),
        )?;
        self.place(format!("{name}.pace"), [&name, &name], period)?;
        Ok(name)
    }

    fn place(&mut self, name: String, [from, to]: [&str; 2], term: &Term) -> Result<()> {
        let too_many = || Error::Unsupported(format!("a place cannot hold {} tokens", term.events));
        let tokens = term.events.to_integer().ok_or_else(too_many)?;
        let place = PlaceSpec::new(self.names.take(name)).from(from).to(to);
        self.builder.place(place.tokens(tokens).hold(term.time.clone())).map(drop)
    }
}
