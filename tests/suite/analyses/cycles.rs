use std::time::Duration;

use dioid::cycles::{Algorithm, Digraph, Objective, Query};
use dioid::{Budget, Error, Exhausted, Rational};
use fastrand::Rng;

use crate::support::{for_seeds, q};

/// The (weight, transit, length) of every simple cycle.
fn all_cycles(graph: &Digraph<Rational>) -> Vec<(Rational, Rational, usize)> {
    fn extend(
        graph: &Digraph<Rational>,
        path: &mut Vec<usize>,
        sums: (Rational, Rational),
        found: &mut Vec<(Rational, Rational, usize)>,
    ) {
        let here = path[path.len() - 1];
        for arc in graph.arcs().filter(|arc| arc.from == here) {
            let sums = (&sums.0 + arc.weight, &sums.1 + arc.transit);
            if arc.to == path[0] {
                found.push((sums.0, sums.1, path.len()));
            } else if arc.to > path[0] && !path.contains(&arc.to) {
                path.push(arc.to);
                extend(graph, path, sums, found);
                path.pop();
            }
        }
    }
    let mut found = Vec::new();
    (0..graph.node_count())
        .for_each(|start| extend(graph, &mut vec![start], Default::default(), &mut found));
    found
}

/// Weights full of ties, or of a size that needs 64 bits, 128 bits or more.
fn random_graph(rng: &mut Rng, nodes: usize) -> Digraph<Rational> {
    let mut graph = Digraph::new(nodes);
    let (kind, most_transit) = (rng.u8(..6), [0, 1, 2, 30][rng.usize(..4)]);
    for _ in 0..rng.usize(..=3 * nodes) {
        let weight = match kind {
            0 | 1 => rng.i64(-1..=1).into(),
            2 => Rational::new(rng.i64(-99..99), rng.i64(1..5)),
            3 => rng.i64(..).into(),
            4 => Rational::from(rng.i64(-9..9)) * q("1e40"),
            _ => Rational::new(rng.i64(-9..9), rng.i64(1..)),
        };
        let transit = Rational::new(
            rng.i64(0..=most_transit),
            if kind == 5 { rng.i64(1..) } else { rng.i64(1..3) },
        );
        graph.add_arc_with_transit(rng.usize(..nodes), rng.usize(..nodes), weight, transit);
    }
    graph
}

#[test]
fn every_solver_agrees_with_enumeration_and_passes_the_checker() {
    let mut kinds = std::collections::BTreeSet::new();
    for_seeds(2500, |rng| {
        let nodes = rng.usize(1..7);
        let graph = random_graph(rng, nodes);
        let cycles = all_cycles(&graph);
        let means: Vec<Rational> =
            cycles.iter().map(|(weight, _, length)| weight / Rational::from(*length)).collect();
        let defined = cycles
            .iter()
            .filter(|(weight, transit, _)| (weight, transit) != (&Rational::ZERO, &Rational::ZERO));
        let ratios: Vec<Rational> =
            defined.map(|(weight, transit, _)| weight * transit.recip()).collect();
        for objective in [Objective::Max, Objective::Min] {
            let karp = Query::mean(objective).with_algorithm(Algorithm::Karp);
            for (query, values) in [
                (Query::mean(objective), &means),
                (karp, &means),
                (Query::ratio(objective), &ratios),
            ] {
                let best = graph.critical_cycle(&query).unwrap();
                let expected = if objective == Objective::Max {
                    values.iter().max()
                } else {
                    values.iter().min()
                };
                assert_eq!(best.as_ref().map(|best| best.value()), expected, "{query:?}");
                best.inspect(|best| best.verify(&graph).unwrap());
                kinds.insert(expected.map(|value| {
                    (value.is_finite(), value.is_positive() == (objective == Objective::Max))
                }));
            }
        }
    });
    assert_eq!(kinds.len(), 5, "no cycle, both signs and both infinities all occur");
}

#[test]
fn larger_graphs_pass_the_checker() {
    for_seeds(60, |rng| {
        let nodes = rng.usize(50..300);
        let graph = random_graph(rng, nodes);
        let found = [
            graph.max_cycle_ratio(),
            graph.min_cycle_ratio(),
            graph.max_cycle_mean(),
            graph.min_cycle_mean(),
        ];
        found.iter().flatten().for_each(|best| best.verify(&graph).unwrap());
    });
}

#[test]
fn floats_end_and_are_exact_at_any_spread_of_exponents() {
    for_seeds(200, |rng| {
        let mut graph = Digraph::new(8);
        let spread = [0, 10, 300][rng.usize(..3)];
        for _ in 0..20 {
            graph.add_arc(
                rng.usize(..8),
                rng.usize(..8),
                f64::from(rng.i32(-3..=3)) * 0.1 * 10_f64.powi(rng.i32(-spread..=spread)),
            );
        }
        let howard = graph.max_cycle_mean().unwrap();
        let karp = graph
            .critical_cycle(&Query::mean(Objective::Max).with_algorithm(Algorithm::Karp))
            .unwrap()
            .unwrap();
        assert_eq!((howard.value(), howard.verify(&graph)), (karp.value(), Ok(())));
    });
}

#[test]
fn depth_costs_no_stack() {
    let n = 300_000;
    let mut graph = Digraph::new(n);
    (1..n).for_each(|node| _ = graph.add_arc(node - 1, node, 1));
    assert!(graph.max_cycle_mean().is_none());
    graph.add_arc(n - 1, 0, 2);
    assert_eq!(graph.max_cycle_mean().unwrap().value(), &Rational::new(n as i64 + 1, n as i64));
}

#[test]
fn the_checker_refuses_the_evidence_of_another_graph() {
    let build = |arcs: &[(usize, usize, i64)]| {
        let mut graph = Digraph::new(2);
        arcs.iter().for_each(|&(from, to, weight)| _ = graph.add_arc(from, to, weight));
        graph
    };
    let best = build(&[(0, 1, 4), (1, 0, 2), (1, 1, 1)]).max_cycle_mean().unwrap();
    for other in [
        &[(0, 1, 4), (1, 0, 2), (1, 1, 4)][..],
        &[(0, 1, 4), (1, 0, 1)],
        &[(0, 1, 4), (0, 1, 2)],
        &[(0, 0, 3)],
    ] {
        assert!(matches!(best.verify(&build(other)), Err(Error::Refuted(_))));
    }
}

#[test]
fn bad_arcs_and_queries_are_refused() {
    let mut graph = Digraph::new(2);
    for (to, weight, transit) in
        [(2, 1.0, 1.0), (1, f64::NAN, 1.0), (1, f64::INFINITY, 1.0), (1, 1.0, -1.0)]
    {
        assert!(graph.try_add_arc(0, to, weight, transit).is_err());
    }
    graph.add_arc(0, 0, 1.0);
    assert!(
        graph
            .critical_cycle(&Query::ratio(Objective::Max).with_algorithm(Algorithm::Karp))
            .is_err()
    );
    let spent =
        Query::mean(Objective::Max).with_budget(&Budget::default().with_time_limit(Duration::ZERO));
    assert_eq!(graph.critical_cycle(&spent).unwrap_err(), Error::Undecided(Exhausted::Time));
}

#[test]
fn karp_on_the_kernel_agrees_with_howard() {
    for_seeds(30, |rng| {
        let (n, range) =
            (rng.usize(32..80), [3, 1 << 18, 1 << 45, 1 << 51, 1 << 62][rng.usize(..5)]);
        let mut graph = Digraph::<i64>::new(n);
        for _ in 0..rng.usize(n * n / 6..2 * n * n) {
            graph.add_arc(rng.usize(..n), rng.usize(..n), rng.i64(-range..range));
        }
        // Two loops that nearly tie keep the walks from settling.
        for node in 0..rng.usize(..3) {
            graph.add_arc(node, node, range - node as i64);
        }
        let query = Query::mean([Objective::Max, Objective::Min][rng.usize(..2)]);
        let howard = graph.critical_cycle(&query).unwrap().unwrap();
        let karp = graph.critical_cycle(&query.with_algorithm(Algorithm::Karp)).unwrap().unwrap();
        assert_eq!((karp.value(), karp.verify(&graph)), (howard.value(), Ok(())));
    });
}

#[test]
fn weights_that_are_rounded_at_first_still_give_the_exact_cycle() {
    for_seeds(600, |rng| {
        let (nodes, kind) = (rng.usize(2..7), rng.u8(..4));
        let mut graph = Digraph::new(nodes);
        for _ in 0..rng.usize(16..22) {
            let weight = match (kind, rng.u8(..4)) {
                (0, 0) => Rational::from(rng.i64(-3..3)) * q("1e-60"),
                (1, 0) => {
                    Rational::from(rng.i64(-1..=1)) + Rational::from(rng.i64(-3..3)) * q("1e-60")
                }
                (2, _) => Rational::new(rng.i64(-9..9), rng.i64(1..)),
                (3, _) => Rational::new(rng.i64(-999..999), rng.i64(1..9999)),
                _ => rng.i64(-1..=1).into(),
            };
            graph.add_arc_with_transit(
                rng.usize(..nodes),
                rng.usize(..nodes),
                weight,
                Rational::new(rng.i64(1..4), 2),
            );
        }
        let ratios = || all_cycles(&graph).into_iter().map(|(weight, transit, _)| weight / transit);
        for (objective, expected) in
            [(Objective::Max, ratios().max()), (Objective::Min, ratios().min())]
        {
            let found = graph.critical_cycle(&Query::ratio(objective)).unwrap();
            found.iter().for_each(|cycle| cycle.verify(&graph).unwrap());
            assert_eq!(found.map(|cycle| cycle.value().clone()), expected);
        }
    });
}
