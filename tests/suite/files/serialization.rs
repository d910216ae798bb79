//! Models and results come back from JSON, and from a format that does not describe itself.

use dioid::cycles::Digraph;
use dioid::event_graph::{EventGraph, Throughput};
use dioid::hoist::{Line, Schedule, Station};
use dioid::minmax::{Expr, MinMaxFunction, Recurrence};
use dioid::ptime::{Horizon, IntervalSystem, Log, Start};
use dioid::routed::RoutedNet;
use dioid::series::{Feedback, Series};
use dioid::system::LinearSystem;
use dioid::{Eps, Matrix, MaxPlus, MaxTimes, MinPlus, Rational, matrix};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::analyses::ptime::budget;
use crate::support::{for_seeds, q};

/// It comes back from both formats with nothing left over, and is then written as before.
#[track_caller]
fn back<T: Serialize + DeserializeOwned>(value: &T) -> T {
    let (json, bytes) =
        (serde_json::to_string(value).unwrap(), postcard::to_allocvec(value).unwrap());
    let (read, rest): (T, _) = postcard::take_from_bytes(&bytes).unwrap();
    assert!(rest.is_empty());
    for read in [&read, &serde_json::from_str(&json).unwrap()] {
        assert_eq!(serde_json::to_string(read).unwrap(), json);
    }
    read
}

#[track_caller]
fn same<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: T) {
    assert_eq!(back(&value), value);
}

#[test]
fn numbers_matrices_and_their_results() {
    same((q("-1e40") / q("3"), Rational::INFINITY, MaxTimes::new(0.5), dioid::Boolean::from(true)));
    let a: Matrix<MaxPlus<f64>> = matrix![-0.1, -5; -2, Eps];
    same((a.clone(), a.to_sparse(), a.row(0), a.characteristic_polynomial().unwrap()));
    same((a.critical_circuit().unwrap(), a.assignment().unwrap()));
    assert_eq!(back(&a.spectrum().unwrap()).cycle_time(), a.spectrum().unwrap().cycle_time());
    let roads: Matrix<MinPlus<i32>> = matrix![0, Eps, Eps; 4, 0, Eps; 9, 3, 0];
    let nearest = back(&roads.paths_from_any(&[0, 1], Some(1)).unwrap());
    assert!(nearest.verify(&roads.to_sparse()).is_ok() && nearest.route(1) == Some(vec![1]));
    back(&roads.matching().unwrap()).verify(&roads).unwrap();
    back(&roads.best_fit(&roads.row(2)).unwrap())
        .verify(&roads.to_sparse(), &roads.row(2))
        .unwrap();
    let both = back(&roads.solve_two_sided(&roads.t(), &dioid::Budget::default()).unwrap());
    both.verify(&roads.to_sparse(), &roads.t().to_sparse()).unwrap();
    let (paths, tree) = (back(&roads.paths().unwrap()), back(&roads.paths_from(0).unwrap()));
    assert_eq!([paths.route(0, 2), tree.route(2)], [Some(vec![0, 1, 2]), Some(vec![0, 1, 2])]);
    paths.verify(&roads).unwrap();
    let looped = r#"{"source": 0, "weights": [0, 4, 7], "predecessors": [null, 2, 1]}"#;
    assert!(serde_json::from_str::<dioid::PathTree<MinPlus<i32>>>(looped).is_err());

    let mut graph = Digraph::new(2);
    graph.add_arc_with_transit(0, 1, 4, 3);
    graph.add_arc(1, 0, 3);
    graph.add_arc(1, 1, 9);
    back(&graph.min_cycle_ratio().unwrap()).verify(&back(&graph)).unwrap();
    let system = LinearSystem::new([a.clone(), a.clone()], a.clone(), a.clone()).unwrap();
    same(back(&system).simulate(&a).unwrap());
    let plant = Matrix::from_fn(1, 1, |_, _| "d^12 (g d^5)*".parse::<Series>().unwrap());
    same(Feedback::of_outputs(&plant, &plant, &budget()).unwrap());
    let term = || (Expr::variable(0) + 2).min(Expr::variable(0) + 3.5);
    let function = back(&MinMaxFunction::new(1, [term()]).unwrap());
    function.verify(&back(&function.cycle_time(&budget()).unwrap())).unwrap();
    back(&Recurrence::new([("x", Expr::delayed(0, 1) + 2)]).unwrap());
}

#[test]
fn event_graphs() {
    for_seeds(60, |rng| {
        let net = crate::analyses::throughput::random_graph(rng);
        same(net.clone());
        let graph = EventGraph::new(&net).unwrap();
        back(&(
            graph.liveness(&budget()).unwrap(),
            graph.normalization().ok(),
            graph.least_buffers().ok(),
        ));
        same((graph.trade_off(&budget()).ok(), graph.periodic_schedule(&budget()).ok()));
        let Throughput::Live(regime) = back(&graph.throughput(&budget()).unwrap()) else { return };
        regime.critical_circuit().iter().for_each(|circuit| circuit.verify(&graph).unwrap());
        graph
            .optimal_schedule(&regime, &budget())
            .iter()
            .for_each(|found| back(found).verify(&graph, &budget()).unwrap());
        same(graph.slack(&regime, &budget()).ok());
        same(
            regime.period().and_then(|period| graph.latency(0, 1, period.clone(), &budget()).ok()),
        );
    });
}

#[test]
fn time_windows_hoists_and_routed_nets() {
    for_seeds(60, |rng| {
        let net = crate::analyses::ptime::random_net(rng);
        let system = IntervalSystem::from_net(&net).unwrap();
        let periods = back(&system.periods(&budget()).unwrap());
        if let Some(range) = periods.range() {
            let timetable = system.timetable(range.low(), &budget()).unwrap().unwrap();
            assert_eq!(back(&timetable).stay(0), timetable.stay(0));
        }
        back(&system.compatibility(&Horizon::new(3, Start::Strict), &budget()).unwrap());
        let log = Log::new(vec![vec![0.into(), 9.into()]; net.transitions().len()])
            .with_cases(0, vec![1, 2]);
        same((system.audit(&log, &budget()).unwrap(), log));
        back(&dioid::ptime::repair(&net, &dioid::ptime::Terms::default(), &budget()).unwrap());

        let net = crate::analyses::routed::random_net(rng, true);
        let routed = RoutedNet::new(&net).unwrap();
        same((routed.liveness(&budget()).ok(), routed.continuous_liveness(&budget()).ok()));
    });
    let line = Line::new([Station::new("oven").window(40, 90).moving(5)], [[1]]).unwrap();
    same((line.best_order(&budget()).unwrap(), line.rate(&[0], &budget()).unwrap(), line));
}

/// postcard writes a struct as the tuple of its fields.
#[test]
fn logs_and_schedules_of_released_programs_still_load() {
    fn read<T: DeserializeOwned>(fields: impl Serialize) -> T {
        let bytes = postcard::to_allocvec(&(fields, "next")).unwrap();
        let (value, next): (T, String) = postcard::from_bytes(&bytes).unwrap();
        assert_eq!(next, "next");
        value
    }
    let dates = vec![vec![q("1"), q("9")]];
    let log: Log = read((&dates, vec![0_i64], vec![false], None::<Rational>, Start::Strict, false));
    assert_eq!(log, Log::new(dates).with_start(Start::Strict));

    let line = Line::new([Station::new("oven").window(40, 90).moving(5)], [[1]]).unwrap();
    let schedule: Schedule = read((vec![0_usize], q("45"), vec![q("0")]));
    assert_eq!(line.rate(&[0], &budget()).unwrap().schedule.as_ref(), Some(&schedule));
    let json = r#"{"order": [0], "period": "45", "starts": ["0"]}"#;
    assert_eq!(serde_json::from_str::<Schedule>(json).unwrap(), schedule);
}
