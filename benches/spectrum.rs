//! Cycle times: a large sparse matrix, and a min-max function beside Howard on a graph of its size.

#[path = "support/memory.rs"]
mod memory;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use dioid::cycles::Digraph;
use dioid::minmax::{Expr, MinMaxFunction};
use dioid::{Budget, MaxPlus, SparseMatrix};

fn sparse(criterion: &mut Criterion) {
    let n = 1_000_000;
    let matrix = memory::report_peak("sparse cycle time, 10⁶ rows and 5·10⁶ entries", || {
        let mut rng = fastrand::Rng::with_seed(1);
        let entries =
            (0..5 * n).map(|entry| (entry / 5, rng.usize(..n), MaxPlus::new(rng.i64(1..=10_000))));
        let matrix = SparseMatrix::from_triplets(n, n, entries).unwrap();
        matrix.spectrum().unwrap().cycle_time();
        matrix
    });
    let mut group = criterion.benchmark_group("sparse");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.bench_function("cycle time", |bench| {
        bench.iter(|| matrix.spectrum().unwrap().cycle_time())
    });
}

/// Variables of five terms each. `flat` has one min or max a variable. `nested` has three.
fn min_max(criterion: &mut Criterion) {
    min_max_of(criterion, 10_000);
    min_max_of(criterion, 100_000);
}

fn min_max_of(criterion: &mut Criterion, n: usize) {
    let mut rng = fastrand::Rng::with_seed(1);
    let arcs: Vec<(usize, i64)> =
        (0..5 * n).map(|_| (rng.usize(..n), rng.i64(1..=10_000))).collect();
    let mut group = criterion.benchmark_group(format!("min-max/{n}"));
    group.sample_size(10).sampling_mode(SamplingMode::Flat);

    let mut graph = Digraph::new(n);
    arcs.iter()
        .enumerate()
        .for_each(|(arc, &(head, weight))| _ = graph.add_arc(arc / 5, head, weight));
    group.bench_function("howard", |bench| bench.iter(|| graph.max_cycle_mean()));

    for shape in ["flat", "nested"] {
        let outputs = arcs.as_chunks::<5>().0.iter().map(|terms| {
            let [a, b, c, d, e] = terms.map(|(variable, weight)| Expr::variable(variable) + weight);
            match (shape, rng.bool()) {
                ("flat", true) => a | b | c | d | e,
                ("flat", false) => a & b & c & d & e,
                (_, true) => (a & b) | (c & d) | e,
                (_, false) => (a | b) & (c | d) & e,
            }
        });
        let function = MinMaxFunction::new(n, outputs).unwrap();
        group.bench_function(shape, |bench| {
            bench.iter(|| function.cycle_time(&Budget::unlimited()).unwrap())
        });
    }
}

criterion_group!(benches, sparse, min_max);
criterion_main!(benches);
