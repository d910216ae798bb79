//! The least cycle mean of large sparse graphs.

#[path = "support/graphs.rs"]
mod graphs;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use dioid::cycles::{Algorithm, Objective, Query};

fn least_mean(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("least cycle mean");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for family in graphs::FAMILIES {
        for nodes in [10_000, 100_000, 1_000_000] {
            let graph = std::cell::LazyCell::new(|| graphs::generate(family, nodes, 0));
            group.bench_function(BenchmarkId::new(format!("howard/{family}"), nodes), |bench| {
                let graph = &*graph;
                bench.iter(|| graph.min_cycle_mean())
            });
        }
    }
    let graph = graphs::generate("random", 10_000, 0);
    let karp = Query::mean(Objective::Min).with_algorithm(Algorithm::Karp);
    group.bench_function(BenchmarkId::new("karp/random", 10_000), |bench| {
        bench.iter(|| graph.critical_cycle(&karp))
    });
}

criterion_group!(benches, least_mean);
criterion_main!(benches);
