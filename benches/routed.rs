//! Liveness of routed nets with many choices and joins, conservative and slightly leaking.

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use dioid::Budget;
use dioid::net::{Net, PlaceSpec};
use dioid::routed::{ContinuousLiveness, DiscreteLiveness, RoutedNet};

/// The input and output places of each transition. Place 0 holds the tokens.
type Arcs = Vec<(Vec<usize>, Vec<usize>)>;

fn ring_of_choices(choices: usize) -> Arcs {
    (0..2 * choices).map(|t| (vec![t / 2], vec![(t / 2 + 1) % choices])).collect()
}

/// A free-choice net with a join at every fifth transition. Each step of a ring is replaced, at
/// random and again within what that makes, by a fork, a plain branch, a choice of two and a join.
fn nested(transitions: usize) -> Arcs {
    let mut rng = fastrand::Rng::with_seed(transitions as u64);
    let (mut arcs, mut places): (Arcs, usize) = (vec![(vec![0], vec![1]), (vec![1], vec![0])], 2);
    while arcs.len() + 5 <= transitions + 2 {
        let (split, [a, b, c, d, e]) =
            (rng.usize(..arcs.len()), [0, 1, 2, 3, 4].map(|offset| places + offset));
        let outputs = std::mem::replace(&mut arcs[split].1, vec![a]);
        arcs.extend([
            (vec![a], vec![b, c]),
            (vec![b], vec![d]),
            (vec![c], vec![e]),
            (vec![c], vec![e]),
            (vec![d, e], outputs),
        ]);
        places += 5;
    }
    arcs
}

/// Tokens move in thousands, and in a leaking net the last transition gives only 999.
fn build(arcs: &Arcs, leaks: bool) -> Net {
    let count = arcs.iter().flat_map(|(inputs, _)| inputs).max().unwrap() + 1;
    let mut places: Vec<PlaceSpec> = (0..count)
        .map(|p| PlaceSpec::new(format!("p{p}")).tokens(if p == 0 { 3000 } else { 0 }))
        .collect();
    for (t, (inputs, outputs)) in arcs.iter().enumerate() {
        let gives = if leaks && t == arcs.len() - 1 { 999 } else { 1000 };
        inputs
            .iter()
            .for_each(|&p| places[p] = places[p].clone().to_weighted(format!("t{t}"), [1000]));
        outputs
            .iter()
            .for_each(|&p| places[p] = places[p].clone().from_weighted(format!("t{t}"), [gives]));
    }
    let mut net = Net::builder();
    places.into_iter().for_each(|place| _ = net.place(place).unwrap());
    net.build().unwrap()
}

fn routed(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("routed");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (family, size) in [("ring", 100), ("ring", 1_000), ("nested", 100), ("nested", 1_000)] {
        for (kind, leaks) in [("conservative", false), ("leaking", true)] {
            let net =
                build(&if family == "ring" { ring_of_choices(size) } else { nested(size) }, leaks);
            let net = RoutedNet::new(&net).unwrap();
            let id = |question: &str| BenchmarkId::new(format!("{family}/{kind}/{question}"), size);
            group.bench_function(id("continuous"), |bench| {
                bench.iter(|| {
                    assert_eq!(
                        matches!(
                            net.continuous_liveness(&Budget::default()).unwrap(),
                            ContinuousLiveness::Live(_)
                        ),
                        !leaks
                    )
                })
            });
            group.bench_function(id("discrete"), |bench| {
                bench.iter(|| {
                    assert_eq!(
                        matches!(
                            net.liveness(&Budget::default()).unwrap(),
                            DiscreteLiveness::Live(_)
                        ),
                        !leaks
                    )
                })
            });
            group.bench_function(id("radius"), |bench| {
                bench.iter(|| assert!(net.spectral_radius(&Budget::default()).unwrap().is_settled))
            });
        }
    }
}

/// Philosophers who take both forks at once. 29 of them have 1,149,851 markings.
fn philosophers(count: usize) -> Net {
    let mut net = Net::builder();
    for seat in 0..count {
        let [take, put] = ["take", "put"].map(|verb| format!("{verb} {seat}"));
        let [next_take, next_put] =
            ["take", "put"].map(|verb| format!("{verb} {}", (seat + 1) % count));
        let fork = PlaceSpec::new(format!("fork {seat}")).from(&put).from(next_put).tokens(1);
        net.place(fork.to(&take).to(next_take)).unwrap();
        net.place(PlaceSpec::new(format!("eats {seat}")).from(take).to(put)).unwrap();
    }
    net.build().unwrap()
}

/// Each place leads to the next and to two others.
fn state_machine(places: usize) -> Arcs {
    let mut rng = fastrand::Rng::with_seed(places as u64);
    let mut moves = |from: usize| {
        [(from + 1) % places, rng.usize(..places), rng.usize(..places)]
            .map(|to| (vec![from], vec![to]))
    };
    (0..places).flat_map(&mut moves).collect()
}

fn ordinary(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("ordinary");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, net) in
        [("philosophers", philosophers(29)), ("state machine", build(&state_machine(3000), false))]
    {
        let net = RoutedNet::new(&net).unwrap();
        let verdict = || net.ordinary_liveness(&Budget::default()).unwrap().is_live();
        group.bench_function(name, |bench| bench.iter(|| assert_eq!(verdict(), Some(true))));
    }
}

criterion_group!(benches, routed, ordinary);
criterion_main!(benches);
