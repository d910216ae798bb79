//! The shortcuts that only large graphs and games take, against their checkers and the plain ways.

use dioid::cycles::Digraph;
use dioid::minmax::{Expr, MinMaxFunction};
use dioid::{Budget, Dioid, Matrix, MaxPlus, MinPlus, Rational, Scalar};

use crate::support::for_seeds;

#[test]
fn chains_are_passed_over_and_put_back() {
    for_seeds(30, |rng| {
        let (n, least_transit) = (rng.usize(1000..1500), rng.i64(0..2));
        let (mut graph, chords) = (Digraph::new(n), [0, 3, 300][rng.usize(..3)]);
        for arc in 0..n + chords {
            let (from, to) =
                if arc < n { (arc, (arc + 1) % n) } else { (rng.usize(..n), rng.usize(..n)) };
            let transit = if least_transit == 0 && rng.u8(..50) > 0 { 0 } else { rng.i64(1..4) };
            graph.add_arc_with_transit(from, to, rng.i64(-50..50), transit);
        }
        for found in [graph.max_cycle_ratio(), graph.min_cycle_ratio(), graph.min_cycle_mean()] {
            found.unwrap().verify(&graph).unwrap();
        }
    });
}

#[test]
fn a_best_cycle_among_the_promising_arcs_or_beside_them_is_proved() {
    for_seeds(4, |rng| {
        let (n, mut graph) = (31_000, Digraph::new(31_000));
        for arc in 0..4 * n {
            let to = if arc < n { (arc + 1) % n } else { rng.usize(..n) };
            graph.add_arc(arc % n, to, rng.i64(0..1000));
        }
        graph.max_cycle_mean().unwrap().verify(&graph).unwrap();
        // A cycle that is best on the whole, though no short walk over its first arc is.
        let hidden = Vec::from_iter((0..60).map(|_| graph.add_node()));
        for (index, &node) in hidden.iter().enumerate() {
            graph.add_arc(node, hidden[(index + 1) % 60], if index == 0 { -50_000 } else { 2000 });
        }
        graph.add_arc(0, hidden[0], 0);
        graph.add_arc(hidden[1], 0, 0);
        let found = graph.max_cycle_mean().unwrap();
        assert_eq!(found.value(), &Rational::new(68_000, 60));
        found.verify(&graph).unwrap();
    });
}

#[test]
fn karp_on_a_matrix_gives_its_eigenvalue() {
    for_seeds(200, |rng| {
        let (n, one_in) = (rng.usize(1..50), rng.usize(1..40));
        let range = [9, 1 << 25, 1 << 49, 1 << 57, 1 << 62][rng.usize(..5)];
        let a = Matrix::from_fn(n, n, |_, _| {
            if rng.usize(..one_in) == 0 {
                MaxPlus::new(rng.i64(-range..range))
            } else {
                MaxPlus::epsilon()
            }
        });
        assert_eq!(a.karp(), a.eigenvalue());
        let thirds = a.map(|entry| {
            MinPlus::new(
                entry.finite().map_or(Rational::INFINITY, |weight| Rational::new(weight, 3)),
            )
        });
        assert_eq!(thirds.karp(), thirds.eigenvalue());
        let floats =
            a.map(|entry| MaxPlus::new(entry.cast::<f64>().unwrap().value() / [8.0, 10.0][n % 2]));
        assert_eq!(floats.karp(), floats.eigenvalue());
    });
}

#[cfg(feature = "formats")]
#[test]
fn a_large_graph_file_is_read_as_a_small_one_is() {
    use std::fmt::Write;

    use dioid::format::Source;

    let (mut rng, mut graph) = (fastrand::Rng::with_seed(1), Digraph::<i64>::new(50));
    let mut text = "c first\np test 50 9000\n".to_owned();
    for arc in 0..9000 {
        let most = 10_i64.pow(rng.u32(1..=18));
        let (from, to, weight) = (rng.usize(..50), rng.usize(..50), rng.i64(1 - most..most));
        let transit = if arc == 8000 { " 3" } else { "" };
        graph.add_arc_with_transit(from, to, weight, if arc == 8000 { 3 } else { 1 });
        writeln!(text, "a {} {} {weight}{transit}", from + 1, to + 1).unwrap();
    }
    let read = |text: &str| Source::from_text("large.d", text).read_digraph::<i64>();
    for same in [text.clone(), text.trim_end().to_owned(), format!("{text}c last")] {
        assert_eq!(read(&same).unwrap(), graph);
    }
    for last in [
        "a 51 1 1",
        "a 0 1 1",
        "a 1 1 1 -1",
        "a 1 1 1 1 1",
        "a 1 1 1.5",
        "a 1 1 12;45678",
        "a 1 1 12²45678",
        "a 1 1 99999999999999999999",
    ] {
        let error =
            read(&format!("{}{last}", text.replace("9000\n", "9001\n"))).unwrap_err().to_string();
        assert!(error.contains("line 9003"), "{error}");
    }
    assert!(read(&format!("{text}a 1 1 1")).is_err());
}

#[test]
fn a_large_game_with_nested_choices_is_solved_and_proved() {
    for_seeds(3, |rng| {
        let n = 2500;
        let outputs = Vec::from_iter((0..n).map(|_| {
            let [a, b, c, d, e] =
                [(); 5].map(|()| Expr::variable(rng.usize(..n)) + rng.i64(1..10_000));
            if rng.bool() { (a & b) | (c & d) | e } else { (a | b) & (c | d) & e }
        }));
        let function = MinMaxFunction::new(n, outputs).unwrap();
        function.verify(&function.cycle_time(&Budget::default()).unwrap()).unwrap();
    });
}
