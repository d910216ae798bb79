//! Running a graph, buffer sizing, slack and latency, each against a plainer way.

use dioid::event_graph::{EventGraph, Latency, LiveBy, Liveness, Throughput};
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::{Budget, Rational};
use fastrand::Rng;

use super::ptime::budget;
use super::throughput::{random_graph, simulate, simulate_released};
use crate::support::for_seeds;

/// `net` with other capacities, and with times added to its durations and holds.
fn changed(
    net: &Net,
    capacity: &dyn Fn(usize) -> Option<u64>,
    growth: &dyn Fn(bool, usize) -> Rational,
) -> Net {
    let (mut builder, name) = (Net::builder(), |index: usize| net.transitions()[index].name());
    for (index, transition) in net.transitions().iter().enumerate() {
        let durations =
            (0..transition.phases()).map(|phase| transition.duration(phase) + growth(false, index));
        builder
            .transition(
                TransitionSpec::new(transition.name())
                    .durations(durations)
                    .reentrant(transition.is_reentrant()),
            )
            .unwrap();
    }
    for (index, original) in net.places().iter().enumerate() {
        let (from, to) = (&original.producers()[0], &original.consumers()[0]);
        let place = PlaceSpec::new(original.name())
            .tokens(original.tokens())
            .hold(original.window().low() + growth(true, index));
        let place = place.from_weighted(name(from.transition()), from.weights().to_vec());
        let place = place.to_weighted(name(to.transition()), to.weights().to_vec());
        builder.place(capacity(index).into_iter().fold(place, PlaceSpec::capacity)).unwrap();
    }
    builder.build().unwrap()
}

fn period(net: &Net) -> Rational {
    EventGraph::new(net)
        .unwrap()
        .throughput(&budget())
        .unwrap()
        .period()
        .cloned()
        .unwrap_or(Rational::INFINITY)
}

/// A ring with chords, whose repetitions are large enough for it to be run.
fn large_graph(rng: &mut Rng) -> Net {
    let (n, mut net) = (rng.usize(2..6), Net::builder());
    let (rounds, phases) = (
        Vec::from_iter((0..n).map(|_| rng.u64(300..700))),
        Vec::from_iter((0..n).map(|_| rng.usize(1..4))),
    );
    for (t, &phases) in phases.iter().enumerate() {
        let durations = Vec::from_iter((0..phases).map(|_| Rational::new(rng.i64(0..9), 2)));
        net.transition(
            TransitionSpec::new(format!("t{t}")).durations(durations).reentrant(rng.u8(..3) == 0),
        )
        .unwrap();
    }
    let most = [2, 4, 3000][rng.usize(..3)];
    for p in 0..n + rng.usize(..3) {
        let (from, to) = if p < n { (p, (p + 1) % n) } else { (rng.usize(..n), rng.usize(..n)) };
        let mut split = |total: u64, phases: usize| {
            let first = if phases == 1 || rng.bool() { total } else { rng.u64(..=total) };
            [first, total - first, 0].into_iter().take(phases)
        };
        let place = PlaceSpec::new(format!("p{p}"))
            .from_weighted(format!("t{from}"), split(rounds[to], phases[from]));
        let place = place
            .to_weighted(format!("t{to}"), split(rounds[from], phases[to]))
            .hold(rng.i64(0..3));
        net.place(place.tokens(rng.u64(..most * rounds[from]))).unwrap();
    }
    net.build().unwrap()
}

#[test]
fn a_graph_that_is_run_has_the_period_of_its_expansion_and_both_proofs() {
    let (mut run, mut fired, mut dead) = (0, 0, 0);
    for_seeds(150, |rng| {
        let net = large_graph(rng);
        let graph = EventGraph::new(&net).unwrap();
        let (found, liveness) =
            (graph.throughput(&budget()).unwrap(), graph.liveness(&budget()).unwrap());
        let expected = period(&graph.expansion(&budget()).unwrap());
        assert_eq!(
            (found.period().unwrap_or(&Rational::INFINITY), found.is_live()),
            (&expected, matches!(liveness, Liveness::Live(_)))
        );
        fired += usize::from(liveness == Liveness::Live(LiveBy::Iteration));
        let regime = match found {
            Throughput::Live(regime) => regime,
            Throughput::Dead(deadlock) => {
                return dead += usize::from(deadlock.verify(&graph).map(|()| true).unwrap());
            }
            Throughput::Undecided(_) => panic!(),
        };
        let Some((circuit, snapshot)) = regime.critical_circuit().zip(regime.snapshots().first())
        else {
            return;
        };
        circuit.verify(&graph).unwrap();
        let leader = circuit.steps()[0].transition;
        let firings = &regime.repetition().unwrap()[leader]
            * Rational::from(net.transitions()[leader].phases());
        assert_eq!(
            (&(circuit.time() * firings / circuit.advance() as u64), snapshot.period()),
            (&expected, &expected)
        );
        snapshot.verify(&graph, &budget()).unwrap();
        let slower = changed(&net, &|_| None, &|_, _| Rational::new(1, 100));
        assert!(snapshot.verify(&EventGraph::new(&slower).unwrap(), &budget()).is_err());
        graph.optimal_schedule(&regime, &budget()).unwrap().verify(&graph, &budget()).unwrap();
        run += 1;
    });
    assert!(run > 30 && dead > 5 && fired > 0, "{run} {dead} {fired}");
}

/// All ways to share `total` among some places.
fn shares(total: u64, places: usize) -> Vec<Vec<u64>> {
    if places == 0 {
        return Vec::from_iter((total == 0).then(Vec::new));
    }
    let rest = |first: u64| {
        shares(total - first, places - 1).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    (0..=total).flat_map(rest).collect()
}

#[test]
fn the_front_is_that_of_trying_all_capacities() {
    let mut compared = 0;
    for_seeds(700, |rng| {
        let net = random_graph(rng);
        let graph = EventGraph::new(&net).unwrap();
        let Ok(front) = graph.trade_off(&budget()) else { return };
        let free = period(&changed(&net, &|_| None, &|_, _| Rational::ZERO));
        assert_eq!(
            (front.points.last().map_or(&Rational::INFINITY, |point| point.period()), &front.gap),
            (&free, &None)
        );
        for point in &front.points {
            point.verify(&net, &budget()).unwrap();
            assert_eq!(
                graph.buffers_for(point.period().clone(), &budget()).unwrap().points[0].total(),
                point.total()
            );
        }
        let Some(last) = front.points.last() else { return };
        let bounded = Vec::from_iter(
            (0..net.places().len()).filter(|&place| last.capacities()[place].is_some()),
        );
        let held: u64 = bounded.iter().map(|&place| net.places()[place].tokens()).sum();
        let most = last.total() as u64 - held;
        if (most + 1).pow(bounded.len() as u32) > 6000 {
            return;
        }
        let mut expected: Vec<(u128, Rational)> = Vec::new();
        for room in 0..=most {
            let with = |rooms: Vec<u64>| {
                let capacity = |place: usize| {
                    Some(
                        net.places()[place].tokens()
                            + rooms[bounded.iter().position(|&candidate| candidate == place)?],
                    )
                };
                period(&changed(&net, &capacity, &|_, _| Rational::ZERO))
            };
            let best = shares(room, bounded.len()).into_iter().map(with).min().unwrap();
            if best < expected.last().map_or(Rational::INFINITY, |(_, previous)| previous.clone()) {
                expected.push(((held + room).into(), best));
            }
        }
        assert_eq!(
            Vec::from_iter(
                front.points.iter().map(|point| (point.total(), point.period().clone()))
            ),
            expected
        );
        compared += usize::from(expected.len() > 1);
    });
    assert!(compared > 15, "{compared}");
}

#[test]
fn a_spent_budget_leaves_a_gap_and_no_point() {
    let net = large_graph(&mut Rng::with_seed(3));
    let spent = Budget::default().with_time_limit(std::time::Duration::ZERO);
    let front = EventGraph::new(&net).unwrap().buffers_for(1_000_000, &spent).unwrap();
    assert!(front.points.is_empty() && front.gap.is_some());
}

#[test]
fn a_time_may_grow_by_its_slack_and_no_more() {
    let mut positive = 0;
    for_seeds(300, |rng| {
        let net = random_graph(rng);
        let graph = EventGraph::new(&net).unwrap();
        let Throughput::Live(regime) = graph.throughput(&budget()).unwrap() else { return };
        let slack = graph.slack(&regime, &budget()).unwrap();
        for (is_hold, all) in [(false, &slack.durations), (true, &slack.holds)] {
            for (index, slack) in
                all.iter().enumerate().filter_map(|(index, slack)| Some((index, slack.clone()?)))
            {
                let at = |growth: Rational| {
                    let growth = |kind: bool, position: usize| {
                        if (kind, position) == (is_hold, index) {
                            growth.clone()
                        } else {
                            Rational::ZERO
                        }
                    };
                    period(&changed(&net, &|place| net.places()[place].capacity(), &growth))
                };
                assert_eq!(Some(&at(slack.clone().min(1000.into()))), regime.period());
                assert!(
                    !slack.is_finite()
                        || Some(&at(&slack + Rational::new(1, 1000))) > regime.period()
                );
                positive += usize::from(slack.is_finite() && slack.is_positive());
            }
        }
    });
    assert!(positive > 50);
}

#[test]
fn the_latency_of_a_chain_is_that_of_its_simulation() {
    for_seeds(100, |rng| {
        let (mut net, rounds) = (Net::builder(), Vec::from_iter((0..4).map(|_| rng.u64(1..5))));
        let interval = 30 * rng.i64(1..3);
        net.transition(TransitionSpec::new("t0").duration(interval)).unwrap();
        for to in 1..4 {
            let place = PlaceSpec::new(format!("p{to}"))
                .from_weighted(format!("t{}", to - 1), [rounds[to]]);
            net.place(
                place
                    .to_weighted(format!("t{to}"), [rounds[to - 1]])
                    .tokens(rng.u64(..4))
                    .hold(rng.i64(0..9)),
            )
            .unwrap();
            net.transition(TransitionSpec::new(format!("t{to}")).duration(rng.i64(0..7))).unwrap();
        }
        let net = net.build().unwrap();
        let graph = EventGraph::new(&net).unwrap();
        let period = &graph.repetition().unwrap()[0] * Rational::from(interval);
        let Latency::Bounded(lag) = graph.latency(0, 3, period.clone(), &budget()).unwrap() else {
            panic!()
        };
        lag.verify(&graph).unwrap();

        let dates =
            simulate(&net, &Vec::from_iter(rounds.iter().map(|&count| 60 * count as usize)));
        let fed = |firing: u64| {
            net.places().iter().zip(1..).fold(firing, |upstream, (place, to)| {
                (place.tokens() + upstream * rounds[to]) / rounds[to - 1]
            })
        };
        let longest = (20 * rounds[0]..30 * rounds[0])
            .map(|firing| dates[3][fed(firing) as usize] - dates[0][firing as usize])
            .max();
        assert_eq!(lag.time, longest.unwrap().into());
        assert_eq!(
            graph.latency(0, 3, period - Rational::ONE, &budget()).unwrap(),
            Latency::TooFast
        );
    });
}

#[test]
fn a_latency_keeps_the_backlogs_of_the_simulated_run() {
    let (mut compared, mut backlogs) = (0, 0);
    for_seeds(1500, |rng| {
        let net = random_graph(rng);
        let (graph, n) = (EventGraph::new(&net).unwrap(), net.transitions().len());
        let (from, to) = (rng.usize(..n), rng.usize(..n));
        let Some(period) = graph.even_period(from, &budget()).unwrap() else { return };
        let Ok(latency) = graph.latency(from, to, period.clone(), &budget()) else { return };
        let Latency::Bounded(lag) = latency else { panic!("{latency:?}") };
        lag.verify(&graph).unwrap();
        if period.is_positive() {
            let shorter = graph.latency(from, to, period * Rational::new(999, 1000), &budget());
            assert!(!matches!(shorter.unwrap(), Latency::Bounded(_)));
        }
        let Some(interval) = lag.interval.to_integer::<i64>().filter(|_| from != to) else {
            return;
        };

        let rounds = graph.repetition().unwrap();
        let each =
            |t: usize| rounds[t].to_integer::<usize>().unwrap() * net.transitions()[t].phases();
        let quota = |iterations: usize| Vec::from_iter((0..n).map(|t| iterations * each(t)));
        let free = simulate(&net, &quota(100));
        let start = free[from].iter().zip(0..).map(|(date, k)| date - k * interval).max().unwrap();
        let release = |t: usize, k: usize| if t == from { start + k as i64 * interval } else { 0 };
        let dates = simulate_released(&net, &quota(100), &release);
        assert!(dates[from].iter().enumerate().all(|(k, &date)| date == release(from, k)));
        // Without a firing of the source, the target gets as far as the one that it feeds.
        let unbounded = changed(&net, &|_| None, &|_, _| Rational::ZERO);
        let fed = Vec::from_iter((0..each(from)).map(|firing| {
            let mut quota = quota(20);
            quota[from] = firing;
            simulate(&unbounded, &quota)[to].len()
        }));
        let waits = (60..80).flat_map(|round| {
            let (dates, firsts) = (&dates, [from, to].map(|t| round * each(t)));
            let wait = move |(k, fed): (usize, &usize)| {
                dates[to][firsts[1] + fed] - dates[from][firsts[0] + k]
            };
            fed.iter().enumerate().map(wait)
        });
        assert_eq!(lag.time, waits.max().unwrap().into());
        compared += 1;
        if let Some(mut backlog) = lag.backlog.clone() {
            backlogs += 1;
            backlog.circuit[0].time += &Rational::ONE;
            let mut forged = lag.clone();
            forged.time += &Rational::from(backlog.laps as i128);
            forged.backlog = Some(backlog);
            assert!(forged.verify(&graph).is_err());
        }
    });
    assert!(compared > 100 && backlogs > 20, "{compared} {backlogs}");
}

#[cfg(feature = "cli")]
#[test]
fn the_command_sizes_buffers_and_finds_a_source_that_is_held_up() {
    use crate::cli::command::{answer, dioid};
    const BOTTLING: &str = "examples/models/bottling.toml";
    let best = answer(&format!("buffers {BOTTLING} --period min"), "", 0);
    let front = answer(&format!("buffers {BOTTLING} --trade-off"), "", 0);
    assert_eq!(front["front"].as_array().unwrap().last().unwrap()["total"], best["total"]);
    let model = dioid(&format!("buffers {BOTTLING} --period min -o -"), "").output;
    assert_eq!(answer("throughput -", &model, 0)["period"], "33/2");
    assert_eq!(answer(&format!("buffers {BOTTLING} --period 16"), "", 1)["best_period"], "33/2");
    assert!(
        dioid(&format!("buffers {BOTTLING} --trade-off --html -"), "")
            .output
            .contains("Capacity against period")
    );
    let reentrant = "reentrant = true\nplaces.p = { from = 'a', to = 'b', hold = 1 }";
    assert!(dioid("buffers - --trade-off", reentrant).errors.contains("--period"));
    assert_eq!(answer("buffers - --period 0.25", reentrant, 0)["total"], "4");

    assert_eq!(answer(&format!("latency {BOTTLING} fill pack"), "", 0)["period"], "87/5");
    let held_up = answer(&format!("latency {BOTTLING} fill pack --period 17.39"), "", 1);
    assert!(held_up["latency"].is_null() && held_up["held_up"].is_string());
    let queue = "places.queue = { from = 'a', to = 'b', tokens = 4 }\n[transitions]\na = 8\nb = 8";
    assert_eq!(answer("latency - a b", queue, 0)["latency"], "32");
    assert_eq!(answer("latency - a b --period 8.001", queue, 0)["latency"], "8");
    assert_eq!(
        answer(&format!("latency {BOTTLING} fill pack --period 18"), "", 0)["latency"],
        "39/2"
    );
    assert_eq!(answer(&format!("throughput {BOTTLING} --slack"), "", 0)["slack"]["pack"], "0");
}

#[test]
fn a_kept_place_stays_as_it_is_and_the_others_are_the_least_beside_it() {
    let mut compared = 0;
    for_seeds(400, |rng| {
        let net = random_graph(rng);
        let Some(kept) = rng.choice(0..net.places().len()) else { return };
        let graph = EventGraph::new(&net).unwrap().keeping([kept]).unwrap();
        let Ok(front) = graph.trade_off(&budget()) else { return };
        let alone = |place: usize| net.places()[place].capacity().filter(|_| place == kept);
        let best = period(&changed(&net, &alone, &|_, _| Rational::ZERO));
        assert_eq!(front.points.last().map_or(&Rational::INFINITY, |point| point.period()), &best);
        for point in &front.points {
            point.verify(&net, &budget()).unwrap();
            assert_eq!(point.capacities()[kept], alone(kept));
            let has_room =
                |&place: &usize| point.capacities()[place] > Some(net.places()[place].tokens());
            for smaller in (0..net.places().len()).filter(has_room).filter(|&place| place != kept) {
                let less =
                    |place: usize| Some(point.capacities()[place]? - u64::from(place == smaller));
                assert!(period(&changed(&net, &less, &|_, _| Rational::ZERO)) > *point.period());
                compared += 1;
            }
        }
    });
    assert!(compared > 100, "{compared}");
}

#[test]
fn a_long_line_needs_the_storage_of_its_parts() {
    use dioid::net::{PlaceSpec, TransitionSpec};
    // Lines that are joined at transitions which fire once an iteration do not hold each other up.
    let line = |parts: usize| {
        let mut net = Net::builder();
        for index in 0..=3 * parts {
            net.transition(TransitionSpec::new(format!("t{index}")).duration([5, 3, 2][index % 3]))
                .unwrap();
        }
        for index in 0..3 * parts {
            let (give, take) = [(2, 1), (3, 2), (1, 3)][index % 3];
            let place =
                PlaceSpec::new(format!("p{index}")).from_weighted(format!("t{index}"), [give]);
            net.place(place.to_weighted(format!("t{}", index + 1), [take])).unwrap();
        }
        let net = net.build().unwrap();
        let front = EventGraph::new(&net).unwrap().buffers_for(9, &budget()).unwrap();
        front.points[0].verify(&net, &budget()).unwrap();
        front.points[0].total()
    };
    assert_eq!(line(100), 100 * line(1));
}
