//! Whether an event graph runs for ever, and how fast.

use super::{Deadlock, EventGraph, FiringCircuit};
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Regime {
    repetition: Option<Vec<Rational>>,
    period: Option<Rational>,
    rates: Vec<Rational>,
    critical: Option<FiringCircuit>,
    /// The rounds after which each transition repeats in an optimal schedule.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(super) copies: Vec<usize>,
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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

/// One component's own pace.
struct Pace {
    /// Its first transition, and the time per round of that one.
    leader: usize,
    round: Rational,
    circuit: FiringCircuit,
}

impl EventGraph<'_> {
    /// Liveness, the exact period and rates, and the circuit that sets them.
    ///
    /// Each strong component is unfolded only along its critical circuits (Bodin, Munier-Kordon and
    /// de Dinechin, "Optimal and fast throughput evaluation of CSDF"). At worst that is the full
    /// expansion, whose size is the sum of the repetition vector. With all weights 1 it is a single
    /// cycle-ratio problem.
    ///
    /// Any event graph is answered. Where the weights do not balance, each unitary component has a
    /// pace of its own, and no transition outruns what feeds it.
    ///
    /// # Errors
    /// None: a spent budget gives [`Throughput::Undecided`], with the bounds so far.
    pub fn throughput(&self, budget: &Budget) -> Result<Throughput> {
        let unbounded = |cause| Ok(Throughput::Undecided(PeriodBounds { cause, period: None }));
        budget.enforce(|| self.find_throughput(budget)).unwrap_or_else(unbounded)
    }

    fn find_throughput(&self, budget: &Budget) -> Result<Throughput> {
        let count = self.net.transitions().len();
        // The time per round of each transition: at first that which its own component allows, and
        // ∞ while no schedule of that is known.
        let mut rounds = vec![Rational::INFINITY; count];
        let (mut copies, mut paces) = (vec![1; count], Vec::new());
        let surveyed = self.survey(true, budget, |part, search, circuit| {
            for (position, &transition) in part.transitions.iter().enumerate() {
                rounds[transition] = &search.period / &search.repetition[position];
                copies[transition] = search.copies[position];
            }
            let leader = part.transitions[0];
            paces.extend(circuit.map(|circuit| Pace {
                leader,
                round: rounds[leader].clone(),
                circuit,
            }));
        });
        let repetition = self.repetition().ok();
        let slowest = |q: &Vec<Rational>| {
            q.iter().zip(&rounds).map(|(q, round)| q * round).max().unwrap_or_default()
        };
        let period = repetition.as_ref().map(slowest);
        let settled = match surveyed {
            Ok(Some(deadlock)) => return Ok(Throughput::Dead(deadlock)),
            Ok(None) => self.slow_down(&self.whole(), &mut rounds, budget).map(drop),
            Err(cause) => Err(cause),
        };
        if let Err(cause) = settled {
            let period = repetition
                .zip(period)
                .and_then(|(q, high)| Interval::new(self.lower_bound(&q, &paces), high));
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
        Ok(Throughput::Live(Regime { repetition, period, rates, critical, copies }))
    }

    /// No schedule beats a finished component, or a transition's own work in an iteration.
    fn lower_bound(&self, repetition: &[Rational], paces: &[Pace]) -> Rational {
        let work = |t: usize| self.work(t) * &repetition[t];
        let finished = paces.iter().map(|pace| &pace.round * &repetition[pace.leader]);
        (0..repetition.len()).map(work).chain(finished).max().unwrap_or_default()
    }
}
