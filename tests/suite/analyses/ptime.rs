use std::collections::HashMap;

use dioid::minmax::Expr;
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::ptime::{Compatibility, Horizon, IntervalSystem, Obstruction, Side, Start};
use dioid::{Budget, Rational};
use fastrand::Rng;

use super::nets::net_of;
use crate::support::{for_seeds, q};

pub(crate) fn budget() -> Budget {
    Budget::default()
}

pub(crate) fn random_net(rng: &mut Rng) -> Net {
    let (n, width, is_timed) = (rng.usize(1..5), [2, 6, 20][rng.usize(..3)], rng.u8(..4) == 0);
    let mut net = Net::builder();
    for t in 0..n {
        net.transition(
            TransitionSpec::new(format!("t{t}"))
                .duration(rng.i64(0..3) * i64::from(is_timed))
                .reentrant(rng.bool()),
        )
        .unwrap();
    }
    for p in 0..rng.usize(1..6) {
        let (from, to) = (rng.usize(..n), rng.usize(..n));
        let (tokens, least) = (rng.u64(u64::from(to <= from && p > 0)..4), rng.i64(0..8));
        let most =
            if rng.u8(..3) == 0 { Rational::INFINITY } else { (least + rng.i64(0..width)).into() };
        let mut place = PlaceSpec::new(format!("p{p}"))
            .from(format!("t{from}"))
            .to(format!("t{to}"))
            .tokens(tokens)
            .window(least, most);
        place = match rng.u8(..8) {
            0 => place.capacity(tokens + 1),
            1..4 => place.arrivals((0..tokens).map(|_| rng.i64(-4..=4))),
            _ => place,
        };
        net.place(place).unwrap();
    }
    net.build().unwrap()
}

/// A firing, or `None` for time 0.
type Node = Option<(usize, i64)>;

/// (u, v, w) for each date(v) ≥ date(u) + w, straight from the definition.
fn inequalities(net: &Net, length: i64, start: Start) -> Vec<(Node, Node, i64)> {
    let whole = |time: &Rational| time.to_integer::<i64>();
    let duration = |t: usize| whole(net.transitions()[t].duration(0)).unwrap();
    let mut arcs = Vec::new();
    for (t, transition) in net.transitions().iter().enumerate() {
        let first = if start == Start::Free { -5 } else { 1 };
        arcs.extend((first..length).map(|k| {
            (
                Some((t, k)),
                Some((t, k + 1)),
                if transition.is_reentrant() { 0 } else { duration(t) },
            )
        }));
        arcs.extend((start == Start::Strict).then_some((None, Some((t, 1)), 0)));
    }
    for (place, k) in net.places().iter().flat_map(|place| (1..=length).map(move |k| (place, k))) {
        let (from, to, tokens) = (
            place.producers()[0].transition(),
            place.consumers()[0].transition(),
            place.tokens() as i64,
        );
        let (source, lag) = match start == Start::Strict && k <= tokens {
            true => {
                (None, place.arrivals().get(k as usize - 1).map_or(0, |date| whole(date).unwrap()))
            }
            false => (Some((from, k - tokens)), duration(from)),
        };
        arcs.push((source, Some((to, k)), lag + whole(place.window().low()).unwrap()));
        arcs.extend(whole(place.window().high()).map(|most| (Some((to, k)), source, -lag - most)));
        let freed = place
            .capacity()
            .map(|capacity| k - (capacity as i64 - tokens))
            .filter(|&freed| freed > 0 || start == Start::Free);
        arcs.extend(freed.map(|freed| (Some((to, freed)), Some((from, k)), duration(to))));
    }
    arcs
}

/// The least solution above `dates`, by Bellman and Ford.
fn least_above(
    arcs: &[(Node, Node, i64)],
    mut dates: HashMap<Node, i64>,
) -> Option<HashMap<Node, i64>> {
    for _ in 0..arcs.len() + 2 {
        let mut has_changed = false;
        for (tail, head, weight) in arcs {
            if let Some(date) = dates
                .get(tail)
                .map(|date| date + weight)
                .filter(|date| dates.get(head).is_none_or(|known| known < date))
            {
                dates.insert(*head, date);
                has_changed = true;
            }
        }
        if !has_changed {
            return Some(dates);
        }
    }
    None
}

fn has_empty_circuit(net: &Net) -> bool {
    let mut arcs = Vec::new();
    for place in net.places().iter().filter(|place| place.tokens() == 0) {
        arcs.push((
            Some((place.producers()[0].transition(), 0)),
            Some((place.consumers()[0].transition(), 0)),
            1,
        ));
    }
    least_above(&arcs, arcs.iter().map(|arc| (arc.0, 0)).collect()).is_none()
}

fn is_compatible(net: &Net, length: i64, start: Start) -> bool {
    let arcs = inequalities(net, length, start);
    length == 0
        || (!has_empty_circuit(net)
            && least_above(&arcs, arcs.iter().map(|arc| (arc.0, 0)).collect()).is_some())
}

#[test]
fn horizons_agree_with_bellman_ford_and_with_both_theorems() {
    let mut seen = [0, 0];
    for_seeds(1500, |rng| {
        let (net, length, start) =
            (random_net(rng), rng.usize(1..7), [Start::Free, Start::Strict][rng.usize(..2)]);
        let (system, horizon) =
            (IntervalSystem::from_net(&net).unwrap(), Horizon::new(length, start));
        let (answer, expected) = (
            system.compatibility(&horizon, &budget()).unwrap(),
            is_compatible(&net, length as i64, start),
        );
        seen[usize::from(expected)] += 1;

        // Theorem 4.12: χ(g⁺) ≥ 0 and χ(g⁻) ≤ 0 say the same.
        let [plus, minus] = [Side::Upper, Side::Lower].map(|side| {
            system
                .horizon_function(side, &horizon, &budget())
                .unwrap()
                .cycle_time(&budget())
                .unwrap()
        });
        let holds = !plus.cycle_time().iter().any(Rational::is_negative);
        assert_eq!(
            (holds, holds && !has_empty_circuit(&net)),
            (!minus.cycle_time().iter().any(Rational::is_positive), expected)
        );
        assert!(
            answer
                .cycle_times()
                .unwrap()
                .iter()
                .zip(plus.cycle_time())
                .all(|((_, direct), by_game)| direct == by_game)
        );

        match answer {
            Compatibility::Compatible(found) => {
                assert!(
                    expected
                        && found.trajectory().all_dates().concat().iter().all(Rational::is_finite)
                );
                assert_eq!(system.first_violation(found.trajectory(), start), None);
                assert_eq!(
                    system.start_conflict(
                        &found.trajectory().all_dates().to_vec().into(),
                        start,
                        &budget()
                    ),
                    Ok(None)
                );
                assert_eq!(found.earliest().is_some(), start == Start::Strict);
                let arcs = inequalities(&net, length as i64, start);
                let reversed: Vec<_> =
                    arcs.iter().map(|&(tail, head, weight)| (head, tail, weight)).collect();
                for (dates, arcs, sign) in
                    [(found.earliest(), &arcs, 1), (found.latest(), &reversed, -1)]
                {
                    let paths = least_above(arcs, [(None, 0)].into()).unwrap();
                    for (t, firings) in dates.iter().flat_map(|dates| dates.all_dates()).enumerate()
                    {
                        let date = |k: i64| {
                            paths
                                .get(&Some((t, k)))
                                .map_or(Rational::INFINITY, |&date| (sign * date).into())
                        };
                        assert_eq!(*firings, (1..=length as i64).map(date).collect::<Vec<_>>());
                    }
                }
            }
            Compatibility::Incompatible(conflict, _) => {
                let first = conflict.horizon() as i64;
                assert!(
                    !expected
                        && is_compatible(&net, first - 1, start)
                        && !is_compatible(&net, first, start)
                );
                conflict.verify(&system, &Horizon::new(conflict.horizon(), start)).unwrap();
                assert_eq!(
                    conflict.runs().iter().map(|run| run.first.len() * run.passes).sum::<usize>(),
                    conflict.bounds().len()
                );
            }
        }
    });
    assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
}

#[test]
fn the_infinite_horizon_agrees_with_long_finite_ones() {
    let mut kinds = std::collections::BTreeSet::new();
    for_seeds(1500, |rng| {
        let net = random_net(rng);
        let system = IntervalSystem::from_net(&net).unwrap();
        let periods = system.periods(&budget()).unwrap();
        let lasts = [Start::Free, Start::Strict].map(|start| {
            let last = system.max_horizon(start, &budget()).unwrap();
            match last.to_integer::<i64>() {
                Some(last) => assert!(
                    is_compatible(&net, last, start) && !is_compatible(&net, last + 1, start)
                ),
                None => assert!(matches!(
                    system.compatibility(&Horizon::new(150, start), &budget()),
                    Ok(Compatibility::Compatible(_))
                )),
            }
            last
        });
        assert_eq!(periods.is_weakly_consistent(), !lasts[0].is_finite());
        kinds.insert((
            periods.range().is_some(),
            periods.is_consistent(),
            lasts.map(|last| last.min(q("9")).to_integer::<i64>().unwrap() / 5),
        ));
        match periods.obstruction() {
            None => assert_eq!(
                system.first_violation(
                    &system.endless_timetable(&periods, &budget()).unwrap().trajectory(30),
                    Start::Free
                ),
                None
            ),
            Some(Obstruction::Conflict(conflict)) => {
                conflict.verify(&system, &Horizon::new(conflict.horizon(), Start::Free)).unwrap()
            }
            Some(Obstruction::Drift { slow, fast }) => assert!(
                slow.period() > fast.period()
                    && (slow.side(), fast.side()) == (Side::Lower, Side::Upper)
            ),
            Some(other) => panic!("{other:?}"),
        }
        let ends = periods
            .range()
            .into_iter()
            .flat_map(|range| [range.low(), range.high()])
            .filter(|end| end.is_finite());
        for period in ends
            .flat_map(|end| ["-1/100", "0", "1/100"].map(|step| end + q(step)))
            .chain(["2", "5", "7.5"].map(q))
        {
            let timetable = system.timetable(&period, &budget()).unwrap();
            assert_eq!(
                timetable.is_some(),
                periods.range().is_some_and(|range| range.contains(&period))
            );
            timetable.inspect(|timetable| {
                assert_eq!(system.first_violation(&timetable.trajectory(8), Start::Free), None)
            });
        }
    });
    assert!(kinds.len() >= 7, "{kinds:?}");
}

#[test]
fn a_margin_is_exactly_what_some_timetable_can_give() {
    let mut tried = 0;
    for_seeds(400, |rng| {
        let windows: Vec<(usize, usize, u64, i64, i64)> = (0..4)
            .map(|p| {
                (
                    p % 3,
                    if p < 3 { (p + 1) % 3 } else { rng.usize(..3) },
                    rng.u64(u64::from(p > 1)..3),
                    rng.i64(0..4),
                    rng.i64(4..12),
                )
            })
            .collect();
        let system = |pinned: Option<Rational>| {
            let places = windows.iter().enumerate().map(|(p, &(from, to, tokens, least, most))| {
                let place = PlaceSpec::new(p.to_string())
                    .from(from.to_string())
                    .to(to.to_string())
                    .tokens(tokens);
                pinned
                    .clone()
                    .filter(|_| p == 0)
                    .map_or(place.clone().window(least, most), |stay| {
                        place.window(stay.clone(), stay)
                    })
            });
            IntervalSystem::from_net(&net_of(places)).unwrap()
        };
        let period = Rational::from(rng.i64(2..9));
        let Some(timetable) = system(None).timetable(&period, &budget()).unwrap() else { return };
        let stays = timetable.stays(0).unwrap();
        assert!(stays.contains(&timetable.stay(0).unwrap()));
        for stay in (windows[0].3..=windows[0].4).map(Rational::from) {
            assert_eq!(
                stays.contains(&stay),
                system(Some(stay)).timetable(&period, &budget()).unwrap().is_some()
            );
        }
        tried += 1;
    });
    assert!(tried > 100);
}

#[test]
fn the_matrix_form_has_the_same_verdicts() {
    for_seeds(400, |rng| {
        let net = random_net(rng);
        let system = IntervalSystem::from_net(&net).unwrap();
        let split =
            IntervalSystem::from_descriptor(&system.to_descriptor(&budget()).unwrap()).unwrap();
        let answers = |system: &IntervalSystem| {
            (
                system.periods(&budget()).unwrap().range().cloned(),
                system.max_horizon(Start::Free, &budget()),
            )
        };
        assert!(has_empty_circuit(&net) || answers(&split) == answers(&system));
    });
    let system =
        IntervalSystem::from_net(&net_of([PlaceSpec::new("p").from("u").to("x").window(1, 2)]))
            .unwrap();
    let matrices = system.to_descriptor(&budget()).unwrap();
    assert_eq!(
        (matrices.states(), matrices.inputs()),
        (&["x".to_owned()][..], &["u".to_owned()][..])
    );
    assert_eq!(
        (matrices.lower()[2].get(0, 0), matrices.upper()[2].get(0, 0)),
        (Some(&1.into()), Some(&2.into()))
    );
}

#[test]
fn systems_with_choices_agree_with_trying_every_choice() {
    let mut seen = HashMap::new();
    for_seeds(700, |rng| {
        let (length, start) = (rng.i64(1..3), [Start::Free, Start::Strict][rng.usize(..2)]);
        // For each of two variables and two sides: whether it is a choice, and two terms.
        let bounds: Vec<(bool, [_; 2])> = (0..4)
            .map(|side| {
                (
                    rng.bool(),
                    [(); 2].map(|()| {
                        (rng.usize(..2), u32::from(rng.u8(..4) > 0), rng.i64(0..5) + 2 * (side % 2))
                    }),
                )
            })
            .collect();
        let term = |side: usize| {
            let terms = bounds[side]
                .1
                .map(|(variable, delay, weight)| Expr::delayed(variable, delay) + weight);
            if bounds[side].0 == (side % 2 == 1) {
                Expr::max_of(terms)
            } else {
                Expr::min_of(terms)
            }
        };
        let system =
            IntervalSystem::new([("x", term(0), term(1)), ("y", term(2), term(3))]).unwrap();
        let node =
            |variable: usize, k: i64| (k > 0 || start == Start::Free).then_some((variable, k));
        let expected = (0..1 << (4 * length)).any(|picks: u32| {
            let mut arcs = Vec::new();
            for (k, side) in (1..=length).flat_map(|k| (0..4).map(move |side| (k, side))) {
                let bounded = node(side / 2, k);
                arcs.push((node(side / 2, k - 1), bounded, 0));
                let pick = (picks >> (4 * (k - 1) + side as i64) & 1) as usize;
                for &(other, delay, weight) in
                    if bounds[side].0 { &bounds[side].1[pick..=pick] } else { &bounds[side].1[..] }
                {
                    let read = node(other, k - i64::from(delay));
                    arcs.push(if side % 2 == 0 {
                        (read, bounded, weight)
                    } else {
                        (bounded, read, -weight)
                    });
                }
            }
            least_above(&arcs, arcs.iter().map(|arc| (arc.0, 0)).collect()).is_some()
        });
        let horizon = Horizon::new(length as usize, start);
        match system.compatibility(&horizon, &budget()).unwrap() {
            Compatibility::Compatible(found) => {
                assert!(
                    expected
                        && found.trajectory().all_dates().concat().iter().all(Rational::is_finite)
                );
                for dates in [Some(found.trajectory()), found.earliest(), found.latest()]
                    .into_iter()
                    .flatten()
                {
                    assert_eq!(system.first_violation(dates, start), None);
                }
            }
            Compatibility::Incompatible(conflict, _) => {
                assert_eq!((expected, conflict.verify(&system, &horizon)), (false, Ok(())))
            }
        }
        *seen.entry((system.system_type() as u8, expected)).or_insert(0) += 1;
    });
    assert_eq!(seen.len(), 8, "{seen:?}");
}
