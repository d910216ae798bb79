//! The types of what release d4c6760 made public. This compiles as long as they are kept.
//!
//! Generic items are held to one choice of their parameters. Lines are added, and never changed.

#![allow(dead_code, clippy::type_complexity, reason = "the compiler is the test")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::time::Duration;

use dioid::*;
use nalgebra::DMatrix;
use ndarray::{Array2, ArrayView2, ArrayViewMut2};

type S = MaxPlus<f64>;

macro_rules! has {
    ($Type:ty: $($Trait:ident),*) => {{
        fn has<T: Sized $(+ $Trait)*>() {}
        has::<$Type>();
    }};
}

fn of_cycles() {
    use dioid::cycles::*;
    let _: fn(usize) -> Digraph<i64> = Digraph::new;
    let _: fn(&mut Digraph<i64>, usize, usize, i64) -> usize = Digraph::add_arc;
    let _: fn(&mut Digraph<i64>, usize, usize, i64, i64) -> usize = Digraph::add_arc_with_transit;
    let _: fn(&mut Digraph<i64>, usize, usize, i64, i64) -> Result<usize> = Digraph::try_add_arc;
    let _: fn(&mut Digraph<i64>) -> usize = Digraph::add_node;
    let _: fn(&Digraph<i64>) -> usize = Digraph::node_count;
    let _: fn(&Digraph<i64>) -> usize = Digraph::arc_count;
    let _: fn(&Digraph<i64>, usize) -> Edge<'_, i64> = Digraph::arc;
    _ = |a: &Digraph<i64>| _ = Digraph::arcs(a);
    let _: fn(&Digraph<i64>) -> Option<CriticalCycle> = Digraph::max_cycle_mean;
    let _: fn(&Digraph<i64>) -> Option<CriticalCycle> = Digraph::min_cycle_mean;
    let _: fn(&Digraph<i64>) -> Option<CriticalCycle> = Digraph::max_cycle_ratio;
    let _: fn(&Digraph<i64>) -> Option<CriticalCycle> = Digraph::min_cycle_ratio;
    let _: fn(&Digraph<i64>, &Query) -> Result<Option<CriticalCycle>> = Digraph::critical_cycle;
    has!(Digraph<i64>: Clone, Debug, Send, Sync);
    let _: fn(Edge<'static, i64>) -> usize = |x| x.from;
    let _: fn(Edge<'static, i64>) -> usize = |x| x.to;
    let _: fn(Edge<'static, i64>) -> &'static i64 = |x| x.weight;
    let _: fn(Edge<'static, i64>) -> &'static i64 = |x| x.transit;
    has!(Edge<'static, i64>: Debug, Send, Sync);
    let _: fn(&CriticalCycle) -> &Rational = CriticalCycle::value;
    let _: fn(&CriticalCycle) -> &[usize] = CriticalCycle::arcs;
    let _: fn(&CriticalCycle) -> &[Rational] = CriticalCycle::potentials;
    let _: fn(&CriticalCycle, &Digraph<i64>) -> Result<()> = CriticalCycle::verify;
    has!(CriticalCycle: Clone, Debug, Send, Sync);
    _ = |x: Algorithm| matches!(x, Algorithm::Howard | Algorithm::Karp);
    has!(Algorithm: Clone, Copy, Debug, Default, Eq, Send, Sync);
    _ = |(Objective::Max | Objective::Min): Objective| ();
    has!(Objective: Clone, Copy, Debug, Eq, Send, Sync);
    let _: fn(Objective) -> Query = Query::ratio;
    let _: fn(Objective) -> Query = Query::mean;
    let _: fn(Query, Algorithm) -> Query = Query::with_algorithm;
    let _: fn(Query, &Budget) -> Query = Query::with_budget;
    has!(Query: Clone, Debug, Send, Sync);
}

#[allow(clippy::extra_unused_lifetimes, reason = "the types below use it")]
fn of_event_graph<'a>() {
    use dioid::event_graph::*;
    let _: fn(&Buffers) -> &[u64] = Buffers::capacities;
    let _: fn(&Buffers) -> &[u64] = Buffers::tokens;
    let _: fn(&Buffers) -> &net::Net = Buffers::net;
    has!(Buffers: Clone, Debug, Eq, Send, Sync);
    let _: fn(&FiringCircuit) -> &[Step] = FiringCircuit::steps;
    let _: fn(&FiringCircuit) -> Rational = FiringCircuit::time;
    let _: fn(&FiringCircuit) -> u128 = FiringCircuit::advance;
    let _: fn(&FiringCircuit) -> Vec<usize> = FiringCircuit::places;
    let _: fn(&FiringCircuit) -> Vec<usize> = FiringCircuit::transitions;
    let _: fn(&FiringCircuit, &EventGraph<'_>) -> Result<()> = FiringCircuit::verify;
    has!(FiringCircuit: Clone, Debug, Eq, Send, Sync);
    let _: fn(Step) -> usize = |x| x.transition;
    let _: fn(Step) -> u128 = |x| x.firing;
    let _: fn(Step) -> Wait = |x| x.wait;
    let _: fn(Step) -> Rational = |x| x.time;
    has!(Step: Clone, Debug, Eq, Send, Sync);
    _ = |x: Wait| matches!(x, Wait::Tokens { .. } | Wait::Room { .. } | Wait::Turn);
    let _: fn(Wait) -> Option<usize> = Wait::place;
    has!(Wait: Clone, Copy, Debug, Eq, Hash, Send, Sync);
    _ = |x: Deadlock| {
        matches!(
            x,
            Deadlock::Starved { .. } | Deadlock::Doomed { .. } | Deadlock::FiniteSupply { .. }
        )
    };
    let _: fn(&Deadlock) -> Vec<usize> = Deadlock::places;
    let _: fn(&Deadlock) -> Vec<usize> = Deadlock::transitions;
    let _: fn(&Deadlock, &EventGraph<'_>) -> Result<()> = Deadlock::verify;
    has!(Deadlock: Clone, Debug, Eq, Send, Sync);
    let _: fn(Shortage) -> Wait = |x| x.wait;
    let _: fn(Shortage) -> usize = |x| x.transition;
    let _: fn(Shortage) -> u128 = |x| x.firings;
    let _: fn(Shortage) -> u64 = |x| x.has;
    let _: fn(Shortage) -> u64 = |x| x.needs;
    has!(Shortage: Clone, Debug, Eq, Send, Sync);
    let _: fn(&EventGraph<'a>) -> Result<Option<Buffers>> = EventGraph::least_buffers;
    let _: fn(&EventGraph<'a>, usize, &Budget) -> Result<Vec<Vec<Rational>>> =
        EventGraph::earliest_dates;
    let _: fn(&EventGraph<'a>, &Budget) -> Result<net::Net> = EventGraph::expansion;
    let _: fn(&EventGraph<'a>, &Budget) -> Result<Result<Vec<Vec<usize>>, Deadlock>> =
        EventGraph::unitary_components;
    let _: fn(&'static net::Net) -> Result<EventGraph<'static>> = EventGraph::new;
    let _: fn(&EventGraph<'a>) -> &'a net::Net = EventGraph::net;
    let _: fn(
        &EventGraph<'a>,
        &[usize],
        &[usize],
        &Budget,
    ) -> Result<system::LinearSystem<MaxPlus<Rational>>> = EventGraph::to_linear_system;
    let _: fn(&EventGraph<'a>, &Budget) -> Result<Liveness> = EventGraph::liveness;
    let _: fn(&EventGraph<'a>, &Budget) -> Result<Option<Vec<Wait>>> = EventGraph::blocking_circuit;
    let _: fn(&EventGraph<'a>) -> Result<Vec<Rational>, Imbalance> = EventGraph::repetition;
    let _: fn(&EventGraph<'a>, &Budget) -> Result<Option<Schedule>> = EventGraph::periodic_schedule;
    let _: fn(&EventGraph<'a>, &Regime, &Budget) -> Result<Schedule> = EventGraph::optimal_schedule;
    let _: fn(&EventGraph<'a>, usize) -> Option<Rational> = EventGraph::gain;
    let _: fn(&EventGraph<'a>, usize) -> Option<u64> = EventGraph::useful_tokens;
    _ = |a: &EventGraph<'_>, b: usize| _ = EventGraph::precedences(a, b);
    let _: fn(&EventGraph<'a>) -> Result<Normalization, Imbalance> = EventGraph::normalization;
    let _: fn(&EventGraph<'a>, &Budget) -> Result<Throughput> = EventGraph::throughput;
    has!(EventGraph<'static>: Clone, Debug, Send, Sync);
    _ = |x: LiveBy| matches!(x, LiveBy::SufficientCondition | LiveBy::Unfolding | LiveBy::Covering);
    has!(LiveBy: Clone, Copy, Debug, Eq, Send, Sync);
    _ = |(Liveness::Live { .. } | Liveness::Dead { .. }): Liveness| ();
    has!(Liveness: Clone, Debug, Eq, Send, Sync);
    _ = |a: &Imbalance| _ = Imbalance::places(a);
    let _: fn(&Imbalance) -> &Rational = Imbalance::gain;
    has!(Imbalance: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Schedule) -> &Rational = Schedule::period;
    let _: fn(&Schedule, usize) -> &[Rational] = Schedule::starts;
    let _: fn(&Schedule, usize) -> &Rational = Schedule::repeats_after;
    let _: fn(&Schedule, usize, u64) -> Rational = Schedule::start;
    let _: fn(&Schedule, &EventGraph<'_>, &Budget) -> Result<()> = Schedule::verify;
    has!(Schedule: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Normalization) -> &[Rational] = Normalization::weights;
    let _: fn(&Normalization) -> &[Rational] = Normalization::tokens;
    has!(Normalization: Clone, Debug, Eq, Send, Sync);
    let _: fn(&PeriodBounds) -> Exhausted = PeriodBounds::cause;
    let _: fn(&PeriodBounds) -> Option<&Interval> = PeriodBounds::period;
    has!(PeriodBounds: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Regime) -> Option<&[Rational]> = Regime::repetition;
    let _: fn(&Regime) -> Option<&Rational> = Regime::period;
    let _: fn(&Regime) -> &[Rational] = Regime::rates;
    let _: fn(&Regime) -> Option<&FiringCircuit> = Regime::critical_circuit;
    has!(Regime: Clone, Debug, Eq, Send, Sync);
    _ = |(Throughput::Live { .. } | Throughput::Dead { .. } | Throughput::Undecided { .. }): Throughput| ();
    has!(Throughput: Clone, Debug, Eq, Send, Sync);
}

#[cfg(feature = "formats")]
fn of_format() {
    use dioid::format::*;
    let _: fn(&[&str], &[Vec<Rational>]) -> String = write_dates;
    let _: fn(&ReadError) -> &str = ReadError::message;
    let _: fn(&ReadError) -> Option<usize> = ReadError::line;
    let _: fn(&ReadError) -> Option<usize> = ReadError::column;
    has!(ReadError: Clone, Debug, Display, Eq, Send, Sync);
    _ = |x: Format| {
        matches!(
            x,
            Format::Toml
                | Format::Table
                | Format::Sdf3
                | Format::Pnml
                | Format::Dot
                | Format::Teg
                | Format::Dimacs
                | Format::Matrix
                | Format::MatrixMarket
                | Format::Equations
        )
    };
    let _: fn(&'static str) -> Option<Format> = Format::from_extension;
    let _: fn(Format) -> bool = Format::holds_net;
    has!(Format: Clone, Copy, Debug, Display, Eq, Send, Sync);
    let _: fn(&SparseMatrix<S>) -> String = write_matrix_market;
    let _: fn(&'static str) -> Result<Source, ReadError> = Source::open;
    let _: fn(&str, &'static [u8]) -> Result<Source, ReadError> = Source::from_reader;
    let _: fn(&str, String) -> Source = Source::from_text;
    let _: fn(Source, Format) -> Source = Source::with_format;
    let _: fn(&Source) -> &str = Source::name;
    let _: fn(&Source) -> Format = Source::format;
    let _: fn(&Source) -> &[String] = Source::warnings;
    let _: fn(&mut Source) -> Result<net::Net, ReadError> = Source::read_net;
    let _: fn(&mut Source) -> Result<Matrix<S>, ReadError> = Source::read_matrix;
    let _: fn(&mut Source) -> Result<SparseMatrix<S>, ReadError> = Source::read_sparse_matrix;
    let _: fn(&Source) -> bool = Source::has_bounds;
    let _: fn(&mut Source) -> Result<minmax::Recurrence, ReadError> = Source::read_recurrence;
    let _: fn(&mut Source) -> Result<ptime::IntervalSystem, ReadError> =
        Source::read_interval_system;
    let _: fn(&mut Source, &[&str]) -> Result<Vec<Vec<Rational>>, ReadError> = Source::read_dates;
    let _: fn(&mut Source) -> Result<cycles::Digraph<i64>, ReadError> = Source::read_digraph;
    has!(Source: Clone, Debug, Send, Sync);
    let _: fn(Written) -> String = |x| x.text;
    let _: fn(Written) -> Vec<String> = |x| x.warnings;
    has!(Written: Clone, Debug, Eq, Send, Sync);
    let _: fn(&net::Net, Format) -> Result<Written> = write_net;
}

fn of_minmax() {
    use dioid::minmax::*;
    let _: fn(usize) -> Expr = Expr::variable;
    let _: fn(usize, u32) -> Expr = Expr::delayed;
    let _: fn(Expr, Expr) -> Expr = Expr::max;
    let _: fn(Expr, Expr) -> Expr = Expr::min;
    has!(Expr: Clone, Debug, Eq, Send, Sync);
    let _: fn(usize) -> MinMaxFunction = MinMaxFunction::identity;
    let _: fn(&Matrix<S>) -> Result<MinMaxFunction> = MinMaxFunction::from_matrix;
    let _: fn(&SparseMatrix<S>) -> Result<MinMaxFunction> = MinMaxFunction::from_sparse;
    let _: fn(&SparseMatrix<S>) -> Result<MinMaxFunction> = MinMaxFunction::residual_of;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<MinMaxFunction> = MinMaxFunction::bipartite;
    let _: fn(&MinMaxFunction) -> (usize, usize) = MinMaxFunction::shape;
    let _: fn(&MinMaxFunction, &[Rational]) -> Result<Vec<Rational>> = MinMaxFunction::evaluate;
    let _: fn(&MinMaxFunction, &MinMaxFunction) -> Result<MinMaxFunction> = MinMaxFunction::compose;
    let _: fn(&MinMaxFunction, &MinMaxFunction) -> Result<MinMaxFunction> = MinMaxFunction::max;
    let _: fn(&MinMaxFunction, &MinMaxFunction) -> Result<MinMaxFunction> = MinMaxFunction::min;
    let _: fn(&MinMaxFunction) -> MinMaxFunction = MinMaxFunction::dual;
    let _: fn(&MinMaxFunction, &Budget) -> Result<AffineRegime> = MinMaxFunction::cycle_time;
    let _: fn(&MinMaxFunction, &AffineRegime) -> Result<()> = MinMaxFunction::verify;
    let _: fn(&MinMaxFunction, &AffineRegime) -> Result<MinMaxFunction> =
        MinMaxFunction::min_strategy;
    let _: fn(&MinMaxFunction, &AffineRegime) -> Result<MinMaxFunction> =
        MinMaxFunction::max_strategy;
    let _: fn(&MinMaxFunction, &Budget) -> Result<Option<Vec<Rational>>> =
        MinMaxFunction::subsolution;
    let _: fn(&MinMaxFunction, &Budget) -> Result<Option<Vec<Rational>>> =
        MinMaxFunction::supersolution;
    let _: fn(&MinMaxFunction, &Budget) -> Result<Option<Vec<Rational>>> =
        MinMaxFunction::fixed_point;
    let _: fn(&MinMaxFunction, &Budget) -> Result<Option<(Rational, Vec<Rational>)>> =
        MinMaxFunction::eigenvector;
    let _: fn(&MinMaxFunction, &[Rational], &Budget) -> Result<Vec<Rational>> =
        MinMaxFunction::least_supersolution;
    let _: fn(&MinMaxFunction, &[Rational], &Budget) -> Result<Vec<Rational>> =
        MinMaxFunction::greatest_subsolution;
    has!(MinMaxFunction: Clone, Debug, Send, Sync);
    let _: fn(&Recurrence) -> &[String] = Recurrence::names;
    let _: fn(&Recurrence) -> &[Expr] = Recurrence::equations;
    let _: fn(&Recurrence, &Budget) -> Result<AffineRegime> = Recurrence::cycle_time;
    let _: fn(&Recurrence, &AffineRegime) -> Result<()> = Recurrence::verify;
    let _: fn(&Recurrence, &Budget) -> Result<MinMaxFunction> = Recurrence::to_function;
    has!(Recurrence: Clone, Debug, Send, Sync);
    let _: fn(&AffineRegime) -> &[Rational] = AffineRegime::cycle_time;
    let _: fn(&AffineRegime) -> &[Rational] = AffineRegime::bias;
    let _: fn(&AffineRegime, usize) -> Option<&Lead> = AffineRegime::lead;
    has!(AffineRegime: Clone, Debug, Eq, Send, Sync);
    let _: fn(Lead) -> usize = |x| x.variable;
    let _: fn(Lead) -> u32 = |x| x.delay;
    let _: fn(Lead) -> Rational = |x| x.weight;
    has!(Lead: Clone, Debug, Eq, Send, Sync);
    let _: fn(
        &SparseMatrix<MaxPlus<Rational>>,
        &SparseMatrix<MaxPlus<Rational>>,
        &Vector<MaxPlus<Rational>>,
        &Budget,
    ) -> Result<Vector<MaxPlus<Rational>>> = solve_two_sided;
}

fn of_net() {
    use dioid::net::*;
    let _: fn(&mut NetBuilder, String) -> &mut NetBuilder = NetBuilder::name;
    let _: fn(&mut NetBuilder, bool) -> &mut NetBuilder = NetBuilder::reentrant;
    let _: fn(&mut NetBuilder, TransitionSpec) -> Result<&mut NetBuilder> = NetBuilder::transition;
    let _: fn(&mut NetBuilder, PlaceSpec) -> Result<&mut NetBuilder> = NetBuilder::place;
    let _: fn(&mut NetBuilder) -> Result<Net> = NetBuilder::build;
    has!(NetBuilder: Clone, Debug, Default, Send, Sync);
    let _: fn(&Connection) -> usize = Connection::transition;
    let _: fn(&Connection) -> &[u64] = Connection::weights;
    let _: fn(&Connection, usize) -> u64 = Connection::weight;
    has!(Connection: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Net) -> bool = Net::is_event_graph;
    let _: fn(&Net) -> bool = Net::is_state_machine;
    let _: fn(&Net) -> bool = Net::is_ordinary;
    let _: fn(&Net) -> bool = Net::is_free_choice;
    let _: fn(&Net) -> bool = Net::is_equal_conflict;
    let _: fn(&Net) -> bool = Net::is_strongly_connected;
    let _: fn(&Net) -> bool = Net::is_cyclo_static;
    let _: fn(&Net) -> bool = Net::is_p_time;
    let _: fn(&Net) -> Result<Net> = Net::without_capacities;
    let _: fn() -> NetBuilder = Net::builder;
    let _: fn(&Net) -> Option<&str> = Net::name;
    let _: fn(&Net) -> &[Transition] = Net::transitions;
    let _: fn(&Net) -> &[Place] = Net::places;
    let _: fn(&Net, &str) -> Option<usize> = Net::find_transition;
    let _: fn(&Net, &str) -> Option<usize> = Net::find_place;
    let _: fn(&Net) -> usize = Net::arc_count;
    has!(Net: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Place) -> &str = Place::name;
    let _: fn(&Place) -> &[Connection] = Place::producers;
    let _: fn(&Place) -> &[Connection] = Place::consumers;
    let _: fn(&Place) -> u64 = Place::tokens;
    let _: fn(&Place) -> &Interval = Place::window;
    let _: fn(&Place) -> Option<u64> = Place::capacity;
    let _: fn(&Place) -> &[Rational] = Place::arrivals;
    has!(Place: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Transition) -> &str = Transition::name;
    let _: fn(&Transition) -> usize = Transition::phases;
    let _: fn(&Transition) -> &[Rational] = Transition::durations;
    let _: fn(&Transition, usize) -> &Rational = Transition::duration;
    let _: fn(&Transition) -> bool = Transition::is_reentrant;
    has!(Transition: Clone, Debug, Eq, Send, Sync);
    let _: fn(String) -> PlaceSpec = PlaceSpec::new;
    let _: fn(PlaceSpec, String) -> PlaceSpec = PlaceSpec::from;
    let _: fn(PlaceSpec, String) -> PlaceSpec = PlaceSpec::to;
    let _: fn(PlaceSpec, u64) -> PlaceSpec = PlaceSpec::tokens;
    let _: fn(PlaceSpec, Rational) -> PlaceSpec = PlaceSpec::hold;
    let _: fn(PlaceSpec, Rational, Rational) -> PlaceSpec = PlaceSpec::window;
    let _: fn(PlaceSpec, u64) -> PlaceSpec = PlaceSpec::capacity;
    has!(PlaceSpec: Clone, Debug, Send, Sync);
    let _: fn(String) -> TransitionSpec = TransitionSpec::new;
    let _: fn(TransitionSpec, Rational) -> TransitionSpec = TransitionSpec::duration;
    let _: fn(TransitionSpec, bool) -> TransitionSpec = TransitionSpec::reentrant;
    has!(TransitionSpec: Clone, Debug, Send, Sync);
}

fn of_ptime() {
    use dioid::ptime::*;
    let _: fn(Bound) -> Origin = |x| x.origin;
    let _: fn(Bound) -> Side = |x| x.side;
    let _: fn(Bound) -> Firing = |x| x.firing;
    let _: fn(Bound) -> Option<Firing> = |x| x.reference;
    let _: fn(Bound) -> Rational = |x| x.offset;
    has!(Bound: Clone, Debug, Eq, Send, Sync);
    let _: fn(Firing) -> usize = |x| x.variable;
    let _: fn(Firing) -> i64 = |x| x.number;
    has!(Firing: Clone, Copy, Debug, Eq, Hash, Send, Sync);
    _ = |x: Origin| {
        matches!(
            x,
            Origin::Place { .. }
                | Origin::Room { .. }
                | Origin::Order
                | Origin::Start
                | Origin::Equation
                | Origin::Fixed
        )
    };
    has!(Origin: Clone, Copy, Debug, Eq, Hash, Send, Sync);
    _ = |(Side::Lower | Side::Upper): Side| ();
    has!(Side: Clone, Copy, Debug, Eq, Hash, Send, Sync);
    let _: fn(Violation) -> Bound = |x| x.bound;
    let _: fn(Violation) -> Rational = |x| x.date;
    let _: fn(Violation) -> Rational = |x| x.limit;
    has!(Violation: Clone, Debug, Eq, Send, Sync);
    _ = |(Compatibility::Compatible { .. } | Compatibility::Incompatible { .. }): Compatibility| ();
    let _: fn(&Compatibility) -> Option<&CycleTimes> = Compatibility::cycle_times;
    has!(Compatibility: Clone, Debug, Eq, Send, Sync);
    _ = |a: &CycleTimes| _ = CycleTimes::iter(a);
    _ = |a: &CycleTimes| _ = CycleTimes::failing(a);
    has!(CycleTimes: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Trajectories) -> &Trajectory = Trajectories::trajectory;
    let _: fn(&Trajectories) -> Option<&Trajectory> = Trajectories::earliest;
    let _: fn(&Trajectories) -> Option<&Trajectory> = Trajectories::latest;
    has!(Trajectories: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Conflict) -> &[Bound] = Conflict::bounds;
    let _: fn(&Conflict) -> usize = Conflict::horizon;
    let _: fn(&Conflict) -> Firing = Conflict::firing;
    let _: fn(&Conflict, Side) -> Rational = Conflict::total;
    let _: fn(&Conflict) -> Rational = Conflict::excess;
    let _: fn(&Conflict) -> bool = Conflict::is_deadlock;
    let _: fn(&Conflict) -> bool = Conflict::has_alternatives;
    let _: fn(&Conflict) -> Vec<Run<'_>> = Conflict::runs;
    let _: fn(&Conflict, &IntervalSystem, &Horizon) -> Result<()> = Conflict::verify;
    has!(Conflict: Clone, Debug, Eq, Send, Sync);
    let _: fn(Run<'static>) -> &'static [Bound] = |x| x.first;
    let _: fn(Run<'static>) -> &'static [Bound] = |x| x.last;
    let _: fn(Run<'static>) -> usize = |x| x.passes;
    has!(Run<'static>: Clone, Debug, Send, Sync);
    let _: fn(
        [SparseMatrix<MaxPlus<Rational>>; 3],
        [SparseMatrix<MinPlus<Rational>>; 3],
    ) -> Result<Descriptor> = Descriptor::new;
    let _: fn(&Descriptor) -> &[SparseMatrix<MaxPlus<Rational>>; 3] = Descriptor::lower;
    let _: fn(&Descriptor) -> &[SparseMatrix<MinPlus<Rational>>; 3] = Descriptor::upper;
    let _: fn(&Descriptor) -> &[String] = Descriptor::states;
    let _: fn(&Descriptor) -> &[String] = Descriptor::inputs;
    has!(Descriptor: Clone, Debug, Eq, Send, Sync);
    let _: fn(usize, Start) -> Horizon = Horizon::new;
    let _: fn(Horizon, Firing, Rational) -> Horizon = Horizon::with_date;
    has!(Horizon: Clone, Debug, Eq, Send, Sync);
    _ = |x: Start| matches!(x, Start::Free | Start::Strict);
    has!(Start: Clone, Copy, Debug, Default, Eq, Send, Sync);
    _ = |x: Obstruction| matches!(x, Obstruction::Conflict { .. } | Obstruction::Drift { .. });
    has!(Obstruction: Clone, Debug, Eq, Send, Sync);
    let _: fn(&PeriodLimit) -> &[Bound] = PeriodLimit::bounds;
    let _: fn(&PeriodLimit) -> Side = PeriodLimit::side;
    let _: fn(&PeriodLimit) -> u64 = PeriodLimit::firings;
    let _: fn(&PeriodLimit) -> Rational = PeriodLimit::time;
    let _: fn(&PeriodLimit) -> Rational = PeriodLimit::period;
    has!(PeriodLimit: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Periods) -> Option<&Interval> = Periods::range;
    let _: fn(&Periods) -> Option<&PeriodLimit> = Periods::least;
    let _: fn(&Periods) -> Option<&PeriodLimit> = Periods::greatest;
    let _: fn(&Periods) -> bool = Periods::is_consistent;
    let _: fn(&Periods) -> bool = Periods::is_weakly_consistent;
    let _: fn(&Periods) -> Option<&Obstruction> = Periods::obstruction;
    has!(Periods: Clone, Debug, Eq, Send, Sync);
    let _: fn(&IntervalSystem, &Trajectory, Start) -> Option<Violation> =
        IntervalSystem::first_violation;
    let _: fn(&IntervalSystem, &Trajectory, Start, &Budget) -> Result<Option<Conflict>> =
        IntervalSystem::start_conflict;
    let _: fn(&IntervalSystem, &Horizon, &Budget) -> Result<Compatibility> =
        IntervalSystem::compatibility;
    let _: fn(&IntervalSystem, Side, &Horizon, &Budget) -> Result<minmax::MinMaxFunction> =
        IntervalSystem::horizon_function;
    let _: fn(&Descriptor) -> Result<IntervalSystem> = IntervalSystem::from_descriptor;
    let _: fn(&IntervalSystem, &Budget) -> Result<Descriptor> = IntervalSystem::to_descriptor;
    let _: fn(&IntervalSystem, Start, &Budget) -> Result<Rational> = IntervalSystem::max_horizon;
    let _: fn(&net::Net) -> Result<IntervalSystem> = IntervalSystem::from_net;
    let _: fn(&IntervalSystem, &Budget) -> Result<Periods> = IntervalSystem::periods;
    let _: fn(&IntervalSystem, &Periods, &Budget) -> Result<Timetable> =
        IntervalSystem::endless_timetable;
    let _: fn(&minmax::MinMaxFunction, &minmax::MinMaxFunction) -> Result<IntervalSystem> =
        IntervalSystem::from_functions;
    let _: fn(&IntervalSystem) -> &[String] = IntervalSystem::names;
    let _: fn(&IntervalSystem) -> SystemType = IntervalSystem::system_type;
    let _: fn(&IntervalSystem, &Rational, &Budget) -> Result<Option<Timetable>> =
        IntervalSystem::timetable;
    has!(IntervalSystem: Clone, Debug, Send, Sync);
    _ = |(SystemType::Linear
         | SystemType::UpperChoices
         | SystemType::LowerChoices
         | SystemType::Mixed): SystemType| ();
    has!(SystemType: Clone, Copy, Debug, Eq, Send, Sync);
    let _: fn(&Timetable) -> &[Rational] = Timetable::starts;
    let _: fn(&Timetable) -> &[Rational] = Timetable::periods;
    let _: fn(&Timetable, usize) -> Trajectory = Timetable::trajectory;
    let _: fn(&Timetable, usize) -> Option<Rational> = Timetable::stay;
    let _: fn(&Timetable, usize) -> Option<Interval> = Timetable::stays;
    has!(Timetable: Debug, Send, Sync);
    let _: fn(&Trajectory, usize) -> &[Rational] = Trajectory::dates;
    let _: fn(&Trajectory) -> &[Vec<Rational>] = Trajectory::all_dates;
    let _: fn(&Trajectory, Firing) -> Option<&Rational> = Trajectory::date;
    has!(Trajectory: Clone, Debug, Eq, Send, Sync);
}

#[allow(clippy::extra_unused_lifetimes, reason = "the types below use it")]
fn of_routed<'a>() {
    use dioid::routed::*;
    let _: fn(&Canonical) -> &net::Net = Canonical::net;
    let _: fn(&Canonical) -> &[Role] = Canonical::roles;
    let _: fn(&Canonical) -> &[usize] = Canonical::origins;
    has!(Canonical: Clone, Debug, Eq, Send, Sync);
    _ = |x: Role| {
        matches!(
            x,
            Role::Original
                | Role::Merge { .. }
                | Role::Serial { .. }
                | Role::Branch { .. }
                | Role::Leaf { .. }
                | Role::Conflict { .. }
        )
    };
    has!(Role: Clone, Copy, Debug, Eq, Send, Sync);
    _ = |(ContinuousLiveness::Live { .. }
         | ContinuousLiveness::EmptySiphon { .. }
         | ContinuousLiveness::Leaks { .. }): ContinuousLiveness| ();
    has!(ContinuousLiveness: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Leak) -> &[usize] = Leak::transitions;
    let _: fn(&Leak) -> &[usize] = Leak::places;
    let _: fn(&Leak) -> &[(usize, usize)] = Leak::options;
    let _: fn(&Leak) -> &Filter = Leak::filter;
    let _: fn(&Leak) -> &[Rational] = Leak::totals;
    let _: fn(&Leak, &RoutedNet<'_>) -> Result<()> = Leak::verify;
    has!(Leak: Clone, Debug, Eq, Send, Sync);
    let _: fn(&CounterEquations) -> &Canonical = CounterEquations::canonical;
    let _: fn(&CounterEquations) -> &[usize] = CounterEquations::joins;
    let _: fn(&CounterEquations) -> &[usize] = CounterEquations::singles;
    _ = |a: &CounterEquations| _ = CounterEquations::durations(a);
    let _: fn(&CounterEquations, usize) -> SparseMatrix<MinPlus<Rational>> = CounterEquations::a;
    let _: fn(&CounterEquations, usize) -> SparseMatrix<MinPlus<Rational>> = CounterEquations::b;
    let _: fn(&CounterEquations, usize) -> DMatrix<Rational> = CounterEquations::p;
    let _: fn(&CounterEquations, usize) -> DMatrix<Rational> = CounterEquations::q;
    _ = |a: &CounterEquations| _ = CounterEquations::r(a);
    _ = |a: &CounterEquations, b: &Filter| _ = CounterEquations::h(a, b);
    has!(CounterEquations: Clone, Debug, Send, Sync);
    _ = |(DiscreteLiveness::Live { .. } | DiscreteLiveness::Dead { .. }): DiscreteLiveness| ();
    has!(DiscreteLiveness: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Killing) -> &[Rational] = Killing::firings;
    let _: fn(&Killing) -> &[usize] = Killing::transitions;
    let _: fn(&Killing) -> &[usize] = Killing::places;
    _ = |a: &'static Killing, b: &'static RoutedNet<'_>| _ = Killing::options(a, b);
    let _: fn(&Killing, &RoutedNet<'_>) -> Result<Routing> = Killing::routing;
    let _: fn(&Killing, &RoutedNet<'_>) -> Result<()> = Killing::verify;
    has!(Killing: Clone, Debug, Eq, Send, Sync);
    let _: fn(Radius) -> f64 = |x| x.low;
    let _: fn(Radius) -> f64 = |x| x.high;
    let _: fn(Radius) -> bool = |x| x.is_settled;
    has!(Radius: Clone, Copy, Debug, Send, Sync);
    let _: fn(&RoutedNet<'a>) -> Filter = Filter::uniform;
    let _: fn(&mut Filter, usize, &[Rational]) -> Result<()> = Filter::set;
    let _: fn(&Filter, usize) -> &[Rational] = Filter::shares;
    has!(Filter: Clone, Debug, Eq, Send, Sync);
    let _: fn(&RoutedNet<'a>) -> Routing = Routing::in_turn;
    has!(Routing: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Choice) -> &[usize] = Choice::places;
    let _: fn(&Choice) -> &[Vec<usize>] = Choice::options;
    has!(Choice: Clone, Debug, Eq, Send, Sync);
    let _: fn(&RoutedNet<'a>) -> Result<Canonical> = RoutedNet::canonical;
    let _: fn(&RoutedNet<'a>, &Budget) -> Result<bool> = RoutedNet::is_structurally_live;
    let _: fn(&RoutedNet<'a>, &Budget) -> Result<ContinuousLiveness> =
        RoutedNet::continuous_liveness;
    let _: fn(&RoutedNet<'a>, &Budget) -> Result<CounterEquations> = RoutedNet::counter_equations;
    let _: fn(&RoutedNet<'a>, &Budget) -> Result<DiscreteLiveness> = RoutedNet::liveness;
    let _: fn(&RoutedNet<'a>, &Routing, usize, &Budget) -> Result<Vec<Vec<Rational>>> =
        RoutedNet::discrete_counters;
    let _: fn(&RoutedNet<'a>, &Filter, usize, &Budget) -> Result<Vec<Vec<Rational>>> =
        RoutedNet::continuous_counters;
    let _: fn(&RoutedNet<'a>, &Budget) -> Option<Radius> = RoutedNet::spectral_radius;
    let _: fn(&'static net::Net) -> Result<RoutedNet<'static>> = RoutedNet::new;
    let _: fn(&'a RoutedNet<'a>) -> &'a net::Net = RoutedNet::net;
    let _: fn(&'a RoutedNet<'a>) -> &'a [Choice] = RoutedNet::choices;
    let _: fn(&RoutedNet<'a>, &Filter, &Budget) -> Result<Vec<Rational>> = RoutedNet::total_flow;
    let _: fn(&RoutedNet<'a>, &Routing, &Budget) -> Result<Vec<Rational>> =
        RoutedNet::total_firings;
    has!(RoutedNet<'static>: Clone, Debug, Send, Sync);
    let _: fn(Proof) -> usize = |x| x.branches;
    let _: fn(Proof) -> usize = |x| x.blocks;
    let _: fn(Proof) -> usize = |x| x.markings;
    has!(Proof: Clone, Copy, Debug, Default, Eq, Send, Sync);
}

fn of_system() {
    use dioid::system::*;
    let _: fn(&LinearSystem<S>, &LinearSystem<S>) -> Result<LinearSystem<S>> = LinearSystem::series;
    let _: fn(&LinearSystem<S>, &LinearSystem<S>) -> Result<LinearSystem<S>> =
        LinearSystem::parallel;
    let _: fn(&LinearSystem<S>, &LinearSystem<S>, usize) -> Result<LinearSystem<S>> =
        LinearSystem::feedback;
    let _: fn(&LinearSystem<S>) -> &[Matrix<S>] = LinearSystem::state_matrices;
    let _: fn(&LinearSystem<S>) -> &Matrix<S> = LinearSystem::input_matrix;
    let _: fn(&LinearSystem<S>) -> &Matrix<S> = LinearSystem::output_matrix;
    let _: fn(&LinearSystem<S>) -> Result<LinearSystem<S>> = LinearSystem::explicit;
    let _: fn(&LinearSystem<S>, &Matrix<S>) -> Result<Response<S>> = LinearSystem::simulate;
    let _: fn(&LinearSystem<S>, &Matrix<S>, &Matrix<S>) -> Result<Response<S>> =
        LinearSystem::simulate_from;
    let _: fn(&LinearSystem<S>, usize) -> Result<Vec<Matrix<S>>> = LinearSystem::impulse_response;
    let _: fn(&LinearSystem<S>, &Matrix<S>) -> Result<Matrix<S>> = LinearSystem::just_in_time;
    has!(LinearSystem<S>: Clone, Debug, Send, Sync);
    let _: fn(&Response<S>) -> &Matrix<S> = Response::states;
    let _: fn(&Response<S>) -> &Matrix<S> = Response::outputs;
    has!(Response<S>: Clone, Debug, Send, Sync);
}

fn of_the_root() {
    let _: fn() -> Budget = Budget::unlimited;
    let _: fn(Budget, Duration) -> Budget = Budget::with_time_limit;
    let _: fn(Budget, usize) -> Budget = Budget::with_size_limit;
    let _: fn(&Budget, Duration) -> Budget = Budget::at_most;
    let _: fn(&Budget) -> bool = Budget::is_spent;
    has!(Budget: Clone, Debug, Default, Send, Sync);
    _ = |x: Exhausted| matches!(x, Exhausted::Time | Exhausted::Size);
    has!(Exhausted: Clone, Copy, Debug, Display, Eq, Send, Sync);
    let _: fn(Progress) -> &'static str = |x| x.quantity;
    let _: fn(Progress) -> Rational = |x| x.low;
    let _: fn(Progress) -> Rational = |x| x.high;
    has!(Progress: Clone, Debug, Eq, Send, Sync);
    _ = |x: Error| {
        matches!(
            x,
            Error::Shape { .. }
                | Error::NotSquare { .. }
                | Error::Overflow { .. }
                | Error::NotANumber
                | Error::Invalid { .. }
                | Error::Unsupported { .. }
                | Error::Undecided { .. }
                | Error::Refuted { .. }
        )
    };
    has!(Error: Clone, Debug, Display, Eq, Send, Sync);
    let _: fn(&Circuit) -> &[usize] = Circuit::nodes;
    let _: fn(&Circuit) -> &Rational = Circuit::weight;
    let _: fn(&Circuit) -> Rational = Circuit::mean;
    has!(Circuit: Clone, Debug, Eq, Send, Sync);
    let _: fn(Class<S>) -> Vec<usize> = |x| x.nodes;
    let _: fn(Class<S>) -> S = |x| x.mean;
    let _: fn(Class<S>) -> bool = |x| x.is_spectral;
    has!(Class<S>: Clone, Debug, Send, Sync);
    let _: fn(&CriticalComponent) -> &[usize] = CriticalComponent::nodes;
    let _: fn(&CriticalComponent) -> &[(usize, usize)] = CriticalComponent::arcs;
    let _: fn(&CriticalComponent) -> usize = CriticalComponent::cyclicity;
    has!(CriticalComponent: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Matrix<S>, &Matrix<S>) -> (Matrix<S>, Array2<Option<u32>>) = Matrix::mul_with_argmax;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<(Matrix<S>, Array2<Option<u32>>)> =
        Matrix::try_mul_with_argmax;
    let _: fn(&Matrix<S>) -> Matrix<S> = Matrix::star;
    let _: fn(&Matrix<S>) -> Result<Matrix<S>> = Matrix::try_star;
    let _: fn(&Matrix<S>) -> Matrix<S> = Matrix::plus;
    let _: fn(&Matrix<S>) -> Result<Matrix<S>> = Matrix::try_plus;
    let _: fn(&Matrix<S>, &Vector<S>) -> Result<Vector<S>> = Matrix::least_solution;
    let _: fn(&Matrix<S>) -> Result<Matrix<S>, StarError> = Matrix::convergent_star;
    let _: fn(&Matrix<S>) -> Result<Matrix<S>, StarError> = Matrix::convergent_plus;
    let _: fn(usize, usize, S) -> Matrix<S> = Matrix::from_elem;
    let _: fn(usize, usize) -> Matrix<S> = Matrix::epsilon;
    let _: fn(usize, usize) -> Matrix<S> = Matrix::top;
    let _: fn(usize) -> Matrix<S> = Matrix::identity;
    let _: fn(&[S]) -> Matrix<S> = Matrix::from_diagonal;
    let _: fn(usize, usize, Vec<S>) -> Result<Matrix<S>> = Matrix::from_vec;
    let _: fn(&Matrix<S>) -> (usize, usize) = Matrix::shape;
    let _: fn(&Matrix<S>) -> usize = Matrix::nrows;
    let _: fn(&Matrix<S>) -> usize = Matrix::ncols;
    let _: fn(&Matrix<S>, usize, usize) -> Option<&S> = Matrix::get;
    _ = |a: &Matrix<S>| _ = Matrix::iter(a);
    let _: fn(&Matrix<S>, usize) -> Vector<S> = Matrix::row;
    let _: fn(&Matrix<S>, usize) -> Vector<S> = Matrix::column;
    let _: fn(&Matrix<S>) -> Vector<S> = Matrix::diagonal;
    let _: fn(&Matrix<S>) -> MatrixView<'_, S> = Matrix::view;
    let _: fn(&mut Matrix<S>) -> MatrixViewMut<'_, S> = Matrix::view_mut;
    let _: fn(&Matrix<S>) -> Matrix<S> = Matrix::to_owned;
    let _: fn(&Matrix<S>) -> Result<Matrix<MaxPlus<i32>>> = Matrix::cast::<i32>;
    let _: fn(&Matrix<S>) -> Matrix<MinPlus<f64>> = Matrix::dual;
    let _: fn(&Matrix<S>) -> Result<Matrix<MinPlus<f64>>> = Matrix::negated;
    let _: fn(&Matrix<S>) -> Matrix<S> = Matrix::conjugate;
    let _: fn(&Matrix<S>) -> Result<Matrix<S>> = Matrix::try_conjugate;
    let _: fn(&Matrix<S>) -> Result<cycles::Digraph<f64>> = Matrix::to_digraph;
    let _: fn(&Matrix<S>) -> Result<Option<Circuit>> = Matrix::critical_circuit;
    let _: fn(&Matrix<S>) -> ArrayView2<'_, S> = Matrix::as_array;
    let _: fn(Matrix<S>) -> _ = Matrix::into_array;
    let _: fn(&Matrix<S>) -> DMatrix<S> = Matrix::to_nalgebra;
    let _: fn(&Matrix<S>) -> ArrayView2<'_, f64> = Matrix::values;
    let _: fn(&Matrix<S>) -> DMatrix<f64> = Matrix::to_nalgebra_values;
    let _: fn(ArrayView2<'static, f64>) -> Result<MatrixView<'static, S>> = MatrixView::from_values;
    let _: fn(ArrayViewMut2<'static, f64>) -> Result<MatrixViewMut<'static, S>> =
        MatrixViewMut::from_values_mut;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_add;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Matrix<S> = Matrix::meet;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_meet;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_mul;
    let _: fn(&Matrix<S>, &Vector<S>) -> Result<Vector<S>> = Matrix::try_mul_vector;
    let _: fn(&Matrix<S>, &S) -> Result<Matrix<S>> = Matrix::try_scale;
    let _: fn(&Matrix<S>, u64) -> Matrix<S> = Matrix::pow;
    let _: fn(&Matrix<S>, u64) -> Result<Matrix<S>> = Matrix::try_pow;
    let _: fn(&Matrix<S>) -> S = Matrix::trace;
    let _: fn(&[Matrix<S>], &[Matrix<S>]) -> Vec<Matrix<S>> = Matrix::mul_batch;
    let _: fn(&[Matrix<S>], &[Matrix<S>]) -> Result<Vec<Matrix<S>>> = Matrix::try_mul_batch;
    let _: fn(&mut Matrix<S>, &Matrix<S>, &Matrix<S>) = Matrix::add_product;
    let _: fn(&mut Matrix<S>, &Matrix<S>, &Matrix<S>) -> Result<()> = Matrix::try_add_product;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Matrix<S> = Matrix::dual_mul;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_dual_mul;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Matrix<S> = Matrix::residuate_left;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_residuate_left;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Matrix<S> = Matrix::residuate_right;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_residuate_right;
    let _: fn(&Matrix<S>, &Vector<S>) -> Result<Vector<S>> = Matrix::residuate_vector;
    let _: fn(&Matrix<S>, &Vector<S>) -> Result<Option<Vector<S>>> = Matrix::solve;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Matrix<S> = Matrix::dual_residuate_left;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_dual_residuate_left;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Matrix<S> = Matrix::dual_residuate_right;
    let _: fn(&Matrix<S>, &Matrix<S>) -> Result<Matrix<S>> = Matrix::try_dual_residuate_right;
    let _: fn(&Matrix<S>) -> MatrixView<'_, S> = Matrix::t;
    let _: fn(&Matrix<S>) -> Matrix<S> = Matrix::transpose;
    let _: fn(&Matrix<S>, Range<usize>, Range<usize>) -> MatrixView<'_, S> = Matrix::slice;
    let _: fn(&Matrix<S>, Range<usize>, Range<usize>) -> Result<MatrixView<'_, S>> =
        Matrix::try_slice;
    let _: fn(&Matrix<S>, &[usize], &[usize]) -> Matrix<S> = Matrix::select;
    let _: fn(&mut Matrix<S>, Range<usize>, Range<usize>) -> MatrixViewMut<'_, S> =
        Matrix::slice_mut;
    let _: fn(&mut Matrix<S>, &Matrix<S>) -> Result<()> = Matrix::assign;
    let _: fn(&[&[MatrixView<'_, S>]]) -> Result<Matrix<S>> = Matrix::from_blocks;
    let _: fn(&Matrix<S>) -> SparseMatrix<S> = Matrix::to_sparse;
    let _: fn(&Matrix<S>, &SparseMatrix<S>) -> Result<Matrix<S>> = Matrix::try_mul_sparse;
    let _: fn(&Matrix<S>) -> Result<Spectrum<S>> = Matrix::spectrum;
    let _: fn(&Matrix<S>, cycles::Algorithm, &Budget) -> Result<Spectrum<S>> =
        Matrix::spectrum_with;
    has!(Matrix<S>: Clone, Debug, Display, Send, Sync);
    let _: fn(&SparseMatrix<S>) -> Result<cycles::Digraph<f64>> = SparseMatrix::to_digraph;
    let _: fn(usize, usize) -> SparseMatrix<S> = SparseMatrix::epsilon;
    let _: fn(usize) -> SparseMatrix<S> = SparseMatrix::identity;
    let _: fn(&SparseMatrix<S>) -> (usize, usize) = SparseMatrix::shape;
    let _: fn(&SparseMatrix<S>) -> usize = SparseMatrix::nrows;
    let _: fn(&SparseMatrix<S>) -> usize = SparseMatrix::ncols;
    let _: fn(&SparseMatrix<S>) -> usize = SparseMatrix::nnz;
    let _: fn(&SparseMatrix<S>, usize, usize) -> Option<&S> = SparseMatrix::get;
    _ = |a: &SparseMatrix<S>, b: usize| _ = SparseMatrix::row(a, b);
    _ = |a: &SparseMatrix<S>| _ = SparseMatrix::triplets(a);
    let _: fn(&SparseMatrix<S>) -> Matrix<S> = SparseMatrix::to_dense;
    let _: fn(&SparseMatrix<S>) -> SparseMatrix<S> = SparseMatrix::transpose;
    let _: fn(&SparseMatrix<S>, &SparseMatrix<S>) -> Result<SparseMatrix<S>> =
        SparseMatrix::try_add;
    let _: fn(&SparseMatrix<S>, &SparseMatrix<S>) -> Result<SparseMatrix<S>> =
        SparseMatrix::try_mul;
    let _: fn(&SparseMatrix<S>, &Matrix<S>) -> Result<Matrix<S>> = SparseMatrix::try_mul_dense;
    let _: fn(&SparseMatrix<S>, &Vector<S>) -> Result<Vector<S>> = SparseMatrix::try_mul_vector;
    let _: fn(&SparseMatrix<S>, &Vector<S>) -> Result<Vector<S>> = SparseMatrix::residuate_vector;
    let _: fn(&SparseMatrix<S>, &Vector<S>) -> Result<Vector<S>> = SparseMatrix::least_solution;
    let _: fn(&SparseMatrix<S>) -> Result<Spectrum<S>> = SparseMatrix::spectrum;
    let _: fn(&SparseMatrix<S>, cycles::Algorithm, &Budget) -> Result<Spectrum<S>> =
        SparseMatrix::spectrum_with;
    has!(SparseMatrix<S>: Clone, Debug, Send, Sync);
    _ = |a: &Spectrum<S>| _ = Spectrum::classes(a);
    let _: fn(&Spectrum<S>) -> bool = Spectrum::is_irreducible;
    let _: fn(&Spectrum<S>) -> Vec<S> = Spectrum::eigenvalues;
    _ = |a: &Spectrum<S>, b: &S| _ = Spectrum::eigenvectors(a, b);
    let _: fn(&Spectrum<S>) -> Vector<S> = Spectrum::cycle_time;
    let _: fn(&Spectrum<S>) -> Vector<S> = Spectrum::bias;
    _ = |a: &Spectrum<S>| _ = Spectrum::critical_components(a);
    let _: fn(&Spectrum<S>) -> Rational = Spectrum::cyclicity;
    let _: fn(&Spectrum<S>, &cycles::Digraph<f64>) -> Result<()> = Spectrum::verify;
    let _: fn(&Spectrum<S>, &Budget) -> Result<u64> = Spectrum::transient;
    has!(Spectrum<S>: Debug, Send, Sync);
    _ = |x: StarError| matches!(x, StarError::Diverges { .. } | StarError::Failed { .. });
    has!(StarError: Clone, Debug, Display, Eq, Send, Sync);
    let _: fn(usize, S) -> Vector<S> = Vector::from_elem;
    let _: fn(usize) -> Vector<S> = Vector::epsilon;
    let _: fn(&Vector<S>) -> MatrixView<'_, S> = Vector::as_column;
    let _: fn(&Vector<S>) -> MatrixView<'_, S> = Vector::as_row;
    let _: fn(&Vector<S>, &Vector<S>) -> Result<Vector<S>> = Vector::try_add;
    let _: fn(&Vector<S>, &Vector<S>) -> Result<Vector<S>> = Vector::try_meet;
    let _: fn(&Vector<S>, &S) -> Result<Vector<S>> = Vector::try_scale;
    let _: fn(&Vector<S>, &Vector<S>) -> S = Vector::dot;
    let _: fn(&Vector<S>, &Vector<S>) -> Result<S> = Vector::try_dot;
    has!(Vector<S>: Clone, Debug, Display, Send, Sync);
    has!(ParseNumberError: Clone, Debug, Display, Eq, Send, Sync);
    let _: fn(&Rational) -> Rational = Rational::abs;
    let _: fn(&Rational) -> Rational = Rational::floor;
    let _: fn(&Rational) -> Rational = Rational::ceil;
    let _: fn(&Rational) -> Rational = Rational::recip;
    let _: Rational = Rational::ZERO;
    let _: Rational = Rational::ONE;
    let _: Rational = Rational::INFINITY;
    let _: Rational = Rational::NEG_INFINITY;
    let _: fn(i64, i64) -> Rational = Rational::new;
    let _: fn(&Rational) -> bool = Rational::is_finite;
    let _: fn(&Rational) -> bool = Rational::is_integer;
    let _: fn(&Rational) -> bool = Rational::is_positive;
    let _: fn(&Rational) -> bool = Rational::is_negative;
    let _: fn(&Rational) -> Rational = Rational::numerator;
    let _: fn(&Rational) -> Rational = Rational::denominator;
    let _: fn(&Rational) -> f64 = Rational::to_f64;
    let _: fn(&Rational) -> Option<u8> = Rational::to_integer::<u8>;
    has!(Rational: Clone, Debug, Default, Display, Eq, Hash, Ord, Send, Sync);
    let _: fn() -> S = Complete::top;
    let _: fn(&S, &S) -> S = Complete::meet;
    let _: fn(&S) -> S = Complete::star;
    let _: fn(&S) -> S = Complete::plus;
    let _: fn(&S) -> bool = Complete::is_top;
    let _: fn() -> S = Dioid::epsilon;
    let _: fn() -> S = Dioid::unit;
    let _: fn(&S, &S) -> S = Dioid::oplus;
    let _: fn(&S, &S) -> S = Dioid::otimes;
    let _: fn(&S, &S) -> Result<S> = Dioid::try_otimes;
    let _: fn(&S) -> bool = Dioid::is_epsilon;
    let _: fn(&S, &S) -> bool = Dioid::precedes;
    let _: fn(&S, u64) -> S = Dioid::power;
    let _: fn(&S, u64) -> Result<S> = Dioid::try_power;
    has!(Eps: Clone, Copy, Debug, Send, Sync);
    let _: fn(Rational, Rational) -> Option<Interval> = Interval::new;
    let _: fn(&Interval) -> &Rational = Interval::low;
    let _: fn(&Interval) -> &Rational = Interval::high;
    let _: fn(&Interval, &Rational) -> bool = Interval::contains;
    has!(Interval: Clone, Debug, Display, Eq, Hash, Send, Sync);
    let _: fn(f64) -> MaxMin<f64> = MaxMin::new;
    let _: fn(f64) -> Result<MaxMin<f64>> = MaxMin::try_new;
    let _: fn(&MaxMin<f64>) -> f64 = MaxMin::value;
    let _: fn(&MaxMin<f64>) -> Option<f64> = MaxMin::finite;
    has!(MaxMin<f64>: Clone, Debug, Default, Display, Send, Sync);
    let _: fn(f64) -> MaxPlus<f64> = MaxPlus::new;
    let _: fn(f64) -> Result<MaxPlus<f64>> = MaxPlus::try_new;
    let _: fn(&MaxPlus<f64>) -> f64 = MaxPlus::value;
    let _: fn(&MaxPlus<f64>) -> Option<f64> = MaxPlus::finite;
    has!(MaxPlus<f64>: Clone, Debug, Default, Display, Send, Sync);
    let _: fn(f64) -> MinMax<f64> = MinMax::new;
    let _: fn(f64) -> Result<MinMax<f64>> = MinMax::try_new;
    let _: fn(&MinMax<f64>) -> f64 = MinMax::value;
    let _: fn(&MinMax<f64>) -> Option<f64> = MinMax::finite;
    has!(MinMax<f64>: Clone, Debug, Default, Display, Send, Sync);
    let _: fn(f64) -> MinPlus<f64> = MinPlus::new;
    let _: fn(f64) -> Result<MinPlus<f64>> = MinPlus::try_new;
    let _: fn(&MinPlus<f64>) -> f64 = MinPlus::value;
    let _: fn(&MinPlus<f64>) -> Option<f64> = MinPlus::finite;
    has!(MinPlus<f64>: Clone, Debug, Default, Display, Send, Sync);
    let _: fn(&S, &S) -> Result<S> = Residuated::try_residuate_left;
    let _: fn(&S, &S) -> Result<S> = Residuated::try_residuate_right;
    let _: fn(&S, &S) -> S = Residuated::residuate_left;
    let _: fn(&S, &S) -> S = Residuated::residuate_right;
    let _: fn(f64) -> Result<S> = Scalar::from_value;
    let _: fn(&S) -> &f64 = Scalar::as_value;
    let _: fn(&S) -> MinPlus<f64> = Scalar::dual;
    let _: fn(&S) -> Result<MinPlus<f64>> = Scalar::negated;
    let _: fn(&S, &S) -> Result<S> = Scalar::dual_otimes;
    let _: fn(&S) -> Result<MaxPlus<i32>> = Scalar::cast::<i32>;
    has!(Top: Clone, Copy, Debug, Send, Sync);
}
