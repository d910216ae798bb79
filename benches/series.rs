//! Series and transfer matrices.

#[path = "support/memory.rs"]
mod memory;

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use dioid::event_graph::EventGraph;
use dioid::net::{Net, PlaceSpec};
use dioid::series::{Feedback, Series};
use dioid::{Budget, Complete, Matrix};
use fastrand::Rng;

/// A place as (from, to, tokens, hold).
type Place = (usize, usize, u64, u64);

/// A ring with random chords, three places for each transition. Those that lead back have tokens.
fn random(n: usize) -> Vec<Place> {
    let mut rng = Rng::with_seed(n as u64);
    let place = |p: usize| {
        let (from, to) = if p < n { (p, (p + 1) % n) } else { (rng.usize(..n), rng.usize(..n)) };
        (from, to, rng.u64(u64::from(to <= from)..4), rng.u64(1..100))
    };
    (0..3 * n).map(place).collect()
}

/// Machines of nearly equal speeds, with room for up to 20 parts between two. It takes long to settle.
fn line(n: usize) -> Vec<Place> {
    let mut rng = Rng::with_seed(n as u64);
    let mut places = Vec::from_iter((0..n).map(|t| (t, t, 1, rng.u64(900..1000))));
    places.extend(
        (1..n).flat_map(|t| [(t - 1, t, 0, rng.u64(900..1000)), (t, t - 1, rng.u64(2..20), 0)]),
    );
    places
}

/// With two inputs and two outputs.
fn plant(n: usize, places: &[Place]) -> Net {
    let ports = [(n, 0, 0, 1), (n + 1, n / 3, 0, 1), (n / 2, n + 2, 0, 1), (n - 1, n + 3, 0, 1)];
    let mut net = Net::builder();
    for (index, &(from, to, tokens, hold)) in places.iter().chain(&ports).enumerate() {
        let place =
            PlaceSpec::new(format!("p{index}")).from(format!("t{from}")).to(format!("t{to}"));
        net.place(place.tokens(tokens).hold(hold)).unwrap();
    }
    net.build().unwrap()
}

fn transfers(criterion: &mut Criterion) {
    let budget = Budget::unlimited();
    for (name, make) in [("random", random as fn(usize) -> Vec<Place>), ("line", line)] {
        for n in [50, 1000] {
            let net = plant(n, &make(n));
            let graph = EventGraph::new(&net).unwrap();
            let transfer = || graph.transfer(&graph.inputs(), &graph.outputs(), &budget).unwrap();
            criterion
                .bench_function(&format!("transfer/{name}/{n}"), |bencher| bencher.iter(transfer));
            let matrix = transfer();
            // On the lines this can take long, so it runs once.
            let started = Instant::now();
            let is_done = Feedback::of_outputs(&matrix, &matrix, &Budget::default()).is_ok();
            let corners: usize = matrix.iter().map(|entry| entry.transient().len()).sum();
            println!(
                "feedback/{name}/{n}, {corners} corners: done {is_done} after {:.1?}",
                started.elapsed()
            );
        }
    }
}

fn stars(criterion: &mut Criterion) {
    for most in [300, 10_000] {
        // A hundred terms near one line, so that none is below another.
        let mut rng = Rng::with_seed(1);
        let mut events = Vec::from_iter(most / 10..most);
        rng.shuffle(&mut events);
        let series =
            Series::polynomial(events[..100].iter().map(|&n: &u64| (n, 100 * n + rng.u64(..100))))
                .unwrap();
        criterion.bench_function(&format!("star/100 terms within {most}"), |bencher| {
            bencher.iter(|| black_box(&series).star())
        });
    }
    // One pattern many times over, and steeper than its star, which settles only after 50,000 corners.
    let pairs = (0..70).flat_map(|k| [(36 + 5 * k, 7 * k - 230), (37 + 5 * k, 7 * k - 229)]);
    let run = Series::polynomial(pairs).unwrap();
    criterion.bench_function("star/one run of 140 terms", |bencher| bencher.iter(|| run.star()));
    for n in [10, 20, 50] {
        let mut a = Matrix::<Series>::epsilon(n, n);
        for (from, to, tokens, hold) in random(n) {
            a[(to, from)] += Series::monomial(tokens, hold).unwrap();
        }
        criterion.bench_function(&format!("star/matrix/{n}"), |bencher| bencher.iter(|| a.star()));
    }
    let [a, b] = [97, 101].map(|n| Series::monomial(n, n).unwrap().star());
    criterion.bench_function("sum/periods 97 and 101", |bencher| bencher.iter(|| &a + &b));
}

/// The star of two coprime terms settles only after a number of corners near half their product.
fn memory(_: &mut Criterion) {
    for n in [500, 1000, 2000] {
        let series = Series::polynomial([(n, n), (n + 1, n + 1)]).unwrap();
        let star = memory::report_peak(&format!("star of {n} and the next"), || series.star());
        println!("  for {} corners", star.transient().len());
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = memory, transfers, stars
}
criterion_main!(benches);
