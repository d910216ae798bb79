//! A checker refutes evidence for a false claim, and never panics.
//!
//! Each piece of evidence is damaged in every single spot, and also shown to the checker with other
//! models. What is still accepted must claim something that is true of that model.
#![cfg(feature = "serde")]

use std::panic::{AssertUnwindSafe, catch_unwind};

use dioid::cycles::Digraph;
use dioid::event_graph::{EventGraph, Latency, Throughput};
use dioid::hoist::{Line, Station};
use dioid::minmax::{Expr, MinMaxFunction};
use dioid::net::PlaceSpec;
use dioid::ptime::{Compatibility, Firing, Horizon, IntervalSystem, Remedy, Start, Terms, repair};
use dioid::routed::{ContinuousLiveness, DiscreteLiveness, OrdinaryLiveness, RoutedNet};
use dioid::{Eps, Matrix, MaxPlus, Rational};
use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::ptime::budget;
use crate::support::for_seeds;

/// `value` with one number, flag or list changed.
fn damaged(value: &Value) -> Vec<Value> {
    let with = |change: &dyn Fn(&mut Value)| {
        let mut copy = value.clone();
        change(&mut copy);
        copy
    };
    match value {
        Value::Null => Vec::new(),
        Value::Bool(flag) => vec![json!(!flag)],
        Value::Number(number) => {
            let number = number.as_i64().unwrap_or(0);
            vec![json!(number + 1), json!(number - 1), json!(99)]
        }
        Value::String(text) => text.parse::<Rational>().map_or(Vec::new(), |x| {
            Vec::from([&x + 1, &x - 1, &x / 2, -x, Rational::INFINITY].map(|x| json!(x)))
        }),
        Value::Array(items) => {
            let shorter = &items[..items.len().saturating_sub(1)];
            let inside = items.iter().enumerate().take(6).flat_map(|(index, item)| {
                damaged(item).into_iter().map(move |item| with(&|all| all[index] = item.clone()))
            });
            inside.chain([json!([]), json!(shorter)]).collect()
        }
        Value::Object(fields) => Vec::from_iter(fields.iter().flat_map(|(key, field)| {
            damaged(field).into_iter().map(move |field| with(&|all| all[key] = field.clone()))
        })),
    }
}

/// The checker accepts `evidence`, and of its damaged copies only those whose claim `is_true`.
#[track_caller]
fn is_sound<T: Serialize + DeserializeOwned>(
    evidence: &T,
    verify: impl Fn(&T) -> dioid::Result<()>,
    is_true: impl Fn(&T) -> bool,
) {
    verify(evidence).unwrap();
    is_sound_for_another(evidence, verify, is_true);
}

#[track_caller]
fn is_sound_for_another<T: Serialize + DeserializeOwned>(
    evidence: &T,
    verify: impl Fn(&T) -> dioid::Result<()>,
    is_true: impl Fn(&T) -> bool,
) {
    let whole = serde_json::to_value(evidence).unwrap();
    for json in damaged(&whole).iter().chain([&whole]) {
        let Ok(copy) = T::deserialize(json) else { continue };
        let verdict = catch_unwind(AssertUnwindSafe(|| verify(&copy)));
        let verdict = verdict.unwrap_or_else(|_| panic!("a panic on {json}\nfrom {whole}"));
        assert!(verdict.is_err() || is_true(&copy), "accepted {json}\nfrom {whole}");
    }
}

#[test]
fn cycles_and_assignments() {
    for_seeds(40, |rng| {
        let order = rng.usize(1..5);
        let entry = |_, _| if rng.u8(..3) == 0 { Eps.into() } else { MaxPlus::new(rng.i64(-9..9)) };
        let a: Matrix<MaxPlus<i64>> = Matrix::from_fn(order, order, entry);
        let best = a.assignment().unwrap();
        let weight = |columns: &[usize]| {
            columns.iter().enumerate().map(|(i, &j)| a[(i, j)].value()).sum::<i64>()
        };
        is_sound(
            &best,
            |other| other.verify(&a),
            |other| {
                other.value() == best.value()
                    && other.permutation().map(weight) == best.permutation().map(weight)
            },
        );

        let mut graph = Digraph::new(order);
        for arc in 0..2 * order {
            let to = if arc < order { (arc + 1) % order } else { rng.usize(..order) };
            graph.add_arc_with_transit(arc % order, to, rng.i64(-9..9), rng.i64(1..3));
        }
        let cycle = graph.max_cycle_ratio().unwrap();
        let mean = graph.max_cycle_mean().unwrap();
        // The question is part of the evidence.
        let is_true = |value: &Rational| value == cycle.value() || value == mean.value();
        is_sound(&cycle, |other| other.verify(&graph), |other| is_true(other.value()));
    });
}

#[test]
fn periods_deadlocks_and_latencies() {
    for_seeds(150, |rng| {
        let [net, another] = [(); 2].map(|()| super::throughput::random_graph(rng));
        let [graph, another] = [&net, &another].map(|net| EventGraph::new(net).unwrap());
        let regime = match graph.throughput(&budget()).unwrap() {
            Throughput::Live(regime) => regime,
            Throughput::Dead(deadlock) => {
                let is_dead = !another.throughput(&budget()).unwrap().is_live();
                is_sound(&deadlock, |other| other.verify(&graph), |_| true);
                return is_sound_for_another(
                    &deadlock,
                    |other| other.verify(&another),
                    |_| is_dead,
                );
            }
            Throughput::Undecided(_) => panic!("a small graph is decided"),
        };
        let period = regime.period().unwrap();
        if let Some(circuit) = regime.critical_circuit() {
            let pace = |circuit: &dioid::event_graph::FiringCircuit| {
                let rate = &regime.rates()[circuit.steps()[0].transition];
                let time: Rational = circuit.steps().iter().map(|step| &step.time).sum();
                time * rate / Rational::from(circuit.advance() as i128)
            };
            is_sound(circuit, |other| other.verify(&graph), |other| pace(other) <= pace(circuit));
        }
        let schedule = graph.optimal_schedule(&regime, &budget()).unwrap();
        let earliest = super::throughput::simulate(&net, &vec![30; net.transitions().len()]);
        is_sound(
            &schedule,
            |other| other.verify(&graph, &budget()),
            |other| {
                let is_late = |t: usize| {
                    (0..).zip(&earliest[t]).all(|(k, &date)| other.start(t, k) >= date.into())
                };
                other.period() == period && (0..earliest.len()).all(is_late)
            },
        );
        let last = net.transitions().len() - 1;
        if let Ok(Latency::Bounded(lag)) = graph.latency(0, last, period + 1, &budget()) {
            is_sound(&lag, |other| other.verify(&graph), |other| other.time == lag.time);
        }
    });
}

#[test]
fn conflicts_and_repairs() {
    for_seeds(80, |rng| {
        let [net, another] = [(); 2].map(|()| super::ptime::random_net(rng));
        let [system, another] = [&net, &another].map(|net| IntervalSystem::from_net(net).unwrap());
        let mut horizon = Horizon::new(3, Start::Free);
        for number in 1..=2 * rng.i64(0..2) {
            horizon = horizon.with_date(Firing { variable: 0, number }, rng.i64(0..20));
        }
        let conflict = |system: &IntervalSystem| match system.compatibility(&horizon, &budget()) {
            Ok(Compatibility::Incompatible(conflict, _)) => Some(conflict),
            _ => None,
        };
        if let Some(found) = conflict(&system) {
            let fails = conflict(&another).is_some();
            let terms = |circuit: &dioid::ptime::Conflict| {
                Vec::from_iter(
                    circuit.bounds().iter().map(|b| (b.firing, b.reference, b.offset.clone())),
                )
            };
            is_sound(
                &found,
                |other| other.verify(&system, &horizon),
                |other| terms(other) == terms(&found),
            );
            is_sound_for_another(&found, |other| other.verify(&another, &horizon), |_| fails);
        }
        let terms = Terms::default();
        let terms = if rng.bool() { terms.at_period(rng.i64(2..12)) } else { terms };
        if let Remedy::Found(found) = repair(&net, &terms, &budget()).unwrap() {
            is_sound(
                &found,
                |other| other.verify(&net, &terms),
                |other| other.cost() == found.cost() && other.net() == found.net(),
            );
        }
    });
}

#[test]
fn killing_routings_and_leaks() {
    for_seeds(150, |rng| {
        let [net, another] = [(); 2].map(|()| super::routed::random_net(rng, true));
        let [routed, another] = [&net, &another].map(|net| RoutedNet::new(net).unwrap());
        if let DiscreteLiveness::Dead(killing) = routed.liveness(&budget()).unwrap() {
            let dies = matches!(another.liveness(&budget()), Ok(DiscreteLiveness::Dead(_)));
            is_sound(
                &killing,
                |other| other.verify(&routed),
                |other| {
                    other.firings().len() == killing.firings().len()
                        && other.transitions().iter().all(|t| killing.transitions().contains(t))
                },
            );
            is_sound_for_another(&killing, |other| other.verify(&another), |_| dies);
        }
        if let ContinuousLiveness::Leaks(leak) = routed.continuous_liveness(&budget()).unwrap() {
            let is_live =
                matches!(another.continuous_liveness(&budget()), Ok(ContinuousLiveness::Live(_)));
            is_sound(
                &leak,
                |other| other.verify(&routed),
                |other| {
                    let totals = routed.total_flow(other.filter(), &budget()).unwrap();
                    other.transitions().iter().all(|&t| totals[t] <= other.totals()[t])
                },
            );
            is_sound_for_another(&leak, |other| other.verify(&another), |_| !is_live);
        }
    });
}

#[test]
fn hoist_schedules() {
    let station = |rng: &mut Rng, name: &str| {
        let least = rng.i64(0..40);
        Station::new(name).window(least, least + rng.i64(0..30)).moving(rng.i64(3..8))
    };
    for_seeds(30, |rng| {
        let stations = ["load", "etch", "rinse"].map(|name| station(rng, name));
        let line = Line::new(stations, [[0, 1, 2], [1, 0, 1], [2, 1, 0]]).unwrap();
        let Some(schedule) = line.rate(&[0, 1, 2], &budget()).unwrap().schedule else { return };
        is_sound(
            &schedule,
            |other| other.verify(&line),
            |other| other.period() >= schedule.period(),
        );
    });
}

#[test]
fn snapshots_and_buffers() {
    for_seeds(4, |rng| {
        let belt = PlaceSpec::new("belt").from_weighted("a", [997]).to_weighted("b", [1009]);
        let net = super::nets::net_of([belt.hold(rng.i64(1..9)).capacity(rng.u64(2100..5000))]);
        let (graph, regime) = (EventGraph::new(&net).unwrap(), super::throughput::live(&net));
        is_sound(
            &regime.snapshots()[0],
            |other| other.verify(&graph, &budget()),
            |other| Some(other.period()) >= regime.period(),
        );
    });
    for_seeds(30, |rng| {
        let net = super::throughput::random_graph(rng);
        let Ok(front) = EventGraph::new(&net).unwrap().trade_off(&budget()) else { return };
        let Some(least) = front.points.first() else { return };
        is_sound(
            least,
            |other| other.verify(&net, &budget()),
            |other| other.period() == least.period(),
        );
    });
}

#[test]
fn cycle_times_and_stalls() {
    for_seeds(60, |rng| {
        let order = rng.usize(1..4);
        let variable = |rng: &mut Rng| Expr::variable(rng.usize(..order));
        let terms =
            (0..order).map(|_| super::minmax::random_term(rng, 2, &variable, &Rational::ONE));
        let function = MinMaxFunction::new(order, terms).unwrap();
        let regime = function.cycle_time(&budget()).unwrap();
        is_sound(
            &regime,
            |other| function.verify(other),
            |other| other.cycle_time() == regime.cycle_time(),
        );

        let [net, another] = [(); 2].map(|()| super::routed::random_net(rng, false));
        let [Some(false), Some(is_live)] =
            [&net, &another].map(super::routed::is_live_by_reachability)
        else {
            return;
        };
        let [routed, another] = [&net, &another].map(|net| RoutedNet::new(net).unwrap());
        if let OrdinaryLiveness::Dead(stall) = routed.ordinary_liveness(&budget()).unwrap() {
            is_sound(&stall, |other| other.verify(&routed, &budget()), |_| true);
            is_sound_for_another(&stall, |other| other.verify(&another, &budget()), |_| !is_live);
        }
    });
}

#[test]
fn a_circuit_that_loses_tokens() {
    let ring = |returned: u64| {
        let out = PlaceSpec::new("out").from("a").to_weighted("b", [3]).tokens(1 << 40);
        super::nets::net_of([out, PlaceSpec::new("back").from_weighted("b", [returned]).to("a")])
    };
    let nets = [2, 3].map(ring);
    let [losing, keeping] = nets.each_ref().map(|net| EventGraph::new(net).unwrap());
    let circuit = json!([[{"Tokens": 0}, 1], [{"Tokens": 1}, 0]]);
    let doomed: dioid::event_graph::Deadlock =
        serde_json::from_value(json!({"Doomed": {"circuit": circuit, "gain": "2/3"}})).unwrap();
    doomed.verify(&losing).unwrap();
    assert!(doomed.verify(&keeping).is_err());
}
