use std::collections::{BTreeSet, HashMap};

use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::routed::{ContinuousLiveness, DiscreteLiveness, Filter, RoutedNet, Routing};
use dioid::{Budget, MinPlus, Rational, Vector};
use fastrand::Rng;
use nalgebra::{DMatrix, DVector};

use super::nets::net_of;
use crate::support::{for_seeds, q};

fn budget() -> Budget {
    Budget::default()
}

/// Every transition has an input. In an equal-conflict net they come in groups that share all inputs.
pub(crate) fn random_net(rng: &mut Rng, is_equal_conflict: bool) -> Net {
    let (n, most) = (rng.usize(2..6), [1, 2, 3][rng.usize(..3)]);
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for t in 0..n {
        match groups.last_mut().filter(|_| rng.u8(..4) == 0) {
            Some(group) => group.push(t),
            None => groups.push(vec![t]),
        }
    }
    let mut net = Net::builder();
    (0..n).for_each(|t| {
        _ = net.transition(TransitionSpec::new(format!("t{t}")).duration(rng.i64(1..3))).unwrap()
    });
    for p in 0..groups.len() + rng.usize(..3) {
        let mut place = PlaceSpec::new(format!("p{p}")).tokens(rng.u64(..4));
        let first = if p < groups.len() { p } else { rng.usize(..groups.len()) };
        let other =
            if is_equal_conflict || rng.u8(..3) > 0 { first } else { rng.usize(..groups.len()) };
        for group in BTreeSet::from([first, other]) {
            let weight = rng.u64(1..=most);
            place = groups[group]
                .iter()
                .fold(place, |place, t| place.to_weighted(format!("t{t}"), [weight]));
        }
        let before = &groups[(p + groups.len() - 1) % groups.len()];
        let producers: BTreeSet<usize> =
            before.iter().copied().chain((0..rng.usize(..2)).map(|_| rng.usize(..n))).collect();
        net.place(producers.into_iter().fold(place, |place, t| {
            place.from_weighted(format!("t{t}"), [rng.u64(1..=most + 1).min(most)])
        }))
        .unwrap();
    }
    net.build().unwrap()
}

/// Input weights by place, for each transition; and output weights.
pub(crate) fn incidence(net: &Net) -> [Vec<Vec<u64>>; 2] {
    [dioid::net::Place::consumers, dioid::net::Place::producers].map(|side| {
        let weight = |t: usize, place| {
            side(place).iter().find(|arc| arc.transition() == t).map_or(0, |arc| arc.weight(0))
        };
        (0..net.transitions().len())
            .map(|t| net.places().iter().map(|place| weight(t, place)).collect())
            .collect()
    })
}

/// Every way to take one entry from each list.
fn product(lists: &[Vec<usize>]) -> Vec<Vec<usize>> {
    lists.iter().fold(vec![vec![]], |all, list| {
        all.iter()
            .flat_map(|start| list.iter().map(|&next| [&start[..], &[next]].concat()))
            .collect()
    })
}

/// The least radius over all subnets, closed sets and 0/1 filters.
fn enumerated_radius(net: &Net) -> f64 {
    let [takes, gives] = incidence(net);
    let (n, m) = (takes.len(), net.places().len());
    let first: Vec<usize> =
        (0..n).map(|t| (0..n).find(|&u| takes[u] == takes[t]).unwrap()).collect();
    let only_first = |t: usize, list: Vec<usize>| if first[t] == t { list } else { vec![0] };
    let picks = product(
        &(0..n)
            .map(|t| only_first(t, (0..m).filter(|&p| takes[t][p] > 0).collect()))
            .collect::<Vec<_>>(),
    );
    let members = product(
        &(0..n)
            .map(|t| only_first(t, (0..n).filter(|&u| first[u] == t).collect()))
            .collect::<Vec<_>>(),
    );
    let routes = product(
        &(0..m)
            .map(|p| (0..n).filter(|&t| first[t] == t && takes[t][p] > 0).collect())
            .collect::<Vec<_>>(),
    );
    let mut least = f64::INFINITY;
    for pick in &picks {
        let blocks = (0..n).map(|t| {
            (0..n).fold(BTreeSet::from([t]), |set, _| {
                (0..n)
                    .filter(|&u| {
                        set.contains(&u) || set.iter().any(|&v| gives[u][pick[first[v]]] > 0)
                    })
                    .collect()
            })
        });
        for block in blocks.collect::<BTreeSet<BTreeSet<usize>>>() {
            for (member, route) in
                members.iter().flat_map(|member| routes.iter().map(move |route| (member, route)))
            {
                let mut power = DMatrix::from_fn(n, n, |t, u| {
                    let (group, place) = (first[t], pick[first[t]]);
                    let is_fed = block.contains(&t) && member[group] == t && route[place] == group;
                    if is_fed { gives[u][place] as f64 / takes[t][place] as f64 } else { 0.0 }
                });
                // Gelfand's formula, by squaring.
                let mut logarithm = 0.0;
                for step in 0..40 {
                    logarithm += power.max().ln() / f64::from(step).exp2();
                    power /= power.max().max(f64::MIN_POSITIVE);
                    power = &power * &power;
                }
                least = least.min(logarithm.exp());
            }
        }
    }
    least
}

#[test]
fn the_continuous_verdict_and_radius_agree_with_enumeration() {
    let mut seen = [0; 3];
    for_seeds(700, |rng| {
        let is_equal_conflict = rng.bool();
        let net = random_net(rng, is_equal_conflict);
        let (routed, expected) = (RoutedNet::new(&net).unwrap(), enumerated_radius(&net));
        let radius = routed.spectral_radius(&budget()).unwrap();
        assert!(
            radius.is_settled && (radius.high - expected).abs() < 1e-7,
            "{radius:?} {expected}"
        );
        assert_eq!(routed.is_structurally_live(&budget()), Ok(expected > 1.0 - 1e-7));
        let canonical = routed.canonical().unwrap();
        assert_eq!(
            RoutedNet::new(canonical.net()).unwrap().is_structurally_live(&budget()),
            Ok(expected > 1.0 - 1e-7)
        );
        let totals = routed.total_flow(&Filter::uniform(&routed), &budget()).unwrap();
        match routed.continuous_liveness(&budget()).unwrap() {
            ContinuousLiveness::Live(_) => {
                (assert!(!totals.iter().any(Rational::is_finite)), seen[0] += 1)
            }
            ContinuousLiveness::EmptySiphon(places) => (
                assert!(
                    totals.contains(&q("0"))
                        && places.iter().all(|&p| net.places()[p].tokens() == 0)
                ),
                seen[1] += 1,
            ),
            ContinuousLiveness::Leaks(leak) => (leak.verify(&routed).unwrap(), seen[2] += 1),
        };
    });
    assert!(seen.iter().all(|&count| count > 15), "{seen:?}");
}

/// Ordinary liveness from the reachability graph, if that is small.
pub(crate) fn is_live_by_reachability(net: &Net) -> Option<bool> {
    let [takes, gives] = incidence(net);
    let mut markings = vec![net.places().iter().map(|place| place.tokens()).collect::<Vec<u64>>()];
    let (mut known, mut steps) = (HashMap::from([(markings[0].clone(), 0)]), Vec::new());
    for from in 0..400 {
        let Some(marking) = markings.get(from).cloned() else {
            return Some((0..takes.len()).all(|t| {
                let mut can: BTreeSet<usize> = steps
                    .iter()
                    .filter(|&&(_, fired, _)| fired == t)
                    .map(|&(from, _, _)| from)
                    .collect();
                while steps.iter().any(|&(from, _, to): &(usize, usize, usize)| {
                    can.contains(&to) && can.insert(from)
                }) {}
                can.len() == markings.len()
            }));
        };
        for t in (0..takes.len())
            .filter(|&t| marking.iter().zip(&takes[t]).all(|(has, needs)| has >= needs))
        {
            let next: Vec<u64> =
                (0..marking.len()).map(|p| marking[p] - takes[t][p] + gives[t][p]).collect();
            let to = *known
                .entry(next.clone())
                .or_insert_with(|| (markings.push(next), markings.len() - 1).1);
            steps.push((from, t, to));
        }
    }
    None
}

fn random_routing(rng: &mut Rng, net: &RoutedNet<'_>) -> Routing {
    let mut routing = Routing::in_turn(net);
    for (choice, options) in net.choices().iter().map(|choice| choice.options().len()).enumerate() {
        let cycle: Vec<usize> =
            (0..options).chain((0..rng.usize(..4)).map(|_| rng.usize(..options))).collect();
        routing
            .set(choice, [(); 2].map(|()| (rng.usize(..options), rng.u64(..6))), &cycle)
            .unwrap();
    }
    routing
}

#[test]
fn the_discrete_verdict_agrees_with_the_reachability_graph_and_with_routings() {
    let (mut bounded, mut searched) = ([0, 0], 0);
    for_seeds(2500, |rng| {
        let is_equal_conflict = rng.u8(..3) > 0;
        let net = random_net(rng, is_equal_conflict);
        let routed = RoutedNet::new(&net).unwrap();
        let answer = routed.liveness(&budget()).unwrap();
        let is_live = matches!(answer, DiscreteLiveness::Live(_));
        if let Some(expected) = is_live_by_reachability(&net) {
            assert!(is_live == expected || (expected && !net.is_equal_conflict()));
            bounded[usize::from(expected)] += 1;
        }
        match answer {
            DiscreteLiveness::Live(proof) => {
                assert!(
                    !routed
                        .total_firings(&random_routing(rng, &routed), &budget())
                        .unwrap()
                        .iter()
                        .any(Rational::is_finite)
                );
                searched += usize::from(proof.markings > 0);
            }
            DiscreteLiveness::Dead(killing) => {
                let totals =
                    routed.total_firings(&killing.routing(&routed).unwrap(), &budget()).unwrap();
                assert!(killing.transitions().iter().all(|&t| totals[t] <= killing.firings()[t]));
            }
        }
    });
    assert!(bounded.iter().all(|&count| count > 100) && searched > 30, "{bounded:?} {searched}");
}

#[test]
fn counters_tend_to_the_totals_and_obey_the_matrices() {
    for_seeds(250, |rng| {
        let net = random_net(rng, false);
        let (routed, n) = (RoutedNet::new(&net).unwrap(), net.transitions().len());
        let routing = random_routing(rng, &routed);
        let counters = routed.discrete_counters(&routing, 200, &budget()).unwrap();
        for (t, total) in routed.total_firings(&routing, &budget()).unwrap().iter().enumerate() {
            assert!(if total.is_finite() {
                counters[199][t] == *total
            } else {
                counters[199][t] > counters[100][t]
            });
        }
        let filter = Filter::uniform(&routed);
        let flows = routed.continuous_counters(&filter, 120, &budget()).unwrap();
        for (t, total) in routed.total_flow(&filter, &budget()).unwrap().iter().enumerate() {
            assert!(flows[119][t] <= *total && (total.is_finite() || flows[119][t] > flows[60][t]));
        }

        let equations = routed.counter_equations(&budget()).unwrap();
        let canonical = equations.canonical().net();
        assert!(canonical.places().iter().all(|place| place.consumers().len() < 2
            || (place.consumers().len() == 2 && place.producers().len() < 2)));
        let (joins, singles) = (equations.joins(), equations.singles());
        let mut history = vec![vec![Rational::ZERO; joins.len() + singles.len()]; 3];
        for flows in &flows[..5] {
            history.push(history[0].clone());
            // The helpers take no time, and are at most a few deep.
            for _ in 0..8 {
                let (mut y, mut z) = (Vector::epsilon(joins.len()), equations.r().clone());
                for l in equations.durations() {
                    let part = |list: &[usize]| {
                        DVector::from_iterator(
                            list.len(),
                            list.iter().map(|&t| history[history.len() - 1 - l][t].clone()),
                        )
                    };
                    let tropical =
                        |list| part(list).iter().cloned().map(MinPlus::new).collect::<Vector<_>>();
                    y = y + equations.a(l) * tropical(joins) + equations.b(l) * tropical(singles);
                    z += equations.p(l) * part(singles) + equations.q(l) * part(joins);
                }
                let now = history.last_mut().unwrap();
                joins.iter().zip(&y).for_each(|(&t, count)| now[t] = count.value());
                singles
                    .iter()
                    .zip(z.component_mul(&equations.h(&filter)).iter())
                    .for_each(|(&t, count)| now[t] = count.clone());
            }
            assert_eq!(history.last().unwrap()[..n], *flows);
        }
    });
}

fn ring(weights: &[(u64, u64)]) -> Net {
    let n = weights.len();
    net_of((0..n).map(|t| {
        let before = (t + n - 1) % n;
        PlaceSpec::new(format!("p{t}"))
            .to_weighted(format!("t{t}"), [weights[t].0])
            .from_weighted(format!("t{before}"), [weights[before].1])
            .tokens(u64::from(t == 0))
    }))
}

#[test]
fn a_net_can_die_far_past_the_papers_bound() {
    let net = ring(&[(1, 100), (1, 100), (1, 1), (20_000, 100)]);
    let routed = RoutedNet::new(&net).unwrap();
    assert!(matches!(routed.continuous_liveness(&budget()), Ok(ContinuousLiveness::Live(_))));
    let Ok(DiscreteLiveness::Dead(killing)) = routed.liveness(&budget()) else { panic!() };
    assert_eq!(killing.firings()[net.find_transition("t2").unwrap()], q("10000"));
    assert!(
        killing
            .verify(&RoutedNet::new(&ring(&[(1, 100), (1, 100), (1, 1), (10_000, 100)])).unwrap())
            .is_err()
    );
}

#[test]
fn a_leak_below_any_tolerance_is_found_and_its_totals_are_exact() {
    let most = u64::MAX;
    let net = ring(&[(most, most - 1)]);
    let routed = RoutedNet::new(&net).unwrap();
    let Ok(ContinuousLiveness::Leaks(leak)) = routed.continuous_liveness(&budget()) else {
        panic!()
    };
    assert_eq!((leak.totals(), leak.verify(&routed)), (&[q("1")][..], Ok(())));
    assert!(leak.verify(&RoutedNet::new(&ring(&[(most, most)])).unwrap()).is_err());
    assert_eq!(
        RoutedNet::new(&net_of([PlaceSpec::new("p").from("source").to("a").to("b")]))
            .unwrap()
            .spectral_radius(&budget()),
        None
    );
}
