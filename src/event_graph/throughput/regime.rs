//! The throughput of any event graph: its liveness, period and rates.
//!
//! Each unitary component is solved alone. The rates are then the greatest solution of r(to) ≤
//! r(from)·produce/consume, in rounds per time, that keeps each component within its own rate.

use crate::event_graph::period::portfolio::Goal;
use crate::event_graph::{Deadlock, EventGraph, FiringCircuit, Snapshot};
use crate::{Budget, Exhausted, Interval, Rational, Result};

/// The answer of [`EventGraph::throughput`].
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// assert_eq!(graph.throughput(&budget)?.period(), Some(&Rational::from(3)));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Throughput {
    /// Every transition fires for ever.
    Live(Regime),
    /// Some transition fires only finitely often.
    Dead(Deadlock),
    /// The budget ran out.
    Undecided(PeriodBounds),
}

/// The long-run behaviour of a live graph in which everything fires as early as it can.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// let Throughput::Live(regime) = graph.throughput(&budget)? else { panic!() };
/// assert_eq!(regime.rates()[0], Rational::new(1, 3));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Regime {
    repetition: Option<Vec<Rational>>,
    period: Option<Rational>,
    rates: Vec<Rational>,
    critical: Option<FiringCircuit>,
    snapshots: Vec<Snapshot>,
    /// The rounds after which each transition repeats in an optimal schedule.
    pub(in crate::event_graph) copies: Vec<usize>,
}

impl Throughput {
    /// Whether the graph is known to be live.
    pub fn is_live(&self) -> bool {
        match self {
            Self::Live(_) => true,
            Self::Dead(_) => false,
            Self::Undecided(bounds) => {
                bounds.period().is_some_and(|range| range.high().is_finite())
            }
        }
    }

    /// The [period](Regime::period), if one was found.
    pub fn period(&self) -> Option<&Rational> {
        if let Self::Live(regime) = self { regime.period() } else { None }
    }
}

impl Regime {
    /// The [repetition vector](EventGraph::repetition); `None` if the graph is not consistent.
    pub fn repetition(&self) -> Option<&[Rational]> {
        self.repetition.as_deref()
    }

    /// The time per iteration of the slowest part, 0 if nothing limits it, and `None` if the graph
    /// is not consistent. An iteration is the rounds of the repetition vector.
    pub fn period(&self) -> Option<&Rational> {
        self.period.as_ref()
    }

    /// Each transition's firings per time, a phase being a firing; ∞ if nothing limits it. What
    /// lies upstream of the slowest part runs faster, and its tokens pile up.
    pub fn rates(&self) -> &[Rational] {
        &self.rates
    }

    /// The circuit that sets the period, unless that is 0. Without a period, the circuit that
    /// limits the slowest transition.
    pub fn critical_circuit(&self) -> Option<&FiringCircuit> {
        self.critical.as_ref()
    }

    /// The evidence that the period is reached, for each strong component that was solved by running
    /// it. For the others, and for any graph that is small enough, see
    /// [`optimal_schedule`](EventGraph::optimal_schedule).
    ///
    /// ```
    /// # use dioid::{Budget, net::*, event_graph::*};
    /// let belt = PlaceSpec::new("belt").from_weighted("a", [997]).to_weighted("b", [1009]).hold(3);
    /// let net = Net::builder().place(belt.capacity(5000))?.build()?;
    /// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
    /// let Throughput::Live(regime) = graph.throughput(&budget)? else { panic!() };
    /// assert_eq!(Some(regime.snapshots()[0].period()), regime.period());
    /// regime.snapshots()[0].verify(&graph, &budget)?;
    /// # Ok::<(), dioid::Error>(())
    /// ```
    pub fn snapshots(&self) -> &[Snapshot] {
        &self.snapshots
    }
}

/// What is known when the budget runs out.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, event_graph::*};
/// let belt = PlaceSpec::new("belt").from("a").to("b").hold(6);
/// let pallets = PlaceSpec::new("pallets").from("b").to("a").tokens(2);
/// let net = Net::builder().place(belt)?.place(pallets)?.build()?;
/// let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
/// if let Throughput::Undecided(bounds) = graph.throughput(&budget.with_size_limit(1))? {
///     println!("{}; the period lies in {:?}", bounds.cause(), bounds.period());
/// }
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PeriodBounds {
    cause: Exhausted,
    period: Option<Interval>,
}

impl PeriodBounds {
    /// The limit that was reached.
    pub fn cause(&self) -> Exhausted {
        self.cause
    }

    /// Where the period lies, if the graph is consistent. A finite upper end is the period of a
    /// schedule that was found, so the graph is then live.
    pub fn period(&self) -> Option<&Interval> {
        self.period.as_ref()
    }
}

/// The rate of one component by itself, and its critical circuit.
struct Pace {
    /// Its first transition, and the time per round of that one.
    leader: usize,
    round: Rational,
    circuit: FiringCircuit,
}

impl EventGraph<'_> {
    /// Liveness, the exact period and rates, and the circuit that sets them.
    ///
    /// Two methods take turns on each strong component. One unfolds it along its critical circuits
    /// (Bodin, Munier-Kordon and de Dinechin, "Optimal and fast throughput evaluation of CSDF"); with
    /// all weights 1 that is a single cycle-ratio problem. The other runs it for a few iterations, in
    /// memory that follows the tokens and not the firings.
    ///
    /// Any event graph is answered. Where the weights do not balance, each unitary component has a
    /// pace of its own, and no transition outruns what feeds it.
    ///
    /// # Errors
    /// None: a spent budget gives [`Throughput::Undecided`], with the bounds so far.
    pub fn throughput(&self, budget: &Budget) -> Result<Throughput> {
        let unbounded = |cause| Ok(Throughput::Undecided(PeriodBounds { cause, period: None }));
        match budget.run(|| self.find_throughput(budget)) {
            Err(crate::Error::Undecided(cause)) => unbounded(cause),
            other => other,
        }
    }

    fn find_throughput(&self, budget: &Budget) -> Result<Throughput> {
        let count = self.net.transitions().len();
        // The time per round of each transition: at first that which its own component allows, and
        // ∞ while no schedule of that is known.
        let mut rounds = vec![Rational::INFINITY; count];
        let (mut copies, mut paces, mut snapshots) = (vec![1; count], Vec::new(), Vec::new());
        let mut least_rounds = vec![Rational::ZERO; count];
        let solved = self.solve_components(Goal::Period, budget, |part, search, circuit| {
            for (position, &transition) in part.transitions.iter().enumerate() {
                let repetition = &search.refinement.repetition[position];
                [least_rounds[transition], rounds[transition]] =
                    search.bounds.each_ref().map(|bound| bound / repetition);
                copies[transition] = repetition
                    .to_integer()
                    .filter(|_| search.was_run)
                    .unwrap_or(search.refinement.copies[position]);
            }
            snapshots.extend(search.snapshot.take());
            let leader = part.transitions[0];
            paces.extend(circuit.map(|circuit| Pace {
                leader,
                round: rounds[leader].clone(),
                circuit,
            }));
        });
        let repetition = self.checked_repetition()?.ok();
        let slowest = |rounds: &[Rational]| {
            repetition
                .as_ref()?
                .iter()
                .zip(rounds)
                .map(|(q, round)| q * round)
                .max()
                .or(Some(Rational::ZERO))
        };
        let period = slowest(&rounds);
        let settled = match solved {
            Ok(Some(deadlock)) => return Ok(Throughput::Dead(deadlock)),
            Ok(None) => self.propagate_round_times(&self.whole(), &mut rounds, budget).map(drop),
            Err(cause) => Err(cause),
        };
        if let Err(cause) = settled {
            let period =
                slowest(&least_rounds).zip(period).and_then(|(low, high)| Interval::new(low, high));
            return Ok(Throughput::Undecided(PeriodBounds { cause, period }));
        }

        let weight = |pace: &Pace| {
            repetition.as_ref().map_or(pace.round.clone(), |q| &pace.round * &q[pace.leader])
        };
        paces.retain(|pace| pace.round == rounds[pace.leader]);
        let critical = paces.into_iter().rev().max_by_key(weight).map(|pace| pace.circuit);
        let rates = rounds
            .iter()
            .enumerate()
            .map(|(t, round)| round.recip() * Rational::from(self.phases(t)))
            .collect();
        snapshots.retain(|_| repetition.is_some());
        Ok(Throughput::Live(Regime { repetition, period, rates, critical, snapshots, copies }))
    }
}
