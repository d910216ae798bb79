//! Exact throughput on tightly buffered dataflow graphs, and the growth of the polynomial analyses.

#[path = "support/memory.rs"]
mod memory;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use dioid::Budget;
use dioid::event_graph::{EventGraph, Throughput};
use dioid::net::{Net, PlaceSpec, TransitionSpec};

/// Each transition feeds `links` of the next 20 through buffers of `slack` times the least size. Their
/// repetitions are drawn from 1 to `most`, so most are coprime and few circuits stay folded.
fn buffered(n: usize, links: usize, most: u64, slack: u64) -> Net {
    let mut rng = fastrand::Rng::with_seed(n as u64);
    let rounds: Vec<u64> = (0..n).map(|_| rng.u64(1..=most)).collect();
    let mut net = Net::builder();
    for t in 0..n {
        net.transition(TransitionSpec::new(format!("t{t}")).duration(rng.i64(1..20))).unwrap();
    }
    for index in 0..(n - 1) * links {
        let from = index / links;
        let to = if index % links == 0 { from + 1 } else { rng.usize(from + 1..n.min(from + 21)) };
        let common = num_integer::gcd(rounds[from], rounds[to]);
        let (produce, consume) = (rounds[to] / common, rounds[from] / common);
        let place = PlaceSpec::new(format!("p{index}"))
            .from_weighted(format!("t{from}"), [produce])
            .to_weighted(format!("t{to}"), [consume]);
        net.place(place.tokens(consume - 1).capacity(slack * (produce + consume - 1))).unwrap();
    }
    net.build().unwrap()
}

fn event_graphs(criterion: &mut Criterion) {
    let (mut group, budget) = (criterion.benchmark_group("event graphs"), Budget::unlimited());
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (n, most) in [(40, 1_000), (90, 4_000), (400, 12)] {
        let net = buffered(n, 4, most, 2);
        let graph = EventGraph::new(&net).unwrap();
        let throughput = || graph.throughput(&budget).unwrap();
        assert!(matches!(
            memory::report_peak(&format!("throughput/{n}"), throughput),
            Throughput::Live(_)
        ));
        group.bench_function(BenchmarkId::new("throughput", n), |bench| bench.iter(throughput));
    }
    for n in [4, 6, 8] {
        let net = buffered(n, 1, 6, 1);
        let graph = EventGraph::new(&net).unwrap();
        group.bench_function(BenchmarkId::new("trade-off", n), |bench| {
            bench.iter(|| graph.trade_off(&budget).unwrap())
        });
    }
    for n in [1_000, 10_000, 100_000] {
        let net = buffered(n, 2, 12, 1);
        let graph = EventGraph::new(&net).unwrap();
        group.bench_function(BenchmarkId::new("sufficient condition", n), |bench| {
            bench.iter(|| assert_eq!(graph.blocking_circuit(&budget), Ok(None)))
        });
        group.bench_function(BenchmarkId::new("periodic schedule", n), |bench| {
            bench.iter(|| graph.periodic_schedule(&budget).unwrap().unwrap())
        });
    }
}

criterion_group!(benches, event_graphs);
criterion_main!(benches);
