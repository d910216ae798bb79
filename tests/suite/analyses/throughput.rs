use dioid::event_graph::{Deadlock, EventGraph, Regime, Throughput, Wait};
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::{Budget, Exhausted, Rational};
use fastrand::Rng;

use super::nets::net_of;
use crate::support::{for_seeds, q};

/// `total` tokens spread over the phases, some of which may get none.
fn spread(rng: &mut Rng, total: u64, phases: usize) -> Vec<u64> {
    let mut weights = vec![0; phases];
    (0..total).for_each(|_| weights[rng.usize(..phases)] += 1);
    weights
}

/// A consistent graph, with or without phases, holds, capacities, overlap and zero durations.
pub(crate) fn random_graph(rng: &mut Rng) -> Net {
    let n = rng.usize(1..5);
    let (most_phases, most_time, most_rounds) =
        (rng.usize(1..4), [0, 1, 9, 9][rng.usize(..4)], [1, 4, 9][rng.usize(..3)]);
    let rounds: Vec<u64> = (0..n).map(|_| rng.u64(1..=most_rounds)).collect();
    let phases: Vec<usize> = (0..n).map(|_| rng.usize(1..=most_phases)).collect();
    let mut net = Net::builder();
    for (t, &phases) in phases.iter().enumerate() {
        let durations: Vec<i64> = (0..phases).map(|_| rng.i64(0..=most_time)).collect();
        net.transition(
            TransitionSpec::new(format!("t{t}")).durations(durations).reentrant(rng.bool()),
        )
        .unwrap();
    }
    let ring = if rng.u8(..4) > 0 { n } else { 0 };
    for p in 0..ring + rng.usize(..4) {
        let (from, to) = if p < ring { (p, (p + 1) % n) } else { (rng.usize(..n), rng.usize(..n)) };
        let total = num_integer::lcm(rounds[from], rounds[to]) * rng.u64(1..3);
        let (produce, consume) = (total / rounds[from], total / rounds[to]);
        let tokens = rng.u64(..=produce + consume + 1);
        let mut place = PlaceSpec::new(format!("p{p}"))
            .from_weighted(format!("t{from}"), spread(rng, produce, phases[from]))
            .to_weighted(format!("t{to}"), spread(rng, consume, phases[to]))
            .tokens(tokens)
            .hold(if rng.u8(..4) == 0 { rng.i64(0..=most_time) } else { 0 });
        if rng.u8(..6) == 0 {
            place = place.capacity(tokens + rng.u64(..=2 * (produce + consume)));
        }
        net.place(place).unwrap();
    }
    net.build().unwrap()
}

/// The earliest start dates, token by token, until each transition has made its `quota` or is stuck.
pub(crate) fn simulate(net: &Net, quota: &[usize]) -> Vec<Vec<i64>> {
    simulate_released(net, quota, &|_, _| 0)
}

/// No firing starts before its `release`.
pub(crate) fn simulate_released(
    net: &Net,
    quota: &[usize],
    release: &dyn Fn(usize, usize) -> i64,
) -> Vec<Vec<i64>> {
    use std::collections::VecDeque;
    let whole = |time: &Rational| time.to_integer::<i64>().unwrap();
    let mut queues = Vec::new();
    for place in net.places() {
        let (from, to) = (&place.producers()[0], &place.consumers()[0]);
        queues.push((
            from,
            to,
            whole(place.window().low()),
            VecDeque::from(vec![0; place.tokens() as usize]),
        ));
        if let Some(capacity) = place.capacity() {
            queues.push((
                to,
                from,
                0,
                VecDeque::from(vec![0; (capacity - place.tokens()) as usize]),
            ));
        }
    }
    let mut starts: Vec<Vec<i64>> = vec![Vec::new(); quota.len()];
    loop {
        let ready = |t: &usize| {
            let k = starts[*t].len();
            k < quota[*t]
                && queues.iter().all(|(_, to, _, queue)| {
                    to.transition() != *t || queue.len() as u64 >= to.weight(k)
                })
        };
        let Some(t) = (0..quota.len()).filter(ready).min_by_key(|&t| starts[t].len()) else {
            return starts;
        };
        let (k, transition) = (starts[t].len(), &net.transitions()[t]);
        let mut date = starts[t].last().map_or(0, |last| {
            last + if transition.is_reentrant() { 0 } else { whole(transition.duration(k - 1)) }
        });
        date = date.max(release(t, k));
        for (_, to, _, queue) in queues.iter_mut().filter(|(_, to, ..)| to.transition() == t) {
            date = queue.drain(..to.weight(k) as usize).fold(date, i64::max);
        }
        for (from, _, hold, queue) in queues.iter_mut().filter(|(from, ..)| from.transition() == t)
        {
            queue.extend((0..from.weight(k)).map(|_| date + whole(transition.duration(k)) + *hold));
        }
        starts[t].push(date);
    }
}

pub(crate) fn live(net: &Net) -> Regime {
    match EventGraph::new(net).unwrap().throughput(&Budget::default()).unwrap() {
        Throughput::Live(regime) => regime,
        other => panic!("{other:?}"),
    }
}

#[test]
fn throughput_agrees_with_simulation_and_passes_both_checkers() {
    let mut seen = [0, 0];
    for_seeds(1500, |rng| {
        let net = random_graph(rng);
        let (graph, budget) = (EventGraph::new(&net).unwrap(), Budget::default());
        let firings: Vec<usize> = (graph.repetition().unwrap().iter().zip(net.transitions()))
            .map(|(rounds, transition)| rounds.to_integer::<usize>().unwrap() * transition.phases())
            .collect();
        // Past the transient, dates repeat after a number of iterations that divides 120 in most cases.
        let starts = simulate(&net, &firings.iter().map(|count| count * 241).collect::<Vec<_>>());
        let is_live = starts.iter().zip(&firings).all(|(dates, count)| dates.len() == count * 241);
        seen[usize::from(is_live)] += 1;
        match graph.throughput(&budget).unwrap() {
            Throughput::Live(regime) => {
                assert!(is_live);
                let period = regime.period().unwrap();
                for (t, &count) in firings.iter().enumerate() {
                    let measured =
                        Rational::new(starts[t][240 * count] - starts[t][120 * count], 120);
                    let claimed = Rational::from(count) * regime.rates()[t].recip();
                    assert!(
                        (&measured - &claimed).abs() <= q("0.3") && claimed <= *period,
                        "t{t}: {measured} {claimed}"
                    );
                }
                let schedule = graph.optimal_schedule(&regime, &budget).unwrap();
                assert_eq!((schedule.verify(&graph, &budget), schedule.period()), (Ok(()), period));
                let bound = regime.critical_circuit().map_or(Rational::ZERO, |circuit| {
                    circuit.verify(&graph).unwrap();
                    circuit.time() * Rational::from(firings[circuit.steps()[0].transition])
                        / Rational::from(circuit.advance() as u64)
                });
                assert_eq!(&bound, period);
            }
            Throughput::Dead(deadlock) => {
                assert_eq!((is_live, deadlock.verify(&graph)), (false, Ok(())));
                let Deadlock::Starved(circuit) = deadlock else { panic!() };
                assert!(
                    circuit
                        .iter()
                        .all(|short| starts[short.transition].len() as u128 <= short.firings
                            && short.has < short.needs)
                );
            }
            other => panic!("{other:?}"),
        }
    });
    assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
}

fn ring(tokens: u64, hold: i64) -> Net {
    let forth = PlaceSpec::new("p").from_weighted("a", [2]).to_weighted("b", [3]).hold(hold);
    net_of([
        forth,
        PlaceSpec::new("q").from_weighted("b", [3]).to_weighted("a", [2]).tokens(tokens),
    ])
}

#[test]
fn the_checkers_refuse_the_evidence_of_another_net() {
    let (net, budget) = (ring(4, 5), Budget::default());
    let regime = live(&net);
    let schedule = EventGraph::new(&net).unwrap().optimal_schedule(&regime, &budget).unwrap();
    for faster in [ring(5, 5), ring(4, 4)] {
        assert!(
            regime.critical_circuit().unwrap().verify(&EventGraph::new(&faster).unwrap()).is_err()
        );
    }
    for slower in [ring(3, 5), ring(4, 6)] {
        assert!(schedule.verify(&EventGraph::new(&slower).unwrap(), &budget).is_err());
    }
}

#[test]
fn a_place_may_lack_a_producer_or_a_consumer() {
    let cycle = || PlaceSpec::new("loop").from("a").to("a").tokens(1).hold(2);
    assert_eq!(live(&net_of([cycle(), PlaceSpec::new("done").from("a")])).period(), Some(&q("2")));
    for (place, cause) in [
        (PlaceSpec::new("stock").to("a").tokens(9), Wait::Tokens(1)),
        (PlaceSpec::new("bin").from("a").capacity(9), Wait::Room(1)),
    ] {
        let net = net_of([cycle(), place]);
        let answer = EventGraph::new(&net).unwrap().throughput(&Budget::default()).unwrap();
        assert!(
            matches!(answer, Throughput::Dead(Deadlock::FiniteSupply { wait, .. }) if wait == cause)
        );
    }
    let error =
        EventGraph::new(&net_of([PlaceSpec::new("fork").from("a").to("b").to("c")])).unwrap_err();
    assert!(error.to_string().contains("`fork` has several consumers"));
}

#[test]
fn unbalanced_branches_have_rates_but_no_period() {
    let net = net_of([
        PlaceSpec::new("clock").from("a").to("a").tokens(1).hold(3),
        PlaceSpec::new("one").from("a").to("b"),
        PlaceSpec::new("two").from("a").to_weighted("b", [2]),
    ]);
    let regime = live(&net);
    assert_eq!((regime.period(), regime.rates()), (None, &[q("1/3"), q("1/6")][..]));
    let imbalance = EventGraph::new(&net).unwrap().repetition().unwrap_err();
    assert_eq!(
        (imbalance.places().collect::<Vec<_>>(), imbalance.gain()),
        (vec![(2, true), (1, false)], &q("1/2"))
    );
}

#[test]
fn a_spent_budget_gives_bounds_that_hold() {
    let net = ring(4, 5);
    let exact = live(&net).period().unwrap().clone();
    let answer =
        EventGraph::new(&net).unwrap().throughput(&Budget::default().with_size_limit(4)).unwrap();
    let Throughput::Undecided(bounds) = answer else { panic!("{answer:?}") };
    let range = bounds.period().unwrap();
    assert!(
        bounds.cause() == Exhausted::Size && range.contains(&exact) && range.high().is_finite()
    );
}
