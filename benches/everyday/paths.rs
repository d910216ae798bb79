//! Best paths beside Dijkstra's algorithm on the standard library's heap, and beside Bellman–Ford.

use std::collections::{BinaryHeap, VecDeque};

use dioid::{MinPlus, SparseMatrix};

use crate::numbers::{Racer, header, numbers, ratio, row, vector};
use crate::patterns::FAMILIES;
use crate::sparse::Pair;

pub(crate) fn table() {
    header("Best paths, times as fast as a plain loop");
    for family in FAMILIES {
        row!(format!("from one node, 800,000 arcs, {family}"), from_one(family, Call::Later));
    }
    row!("the first call, which transposes", from_one("uniform", Call::First));
    row!("with a route", from_one("uniform", Call::WithRoute));
    row!("from one node, dense, order 1000", dense(1000));
    row!("star, 1,000 nodes and 8,000 arcs", star(8000));
    println!("\nIn min-plus i64 with negative arcs, beside Bellman–Ford with a queue:");
    for family in ["uniform", "grid"] {
        println!("- {family}: {:.2}", with_negative_arcs(family));
    }
}

/// A weight that does not gain.
fn losing<S: Racer>(weight: S) -> S {
    if weight > S::unit() { S::unit() / weight } else { weight }
}

/// Row v of `leaving` has the arcs from v.
fn dijkstra<S: Racer>(leaving: &Pair<S>, source: usize) -> Vec<S> {
    let (mut weights, start) = (vec![S::NONE; leaving.order()], *S::unit().as_value());
    let mut heap = BinaryHeap::from([(S::unit(), source)]);
    weights[source] = start;
    while let Some((weight, node)) = heap.pop() {
        let weight = *weight.as_value();
        if weight != weights[node] {
            continue;
        }
        for (head, arc) in leaving.row(node) {
            let sum = S::times(weight, arc);
            if S::beats(sum, weights[head]) {
                weights[head] = sum;
                heap.push((S::of(sum), head));
            }
        }
    }
    weights.into_iter().map(|x| if x == S::NONE { S::epsilon() } else { S::of(x) }).collect()
}

#[derive(Clone, Copy)]
enum Call {
    First,
    Later,
    WithRoute,
}

fn from_one<S: Racer>(family: &str, call: Call) -> f64 {
    let leaving = Pair::<S>::new(family, 800_000, 1, losing);
    let source = (0..leaving.order()).max_by_key(|&node| leaving.row(node).count()).unwrap();
    let (a, unused) = (leaving.ours.transpose(), leaving.ours.transpose());
    assert_eq!(a.paths_from(source).unwrap().weights()[..], dijkstra(&leaving, source));
    let ours = || match call {
        Call::First => unused.clone().paths_from(source).map(|_| None),
        Call::Later => a.paths_from(source).map(|_| None),
        Call::WithRoute => a.paths_from(source).map(|tree| tree.route(0)),
    };
    ratio(ours, || dijkstra(&leaving, source))
}

fn dense<S: Racer>(n: usize) -> f64 {
    let scalars = vector::<S>(&numbers::<S>(n * n, 1)).map(|weight| losing(*weight));
    let (flat, a) =
        (scalars.values().to_vec(), dioid::Matrix::from_vec(n, n, scalars.into()).unwrap());
    let plain = || {
        let (mut weights, mut is_open, mut next) = (vec![S::NONE; n], vec![true; n], Some(0));
        weights[0] = *S::unit().as_value();
        while let Some(node) = next.take() {
            is_open[node] = false;
            let (weight, mut best) = (weights[node], S::NONE);
            for head in (0..n).filter(|&head| is_open[head]) {
                weights[head] = S::best(weights[head], S::times(weight, flat[head * n + node]));
                if S::beats(weights[head], best) {
                    (next, best) = (Some(head), weights[head]);
                }
            }
        }
        weights
    };
    assert!(a.paths_from(0).unwrap().weights().values().iter().eq(&plain()));
    ratio(|| a.paths_from(0), plain)
}

fn star<S: Racer>(entries: usize) -> f64 {
    let entering = Pair::<S>::new("uniform", entries, 1, losing);
    let a = entering.ours.to_dense();
    let plain = || Vec::from_iter((0..entering.order()).map(|node| dijkstra(&entering, node)));
    ratio(|| a.star(), plain)
}

/// Random potentials make many arcs negative, and no circuit.
fn with_negative_arcs(family: &str) -> f64 {
    let positive = Pair::<MinPlus<i32>>::new(family, 800_000, 1, losing);
    let (n, heights) = (positive.order(), numbers::<MinPlus<i32>>(positive.order(), 2));
    let row = |v: usize| {
        let heights = &heights;
        positive.row(v).map(move |(head, arc)| (head, i64::from(arc + heights[v] - heights[head])))
    };
    let arcs = (0..n).flat_map(|v| row(v).map(move |(head, arc)| (head, v, MinPlus::new(arc))));
    let a = SparseMatrix::from_triplets(n, n, arcs).unwrap();
    let plain = || {
        let (mut distances, mut is_queued) = (vec![i64::MAX; n], vec![false; n]);
        let mut queue = VecDeque::from([0]);
        distances[0] = 0;
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            for (head, arc) in row(node) {
                if distances[node] + arc < distances[head] {
                    distances[head] = distances[node] + arc;
                    queue.extend((!std::mem::replace(&mut is_queued[head], true)).then_some(head));
                }
            }
        }
        distances
    };
    assert!(a.paths_from(0).unwrap().weights().values().iter().eq(&plain()));
    ratio(|| a.paths_from(0), plain)
}
