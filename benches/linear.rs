//! Routes and float residuals beside the star and the product, and assignments.

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use dioid::{Matrix, MinPlus};
use rayon::prelude::*;

/// Uniform in [0, 1), on all 53 bits.
fn uniform(order: usize, seed: u64) -> Matrix<MinPlus<f64>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Matrix::from_fn(order, order, |_, _| {
        MinPlus::new((rng.u64(..) >> 11) as f64 / (1_u64 << 53) as f64)
    })
}

fn linear(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("linear");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);

    let (order, roads) = (1024, uniform(1024, 1));
    group.bench_function("star", |bench| bench.iter(|| roads.star()));
    group.bench_function("paths", |bench| bench.iter(|| roads.paths().unwrap()));
    group.bench_function("paths and a route to each node", |bench| {
        bench.iter(|| {
            let paths = roads.paths().unwrap();
            (0..order).into_par_iter().filter_map(|to| paths.route(0, to)).count()
        })
    });

    let [a, b] = [2, 3]
        .map(|seed| uniform(order, seed).map(|x| MinPlus::new((x.value() * 1e4).round() / 10.0)));
    group.bench_function("product of decimals", |bench| bench.iter(|| &a * &b));
    group.bench_function("residual of decimals", |bench| bench.iter(|| a.residuate_left(&b)));

    let costs = uniform(1000, 4);
    let scaled = costs.map(|x| MinPlus::new(x.value() * 99.9));
    let whole = costs.map(|x| MinPlus::new((x.value() * 1000.0) as i64));
    group.bench_function("assignment, uniform", |bench| bench.iter(|| costs.assignment().unwrap()));
    group.bench_function("assignment, scaled", |bench| bench.iter(|| scaled.assignment().unwrap()));
    group.bench_function("assignment, whole", |bench| bench.iter(|| whole.assignment().unwrap()));
}

criterion_group!(benches, linear);
criterion_main!(benches);
