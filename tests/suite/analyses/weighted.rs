use std::collections::BTreeSet;

use dioid::event_graph::{Deadlock, EventGraph, LiveBy, Liveness, Throughput};
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::{Budget, Rational};

use super::nets::net_of;
use super::throughput::{live, random_graph, simulate};
use crate::support::{for_seeds, q};

fn budget() -> Budget {
    Budget::default()
}

fn is_live(net: &Net) -> bool {
    matches!(EventGraph::new(net).unwrap().liveness(&budget()).unwrap(), Liveness::Live(_))
}

fn place(
    name: usize,
    (from, produce): (usize, u64),
    (to, consume): (usize, u64),
    tokens: u64,
) -> PlaceSpec {
    PlaceSpec::new(format!("p{name}"))
        .from_weighted(format!("t{from}"), [produce])
        .to_weighted(format!("t{to}"), [consume])
        .tokens(tokens)
}

fn normalized_ring(weights: &[u64], tokens: &[u64]) -> Net {
    let n = weights.len();
    net_of(
        (0..n).map(|p| place(p, (p, weights[p]), ((p + 1) % n, weights[(p + 1) % n]), tokens[p])),
    )
}

#[test]
fn refinement_the_expansion_and_the_periodic_schedule_agree() {
    let mut proofs = Vec::new();
    for_seeds(1200, |rng| {
        let net = random_graph(rng);
        let (graph, expansion) = (
            EventGraph::new(&net).unwrap(),
            EventGraph::new(&net).unwrap().expansion(&budget()).unwrap(),
        );
        assert!(expansion.is_ordinary() && expansion.is_event_graph());
        assert_eq!(
            (is_live(&expansion), is_live(&net.without_capacities().unwrap())),
            (is_live(&net), is_live(&net))
        );
        let schedule = graph.periodic_schedule(&budget()).unwrap();
        assert_eq!(schedule.is_some(), graph.blocking_circuit(&budget()).unwrap().is_none());
        match graph.liveness(&budget()).unwrap() {
            Liveness::Dead(deadlock) => {
                assert_eq!((deadlock.verify(&graph), schedule), (Ok(()), None))
            }
            Liveness::Live(proof) => {
                assert_eq!(
                    (live(&expansion).period(), proof == LiveBy::SufficientCondition),
                    (live(&net).period(), schedule.is_some())
                );
                schedule.inspect(|schedule| {
                    assert!(
                        schedule.verify(&graph, &budget()).is_ok()
                            && Some(schedule.period()) >= live(&net).period()
                    )
                });
                proofs.push(proof);
            }
        }
    });
    assert!(proofs.contains(&LiveBy::Unfolding));
}

#[test]
fn graphs_that_do_not_balance_agree_with_simulation() {
    let mut seen = [0; 3];
    for_seeds(1200, |rng| {
        let n = rng.usize(1..4);
        let mut builder = Net::builder();
        (0..n).for_each(|t| {
            _ = builder
                .transition(TransitionSpec::new(format!("t{t}")).duration(rng.i64(1..5)))
                .unwrap()
        });
        for p in 0..rng.usize(1..5) {
            builder
                .place(place(
                    p,
                    (rng.usize(..n), rng.u64(1..4)),
                    (rng.usize(..n), rng.u64(1..4)),
                    rng.u64(..5),
                ))
                .unwrap();
        }
        let net = builder.build().unwrap();
        let graph = EventGraph::new(&net).unwrap();
        let dates = graph.earliest_dates(400, &budget()).unwrap();
        assert_eq!(
            is_live(&net),
            simulate(&net, &vec![500; n]).iter().all(|firings| firings.len() > 40)
        );
        match graph.throughput(&budget()).unwrap() {
            Throughput::Live(regime) => {
                for (firings, rate) in dates.iter().zip(regime.rates()) {
                    assert!(
                        ((&firings[399] - &firings[39]) / q("360") * rate - q("1")).abs()
                            < q("0.02"),
                        "{rate}"
                    );
                }
                seen[usize::from(regime.period().is_some())] += 1;
            }
            Throughput::Dead(deadlock) => {
                deadlock.verify(&graph).unwrap();
                seen[2] += 1;
            }
            Throughput::Undecided(_) => panic!(),
        }
    });
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn the_sufficient_condition_is_not_necessary() {
    for net in
        [normalized_ring(&[3, 2, 3, 2], &[0, 4, 1, 0]), normalized_ring(&[6, 14, 21], &[0, 28, 0])]
    {
        let graph = EventGraph::new(&net).unwrap();
        assert_eq!(
            (graph.liveness(&budget()), graph.periodic_schedule(&budget())),
            (Ok(Liveness::Live(LiveBy::Unfolding)), Ok(None))
        );
    }
}

#[test]
fn huge_weights_and_repetitions_need_no_expansion() {
    let (a, b) = (1_000_000_000_039, 618_033_988_749);
    assert!(is_live(&normalized_ring(&[a, b], &[a + b - 1, 0])));
    for net in [
        normalized_ring(&[a, b], &[a + b - 2, 0]),
        net_of([place(0, (0, a - 1), (0, a), u64::MAX)]),
    ] {
        let graph = EventGraph::new(&net).unwrap();
        let Ok(Liveness::Dead(deadlock @ Deadlock::Doomed { .. })) = graph.liveness(&budget())
        else {
            panic!()
        };
        assert!(
            deadlock.verify(&graph).is_ok()
                && deadlock
                    .verify(&EventGraph::new(&normalized_ring(&[a, b], &[a + b - 1, 0])).unwrap())
                    .is_err()
        );
    }
    let chain = net_of((0..199).map(|p| place(p, (p, 1), (p + 1, 2), 0).capacity(2).hold(1)));
    let graph = EventGraph::new(&chain).unwrap();
    let power = (0..199).fold(Rational::ONE, |power, _| power * q("2"));
    assert_eq!(
        (&graph.repetition().unwrap()[0], &graph.normalization().unwrap().weights()[199]),
        (&power, &power)
    );
    graph.periodic_schedule(&budget()).unwrap().unwrap().verify(&graph, &budget()).unwrap();
    assert!(is_live(&chain) && graph.expansion(&budget()).is_err());
}

#[test]
fn precedences_follow_the_lemma_and_survive_normalization() {
    for_seeds(500, |rng| {
        let (produce, consume, tokens) = (rng.u64(1..13), rng.u64(1..13), rng.u64(..30));
        let net = net_of([
            place(0, (0, produce), (1, consume), tokens),
            place(1, (1, rng.u64(1..5)), (2, rng.u64(1..5)), 0),
        ]);
        let graph = EventGraph::new(&net).unwrap();
        let pairs = |graph: &EventGraph<'_>| {
            graph.precedences(0).unwrap().take_while(|&(i, _)| i < 20).collect::<BTreeSet<_>>()
        };
        let [u, v, m] = [produce, consume, tokens].map(i128::from);
        let is_strict = |&(i, j): &(u128, u128)| {
            ((u - v).max(0)..u).contains(&(m + u * (i as i128 + 1) - v * (j as i128 + 1)))
        };
        assert_eq!(
            pairs(&graph),
            (0..20).flat_map(|i| (0..300).map(move |j| (i, j))).filter(is_strict).collect()
        );

        let normal = graph.normalization().unwrap();
        let [from, to, scaled] = [&normal.weights()[0], &normal.weights()[1], &normal.tokens()[0]]
            .map(|value| value.to_integer().unwrap());
        for same in [
            place(0, (0, from), (1, to), scaled),
            place(0, (0, produce), (1, consume), graph.useful_tokens(0).unwrap()),
        ] {
            assert_eq!(pairs(&EventGraph::new(&net_of([same])).unwrap()), pairs(&graph));
        }
    });
}

#[test]
fn the_expansion_of_the_books_place_has_its_corrected_arcs() {
    let expansion = EventGraph::new(&net_of([place(5, (4, 5), (1, 2), 12)]))
        .unwrap()
        .expansion(&budget())
        .unwrap();
    let name =
        |arcs: &[dioid::net::Connection]| expansion.transitions()[arcs[0].transition()].name();
    let copies = expansion.places().iter().filter(|place| place.name().starts_with("p5"));
    let arcs: Vec<_> = copies
        .map(|place| (name(place.producers()), name(place.consumers()), place.tokens()))
        .collect();
    assert_eq!(arcs, [("t4#1", "t1#2", 1), ("t4#2", "t1#4", 1)]);
}

#[test]
fn unitary_components_are_joined_by_circuits_of_gain_one() {
    let places = |gain: u64| {
        [
            place(0, (0, 2), (1, 3), 9),
            place(1, (1, 3), (0, 2), 9),
            place(2, (1, gain), (2, 2), 9),
            place(3, (2, 1), (1, 1), 9),
        ]
    };
    let groups = |gain: u64| {
        EventGraph::new(&net_of(places(gain)))
            .unwrap()
            .unitary_components(&budget())
            .unwrap()
            .map(BTreeSet::from_iter)
    };
    assert_eq!(
        (groups(2), groups(3)),
        (Ok([vec![0, 1, 2]].into()), Ok([vec![0, 1], vec![2]].into()))
    );
    assert_eq!(groups(1).unwrap_err().places().into_iter().collect::<BTreeSet<_>>(), [2, 3].into());
}

#[test]
fn the_least_capacities_are_live_and_one_token_less_never_is() {
    for_seeds(400, |rng| {
        let weights: Vec<u64> = (0..rng.usize(2..6)).map(|_| rng.u64(1..7)).collect();
        let ends: Vec<(usize, usize, u64)> = (0..rng.usize(1..8))
            .map(|_| (rng.usize(..weights.len()), rng.usize(..weights.len()), rng.u64(1..3)))
            .collect();
        let spec = |p: usize, tokens: u64| {
            place(
                p,
                (ends[p].0, weights[ends[p].0] * ends[p].2),
                (ends[p].1, weights[ends[p].1] * ends[p].2),
                tokens,
            )
        };
        let net = net_of((0..ends.len()).map(|p| spec(p, rng.u64(..9))));
        let buffers = EventGraph::new(&net).unwrap().least_buffers().unwrap().unwrap();
        assert!(
            simulate(buffers.net(), &vec![400; net.transitions().len()])
                .iter()
                .all(|dates| dates.len() > 40)
        );
        for (p, &capacity) in buffers.capacities().iter().enumerate() {
            let bounded = |tokens: u64| {
                if ends[p].0 == ends[p].1 {
                    spec(p, tokens)
                } else {
                    spec(p, tokens).capacity(capacity - 1)
                }
            };
            assert!(
                buffers.tokens()[p] <= capacity
                    && (0..capacity).all(|tokens| !is_live(&net_of([bounded(tokens)])))
            );
        }
    });
    let chain = net_of([place(0, (0, 2), (1, 3), 5), place(1, (1, 4), (2, 6), 5)]);
    assert_eq!(EventGraph::new(&chain).unwrap().least_buffers().unwrap().unwrap().tokens(), [0, 0]);
    assert_eq!(
        EventGraph::new(&net_of([place(0, (0, 2), (0, 1), 1)])).unwrap().least_buffers(),
        Ok(None)
    );
}
